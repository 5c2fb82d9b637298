//! What a message does to a part, whether a host or a song sent it.

use bankshot_formats::midi::cc;

use super::Rack;
use crate::channel::{Change, Channel};

/// What a host's events and a song's have in common, apart from notes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Message {
    Controller {
        number: u8,
        value: u8,
    },
    /// CC 1 and CC 33 together.
    Modulation(u16),
    Program(u8),
    Bend(u16),
    Pressure(u8),
}

impl Rack {
    pub(super) fn apply(&mut self, part: usize, message: Message) {
        match message {
            Message::Controller { number, value } => self.take_controller(part, number, value),
            Message::Modulation(value) => Channel::halves(cc::MODULATION, value)
                .for_each(|(number, half)| self.set_controller(part, number, half)),
            Message::Program(_) if self.parts.controls.parts[part].is_locked => {}
            Message::Program(program) => self.set_program(part, program),
            Message::Bend(value) => self.change(part, |channel| [channel.set_bend(value)]),
            Message::Pressure(value) => self.change(part, |channel| [channel.set_pressure(value)]),
        }
    }

    /// A few numbers are commands, and are not stored.
    fn take_controller(&mut self, part: usize, number: u8, value: u8) {
        let priority = &mut self.parts.all[part].channel.priority;
        match number {
            cc::CUE | cc::ALL_NOTES_OFF => {}
            cc::LOW_PRIORITY => *priority = Some(value),
            cc::HIGH_PRIORITY => *priority = Some(value | 128),
            cc::RESET => self.change(part, |channel| [channel.reset_by_song()]),
            _ => self.set_controller(part, number, value),
        }
    }

    pub(super) fn set_controller(&mut self, part: usize, number: u8, value: u8) {
        self.change(part, |channel| channel.write(number, value));
    }

    pub(super) fn set_bend_range(&mut self, part: usize, semitones: u8) {
        self.change(part, |channel| [channel.set_bend_range(semitones)]);
    }

    pub(super) fn set_program(&mut self, part: usize, program: u8) {
        let exists = self.parts.sound_of(part).has_program(self.parts.has_drums(part), program);
        let own = &mut self.parts.all[part];
        own.program = program;
        own.effect = None;
        own.instrument = exists.then_some(program).or(own.instrument);
        own.channel.priority = None;
        self.change(part, |_| [Change::Program]);
    }

    /// Edits a part's channel, and tells the engines.
    pub(super) fn change<Changes: IntoIterator<Item = Change>>(
        &mut self,
        part: usize,
        edit: impl FnOnce(&mut Channel) -> Changes,
    ) {
        for change in edit(&mut self.parts.all[part].channel) {
            self.engines.each(|engine| engine.hear(part, change, &mut self.parts));
        }
    }
}
