//! How the 1 ms control steps lie on the host's samples.
//!
//! A frame is rendered once all events of its five steps are known, and is heard from then on.
//! That wait, and the reach of the rate converters, make up the latency.

use crate::capacity::{FRAME_STEPS, SAMPLE_RATES_HZ};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub(crate) rate_hz: u32,
}

impl Clock {
    pub(crate) fn new(rate_hz: u32) -> Self {
        Self { rate_hz: rate_hz.clamp(*SAMPLE_RATES_HZ.start(), *SAMPLE_RATES_HZ.end()) }
    }

    /// The first host sample at or after a step's exact time.
    pub(crate) fn step_start(self, step: u64) -> u64 {
        (step * u64::from(self.rate_hz)).div_ceil(1000)
    }

    /// The first host sample whose events belong to a step. As with the console's sequencer, an
    /// event falls to the first step at or after its time, so that a clip plays as its song does.
    pub(crate) fn step_opens(self, step: u64) -> u64 {
        step.checked_sub(1).map_or(0, |before| self.step_start(before) + 1)
    }

    pub(crate) fn longest_step(self) -> usize {
        self.step_start(1) as usize
    }

    pub(crate) fn longest_frame(self) -> usize {
        self.step_start(FRAME_STEPS as u64) as usize
    }

    /// About 6 ms. At low rates the converters' 32 samples are more than 1 ms.
    pub(crate) fn latency(self) -> usize {
        self.longest_frame() + self.longest_step().max(32)
    }
}
