//! A staircase's way to the buses.

use super::staircase::Span;
use crate::capacity::SENDS;
use crate::dsp::Ramp;
use crate::mixer::Mixer;

#[derive(Clone, Copy, Default)]
pub(super) struct Output {
    /// Those that the last step ended on. `None` before the first, which needs no ramp.
    pub(super) gains: Option<[f32; SENDS]>,
    /// The note's exact time, in host samples from its step. It is 0 or less.
    pub(super) delay: i32,
}

impl Output {
    pub(super) fn mix(
        &mut self,
        signal: &[f32],
        span: &Span,
        (part, gains): (usize, [f32; SENDS]),
        mixer: &mut Mixer,
    ) {
        let vector = mixer.vector;
        let part_gain = mixer.part_gain_now(part, span.step);
        let gains = gains.map(|gain| gain * part_gain);
        let before = self.gains.replace(gains).unwrap_or(gains);
        for ((lane, from), to) in mixer.route(part).into_iter().zip(before).zip(gains) {
            if let Some(lane) = lane.filter(|_| (from, to) != (0.0, 0.0)) {
                let bus = mixer.host_lane(lane, span.start + i64::from(self.delay));
                vector.mix(signal, Ramp::between(from, to, span.length), bus);
            }
        }
    }
}
