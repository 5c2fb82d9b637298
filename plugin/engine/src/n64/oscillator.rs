//! Tremolo and vibrato, as in the examples of the console's SDK. Each is a row of values.

use std::f32::consts::TAU;

use bankshot_formats::n64::{Oscillator, Shape};

use super::pitch;

const DELAY_UNIT_US: u64 = 16_384;
const TICK_US: u64 = 16_000;
/// A vibrato's depth is this to the power of the bank's value, in cents.
const DEPTH_BASE: f32 = 1.030_993;

#[derive(Clone, Copy, Debug)]
pub(super) struct RunningOscillator {
    settings: Oscillator,
    /// Which of its values holds.
    count: u32,
}

impl RunningOscillator {
    pub(super) fn new(settings: Oscillator) -> Self {
        Self { settings, count: 0 }
    }

    /// `None` if the first value stays for good.
    pub(super) fn delay_us(&self) -> Option<u64> {
        (self.settings.delay > 0).then(|| DELAY_UNIT_US * u64::from(self.settings.delay))
    }

    /// Moves on to the next value, and tells how long that holds.
    pub(super) fn advance(&mut self) -> u64 {
        self.count = self.count.wrapping_add(1);
        match self.settings.shape {
            Shape::Square => TICK_US * u64::from(self.period()),
            _ => TICK_US,
        }
    }

    /// From 0 to 127.
    pub(super) fn tremolo(&self) -> u8 {
        let depth = f32::from(self.settings.depth);
        let half_depth = f32::from(self.settings.depth / 2);
        let level = match self.settings.shape {
            Shape::Square if self.count.is_multiple_of(2) => 127.0,
            Shape::Square => 127.0 - depth,
            Shape::FallingSaw => 127.0 - depth * self.saw(self.count),
            Shape::RisingSaw => 127.0 - depth + depth * self.saw(self.count),
            _ => 127.0 - half_depth + half_depth * self.sine(),
        };
        level as u8
    }

    /// A factor on the pitch.
    pub(super) fn vibrato(&self) -> f32 {
        let depth = DEPTH_BASE.powi(self.settings.depth.into());
        let whole = depth.floor();
        let saw = || self.saw(self.count.saturating_sub(1));
        let cents = match self.settings.shape {
            Shape::Square if self.count.is_multiple_of(2) => whole,
            Shape::Square => -whole,
            Shape::FallingSaw => whole - 2.0 * whole * saw(),
            Shape::RisingSaw => 2.0 * whole * saw() - whole,
            _ => depth * self.sine(),
        };
        pitch::ratio(cents as i32)
    }

    /// In ticks.
    fn period(&self) -> u32 {
        let slowest = if self.settings.shape == Shape::Sine { 259 } else { 256 };
        slowest - u32::from(self.settings.rate)
    }

    fn sine(&self) -> f32 {
        ((self.count % self.period()) as f32 / self.period() as f32 * TAU).sin()
    }

    fn saw(&self, count: u32) -> f32 {
        (count % (self.period() + 1)) as f32 / self.period() as f32
    }
}
