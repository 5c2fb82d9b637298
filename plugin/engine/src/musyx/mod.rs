//! The MusyX runtime: macros, voices and their allocation, in control steps of 1 ms.
//!
//! This is the one control side. Five steps make a frame, which either renderer then plays.

mod allocation;
mod controllers;
mod curve;
mod envelope;
mod frame;
mod gain;
mod input;
mod macros;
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
mod updates;
mod voice;

use std::collections::VecDeque;
use std::sync::LazyLock;

use arrayvec::ArrayVec;
use bankshot_formats::bank::Runtime;

pub use curve::{CurveStage, EnvelopeCurve};
pub use envelope::{LIVE_ENVELOPE, controller_time_ms};
pub use trace::VoiceStep;

use crate::capacity::{MOST_HELD_KEYS, MOST_VOICES, PARTS};
use crate::channel::Change;
use crate::clock::Clock;
use crate::engine::{Activity, Engine, Note};
use crate::event::NoteId;
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::sound::{GameMix, Sound};
use controllers::{EffectChannels, KeyHistory};
use frame::SoundingSamples;
use playback::Playback;
use slots::Slots;
use voice::Voice;

/// Macros count time in 1/256 ms.
const UNITS_PER_MS: u32 = 256;
const SECTIONS: usize = 16;
const DEFAULT_BPM: u32 = 120;
/// The console keeps its pitch updates on a ring of this many steps.
const PITCH_TIMERS: usize = 32;

/// What the game of a part's sound decides.
#[derive(Clone, Copy)]
struct Game {
    /// Voices of different sets never meet: their IDs, key groups and variables are their own.
    set: usize,
    runtime: Runtime,
    mix: GameMix,
    fader: f32,
}

impl Game {
    fn of_part(sound: &Sound, part: usize) -> Self {
        let own = sound.of_part(part);
        let mix = own.mix;
        Self { set: sound.set_of_part(part), runtime: own.runtime(), mix, fader: mix.fader() }
    }
}

pub(crate) struct Synth {
    games: [Game; PARTS],
    /// The step that runs next.
    now_ms: u64,
    /// Each slot has a voice, which a note replaces, and a playback, which outlasts it.
    voices: Vec<Voice>,
    playbacks: Vec<Playback>,
    effect_channels: EffectChannels,
    /// By channel: the parts', then the effects'.
    key_histories: Vec<KeyHistory>,
    /// Live note-offs wait for their step's note-ons, as the console sequencer's do. So a note
    /// that begins where another ends is legato, in whatever order a host sends the two.
    key_offs: Box<ArrayVec<NoteId, MOST_HELD_KEYS>>,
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
    /// By set.
    globals: [[i32; 16]; PARTS + 1],
    tempo_bpm: [u32; SECTIONS],
    sounding: SoundingSamples,
}

impl Synth {
    pub(crate) fn new(clock: Clock) -> Self {
        LazyLock::force(&tables::TABLES);
        Self {
            games: [Game::of_part(&Sound::default(), 0); PARTS],
            now_ms: 0,
            voices: vec![Voice::unused(); MOST_VOICES],
            playbacks: vec![Playback::default(); MOST_VOICES],
            effect_channels: EffectChannels::new(),
            key_histories: vec![KeyHistory::default(); PARTS + MOST_VOICES],
            key_offs: Box::default(),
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
            globals: Default::default(),
            tempo_bpm: [DEFAULT_BPM; SECTIONS],
            sounding: SoundingSamples::new(clock),
        }
    }

    pub(crate) fn set_tempo(&mut self, section: u8, bpm: u32) {
        self.tempo_bpm[usize::from(section) % SECTIONS] = bpm;
    }

    pub(crate) fn has_audible_voice(&self) -> bool {
        let mut playbacks = self.active.into_iter().map(|slot| &self.playbacks[slot]);
        playbacks.any(|it| it.is_sounding && it.targets.iter().any(|&gain| gain > 0))
    }

    /// Ends all that plays from the banks of those parts. A sample can outlast its voice, and so
    /// be of another part than the voice that now has its slot.
    pub(crate) fn leave_banks(&mut self, has_left: &dyn Fn(usize) -> bool) {
        self.silence_where(&|part, _| has_left(part));
        for slot in self.active {
            let parts = [self.sounding.part_in(slot), self.playbacks[slot].starting_part()];
            if parts.into_iter().flatten().any(has_left) {
                self.silence_sample(slot);
            }
        }
    }

    fn game_in(&self, slot: usize) -> &Game {
        &self.games[self.voices[slot].origin.part]
    }

    fn next_turn(&mut self) -> u64 {
        self.turn += 1;
        self.turn
    }
}

impl Engine for Synth {
    fn reset(&mut self) {
        self.voices.fill(Voice::unused());
        self.playbacks.fill(Playback::default());
        self.key_histories.fill(KeyHistory::default());
        self.key_offs.clear();
        self.free.clear();
        self.free.extend(0..self.slot_count);
        for slots in [&mut self.live, &mut self.runnable, &mut self.active, &mut self.claimed] {
            *slots = Slots::default();
        }
        for slots in [&mut self.pitch_due, &mut self.keys_due, &mut self.gain_due] {
            *slots = Slots::default();
        }
        self.pitch_timers = [Slots::default(); PITCH_TIMERS];
        self.now_ms = 0;
        self.earliest_deadline = u64::MAX;
        self.turn = 0;
        self.next_handle = 0;
        self.random_state = 1;
        self.globals = Default::default();
        self.tempo_bpm = [DEFAULT_BPM; SECTIONS];
        self.sounding.reset();
    }

    fn follow(&mut self, parts: &Parts) {
        self.games = std::array::from_fn(|part| Game::of_part(&parts.sound, part));
        self.set_voice_count(parts.settings.voices);
    }

    fn hear(&mut self, part: usize, change: Change, _: &mut Parts) {
        self.follow_change(part, change);
    }

    fn note_on(&mut self, note: Note, parts: &Parts) {
        self.play_source(note, parts);
    }

    fn note_off(&mut self, note: NoteId, _: Option<Note>, _: &Parts) {
        if matches!(note, NoteId::Sequenced(_)) || self.key_offs.try_push(note).is_err() {
            self.lift_key(note);
        }
    }

    fn silence_where(&mut self, test: &dyn Fn(usize, NoteId) -> bool) {
        for slot in self.active {
            if test(self.voices[slot].origin.part, self.voices[slot].origin.note) {
                self.silence(slot);
            }
        }
    }

    fn step(&mut self, _: u64, parts: &mut Parts, _: &mut Mixer) {
        for index in 0..self.key_offs.len() {
            self.lift_key(self.key_offs[index]);
        }
        self.key_offs.clear();
        if !self.active.is_empty() {
            self.end_due_one_shots();
            self.run_macros(parts);
            self.update_voices(parts);
        }
        self.now_ms += 1;
    }

    fn finish_frame(&mut self, parts: &Parts, earlier: &Sound, mixer: &mut Mixer) {
        self.render_frame(parts, earlier, mixer);
    }

    fn has_notes(&self) -> bool {
        !self.active.is_empty()
    }

    fn is_idle(&self) -> bool {
        self.active.is_empty() && self.sounding.is_idle()
    }

    fn add_activity(&self, mixer: &Mixer, activity: &mut Activity) {
        for slot in self.active {
            activity.voices += 1;
            if let Some(part) = self.sounding.part_in(slot) {
                activity
                    .add_level(part, self.playbacks[slot].plan.level() * mixer.part_gain(part).1);
            }
        }
    }
}
