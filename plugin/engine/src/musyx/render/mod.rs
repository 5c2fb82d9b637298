//! One frame of one sample, from its plan to the buses.
//!
//! The two qualities differ in their converter and in the grid that they work on: Console at
//! 32 kHz, Clean at the host's rate and shifted to the note's exact sample.

mod convert;
mod grid;
mod itd;
mod low_pass;
mod stream;

use std::ops::Range;

use bankshot_formats::bank::Runtime;

pub(super) use stream::SampleStream;

use super::envelope::Slope;
use super::plan::{Converter, FramePlan, GainRamp};
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_SAMPLES, FRAME_STEPS, SENDS, STEP_SAMPLES};
use crate::clock::Clock;
use crate::dsp::{LANES, ONE_SAMPLE, Ramp, UNIT, Vector};
use crate::mixer::Mixer;
use crate::sampler::{CleanConverter, UnrolledSample};
use crate::settings::Quality;
use crate::sound::{Banks, Sound};
use convert::ConsoleConverter;
use grid::StepGrid;
use itd::{Itd, moved_delay};
use low_pass::LowPass;

#[derive(Clone, Copy)]
pub(super) struct SampleFrame<'a> {
    pub(super) slot: usize,
    pub(super) plan: &'a FramePlan,
    pub(super) banks: &'a Banks,
    /// A one-shot plays one sample past its end, as in the earlier runtime.
    pub(super) overruns: bool,
    pub(super) quality: Quality,
    /// A factor at the start and at the end of the frame.
    pub(super) fade: (f32, f32),
}

impl<'a> SampleFrame<'a> {
    /// At its full level. `sound` is that of the sample's part.
    pub(super) fn new(
        slot: usize,
        plan: &'a FramePlan,
        sound: &'a Sound,
        quality: Quality,
    ) -> Self {
        let overruns = sound.runtime() == Runtime::Prime1;
        Self { slot, plan, banks: sound.banks(), overruns, quality, fade: (1.0, 1.0) }
    }

    pub(super) fn fading_out(self) -> Self {
        Self { fade: (1.0, 0.0), ..self }
    }

    pub(super) fn fading_in(self) -> Self {
        Self { fade: (0.0, 1.0), ..self }
    }
}

pub(super) struct Renderer {
    clock: Clock,
    vector: Vector,
    console: ConsoleConverter,
    clean: CleanConverter,
    /// For Console, then for Clean.
    itds: [Itd; 2],
    host_grid: StepGrid,
    host_start: i64,
    /// The steps in which the present sample sounds.
    steps: Range<usize>,
    signal: Vec<f32>,
    envelope: Vec<f32>,
}

impl Renderer {
    pub(super) fn new(clock: Clock) -> Self {
        let length = clock.longest_frame().max(FRAME_SAMPLES) + 2 * LANES;
        Self {
            clock,
            vector: Vector::detect(),
            console: ConsoleConverter::new(),
            clean: CleanConverter::new(clock),
            itds: [
                Itd::new(STEP_SAMPLES, FRAME_SAMPLES),
                Itd::new(clock.longest_step(), clock.longest_frame()),
            ],
            host_grid: StepGrid::CONSOLE,
            host_start: 0,
            steps: 0..0,
            signal: vec![0.0; length],
            envelope: vec![0.0; length],
        }
    }

    pub(super) fn begin_frame(&mut self, first_step: u64) {
        let start = self.clock.step_start(first_step);
        let offset = |step| (self.clock.step_start(first_step + step as u64) - start) as usize;
        self.host_grid = StepGrid(std::array::from_fn(offset));
        self.host_start = start as i64;
    }

    /// Ends a sample without a click: by the console's de-pop, or in Clean by a last, fading frame.
    pub(super) fn cut(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        mixer: &mut Mixer,
    ) {
        if frame.quality == Quality::Clean {
            return self.render(frame, stream, mixer);
        }
        let level = mixer.part_gain(stream.cue.part).0 * frame.plan.contour[0] * UNIT;
        for (send, lane) in mixer.route(stream.cue.part).into_iter().enumerate() {
            let gain = level * f32::from(frame.plan.gains[send].start);
            if let Some(lane) = lane {
                mixer.add_pop(lane, gain * stream.last_levels[send % 2]);
            }
        }
    }

    pub(super) fn render(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        mixer: &mut Mixer,
    ) {
        let grid = match frame.quality {
            Quality::Console => StepGrid::CONSOLE,
            Quality::Clean => self.host_grid,
        };
        self.convert(frame, stream, &grid);
        let level = self.apply_envelope(frame, &grid) * UNIT;
        self.filter(frame, stream, &grid);
        stream.last_levels = [self.signal[grid.length() - 1] * level; 2];
        self.mix(frame, stream, grid.length(), level, mixer);
        stream.is_new = false;
    }

    fn filter(&mut self, frame: &SampleFrame<'_>, stream: &mut SampleStream, grid: &StepGrid) {
        let low_pass = match (frame.plan.cutoff_hz, frame.quality) {
            (None, _) => return stream.low_passed = 0.0,
            (Some(cutoff_hz), Quality::Console) => LowPass::of_console(cutoff_hz),
            (Some(cutoff_hz), Quality::Clean) => LowPass::new(cutoff_hz, self.clock.rate_hz),
        };
        low_pass.apply(&mut self.signal[grid.span(self.steps.clone())], &mut stream.low_passed);
    }

    /// Fills the signal with the frame, and with silence around the steps that sound.
    fn convert(&mut self, frame: &SampleFrame<'_>, stream: &mut SampleStream, grid: &StepGrid) {
        let SampleFrame { plan, banks, quality, .. } = *frame;
        let (once, repeated) = banks.sample_at(stream.cue.sample).passes(frame.overruns);
        let sample = UnrolledSample { first_index: stream.cue.first_index, once, repeated };
        let speeds = match quality {
            Quality::Console => std::array::from_fn(|step| plan.console_speed(step)),
            Quality::Clean => self.clean_speeds(plan, stream),
        };
        self.steps = plan.steps.clone();
        if quality == Quality::Console && plan.converter == Converter::None {
            stream.position -= stream.position % ONE_SAMPLE;
        }
        if quality == Quality::Console && repeated.is_empty() {
            self.steps.end = stream.stopping_step(once.len(), &speeds, plan.steps.clone());
        }
        for (speed, steps) in runs(speeds, plan.steps.clone()) {
            let position = stream.position;
            let output = &mut self.signal[grid.blocks(steps.clone())];
            match quality {
                Quality::Console => {
                    self.console.convert(plan.converter, &sample, position, speed, output)
                }
                Quality::Clean => self.clean.convert(&sample, position, speed, output),
            }
            stream.advance(speed, grid.span(steps).len());
        }
        stream.wind_back(&sample);
        let sounding = grid.span(self.steps.clone());
        let padded = grid.length().next_multiple_of(LANES);
        if sounding.len() < padded {
            self.signal[..sounding.start].fill(0.0);
            self.signal[sounding.end..padded].fill(0.0);
        }
    }

    fn clean_speeds(&self, plan: &FramePlan, stream: &mut SampleStream) -> [u64; FRAME_STEPS] {
        let mut speeds = [0; FRAME_STEPS];
        for step in plan.steps.clone() {
            let hz = stream.glide_to(plan.speeds[step]);
            let hz = if plan.converter == Converter::None { CONSOLE_RATE_HZ as f32 } else { hz };
            speeds[step] = self.clean.speed(hz);
        }
        speeds
    }

    /// Returns the factor that is left to the bus gains: a level envelope needs no pass of its own.
    fn apply_envelope(&mut self, frame: &SampleFrame<'_>, grid: &StepGrid) -> f32 {
        let plan = frame.plan;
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
            let change = match frame.quality {
                Quality::Console => slope.change - slope.change % STEP_SAMPLES as i16,
                Quality::Clean => slope.change,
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
        length: usize,
        level: f32,
        mixer: &mut Mixer,
    ) {
        let (part_from, part_to) = mixer.part_gain(stream.cue.part);
        let from = level * UNIT * part_from * frame.fade.0 * frame.plan.contour[0];
        let to = level * UNIT * part_to * frame.fade.1 * frame.plan.contour[1];
        let left_delays = self.load_itd(frame, stream, length);
        if from == 0.0 && to == 0.0 {
            return;
        }
        let itd = &mut self.itds[frame.quality as usize];
        let lanes = mixer.route(stream.cue.part);
        for side in 0..2 {
            let of_side = |left: u8| if side == 0 { left } else { STEP_SAMPLES as u8 - left };
            let signal = match (left_delays.map(|left| left.map(of_side)), frame.quality) {
                (None, _) => &self.signal[..length.next_multiple_of(LANES)],
                (Some(delays), Quality::Console) => itd.stepped(self.steps.clone(), delays),
                (Some(delays), Quality::Clean) => itd.crossfaded(length, delays),
            };
            stream.last_levels[side] = signal[length - 1] * level;
            for send in (side..SENDS).step_by(2) {
                let gain = frame.plan.gains[send];
                let Some(lane) = lanes[send].filter(|_| !gain.is_silent()) else { continue };
                let bus = match frame.quality {
                    Quality::Console => mixer.console_lane(lane),
                    Quality::Clean => {
                        mixer.host_lane(lane, self.host_start + i64::from(stream.cue.delay))
                    }
                };
                self.vector.mix(signal, scaled(gain, from, to, length), bus);
            }
        }
    }

    /// With ITD, gives the left side's delay at the frame's start, and the one that it moves to.
    fn load_itd(
        &mut self,
        frame: &SampleFrame<'_>,
        stream: &mut SampleStream,
        length: usize,
    ) -> Option<[u8; 2]> {
        let reached = stream.left_delay.take();
        let target = frame.plan.left_delay?;
        let from = reached.unwrap_or(target);
        let itd = &mut self.itds[frame.quality as usize];
        itd.load(frame.slot, reached.is_some(), &self.signal[..length]);
        stream.left_delay = Some(match frame.quality {
            Quality::Console => moved_delay(from, target, self.steps.len()),
            Quality::Clean => target,
        });
        Some([from, target])
    }
}

/// Neighbouring steps that have the same speed, and so can be converted in one go.
fn runs(
    speeds: [u64; FRAME_STEPS],
    steps: Range<usize>,
) -> impl Iterator<Item = (u64, Range<usize>)> {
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
