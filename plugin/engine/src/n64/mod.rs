//! The Nintendo 64's sequence player and synthesizer.
//!
//! Events act at once, on the console's grid of 16 frames. Each bank is mixed in a studio of its
//! own, and handed to the mixer at the end of the rack's frame.

mod controls;
mod effect;
mod gains;
mod messages;
mod note;
mod oscillator;
mod output;
mod pitch;
mod play;
mod presets;
mod ramp;
mod stream;
mod studio;
mod sweep;
mod tables;
mod timeline;
mod trace;
mod voice;
mod voices;

use bankshot_formats::midi::cc;

pub use trace::N64VoiceEvent;

use crate::capacity::{FRAME_STEPS, PARTS};
use crate::channel::Change;
use crate::clock::Clock;
use crate::engine::{Activity, Engine, Note};
use crate::event::NoteId;
use crate::mixer::{Mixer, Outputs};
use crate::part::Parts;
use crate::sound::Sound;
use controls::ChannelMemory;
use studio::Studio;
use tables::Tables;
use voice::{Voice, VoiceState};
use voices::Voices;

pub(crate) struct Synth {
    clock: Clock,
    voices: Voices,
    channels: [ChannelMemory; PARTS],
    notes_played: u64,
    /// The step that ran last, and where its frame began.
    step: u64,
    frame_start_us: u64,
    scratch: Vec<f32>,
}

impl Synth {
    pub(crate) fn new(clock: Clock, outputs: Outputs) -> Self {
        Tables::shared();
        Self {
            clock,
            voices: Voices::new(clock, outputs),
            channels: Default::default(),
            notes_played: 0,
            step: 0,
            frame_start_us: 0,
            scratch: vec![0.0; Studio::longest_window(clock)],
        }
    }

    /// The first call turns the recording on.
    pub(crate) fn take_trace(&mut self) -> Vec<N64VoiceEvent> {
        self.voices.renderer.trace.replace(Vec::new()).unwrap_or_default()
    }

    /// Ends whatever plays samples of the banks that those parts have left.
    pub(crate) fn leave_banks(&mut self, has_left: &dyn Fn(usize) -> bool) {
        self.silence_where(&|part, _| has_left(part));
        for part in (0..PARTS).filter(|&part| has_left(part)) {
            self.channels[part] = ChannelMemory::default();
        }
    }

    fn now_us(&self, parts: &Parts) -> u64 {
        timeline::time_us(parts.now, self.clock)
    }

    /// Hands over what the host reads during the next frame, which is counted without the latency.
    fn finish_studios(&mut self, now_us: u64, mixer: &mut Mixer) {
        let edge =
            |step: u64| self.clock.step_opens(step).saturating_sub(self.clock.latency() as u64);
        let samples = edge(self.step + 1) as i64..edge(self.step + 1 + FRAME_STEPS as u64) as i64;
        let Voices { all, studios, .. } = &mut self.voices;
        for (place, studio) in studios.iter_mut().enumerate().filter(|(_, it)| it.is_open) {
            studio.finish_frame(now_us, samples.clone(), &mut self.scratch, mixer);
            if studio.is_silent() && all.iter().all(|voice| voice.studio != place) {
                studio.close();
            }
        }
    }
}

impl Engine for Synth {
    fn reset(&mut self) {
        self.voices.all.clear();
        self.voices.studios.iter_mut().for_each(Studio::close);
        self.channels = Default::default();
        self.notes_played = 0;
        self.frame_start_us = 0;
    }

    fn follow(&mut self, parts: &Parts) {
        self.take_settings(parts);
    }

    fn hear(&mut self, part: usize, change: Change, parts: &mut Parts) {
        if parts.sound_of(part).n64.is_some() || !self.voices.all.is_empty() {
            self.take_change(part, change, parts);
        }
    }

    fn note_on(&mut self, note: Note, parts: &Parts) {
        self.start(note, parts);
    }

    fn note_off(&mut self, note: NoteId, _still_held: Option<Note>, parts: &Parts) {
        self.lift_key(note, parts);
    }

    fn press(&mut self, note: NoteId, pressure: u8, parts: &Parts) {
        self.take_key_pressure(note, pressure, parts);
    }

    fn silence_where(&mut self, test: &dyn Fn(usize, NoteId) -> bool) {
        for voice in self.voices.all.iter_mut().filter(|voice| voice.is_playing()) {
            if test(voice.note.part, voice.note.id) {
                voice.state = VoiceState::Cut;
            }
        }
    }

    fn hush(&mut self) {
        self.voices.studios.iter_mut().for_each(|studio| studio.is_hushed = true);
    }

    fn step(&mut self, step: u64, _parts: &mut Parts, _mixer: &mut Mixer) {
        self.step = step;
    }

    fn finish_frame(&mut self, parts: &Parts, earlier: &Sound, mixer: &mut Mixer) {
        let now_us = self.now_us(parts);
        self.frame_start_us = now_us;
        if self.is_idle() {
            return;
        }
        let is_heard = |voice: &Voice| voice.is_playing() || voice.state == VoiceState::Cut;
        self.voices.each(&[&parts.sound, earlier], is_heard, |voice, path| match voice.state {
            VoiceState::Cut => voice.fade_out(path),
            _ => voice.finish_frame(now_us, parts.channel(voice.note.part).is_on(cc::PEDAL), path),
        });
        self.voices.all.retain(|voice| voice.is_taken(now_us));
        self.finish_studios(now_us, mixer);
    }

    fn has_notes(&self) -> bool {
        self.voices.all.iter().any(Voice::is_playing)
    }

    fn is_idle(&self) -> bool {
        self.voices.studios.iter().all(|studio| !studio.is_open)
    }

    fn add_activity(&self, _mixer: &Mixer, activity: &mut Activity) {
        for voice in self.voices.all.iter().filter(|voice| voice.is_playing()) {
            activity.voices += 1;
            activity.add_level(voice.note.part, voice.gains.loudness());
        }
    }
}
