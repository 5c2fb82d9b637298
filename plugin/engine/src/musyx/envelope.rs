//! The ADSR, in its linear and its DLS form. Levels run to 32767, with 16 more bits of fraction.

use bankshot_formats::bank::{DlsAdsr, LinearAdsr};

use super::tables::{TABLES, TOP_INDEX};

const PEAK: i32 = 0x7FFF_0000;

/// What attack, decay, sustain and release read as under live MIDI, until their controller is
/// written. Most macros of real banks are silent while all four are 0.
pub const LIVE_ENVELOPE: [u8; 4] = [0, 1, 127, 8];

/// An envelope's settings, ready to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EnvelopeShape {
    is_dls: bool,
    attack_ms: u32,
    decay_ms: u32,
    /// A level for a linear envelope, a half-decibel index for a DLS one.
    sustain: i32,
    release_ms: u32,
}

impl Default for EnvelopeShape {
    /// A plain gate.
    fn default() -> Self {
        Self { is_dls: false, attack_ms: 0, decay_ms: 0, sustain: 32767, release_ms: 0 }
    }
}

impl EnvelopeShape {
    pub(super) fn linear(table: LinearAdsr) -> Self {
        Self {
            is_dls: false,
            attack_ms: table.attack_ms.into(),
            decay_ms: table.decay_ms.into(),
            sustain: (8 * i32::from(table.sustain)).min(32767),
            release_ms: table.release_ms.into(),
        }
    }

    pub(super) fn dls(table: DlsAdsr, key: u8, velocity: u8) -> Self {
        let sustain = u32::from(table.sustain / 32).min(127);
        let times = [table.attack_ms(velocity), table.decay_ms(key), table.release_ms.into()];
        Self::in_decibels(times.map(|ms| ms % 65536), 1024 * sustain * sustain / (127 * 127))
    }

    /// The pitch envelope neither squares its sustain nor wraps its times.
    pub(super) fn for_pitch(table: DlsAdsr, key: u8, velocity: u8) -> Self {
        let times = [table.attack_ms(velocity), table.decay_ms(key), table.release_ms.into()];
        Self::in_decibels(times, (table.sustain / 4).into())
    }

    pub(super) fn from_controllers([attack, decay, sustain, release]: [u8; 4]) -> Self {
        let sustain = 1023 * u32::from(sustain).pow(2) / (127 * 127);
        Self::in_decibels([attack, decay, release].map(controller_time_ms), sustain)
    }

    pub(super) fn without_attack(self) -> Self {
        Self { attack_ms: 0, ..self }
    }

    fn in_decibels([attack_ms, decay_ms, release_ms]: [u32; 3], sustain_level: u32) -> Self {
        let sustain = TABLES.index_of_level[sustain_level.min(1023) as usize].into();
        Self { is_dls: true, attack_ms, decay_ms, sustain, release_ms }
    }
}

/// The time that an envelope controller's value stands for. From 104 up the console's times
/// wrap round, and 127 means none.
pub fn controller_time_ms(value: u8) -> u32 {
    let value = u32::from(value);
    let ms = match value {
        0..=10 => 10 * value,
        11..=99 => {
            let exact = (51.3 * 1.07181f64.powi(value as i32)) as u32;
            let unit = 10u32.pow(exact.ilog10() - 1);
            exact / unit * unit
        }
        100..=126 => 50_000 + 5000 * (value - 100),
        _ => 0,
    };
    ms % 65536
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum EnvelopeStage {
    Attack,
    Decay,
    Sustain,
    Release,
    #[default]
    Done,
}

/// One millisecond of an envelope: its level at the start, and how far it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Slope {
    pub(super) level: i16,
    pub(super) change: i16,
    /// In a sustain, or in a release that takes no time.
    pub(super) is_level: bool,
}

impl Slope {
    pub(super) fn level_at(level: i16) -> Self {
        Self { level, change: 0, is_level: true }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Envelope {
    shape: EnvelopeShape,
    stage: EnvelopeStage,
    steps_left: u32,
    level: i32,
    /// In half-decibels, with 16 bits of fraction. A DLS decay or release moves this.
    index: i32,
    per_step: i32,
}

impl Envelope {
    pub(super) fn start(shape: EnvelopeShape) -> Self {
        let mut envelope = Self { shape, ..Self::default() };
        envelope.attack();
        envelope
    }

    pub(super) fn is_done(&self) -> bool {
        self.stage == EnvelopeStage::Done
    }

    pub(super) fn is_sustaining(&self) -> bool {
        self.stage == EnvelopeStage::Sustain
    }

    pub(super) fn level(&self) -> i16 {
        (self.level >> 16) as i16
    }

    pub(super) fn step(&mut self) -> Slope {
        let before = self.level;
        match self.stage {
            EnvelopeStage::Sustain | EnvelopeStage::Done => {
                return Slope::level_at(self.level());
            }
            EnvelopeStage::Decay | EnvelopeStage::Release if self.shape.is_dls => {
                self.set_index(self.index + self.per_step)
            }
            _ => self.level += self.per_step,
        }
        let change = ((self.level - before) / (1 << 16)) as i16;
        let is_level = self.per_step == 0;
        self.steps_left -= 1;
        match (self.steps_left, self.stage) {
            (0, EnvelopeStage::Attack) => self.decay(),
            (0, EnvelopeStage::Decay) => self.sustain(),
            (0, _) => self.finish(),
            _ => {}
        }
        Slope { level: (before >> 16) as i16, change, is_level }
    }

    /// Returns whether the release takes any time.
    pub(super) fn release(&mut self) -> bool {
        self.release_in(self.shape.release_ms)
    }

    pub(super) fn release_in(&mut self, release_ms: u32) -> bool {
        let mut steps = release_ms;
        if self.shape.is_dls {
            if self.stage == EnvelopeStage::Attack {
                self.index = i32::from(TABLES.index_of_level[(self.level >> 21) as usize]) << 16;
            }
            const PER_INDEX: f32 = 1.0 / (16.0 * TOP_INDEX as f32);
            steps = (PER_INDEX * self.index as f32 * release_ms as f32) as u32 >> 12;
            if steps == 0 {
                self.set_index(0);
            }
        }
        let fall = if self.shape.is_dls { self.index } else { self.level };
        self.enter(EnvelopeStage::Release, steps.max(1), if steps == 0 { 0 } else { -fall });
        steps != 0
    }

    fn attack(&mut self) {
        match self.shape.attack_ms {
            0 => self.decay(),
            steps => self.enter(EnvelopeStage::Attack, steps, PEAK),
        }
    }

    fn decay(&mut self) {
        let EnvelopeShape { is_dls, decay_ms, sustain, .. } = self.shape;
        self.set_index(TOP_INDEX << 16);
        let fall = if is_dls { self.index } else { PEAK } - (sustain << 16);
        let share = if is_dls { fall / TOP_INDEX } else { 1 << 16 };
        match ((u64::from(decay_ms) * share as u64) >> 16) as u32 {
            0 => self.sustain(),
            steps => self.enter(EnvelopeStage::Decay, steps, -fall),
        }
    }

    fn sustain(&mut self) {
        self.stage = EnvelopeStage::Sustain;
        match self.shape.sustain {
            0 => self.finish(),
            index if self.shape.is_dls => self.set_index(index << 16),
            level => self.level = level << 16,
        }
    }

    fn finish(&mut self) {
        self.stage = EnvelopeStage::Done;
        self.level = 0;
        self.index = 0;
    }

    fn enter(&mut self, stage: EnvelopeStage, steps: u32, change: i32) {
        self.stage = stage;
        self.steps_left = steps;
        self.per_step = (i64::from(change) / i64::from(steps)) as i32;
    }

    fn set_index(&mut self, index: i32) {
        self.index = index;
        let nearest = ((index + 0x8000) >> 16).clamp(0, TOP_INDEX);
        self.level = i32::from(TABLES.level_of_index[nearest as usize]) << 16;
    }
}
