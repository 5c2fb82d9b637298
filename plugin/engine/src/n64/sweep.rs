//! The moving tap of chorus and flange.
//!
//! The console reads its line at a speed that follows a triangle. This is the integral of that,
//! so it depends on the frame alone, and an effect at rest need not run.

use super::presets::SweepPreset;
use super::timeline::Timeline;

/// The console sets the speed ahead of so many frames.
const UPDATE_FRAMES: f64 = 160.0;
const CENTS_PER_SPEED: f64 = 173_123.4;
/// What the speed loses on average by being cut to whole 32768ths.
const TRUNCATION: f64 = 0.5 / 32_768.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    /// The phase runs from -2 to 2. This is for one of the console's frames.
    phase_step: f64,
    depth: f64,
    pace: f64,
}

impl Sweep {
    pub(super) fn new(preset: SweepPreset, timeline: Timeline) -> Self {
        Self {
            phase_step: f64::from(preset.rate) / (500.0 * f64::from(timeline.bank_rate_hz)),
            depth: f64::from(preset.depth) / CENTS_PER_SPEED,
            pace: timeline.pace(),
        }
    }

    /// How far the tap has fallen behind, in the console's frames, by a frame of the mix.
    pub(super) fn lag(&self, frame: u64) -> f64 {
        (self.integral(frame as f64 * self.pace) - self.integral(0.0)) / self.phase_step
    }

    pub(super) fn longest_lag(&self) -> f64 {
        self.depth / self.phase_step
    }

    fn integral(&self, frame: f64) -> f64 {
        let phase = (3.0 + self.phase_step * (frame + UPDATE_FRAMES / 2.0)) % 4.0 - 2.0;
        let of_triangle = phase * phase.abs() / 2.0 - phase;
        let of_its_sign = if phase.abs() <= 1.0 { -phase } else { phase - 2.0_f64.copysign(phase) };
        self.depth * of_triangle - TRUNCATION * of_its_sign
    }
}
