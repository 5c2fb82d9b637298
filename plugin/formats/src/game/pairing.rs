//! The bank, group and setup that a song plays on, and how they were chosen.

use super::Doubt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PairingRule {
    /// The game says so.
    Table,
    /// Every setup at hand sounds the same.
    Only,
    /// A `.h` file beside the song names its setup.
    Header,
    /// The nth song of a file takes the nth setup.
    Order,
    /// The number in the song's name is a setup's.
    Number,
    /// Its notes lie closest to the root keys of these instruments.
    Ranked,
    /// This N64 bank has sounds for the most of its notes.
    Notes,
}

impl PairingRule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Only => "only",
            Self::Header => "header",
            Self::Order => "order",
            Self::Number => "number",
            Self::Ranked => "ranked",
            Self::Notes => "notes",
        }
    }

    pub fn is_guess(self) -> bool {
        !matches!(self, Self::Table | Self::Only)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The bank with the group, by its place among the findings.
    pub bank: usize,
    pub group: u16,
    pub setup: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pairing {
    pub rule: PairingRule,
    pub chosen: Candidate,
    /// For a guess, one of each kind that would sound different, the likeliest first.
    pub others: Vec<Candidate>,
    pub doubt: Option<Doubt>,
}
