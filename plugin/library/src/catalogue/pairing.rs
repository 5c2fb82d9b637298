//! The sound that a song was found to belong to, and what the user should know of it.

use std::sync::Arc;

use bankshot_formats::game::{Doubt, PairingRule};

use super::BankEntry;
use crate::wording::{count, runs};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pairing {
    pub rule: PairingRule,
    /// The one that plays. After a guess the others that would sound different follow, the
    /// likeliest first.
    pub sounds: Arc<[SongSound]>,
    /// Of the first.
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SongSound {
    /// In the order in which they are loaded. The last holds the group.
    pub banks: Arc<[BankEntry]>,
    pub group: u16,
    pub setup: u16,
}

impl Pairing {
    pub fn sound(&self) -> &SongSound {
        &self.sounds[0]
    }

    /// `None` unless it is a guess.
    pub fn describe_guess(&self) -> Option<String> {
        let ground = match self.rule {
            PairingRule::Header => "the .h file beside it",
            PairingRule::Order => "its place in its file",
            PairingRule::Number => "the number in its name",
            PairingRule::Ranked => "how near its notes lie to the samples' own pitches",
            PairingRule::Notes => return self.describe_guessed_bank(),
            _ => return None,
        };
        let SongSound { group, setup, .. } = self.sound();
        let others = count(self.sounds.len() - 1, "other setup");
        Some(format!(
            "setup {setup} of group {group} is a guess from {ground}; {others} would sound different"
        ))
    }

    fn describe_guessed_bank(&self) -> Option<String> {
        let name = &self.sound().banks.last()?.name;
        let others = count(self.sounds.len() - 1, "other bank");
        Some(format!("{name} is a guess from the sounds that its notes need, against {others}"))
    }
}

pub(crate) fn describe_doubt(doubt: &Doubt) -> String {
    match doubt {
        Doubt::Streamed => {
            "it plays audio that the game streams from its disc, and those notes are silent here"
                .to_owned()
        }
        Doubt::MissingPrograms { programs, percent } => format!(
            "{percent}% of its notes are on programs that its group lacks ({}), so they are silent or play another",
            runs(programs.iter().copied())
        ),
        Doubt::MissingSamples { percent } => {
            format!("{percent}% of its notes reach no sample in its banks, so they are silent")
        }
        _ => "it may not sound whole".to_owned(),
    }
}
