//! A set's N64 bank, and the mixer, rate and effect that it is played with.

use std::collections::BTreeSet;
use std::sync::Arc;

use bankshot_engine::N64Sound;
use bankshot_formats::n64::{Bank, Effect, Mixer, Outline, Playback, RATES_HZ};
use serde::{Deserialize, Serialize};

use super::Patch;
use super::stored::StoredBank;
use crate::{Error, Result};

/// It stands beside the bank's bytes, so that a change does not have to pack those again.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedPlayback {
    mixer: String,
    rate_hz: u32,
    effect: String,
}

impl From<Playback> for SavedPlayback {
    fn from(playback: Playback) -> Self {
        Self {
            mixer: playback.mixer.name().to_owned(),
            rate_hz: playback.limited_rate_hz(),
            effect: playback.effect.name().to_owned(),
        }
    }
}

impl SavedPlayback {
    pub(super) fn restore(&self) -> Result<Playback> {
        let Self { mixer, rate_hz, effect } = self;
        let known_mixer = Mixer::ALL.iter().find(|it| it.name() == mixer);
        let known_effect = Effect::ALL.iter().find(|it| it.name() == effect);
        let (Some(&known_mixer), Some(&known_effect), true) =
            (known_mixer, known_effect, RATES_HZ.contains(rate_hz))
        else {
            return Err(Error::new(format_args!(
                "an N64 bank cannot be played with the mixer \"{mixer}\", \
                 at {rate_hz} Hz and with the effect \"{effect}\""
            )));
        };
        let mut playback = Playback::new(known_mixer, *rate_hz);
        playback.effect = known_effect;
        Ok(playback)
    }
}

impl Patch {
    /// This set's N64 bank, if it has one. It then has no other, and [`Self::banks`] only lists
    /// its programs and effects.
    pub fn n64_bank(&self) -> Option<&Arc<Bank>> {
        self.n64.as_ref().map(N64Sound::bank)
    }

    pub fn n64_outline(&self) -> Option<&Outline> {
        self.n64_bank().map(|bank| bank.outline())
    }

    pub fn n64_playback(&self) -> Option<Playback> {
        self.n64.as_ref().map(|n64| n64.playback)
    }

    /// Nothing is decoded again, and held notes go on. It does nothing without an N64 bank.
    pub fn set_n64_playback(&mut self, playback: Playback) {
        self.n64.iter_mut().for_each(|n64| n64.playback = playback);
    }

    /// Decodes the set's N64 bank, if its stored banks have one.
    pub(super) fn decode_n64(&mut self) -> Result<()> {
        let Some(stored) = self.stored.iter().find(|stored| stored.is_n64) else { return Ok(()) };
        let in_bank = |cause: Error| cause.within(&stored.name);
        if self.stored.len() > 1 {
            return Err(in_bank(Error::new("an N64 bank cannot be loaded together with another")));
        }
        let n64 = decode(stored).map_err(in_bank)?;
        self.totals
            .add_samples(n64.bank().decoded_samples())
            .map_err(|cause| in_bank(cause.into()))?;
        self.n64 = Some(n64);
        Ok(())
    }
}

/// Those without a volume, a level or a sample other than 0.
pub(super) fn silent_effects(bank: &Bank) -> BTreeSet<u16> {
    let is_flat =
        Vec::from_iter(bank.samples().iter().map(|it| it.pcm().iter().all(|&it| it == 0)));
    let silent = (0..=u16::MAX).zip(bank.effects()).filter(|(_, zone)| {
        let has_level = zone.envelope.attack_level > 0 || zone.envelope.decay_level > 0;
        zone.volume == 0 || !has_level || is_flat[zone.wave]
    });
    silent.map(|(id, _)| id).collect()
}

fn decode(stored: &StoredBank) -> Result<N64Sound> {
    let saved = stored.agsc()?;
    Ok(N64Sound::new(Arc::new(Bank::from_saved(&saved)?), Bank::playback_of(&saved)?))
}
