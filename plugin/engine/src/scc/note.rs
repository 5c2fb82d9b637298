//! One note of a wave part: its envelope, glide, bend and vibrato.

use bankshot_formats::midi::cc;

use crate::channel::{CENTRE, Channel};
use crate::engine::Note;
use crate::settings::{WaveSettings, limited};

const A4_HZ: f64 = 440.0;
const VIBRATO_HZ: f64 = 5.5;
/// With the mod wheel at its top.
const VIBRATO_SEMITONES: f64 = 0.5;
/// Decay and release are exponential, and their times are those of a fall by 60 dB.
const FLOOR: f32 = 1e-3;
const LONGEST_MS: f32 = 60_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum EnvelopeStage {
    Attack,
    Decay,
    Release,
    Done,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct WaveNote {
    pub(super) note: Note,
    /// When it started, on a counter of notes.
    pub(super) turn: u64,
    pub(super) is_key_down: bool,
    stage: EnvelopeStage,
    level: f32,
    /// How far the glide still is from the key, and how long it has left.
    glide_semitones: f64,
    glide_left_ms: f64,
    age_ms: u32,
    /// The last pitch, which most steps keep.
    above_a4: f64,
    hz: f64,
}

impl WaveNote {
    pub(super) fn new(note: Note, turn: u64) -> Self {
        Self {
            note,
            turn,
            is_key_down: true,
            stage: EnvelopeStage::Attack,
            level: 0.0,
            glide_semitones: 0.0,
            glide_left_ms: 0.0,
            age_ms: 0,
            above_a4: 0.0,
            hz: A4_HZ,
        }
    }

    /// Moves a sounding note to another key.
    pub(super) fn move_to(&mut self, next: Note, glide_ms: f32) {
        self.glide_semitones += self.note.semitones() - next.semitones();
        self.glide_left_ms = limited(glide_ms, 0.0, LONGEST_MS).into();
        self.note.id = next.id;
        self.note.key = next.key;
        self.note.detune = next.detune;
        self.is_key_down = true;
    }

    /// Attacks again from the present level.
    pub(super) fn restrike(&mut self, velocity: u8) {
        self.note.velocity = velocity;
        self.stage = EnvelopeStage::Attack;
    }

    pub(super) fn silence(&mut self) {
        self.stage = EnvelopeStage::Done;
        self.level = 0.0;
        self.is_key_down = false;
    }

    pub(super) fn is_done(&self) -> bool {
        self.stage == EnvelopeStage::Done
    }

    /// Whether the key or the pedal holds it.
    pub(super) fn is_held(&self, channel: &Channel) -> bool {
        self.is_key_down
            || (channel.is_on(cc::PEDAL)
                && matches!(self.stage, EnvelopeStage::Attack | EnvelopeStage::Decay))
    }

    /// The level from 0 to 1 for the next millisecond. Like the chip's volume it is linear.
    pub(super) fn next_level(&mut self, settings: &WaveSettings, channel: &Channel) -> f32 {
        let fall = |time_ms: f32| FLOOR.powf(1.0 / limited(time_ms, 0.01, LONGEST_MS));
        if !self.is_done() && !self.is_held(channel) {
            self.stage = EnvelopeStage::Release;
        }
        let sustain = limited(settings.sustain, 0.0, 1.0);
        self.level = match self.stage {
            EnvelopeStage::Attack => {
                (self.level + 1.0 / limited(settings.attack_ms, 1.0, LONGEST_MS)).min(1.0)
            }
            EnvelopeStage::Decay if (self.level - sustain).abs() < FLOOR * FLOOR => sustain,
            EnvelopeStage::Decay => sustain + (self.level - sustain) * fall(settings.decay_ms),
            EnvelopeStage::Release | EnvelopeStage::Done => self.level * fall(settings.release_ms),
        };
        match self.stage {
            EnvelopeStage::Attack if self.level == 1.0 => self.stage = EnvelopeStage::Decay,
            EnvelopeStage::Release if self.level < FLOOR / 10.0 => self.silence(),
            _ => {}
        }
        let factors =
            [self.note.velocity, channel.value(cc::VOLUME), channel.value(cc::EXPRESSION)];
        self.level * factors.map(i32::from).into_iter().product::<i32>() as f32 * 127f32.powi(-3)
    }

    /// The frequency for the next millisecond.
    pub(super) fn next_hz(&mut self, channel: &Channel) -> f64 {
        self.glide_semitones *= (self.glide_left_ms - 1.0).max(0.0) / self.glide_left_ms.max(1.0);
        self.glide_left_ms = (self.glide_left_ms - 1.0).max(0.0);
        self.age_ms = self.age_ms.wrapping_add(1);
        let bend = (f64::from(channel.bend) / f64::from(CENTRE) - 1.0)
            * f64::from(channel.bend_range_semitones);
        let vibrato = match channel.value(cc::MODULATION) {
            0 => 0.0,
            wheel => {
                let angle = std::f64::consts::TAU * VIBRATO_HZ * f64::from(self.age_ms) / 1000.0;
                VIBRATO_SEMITONES * f64::from(wheel) / 127.0 * angle.sin()
            }
        };
        let key = self.note.semitones() + channel.tuning.semitones();
        let above_a4 = key - 69.0 + self.glide_semitones + bend + vibrato;
        if above_a4 != self.above_a4 {
            self.above_a4 = above_a4;
            self.hz = A4_HZ * (above_a4 / 12.0).exp2();
        }
        self.hz
    }
}
