//! Which N64 bank plays, since only one can, and what the user has asked of its playback.

use bankshot_formats::n64::{Effect, Mixer, Playback};
use bankshot_formats::song::Family;

use crate::catalogue::{BankEntry, SongEntry};
use crate::patch::Patch;

/// Each replaces what the bank or its preset has.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct N64Choices {
    pub mixer: Option<Mixer>,
    pub rate_hz: Option<u32>,
    pub effect: Option<Effect>,
}

impl From<Playback> for N64Choices {
    fn from(Playback { mixer, rate_hz, effect, .. }: Playback) -> Self {
        Self { mixer: Some(mixer), rate_hz: Some(rate_hz), effect: Some(effect) }
    }
}

impl N64Choices {
    pub(super) fn apply_to(self, patch: &mut Patch) {
        for set in 0..patch.sets().count() {
            let set = patch.set_mut(set);
            let Some(mut playback) = set.n64_playback() else { continue };
            playback.mixer = self.mixer.unwrap_or(playback.mixer);
            playback.rate_hz = self.rate_hz.unwrap_or(playback.rate_hz);
            playback.effect = self.effect.unwrap_or(playback.effect);
            set.set_n64_playback(playback);
        }
    }
}

/// Leaves the MusyX banks, or else one N64 bank: one that was given by itself, or that has music.
/// An N64 song prefers the latter. Says so if that leaves an N64 bank out.
pub(super) fn keep_one_kind(
    banks: &mut Vec<BankEntry>,
    song: Option<&SongEntry>,
) -> Option<String> {
    let is_n64 = |bank: &BankEntry| bank.n64_outline().is_some();
    let wants_n64 = song.is_some_and(|song| song.family == Family::N64);
    let rank = |bank: &&BankEntry| {
        let is_for_effects = bank.n64_outline().is_some_and(|it| it.is_effect_bank());
        let is_passed_over = !bank.is_given() && (is_for_effects || bank.damage().is_some());
        (!bank.is_given(), is_n64(bank) != wants_n64, is_passed_over)
    };
    let best = banks.iter().min_by_key(rank)?.clone();
    let before = banks.len();
    if is_n64(&best) {
        *banks = vec![best.clone()];
    } else {
        banks.retain(|bank| !is_n64(bank));
    }
    let outcome = match is_n64(&best) {
        true => format!("{} plays", best.name),
        false => "the MusyX banks play".to_owned(),
    };
    (banks.len() < before)
        .then(|| format!("an N64 bank plays alone, so {outcome}; choose with --bank-name"))
}
