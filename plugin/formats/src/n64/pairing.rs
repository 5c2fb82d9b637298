//! Which bank a song was made for. It never says, so its notes have to tell.

use std::cmp::Reverse;

use super::outline::Outline;
use crate::midi::DRUM_CHANNEL;
use crate::song::n64::{NoteCounts, PlayedNote};

/// The outcome for one song.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    /// What the caller calls the bank.
    pub(crate) bank: usize,
    /// The song's notes for which the bank has no zone.
    pub(crate) silent_notes: usize,
    /// Whether another bank was in the running.
    pub(crate) is_guess: bool,
}

/// The bank that plays the most notes, then the one with the fewest instruments, then the first.
/// Effect banks count only if there is no other.
pub(crate) fn best_bank(notes: &NoteCounts, banks: &[(usize, &Outline)]) -> Option<Choice> {
    let has_music = banks.iter().any(|(_, outline)| !outline.is_effect_bank());
    let rivals = banks.iter().filter(|(_, outline)| !has_music || !outline.is_effect_bank());
    let is_guess = rivals.clone().count() > 1;
    let ranked = rivals.map(|&(bank, outline)| {
        let instruments = outline.programs.iter().flatten().count();
        (Reverse(playable_notes(notes, outline)), instruments, bank)
    });
    let (Reverse(playable), _, bank) = ranked.min()?;
    Some(Choice { bank, silent_notes: notes.values().sum::<usize>() - playable, is_guess })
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
