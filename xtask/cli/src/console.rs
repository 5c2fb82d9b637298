//! Talking to the terminal, which may have gone away.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::AtomicBool;

use bankshot_library::catalogue::{Catalogue, Progress};
use bankshot_library::names::{path_text, printable};
use bankshot_library::{Error, Result};
use indicatif::{ProgressBar, ProgressStyle};

/// Whether a command did all that it was asked. It has reported whatever it did not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    PartlyFailed,
}

/// Writes to standard output. A reader that has seen enough, as `head` does, is no failure.
pub(crate) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(error).within("standard output"))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print(text: impl Display) -> Result<()> {
    print_with(|output| write!(output, "{text}"))
}

/// Only to a person: a script may have made standard output the file itself.
pub(crate) fn announce(what: &str, path: &Path) -> Result<()> {
    if !io::stdout().is_terminal() {
        return Ok(());
    }
    print(format_args!("Wrote {what} to {}.\n", printable(&path_text(path))))
}

pub(crate) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| complain("warning", warning));
}

/// Standard output may be the file that is written.
pub(crate) fn note(text: impl Display) {
    complain("note", text);
}

pub(crate) fn report(error: impl Display) {
    complain("error", error);
}

/// If standard error is closed there is nobody left to tell, and `eprintln!` would panic.
fn complain(level: &str, text: impl Display) {
    _ = io::stderr().write_all(format!("{level}: {text}\n").as_bytes());
}

/// Drawn on standard error, and only if that is a terminal.
pub(crate) fn progress_bar(verb: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix} [{bar:30}] {pos}/{len} {wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(steps as u64).with_style(style).with_prefix(verb)
}

/// Lists files under a progress bar.
pub(crate) fn scan(inputs: &[impl AsRef<Path>]) -> Catalogue {
    let bar = progress_bar("Reading", inputs.len());
    let show = |Progress { path, done, total }: Progress<'_>| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        bar.set_message(printable(&path.to_string_lossy()));
    };
    let catalogue = Catalogue::scan_with(inputs, show, &AtomicBool::new(false));
    bar.finish_and_clear();
    catalogue.unwrap_or_default()
}
