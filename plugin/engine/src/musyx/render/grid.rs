//! Where a frame's steps begin and end, in the samples of one quality.

use std::ops::Range;

use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS};
use crate::dsp::LANES;

#[derive(Clone, Copy)]
pub(super) struct StepGrid(pub(super) [usize; FRAME_STEPS + 1]);

impl StepGrid {
    pub(super) const CONSOLE: Self = Self([0, 32, 64, 96, 128, FRAME_SAMPLES]);

    pub(super) fn span(&self, steps: Range<usize>) -> Range<usize> {
        self.0[steps.start]..self.0[steps.end]
    }

    /// The same span, grown to whole blocks.
    pub(super) fn blocks(&self, steps: Range<usize>) -> Range<usize> {
        let span = self.span(steps);
        span.start..span.start + span.len().next_multiple_of(LANES)
    }

    pub(super) fn length(&self) -> usize {
        self.0[FRAME_STEPS]
    }
}
