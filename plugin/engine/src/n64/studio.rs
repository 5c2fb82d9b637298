//! Where the voices of one bank are mixed: its buses and its effect, at one rate.

use std::ops::Range;

use bankshot_formats::n64::{Effect, Mixer as MixerKind, Playback, RATES_HZ};

use super::effect::DelayEffect;
use super::output::OutputConverter;
use super::timeline::{GRID_FRAMES, Timeline};
use crate::capacity::PARTS;
use crate::clock::Clock;
use crate::mixer::{Bus, MixRate, Mixer, Outputs};
use crate::settings::Quality;

/// How much later than its time a voice sounds that has been stolen from another note.
pub(super) const THIEF_DELAY_FRAMES: u64 = 512;

/// What voices must agree in to share a studio. So a change of any of it leaves those that sound
/// as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Booking {
    /// The bank's address, which is never followed.
    pub(super) bank: usize,
    pub(super) mixer: MixerKind,
    pub(super) effect: Effect,
    pub(super) timeline: Timeline,
}

pub(super) struct Studio {
    pub(super) booking: Booking,
    pub(super) is_open: bool,
    /// The effect's tail is to end.
    pub(super) is_hushed: bool,
    /// By output. On Multi the effect returns with aux A.
    outputs: Vec<Bus>,
    wet: Bus,
    effect: DelayEffect,
    converter: OutputConverter,
    /// The first frame that is not finished.
    next_frame: u64,
}

impl Studio {
    pub(super) fn new(clock: Clock, outputs: Outputs) -> Self {
        let playback = Playback::new(MixerKind::default(), *RATES_HZ.end());
        let timeline = Timeline::new(playback, Quality::Console, clock);
        let bus = || Bus::new(Self::longest_window(clock));
        Self {
            booking: Booking { bank: 0, mixer: playback.mixer, effect: Effect::None, timeline },
            is_open: false,
            is_hushed: false,
            outputs: (0..outputs.count().min(PARTS + 1)).map(|_| bus()).collect(),
            wet: bus(),
            effect: DelayEffect::new(clock),
            converter: OutputConverter::new(timeline.mix_rate_hz, clock),
            next_frame: 0,
        }
    }

    /// The history, one frame of the rack, a thief's delay and a fade, all at the highest rate.
    pub(super) fn longest_window(clock: Clock) -> usize {
        let rate_hz = clock.rate_hz.max(*RATES_HZ.end());
        let history = OutputConverter::new(*RATES_HZ.end(), clock).history;
        let ahead = THIEF_DELAY_FRAMES + 16 * GRID_FRAMES;
        history + clock.latency() + 2 * Clock::new(rate_hz).longest_frame() + ahead as usize
    }

    /// `since_us` is where the rack's present frame began.
    pub(super) fn open(&mut self, booking: Booking, since_us: u64, clock: Clock) {
        self.close();
        self.booking = booking;
        self.is_open = true;
        self.effect.set(booking.effect, booking.timeline);
        self.converter = OutputConverter::new(booking.timeline.mix_rate_hz, clock);
        self.next_frame = booking.timeline.frame(since_us);
    }

    pub(super) fn close(&mut self) {
        self.outputs.iter_mut().chain([&mut self.wet]).for_each(Bus::clear);
        self.is_open = false;
    }

    pub(super) fn is_silent(&self) -> bool {
        self.outputs.iter().chain([&self.wet]).all(Bus::is_silent) && self.effect.is_at_rest()
    }

    /// Some frames of a part's dry bus.
    pub(super) fn dry(&mut self, part: usize, frames: Range<u64>) -> [&mut [f32]; 2] {
        let place = self.place(frames);
        let output = if self.outputs.len() > 1 { part } else { 0 };
        self.outputs[output].write(place)
    }

    pub(super) fn wet(&mut self, frames: Range<u64>) -> [&mut [f32]; 2] {
        let place = self.place(frames);
        self.wet.write(place)
    }

    /// Call once every voice has been rendered up to `now_us`. Hands the host's `samples` over.
    pub(super) fn finish_frame(
        &mut self,
        now_us: u64,
        samples: Range<i64>,
        scratch: &mut [f32],
        mixer: &mut Mixer,
    ) {
        let frames = self.next_frame..self.booking.timeline.frame(now_us);
        let length = (frames.end - frames.start) as usize;
        if length > 0 && !(self.wet.is_silent() && self.effect.is_at_rest()) {
            self.run_effect(frames.clone(), &mut scratch[..length]);
        }
        let origin = self.next_frame as i64 - self.converter.history as i64;
        for (output, bus) in self.outputs.iter_mut().enumerate().filter(|it| !it.1.is_silent()) {
            let host_length = (samples.end - samples.start) as usize;
            let lanes = mixer.bus(MixRate::Host, output, samples.start, host_length);
            for (side, lane) in lanes.into_iter().enumerate() {
                self.converter.add(bus.side(side), origin, samples.clone(), scratch, lane);
            }
            bus.slide(length);
        }
        self.wet.slide(length);
        self.next_frame = frames.end;
    }

    fn run_effect(&mut self, frames: Range<u64>, output: &mut [f32]) {
        if self.is_hushed && self.effect.is_at_rest() {
            return;
        }
        let place = self.place(frames.clone());
        let wet = [0, 1].map(|side| &self.wet.side(side)[place.clone()]);
        self.effect.process(wet, frames.start, output);
        if self.is_hushed {
            let length = output.len() as f32;
            output.iter_mut().rev().enumerate().for_each(|(left, it)| *it *= left as f32 / length);
            self.effect.clear();
        }
        let Some(bus) = self.outputs.last_mut() else { return };
        for side in bus.write(place) {
            side.iter_mut().zip(&*output).for_each(|(side, sample)| *side += sample);
        }
    }

    fn place(&self, frames: Range<u64>) -> Range<usize> {
        let place = |frame: u64| (frame - self.next_frame) as usize + self.converter.history;
        place(frames.start)..place(frames.end)
    }
}
