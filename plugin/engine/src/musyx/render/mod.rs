//! One frame of one sample, from its plan to the buses.
//!
//! The two qualities differ in their converter and in the grid that they work on: Console at
//! 32 kHz, Clean at the host's rate or above, and shifted to the note's exact sample.

mod convert;
mod grid;
mod itd;
mod low_pass;
mod steady;
mod stream;

use std::ops::Range;

use bankshot_formats::bank::Runtime;

pub(super) use stream::SampleStream;

use super::envelope::Slope;
use super::plan::{Converter, FramePlan, GainRamp, SampleCue};
use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS, STEP_SAMPLES};
use crate::clock::Clock;
use crate::dsp::{AlignedSamples, LANES, ONE_SAMPLE, Ramp, UNIT, Vector};
use crate::mixer::{MixRate, Mixer};
use crate::sampler::{CleanConverter, CleanSample, UnrolledSample};
use crate::settings::Quality;
use crate::sound::{Banks, Sound};
use convert::ConsoleConverter;
use grid::StepGrid;
use itd::{Itd, ItdFrame};
use low_pass::LowPass;

#[derive(Clone, Copy)]
pub(super) struct SampleFrame<'a> {
    pub(super) slot: usize,
    pub(super) plan: &'a FramePlan,
    pub(super) banks: &'a Banks,
    /// A one-shot plays one sample past its end, as in the earlier runtime.
    pub(super) overruns: bool,
    /// A factor at the start and at the end of the frame.
    pub(super) fade: (f32, f32),
}

impl<'a> SampleFrame<'a> {
    /// At its full level. `sound` is that of the sample's part.
    pub(super) fn new(slot: usize, plan: &'a FramePlan, sound: &'a Sound) -> Self {
        let overruns = sound.runtime() == Runtime::Prime1;
        Self { slot, plan, banks: sound.banks(), overruns, fade: (1.0, 1.0) }
    }

    fn line(&self, cue: &SampleCue) -> UnrolledSample<'a> {
        let (once, repeated) = self.banks.sample_at(cue.sample).passes(self.overruns);
        UnrolledSample { first_index: cue.first_index, once, repeated }
    }

    /// What is laid over the plan's own gains, at the frame's start and at its end.
    fn factors(&self, (part_from, part_to): (f32, f32)) -> [f32; 2] {
        let [contour_from, contour_to] = self.plan.contour;
        [part_from * self.fade.0 * contour_from, part_to * self.fade.1 * contour_to]
    }

    pub(super) fn fading_out(self) -> Self {
        Self { fade: (1.0, 0.0), ..self }
    }

    pub(super) fn fading_in(self) -> Self {
        Self { fade: (0.0, 1.0), ..self }
    }
}

pub(super) struct Renderer {
    vector: Vector,
    console: ConsoleConverter,
    /// At the host's rate, then at the raised one.
    cleans: [CleanConverter; 2],
    /// These three are by [`MixRate`].
    clocks: [Clock; 3],
    grids: [StepGrid; 3],
    itds: [Itd; 3],
    /// The steps in which the present sample sounds.
    steps: Range<usize>,
    signal: AlignedSamples,
    envelope: AlignedSamples,
}

impl Renderer {
    pub(super) fn new(host: Clock) -> Self {
        let clocks @ [_, _, raised] = MixRate::ALL.map(|rate| rate.clock(host));
        let length = raised.longest_frame().max(FRAME_SAMPLES) + 2 * LANES;
        Self {
            vector: Vector::detect(),
            console: ConsoleConverter::new(),
            cleans: [host, raised].map(CleanConverter::new),
            clocks,
            grids: Default::default(),
            itds: clocks.map(|clock| Itd::new(clock.longest_step(), clock.longest_frame())),
            steps: 0..0,
            signal: AlignedSamples::zeros(length),
            envelope: AlignedSamples::zeros(length),
        }
    }

    pub(super) fn begin_frame(&mut self, first_step: u64) {
        self.grids = self.clocks.map(|clock| StepGrid::new(clock, first_step));
    }

    /// A Clean sample that has once been faster than the host's rate stays on the raised buses,
    /// so that a vibrato does not move it to and fro.
    pub(super) fn rate_for(
        &self,
        quality: Quality,
        plan: &FramePlan,
        stream: &SampleStream,
    ) -> MixRate {
        let host_hz = self.clocks[MixRate::Host as usize].rate_hz as f32;
        let is_fast = |step: usize| plan.true_hz(step) > host_hz;
        match quality {
            Quality::Console => MixRate::Console,
            _ if stream.rate == MixRate::Raised || plan.steps.clone().any(is_fast) => {
                MixRate::Raised
            }
            Quality::Clean => MixRate::Host,
        }
    }

    /// Ends a sample without a click: by the console's de-pop, or in Clean by a last, fading frame.
    pub(super) fn cut(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        mixer: &mut Mixer,
    ) {
        if stream.rate != MixRate::Console {
            return self.render(frame, stream, mixer);
        }
        let level = mixer.part_gain(stream.cue.part).0 * frame.plan.contour[0] * UNIT;
        let route = mixer.route(stream.cue.part);
        for (send, gain) in frame.plan.gains.iter().enumerate() {
            let gain = level * f32::from(gain.start);
            if let Some(bus) = route[send / 2] {
                mixer.add_pop(bus, send % 2, gain * stream.last_levels[send % 2]);
            }
        }
    }

    pub(super) fn render(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        mixer: &mut Mixer,
    ) {
        if frame.plan.is_steady && self.render_steadily(frame, stream, mixer) {
            return;
        }
        let grid = self.grids[stream.rate as usize];
        self.convert(frame, stream, &grid);
        let level = self.apply_envelope(frame.plan, stream.rate, &grid) * UNIT;
        self.filter(frame.plan, stream, &grid);
        stream.last_levels = [self.signal[grid.length() - 1] * level; 2];
        self.mix(frame, stream, &grid, level, mixer);
        stream.is_new = false;
    }

    fn filter(&mut self, plan: &FramePlan, stream: &mut SampleStream, grid: &StepGrid) {
        let low_pass = match (plan.cutoff_hz, stream.rate) {
            (None, _) => return stream.low_passed = 0.0,
            (Some(cutoff_hz), MixRate::Console) => LowPass::of_console(cutoff_hz),
            (Some(cutoff_hz), rate) => LowPass::new(cutoff_hz, self.clocks[rate as usize].rate_hz),
        };
        low_pass.apply(&mut self.signal[grid.span(self.steps.clone())], &mut stream.low_passed);
    }

    /// Fills the signal with the frame, and with silence around the steps that sound.
    fn convert(&mut self, frame: &SampleFrame<'_>, stream: &mut SampleStream, grid: &StepGrid) {
        let line = frame.line(&stream.cue);
        self.steps = frame.plan.steps.clone();
        if stream.rate == MixRate::Console {
            self.convert_as_console(frame.plan, &line, stream, grid);
        } else {
            let sample =
                CleanSample { line: &line, octaves: frame.banks.octaves_at(stream.cue.sample) };
            self.convert_cleanly(frame.plan, &sample, stream, grid);
        }
        stream.wind_back(&line);
        let sounding = grid.span(self.steps.clone());
        let padded = grid.length().next_multiple_of(LANES);
        if sounding.len() < padded {
            self.signal[..sounding.start].fill(0.0);
            self.signal[sounding.end..padded].fill(0.0);
        }
    }

    fn convert_as_console(
        &mut self,
        plan: &FramePlan,
        line: &UnrolledSample<'_>,
        stream: &mut SampleStream,
        grid: &StepGrid,
    ) {
        let speeds = std::array::from_fn(|step| plan.console_speed(step));
        if plan.converter == Converter::None {
            stream.position -= stream.position % ONE_SAMPLE;
        }
        if line.repeated.is_empty() {
            self.steps.end = stream.stopping_step(line.once.len(), &speeds, plan.steps.clone());
        }
        for (speed, steps) in runs(&speeds, plan.steps.clone()) {
            let output = &mut self.signal[grid.span(steps)];
            self.console.convert(plan.converter, line, stream.position, speed, output);
            stream.advance(speed, output.len());
        }
    }

    fn convert_cleanly(
        &mut self,
        plan: &FramePlan,
        sample: &CleanSample<'_>,
        stream: &mut SampleStream,
        grid: &StepGrid,
    ) {
        let clean = &mut self.cleans[usize::from(stream.rate == MixRate::Raised)];
        let mut speeds_hz = [plan.true_hz(plan.steps.start); FRAME_STEPS];
        let is_steady = plan.steps.clone().all(|step| plan.true_hz(step) == speeds_hz[0]);
        if !(is_steady && stream.rests_at(speeds_hz[0])) {
            for step in plan.steps.clone() {
                speeds_hz[step] = stream.glide_to(plan.true_hz(step), plan.jumps_in(step));
            }
        }
        for (hz, steps) in runs(&speeds_hz, plan.steps.clone()) {
            let speed = clean.speed(hz);
            let output = &mut self.signal[grid.blocks(steps.clone())];
            clean.convert(sample, &mut stream.octave, stream.position, speed, output);
            stream.advance(speed, grid.span(steps).len());
        }
    }

    /// Returns the factor that is left to the bus gains: a level envelope needs no pass of its own.
    fn apply_envelope(&mut self, plan: &FramePlan, rate: MixRate, grid: &StepGrid) -> f32 {
        let has_memory = plan.cutoff_hz.is_some() || plan.left_delay.is_some();
        let first = plan.envelope[plan.steps.start];
        if first.change == 0
            && !has_memory
            && plan.envelope[plan.steps.clone()].iter().all(|&slope| slope == first)
        {
            return f32::from(first.level) * UNIT;
        }
        let mut held = None;
        for step in plan.steps.clone() {
            // The console loads no new level into an envelope that stands still and is to stay so.
            let slope = plan.envelope[step];
            let slope = held.filter(|_| slope.is_level).map_or(slope, Slope::level_at);
            let change = match rate {
                MixRate::Console => slope.change - slope.change % STEP_SAMPLES as i16,
                MixRate::Host | MixRate::Raised => slope.change,
            };
            held = (change == 0).then_some(slope.level);
            let start = f32::from(slope.level) * UNIT;
            let length = grid.span(step..step + 1).len();
            let ramp = Ramp::between(start, start + f32::from(change) * UNIT, length);
            self.vector.write_ramp(ramp, &mut self.envelope[grid.blocks(step..step + 1)]);
        }
        let blocks = grid.blocks(plan.steps.clone());
        self.vector.multiply(&self.envelope[blocks.start..], &mut self.signal[blocks]);
        1.0
    }

    fn mix(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        grid: &StepGrid,
        level: f32,
        mixer: &mut Mixer,
    ) {
        let SampleStream { rate, cue, .. } = *stream;
        let [from, to] = frame.factors(mixer.part_gain(cue.part)).map(|it| level * UNIT * it);
        let length = grid.length();
        let signal = &self.signal[..length.next_multiple_of(LANES)];
        let delayed = match frame.plan.left_delay {
            None => stream.left_delay.take().and(None),
            Some(target) => {
                let itd = &mut self.itds[rate as usize];
                let frame = ItdFrame { slot: frame.slot, signal: &signal[..length], target };
                let sides = match rate {
                    MixRate::Console => {
                        itd.stepped(&frame, self.steps.clone(), &mut stream.left_delay)
                    }
                    _ => itd.crossfaded(&frame, &mut stream.left_delay),
                };
                stream.last_levels = sides.map(|side| side[length - 1] * level);
                Some(sides)
            }
        };
        let first = grid.start + exact_delay(rate, cue.delay);
        for (bus, gains) in
            mixer.route(cue.part).into_iter().zip(frame.plan.gains.as_chunks::<2>().0)
        {
            let Some(bus) = bus else { continue };
            let gains = [scaled(gains[0], from, to, length), scaled(gains[1], from, to, length)];
            if gains[0].is_silent() && gains[1].is_silent() {
                continue;
            }
            let sides = mixer.bus(rate, bus, first, signal.len());
            match delayed {
                None => self.vector.mix_both(signal, gains, sides),
                Some(delayed) => {
                    for (side, bus) in sides.into_iter().enumerate() {
                        self.vector.mix(delayed[side], gains[side], bus);
                    }
                }
            }
        }
    }
}

/// A note's exact time after its step, in samples of a rate. The console knows only steps.
fn exact_delay(rate: MixRate, host_samples: i32) -> i64 {
    match rate {
        MixRate::Console => 0,
        MixRate::Host => host_samples.into(),
        MixRate::Raised => i64::from(host_samples) * 3 / 2,
    }
}

/// Neighbouring steps that have the same speed, and so can be converted in one go.
fn runs<T: Copy + PartialEq>(
    speeds: &[T; FRAME_STEPS],
    steps: Range<usize>,
) -> impl Iterator<Item = (T, Range<usize>)> {
    let mut start = steps.start;
    std::iter::from_fn(move || {
        let speed = *speeds[..steps.end].get(start)?;
        let length = speeds[start..steps.end].iter().take_while(|&&next| next == speed).count();
        start += length;
        Some((speed, start - length..start))
    })
}

/// A gain ramp on a grid of `length` samples, times a factor that moves over the frame.
fn scaled(gain: GainRamp, from: f32, to: f32, length: usize) -> Ramp {
    if gain.is_steady() && from == to {
        return Ramp::steady(f32::from(gain.start) * from);
    }
    let start = f32::from(gain.start) * from;
    let end = f32::from(gain.after(FRAME_SAMPLES)) * to;
    let moving = if from == to { gain.samples as usize * length / FRAME_SAMPLES } else { length };
    Ramp::between(start, end, moving)
}
