//! A staircase's way to the buses.

use bankshot_formats::midi::cc;

use super::staircase::StepSpan;
use crate::capacity::SENDS;
use crate::dsp::Ramp;
use crate::mixer::{Mixer, pan_law, volume_law};
use crate::part::Parts;
use crate::settings::limited;

/// From the chip's units to the bus. Five full channels in the centre stay just under 1.
const LEVEL: f32 = 0.28 / 128.0;

/// Where a part's pan and sends put a level.
pub(super) fn send_gains(parts: &Parts, part: usize, level: f32) -> [f32; SENDS] {
    let channel = parts.channel(part);
    let pan = f32::from(channel.value(cc::PAN)) + 64.0 * parts.settings.parts[part].pan;
    let sides = pan_law(limited(pan, 0.0, 127.0), false);
    let [a, b] = cc::SENDS.map(|send| volume_law(f32::from(channel.value(send)) / 127.0, false));
    std::array::from_fn(|send| LEVEL * level * [1.0, a, b][send / 2] * sides[send % 2])
}

#[derive(Clone, Copy, Default)]
pub(super) struct VoiceOutput {
    /// Those that the last step ended on. `None` before the first, which needs no ramp.
    pub(super) gains: Option<[f32; SENDS]>,
    /// The note's exact time, in host samples from its step. It is 0 or less.
    pub(super) delay: i32,
}

impl VoiceOutput {
    pub(super) fn mix(
        &mut self,
        signal: &[f32],
        span: &StepSpan,
        part: usize,
        gains: [f32; SENDS],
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
