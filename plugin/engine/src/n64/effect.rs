//! The one effect of a bank: a mono delay line, and sections that read and write it.

use std::f32::consts::FRAC_1_SQRT_2;

use arrayvec::ArrayVec;
use bankshot_formats::n64::Effect;

use super::presets::{self, MOST_SECTIONS, SectionPreset};
use super::sweep::Sweep;
use super::tables::Tables;
use super::timeline::Timeline;
use crate::clock::Clock;
use crate::dsp::{UNIT, flushed};

/// Holds every preset in the console's frames.
const SHORTEST_LINE: usize = 8192;
/// Clean quality stretches the delays to the host's rate. This holds the echo of a 16 kHz bank.
const LINE_MS: usize = 450;
/// The resampler's taps, and a frame for rounding.
const MARGIN: usize = 8;
/// 120 dB below full scale.
const INAUDIBLE: f32 = 1e-6;

pub(super) struct DelayEffect {
    line: Line,
    sections: ArrayVec<Section, MOST_SECTIONS>,
    /// The frames of the mix for one of the console's.
    stretch: f64,
    /// The part of the line that the sections read, and how much of it may still be audible.
    reach: usize,
    audible_frames: usize,
}

/// A ring whose length is a power of two. Places are frames of the mix.
struct Line {
    samples: Vec<f32>,
    mask: usize,
}

struct Section {
    near: usize,
    far: usize,
    back: f32,
    forward: f32,
    gain: f32,
    low_pass: f32,
    low_passed: f32,
    sweep: Option<Sweep>,
}

impl DelayEffect {
    pub(super) fn new(clock: Clock) -> Self {
        let length = (clock.longest_step() * LINE_MS).max(SHORTEST_LINE).next_power_of_two();
        Self {
            line: Line { samples: vec![0.0; length], mask: 0 },
            sections: ArrayVec::new(),
            stretch: 1.0,
            reach: 0,
            audible_frames: 0,
        }
    }

    pub(super) fn set(&mut self, effect: Effect, timeline: Timeline) {
        self.clear();
        let presets = presets::sections(effect);
        let reach = |preset: &SectionPreset| {
            let lag = preset.sweep.map_or(0.0, |it| Sweep::new(it, timeline).longest_lag());
            f64::from(preset.far) + lag
        };
        let reach = presets.iter().map(reach).fold(1.0, f64::max);
        let room = (self.line.samples.len() - MARGIN) as f64;
        self.stretch = timeline.pace().recip().min(room / reach);
        self.reach = (reach * self.stretch) as usize + MARGIN;
        self.line.mask = self.reach.next_power_of_two() - 1;
        self.sections = presets.iter().map(|it| Section::new(it, self.stretch, timeline)).collect();
    }

    pub(super) fn is_at_rest(&self) -> bool {
        self.audible_frames == 0
    }

    pub(super) fn clear(&mut self) {
        self.line.samples[..=self.line.mask].fill(0.0);
        self.sections.iter_mut().for_each(|section| section.low_passed = 0.0);
        self.audible_frames = 0;
    }

    /// `output` is for both sides, and begins with frame `first` of the mix.
    pub(super) fn process(&mut self, wet: [&[f32]; 2], first: u64, output: &mut [f32]) {
        let mut peak: f32 = 0.0;
        let inputs = wet[0].iter().zip(wet[1]);
        for ((frame, output), (left, right)) in (first..).zip(output.iter_mut()).zip(inputs) {
            let head = self.line.at(frame, 0);
            *head = FRAC_1_SQRT_2 * (left + right);
            let run = |section: &mut Section| section.run(&mut self.line, frame, self.stretch);
            *output = self.sections.iter_mut().map(run).sum();
            peak = peak.max(output.abs()).max(self.line.at(frame, 0).abs());
        }
        if peak > INAUDIBLE {
            self.audible_frames = 2 * self.reach;
        } else if self.audible_frames > output.len() {
            self.audible_frames -= output.len();
        } else {
            self.clear();
        }
    }
}

impl Line {
    fn at(&mut self, frame: u64, delay: usize) -> &mut f32 {
        &mut self.samples[(frame as usize).wrapping_sub(delay) & self.mask]
    }

    /// Through the voices' resampler.
    fn read_between(&mut self, frame: u64, delay: f64) -> f32 {
        let whole = delay.ceil();
        let phase = ((whole - delay) * 128.0) as usize;
        let taps = (0..).zip(Tables::shared().resampler.0[phase % 128]);
        taps.map(|(tap, weight)| {
            f32::from(weight) * UNIT * *self.at(frame, whole as usize + 4 - tap)
        })
        .sum()
    }
}

impl Section {
    fn new(preset: &SectionPreset, stretch: f64, timeline: Timeline) -> Self {
        let place = |frames: u16| (f64::from(frames) * stretch).round() as usize;
        let factor = |value: i16| f32::from(value) * UNIT;
        Self {
            near: place(preset.near),
            far: place(preset.far),
            back: factor(preset.back),
            forward: factor(preset.forward),
            gain: factor(preset.gain),
            low_pass: factor(preset.low_pass).powf(timeline.pace() as f32),
            low_passed: 0.0,
            sweep: preset.sweep.map(|sweep| Sweep::new(sweep, timeline)),
        }
    }

    fn run(&mut self, line: &mut Line, frame: u64, stretch: f64) -> f32 {
        let near = *line.at(frame, self.near);
        let far = match &self.sweep {
            Some(sweep) => line.read_between(frame, self.far as f64 + stretch * sweep.lag(frame)),
            None => *line.at(frame, self.far),
        };
        let far = far + self.forward * near;
        *line.at(frame, self.near) = flushed(near + self.back * far);
        self.low_passed = flushed(far + self.low_pass * (self.low_passed - far));
        if self.sweep.is_none() {
            *line.at(frame, self.far) = self.low_passed;
        }
        self.gain * self.low_passed
    }
}
