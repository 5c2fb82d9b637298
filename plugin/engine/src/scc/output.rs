//! A staircase's way to the buses.

use bankshot_formats::midi::cc;

use super::staircase::StepSpan;
use crate::capacity::SENDS;
use crate::dsp::Ramp;
use crate::mixer::{MixRate, Mixer, Route, pan_law, volume_law};
use crate::part::Parts;
use crate::settings::limited;

/// From the chip's units to the bus. Five full channels in the centre stay just under 1.
const LEVEL: f32 = 0.28 / 128.0;

/// Where a part's fader, pan and sends put its voices in one step.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct PartSends {
    route: Route,
    gains: [f32; SENDS],
}

impl PartSends {
    pub(super) fn new(parts: &Parts, part: usize, step: u64, mixer: &Mixer) -> Self {
        let channel = parts.channel(part);
        let pan = f32::from(channel.value(cc::PAN)) + 64.0 * parts.settings.parts[part].pan;
        let sides = pan_law(limited(pan, 0.0, 127.0), false);
        let route = mixer.route(part);
        let level = LEVEL * mixer.part_gain_now(part, step);
        let sent = |aux: usize| match route[1 + aux] {
            Some(_) => volume_law(f32::from(channel.value(cc::SENDS[aux])) / 127.0, false),
            None => 0.0,
        };
        let levels = [level, level * sent(0), level * sent(1)];
        Self { route, gains: std::array::from_fn(|send| levels[send / 2] * sides[send % 2]) }
    }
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
        sends: &PartSends,
        level: f32,
        mixer: &mut Mixer,
    ) {
        let vector = mixer.vector;
        let gains = sends.gains.map(|gain| gain * level);
        let before = self.gains.replace(gains).unwrap_or(gains);
        for (index, bus) in sends.route.into_iter().enumerate() {
            let Some(bus) = bus else { continue };
            let ramp = |send: usize| Ramp::between(before[send], gains[send], span.length);
            let ramps = [ramp(2 * index), ramp(2 * index + 1)];
            if !(ramps[0].is_silent() && ramps[1].is_silent()) {
                let first = span.start + i64::from(self.delay);
                vector.mix_both(signal, ramps, mixer.bus(MixRate::Host, bus, first, signal.len()));
            }
        }
    }
}
