//! Constructors for macro commands: any command field by field, and the common ones by name.

use crate::bank::{Command, ObjectId, Opcode};

impl Command {
    /// The command with every argument 0.
    pub fn new(opcode: Opcode) -> Self {
        Self([opcode as u8, 0, 0, 0, 0, 0, 0, 0])
    }

    pub fn with_byte(mut self, at: usize, value: u8) -> Self {
        self.0[at % 8] = value;
        self
    }

    pub fn with_signed_byte(self, at: usize, value: i8) -> Self {
        self.with_byte(at, value as u8)
    }

    pub fn with_word(self, at: usize, value: u16) -> Self {
        let [low, high] = value.to_le_bytes();
        self.with_byte(at, low).with_byte(at + 1, high)
    }

    pub fn with_signed_word(self, at: usize, value: i16) -> Self {
        self.with_word(at, value as u16)
    }

    /// Sets the time of a command that can count either ticks or milliseconds.
    pub fn with_ms(self, ms: u16) -> Self {
        self.with_byte(5, 1).with_word(6, ms)
    }

    /// Sets the macro that a jump, split, trap or child voice goes to.
    pub fn with_target(self, target: ObjectId) -> Self {
        self.with_word(2, target.0)
    }

    pub fn start_sample(sample: u16) -> Self {
        Self::new(Opcode::StartSample).with_word(1, sample)
    }

    pub fn linear_adsr(table: u16) -> Self {
        Self::new(Opcode::SetAdsr).with_word(1, table)
    }

    pub fn dls_adsr(table: u16) -> Self {
        Self::linear_adsr(table).with_byte(3, 1)
    }

    /// Attack, decay, sustain and release from CC 20, 22, 23 and 24, as in Metroid Prime.
    pub fn controller_adsr() -> Self {
        Self([Opcode::SetAdsrFromControllers as u8, 20, 22, 23, 24, 0, 0, 0])
    }

    /// Multiplies the volume by `scale` / 127.
    pub fn scale_volume(scale: u8) -> Self {
        let no_curve = 0xFFFF;
        Self::new(Opcode::ScaleVolume).with_byte(1, scale).with_word(3, no_curve)
    }

    pub fn vibrato(cents: i8, period_ms: u16) -> Self {
        Self::new(Opcode::Vibrato).with_signed_byte(2, cents).with_ms(period_ms)
    }

    pub fn wait_ms(ms: u16) -> Self {
        Self::new(Opcode::WaitMs).with_word(6, ms)
    }

    /// Also ends if the sample does.
    pub fn wait_for_key_off() -> Self {
        Self::wait_for_sample_end().with_byte(1, 1)
    }

    pub fn wait_for_sample_end() -> Self {
        Self::wait_ms(Self::FOR_EVER).with_byte(3, 1)
    }

    /// The usual end of a macro: hold while the key is down, then release.
    pub fn hold_and_release() -> [Self; 4] {
        let release = Self::new(Opcode::KeyOff);
        let end = Self::new(Opcode::End);
        [Self::wait_for_key_off(), release, Self::wait_for_sample_end(), end]
    }

    /// Plays a sample while the key is down.
    pub fn held_note(sample: u16) -> Vec<Self> {
        [Self::start_sample(sample)].into_iter().chain(Self::hold_and_release()).collect()
    }

    /// Plays a sample to its end, whatever the key does.
    pub fn one_shot(sample: u16) -> Vec<Self> {
        vec![Self::start_sample(sample), Self::wait_for_sample_end(), Self::new(Opcode::End)]
    }
}
