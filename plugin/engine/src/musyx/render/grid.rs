//! Where a frame's steps begin and end, in the samples of one rate.

use std::ops::Range;

use crate::capacity::FRAME_STEPS;
use crate::clock::Clock;
use crate::dsp::LANES;

#[derive(Clone, Copy, Default)]
pub(super) struct StepGrid {
    /// The frame's first sample. The edges count from there.
    pub(super) start: i64,
    edges: [usize; FRAME_STEPS + 1],
}

impl StepGrid {
    pub(super) fn new(clock: Clock, first_step: u64) -> Self {
        let start = clock.step_start(first_step);
        let edge = |step| (clock.step_start(first_step + step as u64) - start) as usize;
        Self { start: start as i64, edges: std::array::from_fn(edge) }
    }

    pub(super) fn span(&self, steps: Range<usize>) -> Range<usize> {
        self.edges[steps.start]..self.edges[steps.end]
    }

    /// The same span, grown to whole blocks.
    pub(super) fn blocks(&self, steps: Range<usize>) -> Range<usize> {
        let span = self.span(steps);
        span.start..span.start + span.len().next_multiple_of(LANES)
    }

    pub(super) fn length(&self) -> usize {
        self.edges[FRAME_STEPS]
    }
}
