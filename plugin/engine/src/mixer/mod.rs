//! The buses: where voices are summed, sent through the effects and brought to the host's rate.
//!
//! Every bus exists twice, at 32 kHz for Console voices and at the host's rate for the rest.

mod lane;
mod laws;

use std::sync::LazyLock;

use bankshot_formats::bank::Runtime;

pub(crate) use laws::{pan_law, volume_law};

use crate::capacity::{
    AUX_BUSES, CONSOLE_RATE_HZ, FRAME_SAMPLES, FRAME_STEPS, MULTI_OUTPUTS, PARTS, SENDS,
};
use crate::clock::Clock;
use crate::dsp::{LANES, Ramp, Resampler, UNIT, Vector};
use crate::effects::{Aux, Frame};
use crate::settings::{Settings, gain_from_db};
use lane::Lane;

/// 32 kHz samples kept from before the present frame, for the converter and the late aux return.
const CONSOLE_HISTORY: usize = 2 * FRAME_SAMPLES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    Stereo,
    /// One stereo output for each part, then one for each aux return.
    Multi,
}

impl Outputs {
    pub fn count(self) -> usize {
        match self {
            Self::Stereo => 1,
            Self::Multi => MULTI_OUTPUTS,
        }
    }
}

/// A gain that follows its setting over one frame.
#[derive(Clone, Copy, Default)]
struct Fader {
    from: f32,
    to: f32,
    setting: f32,
}

impl Fader {
    fn next_frame(&mut self) {
        self.from = self.to;
        self.to = self.setting;
    }
}

pub(crate) struct Mixer {
    pub(crate) clock: Clock,
    pub(crate) vector: Vector,
    outputs: Outputs,
    /// Left and right of each output, then of each aux send.
    console: Vec<Lane>,
    host: Vec<Lane>,
    /// For each console lane, the level left behind by voices that were cut.
    pops: Vec<f32>,
    aux: [Aux; AUX_BUSES],
    /// What the effects made in the last frame, which is heard in this one.
    returns: [Option<[Frame; 2]>; AUX_BUSES],
    to_host: Resampler,
    to_console: Resampler,
    converted: Vec<f32>,
    part_faders: [Fader; PARTS],
    master: Fader,
    /// The frame that is being built.
    frame: u64,
    /// The host sample that the host lanes begin with.
    host_start: i64,
}

impl Mixer {
    pub(crate) fn new(clock: Clock, outputs: Outputs) -> Self {
        LazyLock::force(&laws::VOLUME_KNOTS);
        let lanes = 2 * (outputs.count() + AUX_BUSES);
        let host_length = 3 * clock.longest_frame() + clock.latency() + 8 * LANES;
        let console_length = CONSOLE_HISTORY + 2 * FRAME_SAMPLES;
        let mut mixer = Self {
            clock,
            vector: Vector::detect(),
            outputs,
            console: (0..lanes).map(|_| Lane::new(console_length)).collect(),
            host: (0..lanes).map(|_| Lane::new(host_length)).collect(),
            pops: vec![0.0; lanes],
            aux: [Aux::new(), Aux::new()],
            returns: [None; AUX_BUSES],
            to_host: Resampler::new(CONSOLE_RATE_HZ, clock.rate_hz),
            to_console: Resampler::new(clock.rate_hz, CONSOLE_RATE_HZ),
            converted: vec![0.0; (clock.longest_frame() + 1).next_multiple_of(LANES)],
            part_faders: [Fader::default(); PARTS],
            master: Fader::default(),
            frame: 0,
            host_start: 0,
        };
        mixer.reset();
        mixer
    }

    pub(crate) fn reset(&mut self) {
        self.console.iter_mut().chain(&mut self.host).for_each(Lane::clear);
        self.pops.fill(0.0);
        self.aux.iter_mut().for_each(Aux::reset);
        self.returns = [None; AUX_BUSES];
        self.frame = 0;
        self.host_start = -(self.clock.longest_frame() as i64);
        self.settle_faders();
    }

    pub(crate) fn set(&mut self, settings: &Settings) {
        for (part, fader) in self.part_faders.iter_mut().enumerate() {
            fader.setting = settings.part_gain(part);
        }
        self.master.setting = gain_from_db(settings.level_db);
        for (aux, own) in self.aux.iter_mut().zip(settings.aux) {
            aux.set(own, settings.quality);
        }
    }

    /// Jumps to the set levels. For when nothing sounds that could click.
    pub(crate) fn settle_faders(&mut self) {
        for fader in self.part_faders.iter_mut().chain([&mut self.master]) {
            fader.from = fader.setting;
            fader.to = fader.setting;
        }
    }

    pub(crate) fn outputs(&self) -> Outputs {
        self.outputs
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.console.iter().chain(&self.host).all(Lane::is_silent)
            && self.aux.iter().all(Aux::is_at_rest)
    }

    /// Ends the effects' tails, with what voices still send while they fade out.
    pub(crate) fn hush_effects(&mut self) {
        if !self.is_silent() {
            self.aux.iter_mut().for_each(|aux| aux.hush_until(self.frame + 2));
        }
    }

    /// A part's level at the start and at the end of this frame.
    pub(crate) fn part_gain(&self, part: usize) -> (f32, f32) {
        (self.part_faders[part].from, self.part_faders[part].to)
    }

    /// A part's level at the end of one step of this frame.
    pub(crate) fn part_gain_now(&self, part: usize, step: u64) -> f32 {
        let (from, to) = self.part_gain(part);
        Ramp::between(from, to, FRAME_STEPS).at((step % FRAME_STEPS as u64) as usize + 1)
    }

    /// The lanes that a part's sends feed. A send without an effect goes nowhere.
    pub(crate) fn route(&self, part: usize) -> [Option<usize>; SENDS] {
        std::array::from_fn(|send| match (send / 2).checked_sub(1) {
            None => Some(2 * self.output_of(part) + send),
            Some(aux) => self.aux[aux].is_on().then(|| self.send_lane(aux) + send % 2),
        })
    }

    fn output_of(&self, multi_output: usize) -> usize {
        if self.outputs == Outputs::Multi { multi_output } else { 0 }
    }

    fn send_lane(&self, aux: usize) -> usize {
        2 * (self.outputs.count() + aux)
    }

    /// This frame of a 32 kHz lane.
    pub(crate) fn console_lane(&mut self, lane: usize) -> &mut [f32] {
        self.console[lane].write_from(CONSOLE_HISTORY)
    }

    /// A host-rate lane from the given sample on. The sample is counted without the latency.
    pub(crate) fn host_lane(&mut self, lane: usize, sample: i64) -> &mut [f32] {
        self.host[lane]
            .write_from((sample + self.clock.latency() as i64 - self.host_start) as usize)
    }

    /// Lets the last value of a voice that was cut glide to zero instead of dropping there.
    pub(crate) fn add_pop(&mut self, lane: usize, level: f32) {
        self.pops[lane] += level;
    }

    /// Left and right of an output from a host sample on, up to the end of the finished frame.
    pub(crate) fn output(&self, output: usize, sample: u64, length: usize) -> [&[f32]; 2] {
        let start = (sample as i64 - self.host_start) as usize;
        [0, 1].map(|side| &self.host[2 * output + side].samples[start..start + length])
    }

    /// Call once all voices of the frame are in. The next 5 ms of output can then be read.
    pub(crate) fn finish_frame(&mut self, runtime: Runtime) {
        let opens = |frame: u64| self.clock.step_opens(frame * FRAME_STEPS as u64) as i64;
        let start = opens(self.frame + 1);
        let end = opens(self.frame + 2);
        let history = self.clock.longest_frame();
        let passed = start - history as i64 - self.host_start;
        self.host.iter_mut().for_each(|lane| lane.slide(passed as usize));
        self.host_start += passed;

        self.mix_pops();
        (0..AUX_BUSES).for_each(|aux| self.run_effect(aux, runtime));
        let master = Ramp::between(self.master.from, self.master.to, (end - start) as usize);
        for lane in 0..2 * self.outputs.count() {
            self.finish_lane(lane, start, (end - start) as usize, master);
        }
        self.console.iter_mut().for_each(|lane| lane.slide(FRAME_SAMPLES));
        self.part_faders.iter_mut().chain([&mut self.master]).for_each(Fader::next_frame);
        self.frame += 1;
    }

    /// The console's slopes, in its 16-bit units. It leaves a small rest as DC; here that goes too.
    fn mix_pops(&mut self) {
        for (pop, lane) in self.pops.iter_mut().zip(&mut self.console) {
            if *pop != 0.0 {
                let slope = (pop.abs() / UNIT / FRAME_SAMPLES as f32).floor().clamp(1.0, 20.0);
                for sample in &mut lane.write_from(CONSOLE_HISTORY)[..FRAME_SAMPLES] {
                    *sample += *pop;
                    *pop -= pop.clamp(-slope * UNIT, slope * UNIT);
                }
            }
        }
    }

    /// An effect's output is heard two frames late. The first of them is spent before the effect,
    /// which gives the host-rate sends time to be converted.
    fn run_effect(&mut self, aux: usize, runtime: Runtime) {
        let output = 2 * self.output_of(PARTS + aux);
        for (side, frame) in self.returns[aux].take().iter().flatten().enumerate() {
            add(frame, self.console[output + side].write_from(CONSOLE_HISTORY));
        }
        let lanes = [0, 1].map(|side| self.send_lane(aux) + side);
        let is_fed =
            |lane: &usize| !self.console[*lane].is_silent() || !self.host[*lane].is_silent();
        if self.frame > 0 && (lanes.iter().any(is_fed) || !self.aux[aux].is_at_rest()) {
            let mut sides = lanes.map(|lane| self.last_frame_of_send(lane));
            self.aux[aux].process(&mut sides, self.frame - 1, runtime);
            self.returns[aux] = Some(sides);
        }
    }

    fn last_frame_of_send(&self, lane: usize) -> Frame {
        let mut frame = [0.0; FRAME_SAMPLES];
        if !self.host[lane].is_silent() {
            let input = &self.host[lane].samples;
            let input_start = self.host_start - self.clock.latency() as i64;
            let start = (self.frame as i64 - 1) * FRAME_SAMPLES as i64;
            self.to_console.convert(self.vector, input, input_start, &mut frame, start);
        }
        add(&self.console[lane].samples[CONSOLE_HISTORY - FRAME_SAMPLES..], &mut frame);
        frame
    }

    fn finish_lane(&mut self, lane: usize, start: i64, length: usize, master: Ramp) {
        let offset = (start - self.host_start) as usize;
        if !self.console[lane].is_silent() {
            let first = self.frame as i64 * FRAME_SAMPLES as i64 - CONSOLE_HISTORY as i64;
            let converted = &mut self.converted[..length.next_multiple_of(LANES)];
            let input = &self.console[lane].samples;
            let output_start = start - self.clock.latency() as i64;
            self.to_host.convert(self.vector, input, first, converted, output_start);
            add(&converted[..length], self.host[lane].write_from(offset));
        }
        if !self.host[lane].is_silent() && (master.start, master.slope) != (1.0, 0.0) {
            let samples = self.host[lane].samples[offset..offset + length].iter_mut();
            samples.enumerate().for_each(|(index, sample)| *sample *= master.at(index));
        }
    }
}

fn add(signal: &[f32], bus: &mut [f32]) {
    bus.iter_mut().zip(signal).for_each(|(bus, signal)| *bus += signal);
}
