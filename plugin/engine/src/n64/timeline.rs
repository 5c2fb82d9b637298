//! How times lie on the frames of a mix. Timers run in exact microseconds.

use bankshot_formats::n64::Playback;

use crate::clock::Clock;
use crate::dsp::LANES;
use crate::settings::Quality;

/// Every start, stop and change lies on a grid of so many frames, which are one block.
pub(super) const GRID_FRAMES: u64 = LANES as u64;
const SECOND_US: u64 = 1_000_000;
/// How long a level takes to follow a fader, and a voice to fade when it is cut.
const GLIDE_US: u64 = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Timeline {
    pub(super) quality: Quality,
    pub(super) bank_rate_hz: u32,
    /// The bank's in Console quality, and the host's in Clean.
    pub(super) mix_rate_hz: u32,
}

impl Timeline {
    pub(super) fn new(playback: Playback, quality: Quality, clock: Clock) -> Self {
        let bank_rate_hz = playback.limited_rate_hz();
        let mix_rate_hz = match quality {
            Quality::Console => bank_rate_hz,
            Quality::Clean => clock.rate_hz,
        };
        Self { quality, bank_rate_hz, mix_rate_hz }
    }

    /// The frame of the mix on which something happens.
    pub(super) fn frame(self, time_us: u64) -> u64 {
        on_grid(frames(time_us, self.mix_rate_hz))
    }

    /// How far that frame lies before the exact time.
    pub(super) fn frames_past_grid(self, time_us: u64) -> u64 {
        frames(time_us, self.mix_rate_hz) % GRID_FRAMES
    }

    /// A duration as the console counts it.
    pub(super) fn bank_frames(self, duration_us: u64) -> u64 {
        on_grid(frames(duration_us, self.bank_rate_hz))
    }

    /// The console's frames in one frame of the mix.
    pub(super) fn pace(self) -> f64 {
        f64::from(self.bank_rate_hz) / f64::from(self.mix_rate_hz)
    }

    pub(super) fn glide_frames(self) -> u64 {
        self.frame(GLIDE_US).max(GRID_FRAMES)
    }
}

pub(super) fn time_us(host_sample: u64, clock: Clock) -> u64 {
    scaled(host_sample, SECOND_US, clock.rate_hz.into())
}

fn frames(time_us: u64, rate_hz: u32) -> u64 {
    scaled(time_us, rate_hz.into(), SECOND_US)
}

/// Rounded, and without a product that could overflow.
fn scaled(value: u64, numerator: u64, denominator: u64) -> u64 {
    value / denominator * numerator
        + (value % denominator * numerator + denominator / 2) / denominator
}

fn on_grid(frames: u64) -> u64 {
    frames - frames % GRID_FRAMES
}
