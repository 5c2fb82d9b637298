//! The short way through a frame in which nothing moves, as in most frames of a held note.

use super::{Renderer, SampleFrame, SampleStream, exact_delay};
use crate::capacity::FRAME_SAMPLES;
use crate::dsp::{LANES, Ramp, UNIT};
use crate::mixer::{MixRate, Mixer};
use crate::musyx::plan::Converter;
use crate::sampler::CleanSample;

impl Renderer {
    /// For a steady plan. Returns false, and does nothing, if something else moves in the frame.
    #[inline]
    pub(super) fn render_steadily(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        mixer: &mut Mixer,
    ) -> bool {
        let SampleStream { rate, cue, .. } = *stream;
        let [factor, last_factor] = frame.factors(mixer.part_gain(cue.part));
        if factor != last_factor || !self.convert_steadily(frame, stream) {
            return false;
        }
        let grid = &self.grids[rate as usize];
        let signal = &self.signal[..grid.length().next_multiple_of(LANES)];
        let level = f32::from(frame.plan.envelope[0].level) * (UNIT * UNIT);
        let first = grid.start + exact_delay(rate, cue.delay);
        let sends = mixer.route(cue.part).into_iter().zip(frame.plan.gains.as_chunks().0);
        for (bus, [left, right]) in sends {
            if let Some(bus) = bus.filter(|_| left.start | right.start != 0 && factor != 0.0) {
                let gain = |start: i16| Ramp::steady(f32::from(start) * (level * UNIT * factor));
                let sides = mixer.bus(rate, bus, first, signal.len());
                self.vector.mix_both(signal, [gain(left.start), gain(right.start)], sides);
            }
        }
        stream.last_levels = [signal[grid.length() - 1] * level; 2];
        stream.low_passed = 0.0;
        stream.left_delay = None;
        true
    }

    /// Returns false if the sample ends or still glides in the frame.
    #[inline]
    fn convert_steadily(&mut self, frame: &SampleFrame<'_>, stream: &mut SampleStream) -> bool {
        let SampleFrame { plan, banks, .. } = *frame;
        let SampleStream { rate, cue, position, .. } = *stream;
        let length = self.grids[rate as usize].length();
        let signal = &mut self.signal[..length.next_multiple_of(LANES)];
        let line = frame.line(&cue);
        if rate == MixRate::Console {
            let speed = plan.console_speed(0);
            let end = (position + speed * FRAME_SAMPLES as u64) >> 32;
            let ends = line.repeated.is_empty() && end as usize >= line.once.len();
            if ends || plan.converter == Converter::None {
                return false;
            }
            self.console.convert(plan.converter, &line, position, speed, signal);
            stream.advance(speed, length);
        } else if stream.rests_at(plan.true_hz(0)) {
            let clean = &mut self.cleans[usize::from(rate == MixRate::Raised)];
            let sample = CleanSample { line: &line, octaves: banks.octaves_at(cue.sample) };
            let speed = clean.speed(plan.true_hz(0));
            clean.convert(&sample, &mut stream.octave, position, speed, signal);
            signal[length..].fill(0.0);
            stream.advance(speed, length);
        } else {
            return false;
        }
        stream.wind_back(&line);
        true
    }
}
