//! Pairs N64 songs with banks: a ROM's with its own, and loose ones with loose banks.

use super::{
    Candidate, Doubt, Findings, FoundN64Bank, FoundSong, Pairing, PairingRule, Problem, Watch,
};
use crate::budget::Budget;
use crate::limits::PAIRING_WORK;
use crate::n64::{Outline, SETUP, SONG_GROUP, Score, rank_banks};
use crate::song::Family;
use crate::song::n64::count_notes;

/// What looking for one note's sound costs, and for a bank's first instruments.
const STEPS_PER_NOTE: usize = 4;
/// As many as anyone would audition.
const MOST_OTHERS: usize = 63;
/// Of a song's notes. Real songs have some that their own bank cannot play.
const HARMLESS_PERCENT: usize = 10;

pub(super) fn pair_all(findings: &mut Findings, watch: &dyn Watch) {
    let is_cancelled = || watch.is_cancelled();
    let mut budget = Budget::new(PAIRING_WORK, &is_cancelled);
    for found in findings.songs.iter_mut().filter(|song| song.family == Family::N64) {
        let banks = candidates(found, &findings.n64_banks);
        let Some(song) = found.song.as_ref().ok().filter(|_| !banks.is_empty()) else { continue };
        let notes = count_notes(song);
        let steps = |bank: &Outline| STEPS_PER_NOTE * (notes.len() + bank.programs.len());
        if let Err(cause) = budget.spend(banks.iter().map(|(_, bank)| steps(bank)).sum()) {
            return findings.warnings.push(Problem::new(&found.place, cause));
        }
        found.n64_pairing = pairing(&rank_banks(&notes, &banks), notes.values().sum());
    }
}

fn pairing(scores: &[Score], notes: usize) -> Option<Pairing> {
    let (best, others) = scores.split_first()?;
    let candidate = |score: &Score| Candidate { bank: score.bank, group: SONG_GROUP, setup: SETUP };
    let percent = 100 * best.silent_notes / notes.max(1);
    Some(Pairing {
        rule: if others.is_empty() { PairingRule::Only } else { PairingRule::Notes },
        chosen: candidate(best),
        others: others.iter().take(MOST_OTHERS).map(candidate).collect(),
        doubt: (percent > HARMLESS_PERCENT).then_some(Doubt::MissingSamples { percent }),
    })
}

/// Each with its place among the findings. Those in a loose song's folder rule out the others.
fn candidates<'a>(song: &FoundSong, banks: &'a [FoundN64Bank]) -> Vec<(usize, &'a Outline)> {
    let is_possible = |bank: &FoundN64Bank| match song.rom_position {
        Some(_) => bank.place.shares_file(&song.place),
        None => bank.rom_position.is_none(),
    };
    let mut banks = Vec::from_iter(banks.iter().enumerate());
    banks.retain(|(_, bank)| bank.damage().is_none() && is_possible(bank));
    if banks.iter().any(|(_, bank)| bank.place.shares_folder(&song.place)) {
        banks.retain(|(_, bank)| bank.place.shares_folder(&song.place));
    }
    banks.into_iter().map(|(place, bank)| (place, &bank.outline)).collect()
}
