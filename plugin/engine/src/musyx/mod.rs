//! The MusyX runtime: macros, voices and their allocation, in control steps of 1 ms.
//!
//! This is the one control side. Five steps make a frame, which either renderer then plays.

mod allocation;
mod channel;
mod controllers;
mod curve;
mod envelope;
mod frame;
mod gain;
mod input;
mod macros;
mod memory;
mod note;
mod one_shot;
mod oscillator;
mod pitch;
mod plan;
mod playback;
mod portamento;
mod render;
mod scheduler;
mod slots;
mod tables;
mod trace;
mod voice;

use std::collections::VecDeque;
use std::sync::LazyLock;

use bankshot_formats::bank::Runtime;

pub(crate) use channel::{CENTRE, Channel};
pub use curve::{CurveStage, EnvelopeCurve};
pub use envelope::{LIVE_ENVELOPE, controller_time_ms};
pub(crate) use gain::{pan_law, volume_law};
pub(crate) use note::Note;
pub(crate) use tables::default_converter_table;
pub use trace::VoiceStep;

use crate::capacity::{FRAME_STEPS, MOST_VOICES, PARTS};
use crate::clock::Clock;
use crate::sound::{GameMix, Sound};
use frame::Stage;
use gain::Strip;
use input::Input;
use playback::Playback;
use slots::Slots;
use voice::{Origin, Surroundings, Voice};

/// Macros count time in 1/256 ms.
const UNITS_PER_MS: u32 = 256;
const SECTIONS: usize = 16;
const DEFAULT_BPM: u32 = 120;
/// The pedal input counts as down above this.
const PEDAL_THRESHOLD: u16 = 8064;
/// The console keeps its pitch updates on a ring of this many steps.
const PITCH_TIMERS: usize = 32;

pub(crate) struct Synth {
    runtime: Runtime,
    mix: GameMix,
    /// The step that runs next.
    now_ms: u64,
    /// Each slot has a voice, which a note replaces, and a playback, which outlasts it.
    voices: Vec<Voice>,
    playbacks: Vec<Playback>,
    /// The parts' channels, then a private one for each slot.
    channels: Vec<Channel>,
    /// How many macros can live at once. There may be more slots than that.
    ceiling: usize,
    slot_count: usize,
    /// The longest-free first, which gives a sound that outlives its macro the most time.
    free: VecDeque<usize>,
    /// Slots whose macro lives, those of them that can run, and those that live or sound.
    live: Slots,
    runnable: Slots,
    active: Slots,
    /// Slots that the note being started has taken, and must not steal back.
    claimed: Slots,
    /// Updates that this step owes.
    pitch_due: Slots,
    keys_due: Slots,
    gain_due: Slots,
    pitch_timers: [Slots; PITCH_TIMERS],
    /// No wait ends before this, in clock units.
    earliest_deadline: u64,
    /// No one-shot is due its key-off before this.
    earliest_one_shot_ms: u64,
    /// Commands in this step that may still search all voices.
    searches_left: u32,
    turn: u64,
    next_handle: u32,
    random_state: u32,
    globals: [i32; 16],
    tempo_bpm: [u32; SECTIONS],
    part_pans: [i32; PARTS],
    stage: Stage,
}

impl Synth {
    pub(crate) fn new(clock: Clock) -> Self {
        LazyLock::force(&tables::TABLES);
        let mut synth = Self {
            runtime: Runtime::Prime1,
            mix: GameMix::default(),
            now_ms: 0,
            voices: vec![Voice::unused(); MOST_VOICES],
            playbacks: vec![Playback::default(); MOST_VOICES],
            channels: vec![Channel::default(); PARTS + MOST_VOICES],
            ceiling: 0,
            slot_count: 0,
            free: VecDeque::with_capacity(MOST_VOICES),
            live: Slots::default(),
            runnable: Slots::default(),
            active: Slots::default(),
            claimed: Slots::default(),
            pitch_due: Slots::default(),
            keys_due: Slots::default(),
            gain_due: Slots::default(),
            pitch_timers: [Slots::default(); PITCH_TIMERS],
            earliest_deadline: u64::MAX,
            earliest_one_shot_ms: u64::MAX,
            searches_left: 0,
            turn: 0,
            next_handle: 0,
            random_state: 1,
            globals: [0; 16],
            tempo_bpm: [DEFAULT_BPM; SECTIONS],
            part_pans: [0; PARTS],
            stage: Stage::new(clock),
        };
        synth.reset();
        synth
    }

    /// Back to the state at power-up, but for what the settings decide.
    pub(crate) fn reset(&mut self) {
        self.voices.fill(Voice::unused());
        self.playbacks.fill(Playback::default());
        self.channels.fill(Channel::default());
        self.free.clear();
        self.free.extend(0..self.slot_count);
        [self.live, self.runnable, self.active, self.claimed] = [Slots::default(); 4];
        [self.pitch_due, self.keys_due, self.gain_due] = [Slots::default(); 3];
        self.pitch_timers = [Slots::default(); PITCH_TIMERS];
        self.now_ms = 0;
        self.earliest_deadline = u64::MAX;
        self.turn = 0;
        self.next_handle = 0;
        self.random_state = 1;
        self.globals = [0; 16];
        self.tempo_bpm = [DEFAULT_BPM; SECTIONS];
        self.stage.reset();
    }

    /// Takes over what a sound's game decides.
    pub(crate) fn follow(&mut self, sound: &Sound) {
        self.runtime = sound.runtime();
        self.mix = sound.mix;
        self.set_voice_count(self.ceiling);
    }

    pub(crate) fn set_tempo(&mut self, section: u8, bpm: u32) {
        self.tempo_bpm[usize::from(section) % SECTIONS] = bpm;
    }

    pub(crate) fn has_voices(&self) -> bool {
        !self.active.is_empty()
    }

    pub(crate) fn has_audible_voice(&self) -> bool {
        let mut playbacks = self.active.into_iter().map(|slot| &self.playbacks[slot]);
        playbacks.any(|it| it.is_sounding && it.targets.iter().any(|&gain| gain > 0))
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.active.is_empty() && self.stage.is_idle()
    }

    /// Runs one millisecond of macros and updates.
    pub(crate) fn step(&mut self, sound: &Sound) {
        let timer = self.now_ms as usize % PITCH_TIMERS;
        if !self.active.is_empty() {
            self.end_due_one_shots();
            self.run_macros(sound.banks());
            for slot in self.pitch_timers[timer].take() {
                if self.voices[slot].next_pitch_ms == self.now_ms {
                    self.pitch_due.insert(slot);
                }
            }
            self.update_pitches();
            self.update_keys();
            self.update_gains();
        }
        self.now_ms += 1;
    }

    /// A voice that still awaits its first step gets no updates, and nor does a slot with neither
    /// a macro nor a sound. So a sample never starts if its macro ends in the same step.
    fn takes_updates(&self, slot: usize) -> bool {
        (self.live.contains(slot) || self.playbacks[slot].is_sounding)
            && self.voices[slot].first_step_ms.is_some()
    }

    /// A slot's voice and playback, with what they read from the rest of the engine.
    #[inline]
    fn slot(&mut self, slot: usize) -> (&mut Voice, &mut Playback, Surroundings<'_>) {
        let voice = &mut self.voices[slot];
        let channel = &self.channels[voice.origin.channel];
        let around = Surroundings { channel, globals: &self.globals, now_ms: self.now_ms };
        (voice, &mut self.playbacks[slot], around)
    }

    fn update_pitches(&mut self) {
        for slot in self.pitch_due.take() {
            if self.takes_updates(slot) {
                let (voice, playback, around) = self.slot(slot);
                voice.update_pitch(around, playback);
                self.time_pitch_update(slot, pitch::UPDATE_MS.into());
            }
        }
    }

    fn time_pitch_update(&mut self, slot: usize, delay_ms: u64) {
        let due_ms = self.now_ms + delay_ms;
        self.voices[slot].next_pitch_ms = due_ms;
        self.pitch_timers[due_ms as usize % PITCH_TIMERS].insert(slot);
    }

    /// Samples the pedal, starts a cued sample and applies a KEYOFF.
    fn update_keys(&mut self) {
        for slot in self.keys_due.take() {
            if !self.takes_updates(slot) {
                continue;
            }
            let (voice, _, around) = self.slot(slot);
            let is_pedal_down = voice.read(Input::Pedal, around) > PEDAL_THRESHOLD;
            self.set_pedal(slot, is_pedal_down);
            let (voice, playback, around) = self.slot(slot);
            if let Some(cue) = voice.cue.take() {
                playback.start(around.now_ms, cue);
                voice.keying.is_gate_open = true;
            }
            let keying = &mut voice.keying;
            if keying.wants_release && keying.is_gate_open && !keying.is_pedal_down {
                keying.wants_release = false;
                keying.is_gate_open = false;
                playback.release(around.now_ms);
                voice.pitch.release_envelope();
            }
        }
        // A macro that the pedal wakes has just missed its pitch update, and waits a whole round.
        for slot in self.pitch_due.take() {
            self.time_pitch_update(slot, PITCH_TIMERS as u64);
        }
    }

    fn update_gains(&mut self) {
        let is_new_frame = self.now_ms.is_multiple_of(FRAME_STEPS as u64);
        let due = self.gain_due.take();
        let song_fader = self.mix.fader();
        for slot in if is_new_frame { self.active } else { due } {
            if self.takes_updates(slot) {
                let Origin { part, section, .. } = self.voices[slot].origin;
                let strip = Strip {
                    pan: self.part_pans[part],
                    fader: if section.is_some() { song_fader } else { 1.0 },
                };
                let runtime = self.runtime;
                let (voice, playback, around) = self.slot(slot);
                voice.update_gain(around, strip, runtime, playback);
            }
        }
    }

    fn next_turn(&mut self) -> u64 {
        self.turn += 1;
        self.turn
    }
}
