//! The buses: where voices are summed, sent through the effects and brought to the host's rate.
//!
//! Every bus exists once for each [`MixRate`].

mod bus;
mod converted;
mod laws;

use std::ops::Range;
use std::sync::LazyLock;

use bankshot_formats::bank::Runtime;

pub(crate) use bus::Bus;
pub(crate) use laws::{pan_law, volume_law};

use crate::capacity::{
    AUX_BUSES, CONSOLE_RATE_HZ, FRAME_SAMPLES, FRAME_STEPS, MULTI_OUTPUTS, PARTS,
};
use crate::clock::Clock;
use crate::dsp::{LANES, Ramp, Resampler, UNIT, Vector};
use crate::effects::{Aux, Frame};
use crate::settings::{Settings, gain_from_db};
use converted::ConvertedBuses;

/// The buses that a part's dry signal and its sends feed. A send without an effect goes nowhere.
pub(crate) type Route = [Option<usize>; 1 + AUX_BUSES];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MixRate {
    /// 32 kHz.
    Console,
    Host,
    /// One and a half times the host's, for voices that reach past its Nyquist limit. One sharp
    /// filter on the bus then serves them all.
    Raised,
}

impl MixRate {
    pub(crate) const ALL: [Self; 3] = [Self::Console, Self::Host, Self::Raised];

    pub(crate) fn clock(self, host: Clock) -> Clock {
        match self {
            Self::Console => Clock { rate_hz: CONSOLE_RATE_HZ },
            Self::Host => host,
            Self::Raised => Clock { rate_hz: host.rate_hz * 3 / 2 },
        }
    }
}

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
    /// Those of the outputs, then the aux sends.
    host: Vec<Bus>,
    console: ConvertedBuses,
    raised: ConvertedBuses,
    /// For each side of each 32 kHz bus, the level left behind by voices that were cut.
    pops: Vec<[f32; 2]>,
    aux: [Aux; AUX_BUSES],
    /// What the effects made in the last frame, which is heard in this one.
    returns: [Option<[Frame; 2]>; AUX_BUSES],
    host_to_console: Resampler,
    raised_to_console: Resampler,
    part_faders: [Fader; PARTS],
    master: Fader,
    /// The frame that is being built.
    frame: u64,
    /// The host sample that the host buses begin with.
    host_start: i64,
}

impl Mixer {
    pub(crate) fn new(clock: Clock, outputs: Outputs) -> Self {
        LazyLock::force(&laws::VOLUME_KNOTS);
        let buses = outputs.count() + AUX_BUSES;
        let host_length = 3 * clock.longest_frame() + clock.latency() + 8 * LANES;
        let [console, _, raised] = MixRate::ALL.map(|rate| rate.clock(clock));
        let from_console = Resampler::new(console.rate_hz, clock.rate_hz);
        let from_raised = Resampler::without_aliases(raised.rate_hz, clock.rate_hz);
        let mut mixer = Self {
            clock,
            vector: Vector::detect(),
            outputs,
            host: (0..buses).map(|_| Bus::new(host_length)).collect(),
            console: ConvertedBuses::new(console, clock, outputs.count(), from_console),
            raised: ConvertedBuses::new(raised, clock, outputs.count(), from_raised),
            pops: vec![[0.0; 2]; buses],
            aux: [Aux::new(), Aux::new()],
            returns: [None; AUX_BUSES],
            host_to_console: Resampler::new(clock.rate_hz, console.rate_hz),
            raised_to_console: Resampler::new(raised.rate_hz, console.rate_hz),
            part_faders: [Fader::default(); PARTS],
            master: Fader::default(),
            frame: 0,
            host_start: 0,
        };
        mixer.reset();
        mixer
    }

    pub(crate) fn reset(&mut self) {
        self.host.iter_mut().for_each(Bus::clear);
        self.console.reset();
        self.raised.reset();
        self.pops.fill([0.0; 2]);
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
        self.host.iter().all(Bus::is_silent)
            && self.console.is_silent()
            && self.raised.is_silent()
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

    #[inline]
    pub(crate) fn route(&self, part: usize) -> Route {
        std::array::from_fn(|index| match index.checked_sub(1) {
            None => Some(self.output_of(part)),
            Some(aux) => self.aux[aux].is_on().then(|| self.send_bus(aux)),
        })
    }

    fn output_of(&self, multi_output: usize) -> usize {
        if self.outputs == Outputs::Multi { multi_output } else { 0 }
    }

    fn send_bus(&self, aux: usize) -> usize {
        self.outputs.count() + aux
    }

    /// Left and right of a bus from a sample on, which is counted without the latency.
    #[inline(always)]
    pub(crate) fn bus(
        &mut self,
        rate: MixRate,
        bus: usize,
        first: i64,
        length: usize,
    ) -> [&mut [f32]; 2] {
        match rate {
            MixRate::Console => self.console.write(bus, first, length),
            MixRate::Raised => self.raised.write(bus, first, length),
            MixRate::Host => {
                let place = (first + self.clock.latency() as i64 - self.host_start) as usize;
                self.host[bus].write(place..place + length)
            }
        }
    }

    /// Lets the last value of a voice that was cut glide to zero instead of dropping there.
    pub(crate) fn add_pop(&mut self, bus: usize, side: usize, level: f32) {
        self.pops[bus][side] += level;
    }

    /// Left and right of an output from a host sample on, up to the end of the finished frame.
    pub(crate) fn output(&self, output: usize, sample: u64, length: usize) -> [&[f32]; 2] {
        let start = (sample as i64 - self.host_start) as usize;
        [0, 1].map(|side| &self.host[output].side(side)[start..start + length])
    }

    /// Call once all voices of the frame are in. The next 5 ms of output can then be read.
    pub(crate) fn finish_frame(&mut self, runtime: Runtime) {
        let opens = |frame: u64| self.clock.step_opens(frame * FRAME_STEPS as u64) as i64;
        let samples = opens(self.frame + 1)..opens(self.frame + 2);
        let passed = samples.start - self.clock.longest_frame() as i64 - self.host_start;
        self.host.iter_mut().for_each(|bus| bus.slide(passed as usize));
        self.host_start += passed;

        self.mix_pops();
        (0..AUX_BUSES).for_each(|aux| self.run_effect(aux, runtime));
        self.finish_outputs(samples);
        self.part_faders.iter_mut().chain([&mut self.master]).for_each(Fader::next_frame);
        self.frame += 1;
        self.console.slide_to(self.frame);
        self.raised.slide_to(self.frame);
    }

    /// The first 32 kHz sample of the frame that is being built.
    fn frame_start(&self) -> i64 {
        self.frame as i64 * FRAME_SAMPLES as i64
    }

    fn mix_pops(&mut self) {
        let start = self.frame_start();
        for (bus, pops) in self.pops.iter_mut().enumerate().filter(|it| *it.1 != [0.0; 2]) {
            let sides = self.console.write(bus, start, FRAME_SAMPLES);
            pops.iter_mut().zip(sides).for_each(|(pop, side)| mix_pop(pop, side));
        }
    }

    /// An effect's output is heard two frames late. The first of them is spent before the effect,
    /// which gives the sends of other rates time to be converted.
    fn run_effect(&mut self, aux: usize, runtime: Runtime) {
        if let Some([left, right]) = &self.returns[aux].take() {
            let output = self.output_of(PARTS + aux);
            add([left, right], self.console.write(output, self.frame_start(), FRAME_SAMPLES));
        }
        let send = self.send_bus(aux);
        let sends = [&self.host[send], &self.console.buses[send], &self.raised.buses[send]];
        let is_fed = !sends.into_iter().all(Bus::is_silent);
        if self.frame > 0 && (is_fed || !self.aux[aux].is_at_rest()) {
            let mut sides = [0, 1].map(|side| self.last_frame_of_send(send, side));
            self.aux[aux].process(&mut sides, self.frame - 1, runtime);
            self.returns[aux] = Some(sides);
        }
    }

    fn last_frame_of_send(&self, send: usize, side: usize) -> Frame {
        let start = self.frame_start() - FRAME_SAMPLES as i64;
        let own = &self.console.buses[send].side(side)[(start - self.console.start) as usize..];
        let mut frame = [0.0; FRAME_SAMPLES];
        frame.copy_from_slice(&own[..FRAME_SAMPLES]);
        let host_start = self.host_start - self.clock.latency() as i64;
        for (resampler, bus, bus_start) in [
            (&self.host_to_console, &self.host[send], host_start),
            (&self.raised_to_console, &self.raised.buses[send], self.raised.start),
        ] {
            if !bus.is_silent() {
                let mut converted = [0.0; FRAME_SAMPLES];
                resampler.convert(bus.side(side), bus_start, &mut converted, start);
                self.vector.mix(&converted, Ramp::steady(1.0), &mut frame);
            }
        }
        frame
    }

    /// Brings all rates together, at the master's level. `samples` count the latency.
    fn finish_outputs(&mut self, samples: Range<i64>) {
        let [first, end] = [samples.start, samples.end].map(|it| (it - self.host_start) as usize);
        let latency = self.clock.latency() as i64;
        for buses in [&mut self.console, &mut self.raised] {
            buses.convert(samples.start - latency..samples.end - latency, |output, sides| {
                add(sides, self.host[output].write(first..end));
            });
        }
        let master = Ramp::between(self.master.from, self.master.to, end - first);
        if (master.start, master.slope) == (1.0, 0.0) {
            return;
        }
        for bus in self.host[..self.outputs.count()].iter_mut().filter(|bus| bus.reaches(first)) {
            for side in bus.write(first..end) {
                side.iter_mut().enumerate().for_each(|(index, sample)| *sample *= master.at(index));
            }
        }
    }
}

/// The console's slopes, in its 16-bit units. It leaves a small rest as DC; here that goes too.
fn mix_pop(pop: &mut f32, frame: &mut [f32]) {
    let slope = (pop.abs() / UNIT / FRAME_SAMPLES as f32).floor().clamp(1.0, 20.0);
    for sample in frame {
        *sample += *pop;
        *pop -= pop.clamp(-slope * UNIT, slope * UNIT);
    }
}

fn add(signals: [&[f32]; 2], sides: [&mut [f32]; 2]) {
    for (signal, side) in signals.into_iter().zip(sides) {
        side.iter_mut().zip(signal).for_each(|(side, signal)| *side += signal);
    }
}
