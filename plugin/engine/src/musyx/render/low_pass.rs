//! The later runtime's one-pole filter on each voice.

use crate::capacity::CONSOLE_RATE_HZ;
use crate::dsp::{UNIT, flushed};

pub(super) struct LowPass {
    gain: f32,
    feedback: f32,
}

impl LowPass {
    pub(super) fn new(cutoff_hz: f32, rate_hz: u32) -> Self {
        let cutoff = (f64::from(cutoff_hz) / f64::from(rate_hz)).min(0.5);
        let c = 2.0 - (std::f64::consts::TAU * cutoff).cos();
        let feedback = (c - (c * c - 1.0).sqrt()) as f32;
        Self { gain: 1.0 - feedback, feedback }
    }

    /// With both factors cut to 15 bits.
    pub(super) fn of_console(cutoff_hz: f32) -> Self {
        let Self { gain, feedback } = Self::new(cutoff_hz, CONSOLE_RATE_HZ);
        let cut = |factor: f32| (factor / UNIT).floor() * UNIT;
        Self { gain: cut(gain), feedback: cut(feedback) }
    }

    pub(super) fn apply(&self, signal: &mut [f32], state: &mut f32) {
        for sample in signal {
            *state = flushed(self.gain * *sample + self.feedback * *state);
            *sample = *state;
        }
    }
}
