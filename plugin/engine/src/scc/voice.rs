//! What plays a note outside the chip. Steps in which nothing moves are put off, and rendered in
//! one go.

use super::oscillator::{Oscillator, Renderer};
use super::output::{PartSends, VoiceOutput};
use super::staircase::StepSpan;
use crate::clock::Clock;
use crate::mixer::Mixer;

/// What a voice is to play in one step.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct StepOrder {
    pub(super) part: usize,
    pub(super) hz: f64,
    pub(super) level: f32,
}

pub(super) struct Voice {
    oscillator: Oscillator,
    pub(super) output: VoiceOutput,
    /// The note's exact time, which only Clean quality keeps to.
    pub(super) exact_delay: i32,
    order: StepOrder,
    /// The steps that have been put off. They follow the last order.
    owed: Option<StepSpan>,
}

impl Voice {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            oscillator: Oscillator::new(clock),
            output: VoiceOutput::default(),
            exact_delay: 0,
            order: StepOrder::default(),
            owed: None,
        }
    }

    pub(super) fn start(&mut self, delay: i32) {
        self.oscillator.reset();
        self.output = VoiceOutput::default();
        self.exact_delay = delay;
        self.owed = None;
    }

    /// Puts a step off, if it is like the one before.
    pub(super) fn put_off(&mut self, order: StepOrder, span: &StepSpan) -> bool {
        let is_same = order == self.order && self.oscillator.rests_at(order.hz);
        if is_same {
            self.owed = Some(self.owed.map_or(*span, |owed| owed.joined(span)));
        }
        is_same
    }

    /// Renders what has been put off. `sends` are those of all parts, as they were then.
    pub(super) fn settle(
        &mut self,
        sends: &[PartSends],
        renderer: &mut Renderer,
        mixer: &mut Mixer,
    ) {
        if let Some(span) = self.owed.take() {
            self.play(self.order, &span, sends, renderer, mixer);
        }
    }

    pub(super) fn play(
        &mut self,
        order: StepOrder,
        span: &StepSpan,
        sends: &[PartSends],
        renderer: &mut Renderer,
        mixer: &mut Mixer,
    ) {
        let signal = self.oscillator.run(span, order.part, order.hz, renderer);
        self.output.mix(signal, span, &sends[order.part], order.level, mixer);
        self.order = order;
    }
}
