//! Commands that start, signal and rank voices.

use super::RunningCommand;
use crate::capacity::PARTS;
use crate::musyx::controllers::child_channel;
use crate::musyx::note::offset_priority;
use crate::musyx::slots::Slots;
use crate::musyx::voice::{MacroStart, Voice};

const NO_HANDLE: u32 = u32::MAX;

impl RunningCommand<'_> {
    /// The live voices of the same set of banks that pass a test.
    fn voices_where(&self, test: impl Fn(&Voice) -> bool) -> Slots {
        let set = self.synth.game_in(self.slot).set;
        let passes =
            |&slot: &usize| test(&self.synth.voices[slot]) && self.synth.game_in(slot).set == set;
        self.synth.live.into_iter().filter(passes).collect()
    }

    pub(super) fn start_child(&mut self) {
        let command = self.command;
        let parent = &self.synth.voices[self.slot];
        let origin = parent.origin;
        let start = self.target().map(|at| MacroStart {
            at,
            key: parent.pitch.original_key.saturating_add_signed(command.signed_byte(1)).min(127),
            velocity: parent.gain.whole_volume(),
            pan: (parent.gain.pan.position >> 16).clamp(0, 255) as u8,
            priority: command.byte(6),
            voice_limit: command.byte(7),
            wants_itd: parent.wants_itd,
        });
        let private = (origin.channel >= PARTS).then(|| child_channel(self.channel()));
        self.synth.claimed = [self.slot].into_iter().collect();
        let child = start.and_then(|start| {
            self.synth.start_voice(self.banks, self.parts, origin, start, private)
        });
        self.voice().script.child_handle = child.map(|slot| self.synth.voices[slot].handle);
    }

    /// The console adds the offset unsigned, so a negative one spills into the macro's ID.
    pub(super) fn send_key_off(&mut self) {
        let offset = self.command.byte(1);
        let macro_id = self.command.word(2);
        let (key, has_spilled) = self.voice().pitch.original_key.overflowing_add(offset);
        let wanted = (macro_id | u16::from(has_spilled), key);
        for slot in self.voices_where(|voice| (voice.start.at.macro_id, voice.start.key) == wanted)
        {
            self.synth.key_off(slot);
        }
    }

    pub(super) fn join_key_group(&mut self) {
        let group = self.command.byte(1);
        self.voice().script.key_group = 0;
        if group == 0 {
            return;
        }
        for slot in self.voices_where(|voice| voice.script.key_group == group) {
            if self.command.flag(2) {
                self.synth.kill(slot);
            } else {
                self.synth.key_off(slot);
            }
        }
        self.voice().script.key_group = group;
    }

    pub(super) fn send_message(&mut self) {
        let command = self.command;
        let handle = *self.variable(command.byte(4)) as u32;
        let message = *self.variable(command.byte(5));
        let is_addressed = |voice: &Voice| match command.flag(1) {
            true => voice.handle == handle,
            false => voice.start.at.macro_id == command.word(2),
        };
        for slot in self.voices_where(is_addressed) {
            self.synth.post(slot, message);
        }
    }

    pub(super) fn take_message(&mut self) {
        let message = self.voice().script.messages.pop_at(0).unwrap_or(0);
        *self.variable(self.command.byte(1)) = message;
    }

    pub(super) fn store_handle(&mut self) {
        let voice = &self.synth.voices[self.slot];
        let handle =
            if self.command.flag(2) { voice.script.child_handle } else { Some(voice.handle) };
        *self.variable(self.command.byte(1)) = handle.unwrap_or(NO_HANDLE) as i32;
    }

    pub(super) fn add_priority(&mut self) {
        let priority = offset_priority(self.voice().rank.priority, self.command.signed_word(2));
        self.synth.set_priority(self.slot, priority);
    }

    pub(super) fn set_age(&mut self, age: i32) {
        self.voice().rank.age = (age.clamp(0, 65535) as u32) << 15;
    }

    pub(super) fn add_age(&mut self) {
        let age = (self.voice().rank.age >> 15) as i32;
        self.set_age(age + i32::from(self.command.signed_word(2)));
    }

    pub(super) fn set_age_from_volume(&mut self) {
        let volume = i32::from(self.voice().gain.whole_volume());
        let base = i32::from(self.command.word(2));
        let scale = i32::from(self.command.word(4));
        self.set_age((base + volume * scale / 128).min(60_000));
    }

    pub(super) fn set_ageing(&mut self) {
        let time_ms = self.command.long(4);
        let rank = &mut self.voice().rank;
        rank.ageing_per_ms = ((rank.age >> 8).checked_div(time_ms).unwrap_or(0) % 65536) << 8;
    }
}
