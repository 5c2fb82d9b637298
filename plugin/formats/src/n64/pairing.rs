//! Which bank a song was made for. It never says, so its notes have to tell.

use super::outline::Outline;
use crate::midi::DRUM_CHANNEL;
use crate::song::n64::{NoteCounts, PlayedNote};

/// One bank for one song.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Score {
    /// What the caller calls the bank.
    pub(crate) bank: usize,
    /// The song's notes for which the bank has no zone.
    pub(crate) silent_notes: usize,
}

/// The bank that plays the most notes comes first, then the one with the fewest instruments.
/// Effect banks count only if there is no other.
pub(crate) fn rank_banks(notes: &NoteCounts, banks: &[(usize, &Outline)]) -> Vec<Score> {
    let all_notes: usize = notes.values().sum();
    let has_music = banks.iter().any(|(_, outline)| !outline.is_effect_bank());
    let rivals = banks.iter().filter(|(_, outline)| !has_music || !outline.is_effect_bank());
    let mut scores = Vec::from_iter(rivals.map(|&(bank, outline)| {
        let score = Score { bank, silent_notes: all_notes - playable_notes(notes, outline) };
        (score, outline.programs.iter().flatten().count())
    }));
    scores.sort_by_key(|&(score, instruments)| (score.silent_notes, instruments));
    scores.into_iter().map(|(score, _)| score).collect()
}

fn playable_notes(notes: &NoteCounts, outline: &Outline) -> usize {
    let first = [false, true].map(|is_drums| outline.first_instrument(is_drums));
    let has_zone = |note: &PlayedNote| {
        let instrument = match note.program {
            Some(program) => outline.program(program.into()),
            None => first[usize::from(usize::from(note.channel) == DRUM_CHANNEL)],
        };
        instrument.is_some_and(|it| it.zone_for(note.key, note.velocity).is_some())
    };
    notes.iter().filter(|(note, _)| has_zone(note)).map(|(_, count)| count).sum()
}
