//! What a row of the benchmark found.

use std::fmt;

use super::players::Player;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    AtLeast(f64),
    AtMost(f64),
    /// An upper bound that is only rough, so the reader judges.
    About(f64),
}

pub(super) struct Report {
    title: String,
    lines: Vec<String>,
    /// What the chart shows of this row.
    pub(super) race: Option<Race>,
}

impl Report {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), lines: Vec::new(), race: None }
    }

    pub(super) fn add(&mut self, label: &str, value: f64, unit: &str, goal: Option<Goal>) {
        let goal = match goal {
            Some(Goal::AtLeast(least)) => {
                format!(" (at least {least}: {})", verdict(value >= least))
            }
            Some(Goal::AtMost(most)) => format!(" (at most {most}: {})", verdict(value <= most)),
            Some(Goal::About(most)) => format!(" (at most about {most})"),
            None => String::new(),
        };
        self.lines.push(format!("  {label:<42}{value:>9.3} {unit}{goal}"));
    }

    pub(super) fn confirm(&mut self, goal: &str, is_met: bool) {
        self.lines.push(format!("  {goal}: {}", verdict(is_met)));
    }
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}\n{}", self.title, self.lines.join("\n"))
    }
}

/// Bankshot's time, then FluidSynth's, then rustysynth's.
pub(super) struct Race {
    pub(super) title: String,
    pub(super) players: [Player; 3],
    pub(super) seconds: [f64; 3],
}

impl Race {
    /// Each player's speed, where FluidSynth's is 1.
    pub(super) fn speeds(&self) -> [(String, f64); 3] {
        std::array::from_fn(|at| (self.players[at].name(), self.seconds[1] / self.seconds[at]))
    }
}
