//! Events from a song or a game, which mean what they do on the console.

use bankshot_formats::bank::Runtime;
use bankshot_formats::midi::cc;

use super::Rack;
use super::messages::Message;
use crate::capacity::PARTS;
use crate::engine::Note;
use crate::event::{ConsoleEvent, NoteId};

impl Rack {
    pub(super) fn send_console(&mut self, event: ConsoleEvent) {
        match event {
            ConsoleEvent::NoteOn { note, channel, key, velocity, section } => {
                let id = NoteId::Sequenced(note);
                for part in self.parts_on(channel) {
                    if let Some(note) = self.note_of_key(id, part, key & 127, velocity & 127) {
                        self.engines.note_on(Note { section, ..note }, &self.parts);
                    }
                }
            }
            ConsoleEvent::EffectOn { note, effect, velocity } => {
                if let Some(effect) = self.parts.sound_of(0).banks().effect(effect) {
                    let velocity = velocity.unwrap_or(effect.velocity) & 127;
                    let note = self.note(NoteId::Sequenced(note), 0, effect.key & 127, velocity);
                    self.engines.musyx.play_game_effect(note, effect, &self.parts);
                }
            }
            ConsoleEvent::NoteOff { note } => {
                let id = NoteId::Sequenced(note);
                self.engines.each(|engine| engine.note_off(id, None, &self.parts));
            }
            ConsoleEvent::Controller { channel, number, value } => {
                let message = Message::Controller { number: number & 127, value: value & 127 };
                self.tell_parts_on(channel, message);
            }
            ConsoleEvent::Program { channel, program } => {
                self.tell_parts_on(channel, Message::Program(program))
            }
            ConsoleEvent::Bend { channel, value } => {
                self.tell_parts_on(channel, Message::Bend(value))
            }
            ConsoleEvent::Modulation { channel, value } => {
                self.tell_parts_on(channel, Message::Modulation(value))
            }
            ConsoleEvent::Pressure { channel, value } => {
                self.tell_parts_on(channel, Message::Pressure(value))
            }
            ConsoleEvent::Tempo { section, bpm } => self.engines.musyx.set_tempo(section, bpm),
            ConsoleEvent::SongEnd => self.end_song(),
        }
    }

    fn tell_parts_on(&mut self, channel: u8, message: Message) {
        self.parts_on(channel).for_each(|part| self.apply(part, message));
    }

    fn end_song(&mut self) {
        for part in 0..PARTS {
            if self.parts.sound_of(part).runtime() != Runtime::Prime1 {
                self.set_controller(part, cc::PEDAL, 0);
            }
        }
    }
}
