//! What the editor shows of an N64 bank.

use bankshot_engine::{CurveStage, EnvelopeCurve};
use bankshot_formats::n64::{Envelope, Mixer, Playback, Zone};
use bankshot_library::patch::{Nameable, Patch};

use super::Model;
use super::item::{Origin, Thing, n64_instrument};

/// An effect is one zone.
pub(crate) fn zones(thing: Thing, patch: &Patch) -> &[Zone] {
    let zones = patch.n64_bank().and_then(|bank| match thing {
        Thing::Named(Nameable::Effect(id)) => bank.effects().get(id.into()..=usize::from(id)),
        _ => Some(&n64_instrument(thing, patch)?.zones[..]),
    });
    zones.unwrap_or_default()
}

/// The first of a zone's keys that the console plays too low.
pub(crate) fn first_key_above_limit(zone: &Zone) -> Option<u8> {
    let map = &zone.key_map;
    map.keys.clone().take_while(|&key| key < 128).find(|&key| map.is_above_octave_limit(key))
}

/// In the bank's own levels. The curved mixer's ramps are drawn with their bend.
pub(crate) fn envelope(envelope: &Envelope, mixer: Mixer) -> EnvelopeCurve {
    let [peak, sustain] = [envelope.attack_level, envelope.decay_level]
        .map(|level| f32::from(level.min(127)) / 127.0);
    let stage = |us: u32, from: f32, to: f32| {
        CurveStage::new(us as f32 / 1000.0, |share| match mixer {
            Mixer::Curved => from.max(0.005).powf(1.0 - share) * to.max(0.005).powf(share),
            _ => from + (to - from) * share,
        })
    };
    EnvelopeCurve {
        attack: stage(envelope.attack_us, 0.0, peak),
        decay: stage(envelope.decay_us.unwrap_or(0), peak, sustain),
        sustain,
        release: stage(envelope.release_us, sustain, 0.0),
    }
}

impl Model {
    /// How the project plays the N64 bank of a song or of the browser, if it holds that bank.
    pub(super) fn chosen_playback(&self, origin: Origin) -> Option<Playback> {
        self.patch.set(self.library.holder(origin)?).n64_playback()
    }
}
