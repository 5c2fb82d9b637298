//! Sizes that are fixed before any audio is made.

use std::ops::RangeInclusive;

/// One part for each MIDI channel.
pub const PARTS: usize = 16;
pub const AUX_BUSES: usize = 2;
/// A stereo output for each part, then one for each effect return.
pub const MULTI_OUTPUTS: usize = PARTS + AUX_BUSES;
pub const MOST_VOICES: usize = 256;
/// A host rate outside this range is treated as the nearest one inside it.
pub const SAMPLE_RATES_HZ: RangeInclusive<u32> = 8_000..=768_000;

/// The console mixes at this rate, in frames of five 1 ms control steps.
pub(crate) const CONSOLE_RATE_HZ: u32 = 32_000;
pub(crate) const STEP_SAMPLES: usize = 32;
pub(crate) const FRAME_STEPS: usize = 5;
pub(crate) const FRAME_SAMPLES: usize = FRAME_STEPS * STEP_SAMPLES;

/// Left and right of the dry bus, then of each aux bus.
pub(crate) const SENDS: usize = 2 * (1 + AUX_BUSES);
/// Keys held down at once. One more releases the oldest.
pub(crate) const MOST_HELD_KEYS: usize = 1024;
