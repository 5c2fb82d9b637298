//! The parameters that make a part a keyboard player's: its channel, keys, tuning and envelope.

use bankshot_formats::midi::DRUM_CHANNEL;

use crate::capacity::PARTS;

/// Beside the [`Settings`](crate::Settings). By default each part plays its own channel whole.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RackControls {
    pub parts: [PartControls; PARTS],
    /// The part that a lone keyboard plays, whichever channel it sends on.
    pub keyboard_part: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartControls {
    /// From 0. `None` is every channel. Parts on one channel make a layer or a split.
    pub channel: Option<u8>,
    /// The keys that it answers, before transposing.
    pub low_key: u8,
    pub high_key: u8,
    pub transpose_semitones: i8,
    pub tune_cents: i8,
    /// Whether its program numbers are drum programs.
    pub has_drums: bool,
    /// Whether it ignores program changes.
    pub is_locked: bool,
    /// These take the place of a sampled sound's own attack and release, unless they are 0.
    pub attack_ms: f32,
    pub release_ms: f32,
}

impl Default for RackControls {
    fn default() -> Self {
        let of_part = |part: usize| PartControls {
            channel: Some(part as u8),
            low_key: 0,
            high_key: 127,
            transpose_semitones: 0,
            tune_cents: 0,
            has_drums: part == DRUM_CHANNEL,
            is_locked: false,
            attack_ms: 0.0,
            release_ms: 0.0,
        };
        Self { parts: std::array::from_fn(of_part), keyboard_part: None }
    }
}

impl PartControls {
    pub fn hears(&self, channel: u8) -> bool {
        self.channel.is_none_or(|own| own == channel)
    }
}
