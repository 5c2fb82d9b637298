//! Arithmetic on variables and controllers.

use super::RunningCommand;
use crate::channel::{CENTRE, Channel, FULL};

impl RunningCommand<'_> {
    /// 16 of the voice's own, then 16 that all voices share.
    pub(super) fn variable(&mut self, index: u8) -> &mut i32 {
        match usize::from(index % 32) {
            own @ 0..16 => &mut self.synth.voices[self.slot].script.variables[own],
            shared => &mut self.globals()[shared - 16],
        }
    }

    /// An operand is two bytes: whether it is a controller, and its number.
    pub(super) fn read_operand(&mut self, at: usize) -> i32 {
        let index = self.command.byte(at + 1);
        if !self.command.flag(at) {
            return *self.variable(index);
        }
        let (voice, _, context) = self.voice_in_context();
        match index {
            0..128 => context.channel.read(index).into(),
            128 | 129 => context.channel.bend.into(),
            130 | 131 => {
                i32::from(CENTRE) + 2 * i32::from(voice.lfos[usize::from(index - 130)].output)
            }
            132 | 133 => context.channel.doppler.into(),
            _ => 0,
        }
    }

    pub(super) fn write_operand(&mut self, at: usize, value: i32) {
        let index = self.command.byte(at + 1);
        let channel = self.channel_index();
        let wide = value.clamp(0, FULL.into()) as u16;
        match index {
            _ if !self.command.flag(at) => *self.variable(index) = value,
            0..128 => Channel::halves(index, wide)
                .for_each(|(number, half)| self.set_controller(number, half)),
            128 | 129 => {
                let change = self.channel().set_bend(wide);
                self.synth.follow_change(channel, change);
            }
            132 | 133 => {
                let old = std::mem::replace(&mut self.channel().doppler, wide);
                self.synth.after_write(channel, old != wide);
            }
            _ => {}
        }
    }

    /// Arithmetic sees only the low 16 bits of an operand, and saturates.
    fn read_short(&mut self, at: usize) -> i32 {
        (self.read_operand(at) as i16).into()
    }

    fn write_short(&mut self, value: i32) {
        self.write_operand(1, value.clamp(i16::MIN.into(), i16::MAX.into()));
    }

    pub(super) fn calculate(&mut self, operation: fn(i32, i32) -> i32) {
        let result = operation(self.read_short(3), self.read_short(5));
        self.write_short(result);
    }

    pub(super) fn add_value(&mut self) {
        let sum = self.read_short(3) + i32::from(self.command.signed_word(5));
        self.write_short(sum);
    }

    pub(super) fn set_global(&mut self) {
        let command = self.command;
        if let Some(global) = self.globals().get_mut(usize::from(command.byte(1))) {
            *global = command.byte(2).into();
        }
    }

    fn globals(&mut self) -> &mut [i32; 16] {
        let set = self.synth.game_in(self.slot).set;
        &mut self.synth.globals[set]
    }
}
