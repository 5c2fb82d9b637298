//! Errors, warnings and news for the user.

use bankshot_library::Error;

const MOST: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    News,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Notice {
    pub(crate) severity: Severity,
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
    /// On the window's clock, once it has been seen.
    pub(crate) shown_at: Option<f64>,
}

/// The oldest first.
#[derive(Default)]
pub(crate) struct Notices(pub(crate) Vec<Notice>);

impl Notices {
    /// News replaces news. A warning or an error replaces those that have been seen, so that cards
    /// do not pile up over the rack.
    pub(super) fn add(&mut self, severity: Severity, title: String, lines: Vec<String>) {
        self.0.retain(|old| {
            let is_outdated = old.shown_at.is_some() && severity != Severity::News;
            old.severity != Severity::News
                && !is_outdated
                && (old.title != title || old.lines != lines)
        });
        self.0.push(Notice { severity, title, lines, shown_at: None });
        self.0.drain(..self.0.len().saturating_sub(MOST));
    }

    pub(super) fn fail(&mut self, title: &str, error: &Error) {
        self.add(Severity::Error, title.to_owned(), vec![error.to_string()]);
    }

    /// Says nothing if there are no `lines`.
    pub(super) fn warn(&mut self, title: &str, lines: Vec<String>) {
        if !lines.is_empty() {
            self.add(Severity::Warning, title.to_owned(), lines);
        }
    }
}
