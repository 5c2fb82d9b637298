//! Commands for volume, tremolo, sends and pan.

use bankshot_formats::bank::{Command, Table};

use super::RunningCommand;
use crate::musyx::UNITS_PER_MS;
use crate::musyx::gain::{Placement, TOP, Tremolo};

impl RunningCommand<'_> {
    /// The present volume, or with the flag in that byte the note's velocity.
    fn base_volume(&self, flag: usize) -> i32 {
        let gain = &self.synth.voices[self.slot].gain;
        if self.command.flag(flag) { i32::from(gain.velocity) << 16 } else { gain.volume }
    }

    /// `volume` times byte 1 over `divisor`, plus byte 2, through the curve in bytes 3 and 4.
    fn scaled(&self, volume: i32, divisor: i64) -> i32 {
        let scale = i64::from(self.command.byte(1));
        let add = i64::from(self.command.byte(2));
        let volume = (i64::from(volume) * scale / divisor + (add << 16)).min(TOP.into()) as i32;
        let id = Some(self.command.word(3)).filter(|&id| id != Command::NO_CURVE);
        let table = id.and_then(|id| self.banks.pool().tables.get(&id));
        let Some(curve) = table.and_then(Table::curve) else { return volume };
        let index = (volume >> 16) as usize;
        let lower = i32::from(curve[index]);
        let upper = i32::from(curve[(index + 1).min(127)]);
        (lower << 16) + (volume & 0xFFFF) * (upper - lower)
    }

    pub(super) fn scale_volume(&mut self) {
        self.voice().gain.volume = self.scaled(self.base_volume(5), 127);
    }

    pub(super) fn scale_volume_dls(&mut self) {
        let product = (self.base_volume(3) as u32 >> 5).wrapping_mul(self.command.word(1).into());
        self.voice().gain.volume = ((product >> 7) as i32).min(TOP);
    }

    pub(super) fn fade(&mut self, from_silence: bool) {
        let volume = self.voice().gain.volume;
        let target = self.scaled(volume, 128);
        let time_ms = self.own_duration() / u64::from(UNITS_PER_MS);
        self.voice().gain.start_fade(if from_silence { 0 } else { volume }, target, time_ms);
    }

    pub(super) fn set_tremolo(&mut self) {
        let scale = self.command.word(1);
        let wheel_scale = self.command.word(4);
        self.voice().gain.tremolo = Tremolo { scale, wheel_scale, floor: 1.0 };
    }

    pub(super) fn scale_reverb(&mut self) {
        self.voice().gain.reverb_scale_and_offset = [self.command.byte(1), self.command.byte(2)];
    }

    pub(super) fn move_pan(&mut self) {
        let command = self.command;
        self.voice().gain.pan =
            Placement::moving(command.byte(1), command.signed_byte(4), command.word(2));
    }

    pub(super) fn pan_by_key(&mut self) {
        let distance = self.voice().pitch.key - i32::from(self.command.byte(2));
        let offset = distance.saturating_mul(i32::from(self.command.signed_byte(1)) << 9);
        let pan = offset.saturating_add(i32::from(self.command.byte(3)) << 16);
        self.voice().gain.pan = Placement::fixed(pan.clamp(0, TOP));
    }
}
