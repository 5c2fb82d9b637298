//! Everything that a host can automate.

use crate::capacity::{AUX_BUSES, PARTS};

/// A level of this or less is silence.
pub const SILENT_DB: f32 = -60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub parts: [PartSettings; PARTS],
    pub level_db: f32,
    pub quality: Quality,
    /// How many MusyX voices can sound at once, and how many wave voices besides.
    pub voices: usize,
    pub aux: [AuxSettings; AUX_BUSES],
    /// Wave parts share the SCC's five channels, with its period steps and 16 volumes.
    pub chip_limits: bool,
    /// CC 85 selects the program and CC 86 the bend range, since VST3 cannot carry either.
    pub select_by_controller: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quality {
    /// 32 kHz and the console's four-tap converter.
    #[default]
    Console,
    /// Band-limited voices at the host's rate.
    Clean,
}

/// What a part plays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// An instrument of the song group. Without a song group, the part plays a kit.
    #[default]
    Program,
    /// One sound effect on each key. The program number turns the page.
    Kit,
    /// One sound effect across the keyboard, at its own pitch on middle C.
    Effect,
    /// An SCC wave.
    Wave,
}

/// Program, effect, bend range and sends hold until a MIDI message changes them, and the other
/// way round. Level and pan act on top of CC 7 and CC 10, so that a song's fades survive a remix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartSettings {
    pub source: Source,
    /// `None` leaves the choice to the MIDI setup.
    pub program: Option<u8>,
    /// The ID that [`Source::Effect`] plays. With `None` the program number counts the effects.
    pub effect: Option<u16>,
    pub level_db: f32,
    /// From -1 (left) to 1 (right).
    pub pan: f32,
    pub mute: bool,
    pub solo: bool,
    pub bend_range_semitones: u8,
    /// As CC 91 and CC 93. `None` leaves them to the MIDI setup.
    pub sends: [Option<u8>; AUX_BUSES],
    pub wave: WaveSettings,
}

/// What shapes the notes of a wave part. A MusyX instrument brings its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WaveSettings {
    pub attack_ms: f32,
    pub decay_ms: f32,
    /// From 0 to 1.
    pub sustain: f32,
    pub release_ms: f32,
    pub mode: VoiceMode,
    pub glide_ms: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VoiceMode {
    #[default]
    Poly,
    /// One voice. Every note glides, and restarts the envelope.
    Mono,
    /// One voice. Overlapping notes glide, and do not restart the envelope.
    Legato,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AuxSettings {
    pub effect: AuxEffect,
    pub reverb: ReverbSettings,
    pub chorus: ChorusSettings,
    pub delay: DelaySettings,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AuxEffect {
    #[default]
    Off,
    Reverb,
    HiReverb,
    Chorus,
    Delay,
}

/// Fields without a unit run from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReverbSettings {
    pub coloration: f32,
    pub mix: f32,
    pub time_s: f32,
    pub damping: f32,
    pub pre_delay_ms: f32,
    /// Only the hi reverb has this.
    pub crosstalk: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChorusSettings {
    pub delay_ms: u32,
    pub variation_ms: u32,
    /// The time of one sweep, up or down.
    pub period_ms: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DelaySettings {
    /// Left and right.
    pub time_ms: [u32; 2],
    pub feedback_percent: u32,
    pub output_percent: u32,
}

impl Default for Settings {
    /// As in Metroid Prime: 48 voices, and an effect on aux A only.
    fn default() -> Self {
        let off = AuxSettings::default();
        Self {
            parts: [PartSettings::default(); PARTS],
            level_db: 0.0,
            quality: Quality::Console,
            voices: 48,
            aux: [AuxSettings { effect: AuxEffect::Reverb, ..off }, off],
            chip_limits: false,
            select_by_controller: true,
        }
    }
}

impl Settings {
    /// The factor on a part's voices, after mute and solo.
    pub(crate) fn part_gain(&self, part: usize) -> f32 {
        let own = &self.parts[part];
        let is_heard = !own.mute && (own.solo || !self.parts.iter().any(|other| other.solo));
        if is_heard { gain_from_db(own.level_db) } else { 0.0 }
    }
}

pub(crate) fn gain_from_db(level_db: f32) -> f32 {
    if level_db > SILENT_DB { 10f32.powf(level_db.min(24.0) / 20.0) } else { 0.0 }
}

/// `value` within its range. Hosts and damaged presets can deliver anything, NaN included.
pub(crate) fn limited(value: f32, least: f32, most: f32) -> f32 {
    if value.is_nan() { least } else { value.clamp(least, most) }
}

impl Default for PartSettings {
    fn default() -> Self {
        Self {
            source: Source::Program,
            program: None,
            effect: None,
            level_db: 0.0,
            pan: 0.0,
            mute: false,
            solo: false,
            bend_range_semitones: 2,
            sends: [None; AUX_BUSES],
            wave: WaveSettings::default(),
        }
    }
}

impl Default for WaveSettings {
    /// A plain gate, as on the chip.
    fn default() -> Self {
        Self {
            attack_ms: 0.0,
            decay_ms: 300.0,
            sustain: 1.0,
            release_ms: 0.0,
            mode: VoiceMode::Poly,
            glide_ms: 0.0,
        }
    }
}

impl Default for ReverbSettings {
    fn default() -> Self {
        Self {
            coloration: 0.5,
            mix: 1.0,
            time_s: 2.0,
            damping: 0.5,
            pre_delay_ms: 20.0,
            crosstalk: 0.0,
        }
    }
}

impl Default for ChorusSettings {
    fn default() -> Self {
        Self { delay_ms: 15, variation_ms: 3, period_ms: 1000 }
    }
}

impl Default for DelaySettings {
    fn default() -> Self {
        Self { time_ms: [375, 500], feedback_percent: 35, output_percent: 70 }
    }
}
