//! The instrument: 16 parts on its engines, and the clock that ties them to the host.

mod engines;
mod live;
mod memory;
mod messages;
mod probe;
mod routing;
mod rpn;
mod setup;
mod song;
mod status;

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;

pub use probe::EffectProbe;
pub use status::{PartStatus, Status};

use crate::capacity::{FRAME_STEPS, MOST_HELD_KEYS, PARTS};
use crate::clock::Clock;
use crate::controls::RackControls;
use crate::event::Event;
use crate::mixer::{Mixer, Outputs};
use crate::musyx::VoiceStep;
use crate::n64::N64VoiceEvent;
use crate::part::Parts;
use crate::settings::{Quality, Settings};
use crate::sound::Sound;
use engines::Engines;
use live::HeldKey;
use rpn::RpnQueue;

/// One instance of the instrument. Build it off the audio thread; everything else may run there.
pub struct Rack {
    parts: Parts,
    engines: Engines,
    /// The sound before a change of banks. Its voices fade out over one more frame.
    outgoing: Option<Arc<Sound>>,
    is_outgoing_heard: bool,
    /// The oldest first.
    held_keys: Box<ArrayVec<HeldKey, MOST_HELD_KEYS>>,
    notes_played: u64,
    is_keyboard_alone: bool,
    rpn: RpnQueue,
    mixer: Mixer,
    /// The step that events now belong to.
    step: u64,
}

impl Rack {
    /// In Clean quality it calls [`Sound::prepare`]. For any later sound or change of quality,
    /// that is left to the caller.
    pub fn new(rate_hz: u32, outputs: Outputs, sound: Arc<Sound>, settings: &Settings) -> Self {
        if settings.quality == Quality::Clean {
            sound.prepare();
        }
        let clock = Clock::new(rate_hz);
        let mut rack = Self {
            parts: Parts {
                all: Default::default(),
                sound,
                settings: *settings,
                controls: RackControls::default(),
                now: 0,
                keeps_controller_order: false,
            },
            engines: Engines::new(clock, outputs),
            outgoing: None,
            is_outgoing_heard: false,
            held_keys: Box::default(),
            notes_played: 0,
            is_keyboard_alone: false,
            rpn: RpnQueue::default(),
            mixer: Mixer::new(clock, outputs),
            step: 0,
        };
        rack.apply_levels();
        rack.reset();
        rack
    }

    pub fn rate_hz(&self) -> u32 {
        self.mixer.clock.rate_hz
    }

    /// In host samples. It depends on the rate alone.
    pub fn latency(&self) -> usize {
        self.mixer.clock.latency()
    }

    /// Silences everything at once. What follows is as from a new rack.
    pub fn reset(&mut self) {
        self.engines.each(|engine| engine.reset());
        self.parts.all = Default::default();
        self.mixer.reset();
        self.held_keys.clear();
        self.rpn = RpnQueue::default();
        self.parts.keeps_controller_order = false;
        self.parts.now = 0;
        self.step = 0;
        self.notes_played = 0;
        self.is_outgoing_heard = false;
        self.engines.each(|engine| engine.follow(&self.parts));
        (0..PARTS).for_each(|part| self.set_up_part(part));
    }

    /// Takes effect at the host sample that is rendered next.
    pub fn send(&mut self, event: Event) {
        match event {
            Event::Midi(event) => self.send_midi(event),
            Event::Console(event) => self.send_console(event),
            Event::Chip(event) => self.engines.scc.write(event),
        }
    }

    /// Whether nothing sounds or can start to without an event, so that a host may let it sleep.
    pub fn is_silent(&self) -> bool {
        self.engines.are_idle() && self.mixer.is_silent() && !self.is_outgoing_heard
    }

    /// Renders `length` samples. `write` gets, piece by piece, an output's number, the place of
    /// the piece among those samples, and its left and right.
    pub fn render(
        &mut self,
        length: usize,
        mut write: impl FnMut(usize, Range<usize>, [&[f32]; 2]),
    ) {
        if length > 0 {
            self.flush_rpn();
        }
        let clock = self.mixer.clock;
        let mut done = 0;
        while done < length {
            let next_frame = (self.step + 1).next_multiple_of(FRAME_STEPS as u64);
            let piece =
                ((clock.step_opens(next_frame) - self.parts.now) as usize).min(length - done);
            for output in 0..self.mixer.outputs().count() {
                write(output, done..done + piece, self.mixer.output(output, self.parts.now, piece));
            }
            self.parts.now += piece as u64;
            done += piece;
            while clock.step_opens(self.step + 1) <= self.parts.now {
                self.run_step();
            }
        }
    }

    /// Renders the first output, which for [`Outputs::Stereo`] is everything.
    pub fn render_stereo(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render(left.len().min(right.len()), |output, place, piece| {
            if output == 0 {
                left[place.clone()].copy_from_slice(piece[0]);
                right[place].copy_from_slice(piece[1]);
            }
        });
    }

    /// What the MusyX voices did since the last call. The first call turns the recording on,
    /// and rendering allocates from then on, so this is not for the audio thread.
    pub fn take_trace(&mut self) -> Vec<VoiceStep> {
        self.engines.musyx.take_trace()
    }

    /// The same for the N64 voices.
    pub fn take_n64_trace(&mut self) -> Vec<N64VoiceEvent> {
        self.engines.n64.take_trace()
    }

    fn run_step(&mut self) {
        let Self { parts, engines, mixer, .. } = self;
        engines.each(|engine| engine.step(self.step, parts, mixer));
        self.step += 1;
        if self.step.is_multiple_of(FRAME_STEPS as u64) {
            let is_heard = std::mem::take(&mut self.is_outgoing_heard);
            let earlier = self.outgoing.as_ref().filter(|_| is_heard).unwrap_or(&parts.sound);
            engines.each(|engine| engine.finish_frame(parts, earlier, mixer));
            mixer.finish_frame(parts.sound.runtime());
        }
    }
}
