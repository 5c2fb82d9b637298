//! Commands that jump, loop and wait.

use bankshot_formats::bank::Command;

use super::RunningCommand;
use crate::musyx::UNITS_PER_MS;
use crate::musyx::input::Input;
use crate::musyx::voice::{MacroPosition, Trap, Wait};

impl RunningCommand<'_> {
    /// The macro and location in bytes 2 to 5, if that macro is loaded.
    pub(super) fn target(&self) -> Option<MacroPosition> {
        let target =
            MacroPosition { macro_id: self.command.word(2), index: self.command.word(4).into() };
        self.banks.pool().macros.contains_key(&target.macro_id).then_some(target)
    }

    fn split(&mut self, value: i32) {
        if let Some(target) = self.target().filter(|_| value >= self.command.byte(1).into()) {
            self.voice().script.at = target;
        }
    }

    pub(super) fn split_on_key(&mut self) {
        let key = self.voice().pitch.key;
        self.split(key);
    }

    pub(super) fn split_on_volume(&mut self) {
        let volume = self.voice().gain.whole_volume();
        self.split(volume.into());
    }

    pub(super) fn split_on_modulation(&mut self) {
        let (voice, _, context) = self.voice_in_context();
        let modulation = voice.read(Input::Modulation, context) >> 7;
        self.split(modulation.into());
    }

    pub(super) fn split_at_random(&mut self) {
        let drawn = self.draw_below(256);
        self.split(drawn.into());
    }

    pub(super) fn go_to(&mut self) {
        match self.target() {
            Some(target) => self.voice().script.at = target,
            None => self.synth.free(self.slot),
        }
    }

    pub(super) fn call(&mut self) {
        let script = &mut self.voice().script;
        if script.calls.is_full() {
            script.calls.remove(0);
        }
        script.calls.push(script.at);
        self.go_to();
    }

    pub(super) fn return_from_call(&mut self) {
        let script = &mut self.voice().script;
        script.at = script.calls.pop().unwrap_or(script.at);
    }

    pub(super) fn branch(&mut self, test: fn(i32, i32) -> bool) {
        if test(self.read_operand(1), self.read_operand(3)) != self.command.flag(5) {
            self.voice().script.at.index = self.command.word(6).into();
        }
    }

    /// A voice has one counter, so loops do not nest.
    pub(super) fn repeat(&mut self) {
        let count = self.command.word(6);
        let loops_left = match self.synth.voices[self.slot].script.loops_left {
            0 if self.command.low_bit(2) => self.draw_below(count),
            0 => count,
            Command::FOR_EVER => Command::FOR_EVER,
            left => left - 1,
        };
        let index = self.command.word(4).into();
        let is_over = self.is_over();
        let script = &mut self.voice().script;
        script.loops_left = if is_over { 0 } else { loops_left };
        if script.loops_left != 0 {
            script.at.index = index;
        }
    }

    /// Whether an event that the command's flags name has already come.
    fn is_over(&self) -> bool {
        (self.command.low_bit(1) && self.synth.voices[self.slot].keying.is_let_go())
            || (self.command.low_bit(3) && !self.synth.has_sample(self.slot))
    }

    pub(super) fn wait(&mut self, is_ms: bool) {
        let command = self.command;
        let count = self.command.word(6);
        if count == 0 {
            return;
        }
        let wait = Wait {
            deadline: None,
            for_key_off: command.low_bit(1),
            for_sample_end: command.low_bit(3),
        };
        if wait.for_key_off {
            self.await_held_key_off();
        }
        if !self.is_over() {
            let count = if command.low_bit(2) { self.draw_below(count) } else { count };
            self.wait_for(count, is_ms, wait);
        }
    }

    /// The plain wait that ends the note and sweep commands.
    pub(super) fn wait_after(&mut self) {
        if self.command.word(6) != 0 {
            self.wait_for(self.command.word(6), self.command.low_bit(5), Wait::default());
        }
    }

    fn wait_for(&mut self, count: u16, is_ms: bool, wait: Wait) {
        let now = self.synth.now_units();
        let duration = self.duration(count, is_ms);
        let is_absolute = self.command.low_bit(4);
        let voice = self.voice();
        let since = match (is_ms, is_absolute) {
            (true, false) => now,
            (true, true) => voice.first_step_ms.unwrap_or(0) * u64::from(UNITS_PER_MS),
            (false, false) => voice.script.anchor,
            // From the engine's start, so on the console too it is almost always past.
            (false, true) => 0,
        };
        match (count != Command::FOR_EVER).then_some(since + duration) {
            Some(deadline) if deadline <= now => voice.script.anchor = deadline,
            deadline => self.synth.suspend(self.slot, Wait { deadline, ..wait }),
        }
    }

    /// A key-off that the pedal holds back is still to come for whoever starts to listen now.
    fn await_held_key_off(&mut self) {
        let keying = &mut self.voice().keying;
        keying.is_key_off_postponed |= keying.is_key_up && keying.is_pedal_down;
    }

    pub(super) fn arm_trap(&mut self) {
        let Some(target) = self.target() else { return };
        let trap = usize::from(self.command.byte(1));
        if let Some(armed) = self.voice().script.traps.get_mut(trap) {
            *armed = Some(target);
        }
        if trap == Trap::KeyOff as usize {
            self.await_held_key_off();
        }
    }

    pub(super) fn disarm_trap(&mut self) {
        let trap = usize::from(self.command.byte(1));
        if let Some(armed) = self.voice().script.traps.get_mut(trap) {
            *armed = None;
        }
    }
}
