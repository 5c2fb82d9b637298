//! One frame of one sample, from its plan to the buses.
//!
//! The two qualities differ in their converter and in the grid that they work on: Console at
//! 32 kHz, Clean at the host's rate and shifted to the note's exact sample.

mod convert;
mod itd;
mod stream;

use std::ops::Range;

pub(super) use stream::Stream;

use super::plan::{GainRamp, Plan};
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_SAMPLES, FRAME_STEPS, STEP_SAMPLES};
use crate::clock::Clock;
use crate::dsp::{LANES, Ramp, UNIT, Vector, flushed};
use crate::mixer::Mixer;
use crate::settings::Quality;
use crate::sound::Banks;
use convert::{Converters, runs};
use itd::Itd;
use stream::Line;

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) slot: usize,
    pub(super) plan: &'a Plan,
    pub(super) banks: &'a Banks,
    pub(super) quality: Quality,
    /// A factor at the start and at the end of the frame.
    pub(super) fade: (f32, f32),
}

/// Where a frame's steps begin and end, in the samples of one quality.
#[derive(Clone, Copy)]
struct Grid([usize; FRAME_STEPS + 1]);

impl Grid {
    const CONSOLE: Self = Self([0, 32, 64, 96, 128, FRAME_SAMPLES]);

    fn span(&self, steps: Range<usize>) -> Range<usize> {
        self.0[steps.start]..self.0[steps.end]
    }

    /// The same span, grown to whole blocks.
    fn blocks(&self, steps: Range<usize>) -> Range<usize> {
        let span = self.span(steps);
        span.start..span.start + span.len().next_multiple_of(LANES)
    }

    fn length(&self) -> usize {
        self.0[FRAME_STEPS]
    }
}

pub(super) struct Renderer {
    clock: Clock,
    vector: Vector,
    converters: Converters,
    /// For Console, then for Clean.
    itds: [Itd; 2],
    host_grid: Grid,
    host_start: i64,
    /// One-shots play one sample past their end, as in the earlier runtime.
    overruns: bool,
    signal: Vec<f32>,
    envelope: Vec<f32>,
}

impl Renderer {
    pub(super) fn new(clock: Clock) -> Self {
        let length = clock.longest_frame().max(FRAME_SAMPLES) + 2 * LANES;
        Self {
            clock,
            vector: Vector::detect(),
            converters: Converters::new(clock),
            itds: [
                Itd::new(STEP_SAMPLES, FRAME_SAMPLES),
                Itd::new(clock.longest_step(), clock.longest_frame()),
            ],
            host_grid: Grid::CONSOLE,
            host_start: 0,
            overruns: true,
            signal: vec![0.0; length],
            envelope: vec![0.0; length],
        }
    }

    pub(super) fn begin_frame(&mut self, first_step: u64, overruns: bool) {
        let start = self.clock.step_start(first_step);
        let offset = |step| (self.clock.step_start(first_step + step as u64) - start) as usize;
        self.host_grid = Grid(std::array::from_fn(offset));
        self.host_start = start as i64;
        self.overruns = overruns;
    }

    /// Ends a sample without a click: by the console's de-pop, or in Clean by a last, fading frame.
    pub(super) fn cut(&mut self, job: &Job<'_>, stream: &mut Stream, mixer: &mut Mixer) {
        if job.quality == Quality::Clean {
            return self.render(job, stream, mixer);
        }
        let level = stream.last_level * mixer.part_gain(stream.cue.part).0;
        for (lane, gain) in mixer.route(stream.cue.part).into_iter().zip(job.plan.gains) {
            if let Some(lane) = lane {
                mixer.add_pop(lane, level * f32::from(gain.start) * UNIT);
            }
        }
    }

    pub(super) fn render(&mut self, job: &Job<'_>, stream: &mut Stream, mixer: &mut Mixer) {
        let (grid, rate_hz) = match job.quality {
            Quality::Console => (Grid::CONSOLE, CONSOLE_RATE_HZ),
            Quality::Clean => (self.host_grid, self.clock.rate_hz),
        };
        self.convert(job, stream, &grid);
        let level = self.apply_envelope(job, &grid) * UNIT;
        if let Some(cutoff_hz) = job.plan.cutoff_hz {
            let signal = &mut self.signal[grid.span(job.plan.steps.clone())];
            low_pass(signal, cutoff_hz / rate_hz as f32, &mut stream.low_passed);
        }
        stream.last_level = self.signal[grid.length() - 1] * level;
        self.mix(job, stream, (grid.length(), level), mixer);
        stream.is_new = false;
        stream.left_delay = job.plan.left_delay;
    }

    /// Fills the signal with the frame, and with silence around the steps that sound.
    fn convert(&mut self, job: &Job<'_>, stream: &mut Stream, grid: &Grid) {
        let Job { plan, banks, quality, .. } = *job;
        let line =
            Line::new(banks.sample_at(stream.cue.sample), stream.cue.first_index, self.overruns);
        let speeds = match quality {
            Quality::Console => std::array::from_fn(|step| plan.console_speed(step)),
            Quality::Clean => self.converters.clean_speeds(plan, stream),
        };
        for (speed, steps) in runs(speeds, plan.steps.clone()) {
            let motion = (stream.position, speed);
            let output = &mut self.signal[grid.blocks(steps.clone())];
            match quality {
                Quality::Console => self.converters.console(plan.converter, &line, motion, output),
                Quality::Clean => self.converters.clean(&line, motion, output),
            }
            stream.advance(speed, grid.span(steps).len());
        }
        stream.wind_back(&line);
        let sounding = grid.span(plan.steps.clone());
        let padded = grid.length().next_multiple_of(LANES);
        if sounding.len() < padded {
            self.signal[..sounding.start].fill(0.0);
            self.signal[sounding.end..padded].fill(0.0);
        }
    }

    /// Returns the factor that is left to the bus gains: a level envelope needs no pass of its own.
    fn apply_envelope(&mut self, job: &Job<'_>, grid: &Grid) -> f32 {
        let plan = job.plan;
        let has_memory = plan.cutoff_hz.is_some() || plan.left_delay.is_some();
        let first = plan.envelope[plan.steps.start];
        if first.change == 0
            && !has_memory
            && plan.envelope[plan.steps.clone()].iter().all(|&slope| slope == first)
        {
            return f32::from(first.level) * UNIT;
        }
        for step in plan.steps.clone() {
            let slope = plan.envelope[step];
            let change = match job.quality {
                Quality::Console => slope.change - slope.change % STEP_SAMPLES as i16,
                Quality::Clean => slope.change,
            };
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
        job: &Job<'_>,
        stream: &Stream,
        (length, level): (usize, f32),
        mixer: &mut Mixer,
    ) {
        let (part_from, part_to) = mixer.part_gain(stream.cue.part);
        let factors = (level * UNIT * part_from * job.fade.0, level * UNIT * part_to * job.fade.1);
        if factors == (0.0, 0.0) {
            return;
        }
        let itd = &mut self.itds[job.quality as usize];
        let left_delays =
            job.plan.left_delay.map(|delay| [stream.left_delay.unwrap_or(delay), delay]);
        if left_delays.is_some() {
            itd.load(job.slot, stream.left_delay.is_some(), &self.signal[..length]);
        }
        for (send, lane) in mixer.route(stream.cue.part).into_iter().enumerate() {
            let gain = job.plan.gains[send];
            let Some(lane) = lane.filter(|_| !gain.is_silent()) else {
                continue;
            };
            let signal = match left_delays {
                None => &self.signal[..length.next_multiple_of(LANES)],
                Some(left) if send % 2 == 0 => itd.delayed(length, left),
                Some(left) => itd.delayed(length, left.map(|delay| STEP_SAMPLES as u8 - delay)),
            };
            let bus = match job.quality {
                Quality::Console => mixer.console_lane(lane),
                Quality::Clean => {
                    mixer.host_lane(lane, self.host_start + i64::from(stream.cue.delay))
                }
            };
            self.vector.mix(signal, scaled(gain, factors, length), bus);
        }
    }
}

/// A gain ramp on a grid of `length` samples, times a factor that moves over the frame.
fn scaled(gain: GainRamp, (from, to): (f32, f32), length: usize) -> Ramp {
    if gain.is_steady() && from == to {
        return Ramp::steady(f32::from(gain.start) * from);
    }
    let start = f32::from(gain.start) * from;
    let end = f32::from(gain.after(FRAME_SAMPLES)) * to;
    let moving = if from == to { gain.samples as usize * length / FRAME_SAMPLES } else { length };
    Ramp::between(start, end, moving)
}

/// One pole. `cutoff` is a fraction of the signal's rate.
fn low_pass(signal: &mut [f32], cutoff: f32, state: &mut f32) {
    let c = 2.0 - (std::f64::consts::TAU * f64::from(cutoff.min(0.5))).cos();
    let feedback = (c - (c * c - 1.0).sqrt()) as f32;
    for sample in signal {
        *state = flushed((1.0 - feedback) * *sample + feedback * *state);
        *sample = *state;
    }
}
