//! The SCC's output: 32 held levels, each edge band-limited where it falls between samples.
//!
//! That keeps the harmonics which the steps themselves add, and lets none of them alias.

use arrayvec::ArrayVec;

use crate::clock::Clock;
use crate::dsp::{BandLimitedStep, LANES, ONE_SAMPLE, Vector};
use crate::sound::Wave;

pub(super) const WAVE_LENGTH: usize = 32;
/// The DC blocker's corner, a third of the chip's lowest note.
pub(super) const DC_CUTOFF_HZ: f32 = 10.0;
/// In the chip's units, where one channel swings by 120. Below it the tail is over.
const INAUDIBLE: f32 = 1e-4;
/// Above hearing. It bounds the edges in a millisecond.
pub(super) const TOP_HZ: f64 = 20_000.0;
const MOST_EDGES: usize = WAVE_LENGTH * (TOP_HZ as usize / 1000) + 4;

/// Where one control step lies among the host's samples.
#[derive(Clone, Copy)]
pub(super) struct StepSpan {
    pub(super) step: u64,
    /// The host sample that the step's output begins with, ahead of it by the kernel's reach.
    pub(super) start: i64,
    pub(super) length: usize,
    /// The step's exact start after that sample, from 0 to 1, and its exact length.
    offset: f64,
    samples_per_ms: f64,
    leak: f32,
}

impl StepSpan {
    pub(super) fn new(clock: Clock, step: u64) -> Self {
        let start = clock.step_start(step);
        let end = clock.step_start(step + 1);
        let early = (start * 1000 - step * u64::from(clock.rate_hz)) as f64 / 1000.0;
        Self {
            step,
            start: start as i64 - BandLimitedStep::DELAY as i64 - 2,
            length: (end - start) as usize,
            offset: 1.0 - early,
            samples_per_ms: f64::from(clock.rate_hz) / 1000.0,
            leak: 1.0 - std::f32::consts::TAU * DC_CUTOFF_HZ / clock.rate_hz as f32,
        }
    }

    /// This span and the next.
    pub(super) fn joined(&self, next: &Self) -> Self {
        Self { length: self.length + next.length, ..*self }
    }

    /// How many samples the output begins before the step's exact start.
    pub(super) fn lead(&self) -> f64 {
        self.offset + BandLimitedStep::DELAY as f64
    }

    pub(super) fn cycles_per_sample(&self, hz: f64) -> f64 {
        hz / (1000.0 * self.samples_per_ms)
    }
}

/// Without its mean a wave starts with no thump from the DC blocker.
pub(super) fn centred_levels(wave: Wave) -> [f32; WAVE_LENGTH] {
    let mean = f32::from(wave.into_iter().map(i16::from).sum::<i16>()) / WAVE_LENGTH as f32;
    wave.map(|sample| f32::from(sample) - mean)
}

pub(super) struct Staircase {
    /// The place in the wave, from 0 to 32.
    pub(super) phase: f64,
    level: f32,
    /// The band-limited edges of this step, and what they reach into the next.
    changes: Vec<f32>,
    samples_to_rest: usize,
    /// The sum of the changes. It leaks, which is the DC blocker.
    output: f32,
}

impl Staircase {
    pub(super) fn new(clock: Clock) -> Self {
        BandLimitedStep::shared();
        let changes = vec![0.0; clock.longest_step() + 2 + BandLimitedStep::ROW];
        Self { phase: 0.0, level: 0.0, changes, samples_to_rest: 0, output: 0.0 }
    }

    pub(super) fn reset(&mut self) {
        self.changes.fill(0.0);
        self.phase = 0.0;
        self.level = 0.0;
        self.samples_to_rest = 0;
        self.output = 0.0;
    }

    /// Takes over from a wave that holds `level`, which the DC blocker has made `output`.
    pub(super) fn resume(&mut self, phase: f64, level: f32, output: f32) {
        self.reset();
        self.phase = phase;
        self.level = level;
        self.output = output;
    }

    pub(super) fn is_at_rest(&self) -> bool {
        self.samples_to_rest == 0 && self.output == 0.0
    }

    /// Runs through one millisecond of a wave. With `reloads` the present level is taken at
    /// once, and otherwise only at the next edge.
    pub(super) fn run(
        &mut self,
        vector: Vector,
        span: &StepSpan,
        levels: &[f32; WAVE_LENGTH],
        hz: f64,
        reloads: bool,
    ) {
        let per_ms = WAVE_LENGTH as f64 * hz.min(TOP_HZ) / 1000.0;
        let start = self.phase;
        let end = self.phase + per_ms;
        let first = start as u32;
        let last = end as u32;
        self.phase = end - f64::from(last - last % WAVE_LENGTH as u32);
        if levels.iter().all(|&level| level == self.level) {
            return;
        }
        let mut edges = ArrayVec::<(u64, f32), MOST_EDGES>::new();
        let samples_per_edge = span.samples_per_ms / per_ms.max(f64::MIN_POSITIVE);
        for index in first + u32::from(!reloads)..last + 1 {
            let level = levels[index as usize % WAVE_LENGTH];
            if level != self.level {
                let passed = f64::from(index) - start;
                let time = span.offset + if passed > 0.0 { passed * samples_per_edge } else { 0.0 };
                edges.push(((time * ONE_SAMPLE as f64) as i64 as u64, level - self.level));
                self.level = level;
            }
        }
        if !edges.is_empty() {
            self.samples_to_rest = self.changes.len();
            vector.add_steps(&edges, &mut self.changes);
        }
    }

    /// Writes the step's samples, and silence up to a whole number of blocks.
    pub(super) fn drain<'a>(
        &mut self,
        vector: Vector,
        span: &StepSpan,
        output: &'a mut [f32],
    ) -> &'a [f32] {
        let output = &mut output[..span.length.next_multiple_of(LANES)];
        vector.leaky_sum(&self.changes, self.output, span.leak, output);
        let sum = output[span.length - 1];
        output[span.length..].fill(0.0);
        self.changes.copy_within(span.length.., 0);
        let kept = self.changes.len() - span.length;
        self.changes[kept..].fill(0.0);
        self.samples_to_rest = self.samples_to_rest.saturating_sub(span.length);
        self.output = if self.samples_to_rest == 0 && sum.abs() < INAUDIBLE { 0.0 } else { sum };
        output
    }
}
