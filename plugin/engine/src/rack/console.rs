//! Events from a song or a game, which mean what they do on the console.

use bankshot_formats::bank::Runtime;
use bankshot_formats::midi::cc;

use super::Rack;
use super::live::part_of;
use crate::capacity::PARTS;
use crate::event::{ConsoleEvent, NoteId};
use crate::musyx::Note;

impl Rack {
    pub(super) fn send_console(&mut self, event: ConsoleEvent) {
        let delay = self.delay();
        let note_of = |note, part, key: u8, velocity: u8| Note {
            id: NoteId::Sequenced(note),
            part,
            key: key & 127,
            velocity: velocity & 127,
            delay,
        };
        match event {
            ConsoleEvent::NoteOn { note, channel, key, velocity, section } => {
                self.play(note_of(note, part_of(channel), key, velocity), section);
            }
            ConsoleEvent::EffectOn { note, effect, velocity } => {
                if let Some(effect) = self.sound.banks().effect(effect) {
                    let note = note_of(note, 0, effect.key, velocity.unwrap_or(effect.velocity));
                    self.musyx.play_game_effect(self.sound.banks(), note, effect);
                }
            }
            ConsoleEvent::NoteOff { note } => {
                self.musyx.note_off(NoteId::Sequenced(note));
                self.end_wave_note(NoteId::Sequenced(note), None);
            }
            ConsoleEvent::Controller { channel, number, value } => {
                self.musyx.song_controller(part_of(channel), number & 127, value & 127);
            }
            ConsoleEvent::Program { channel, program } => {
                self.set_program(part_of(channel), program)
            }
            ConsoleEvent::Bend { channel, value } => self.musyx.set_bend(part_of(channel), value),
            ConsoleEvent::Modulation { channel, value } => {
                self.musyx.set_wide_controller(part_of(channel), cc::MODULATION, value);
            }
            ConsoleEvent::Pressure { channel, value } => {
                self.musyx.set_pressure(part_of(channel), value)
            }
            ConsoleEvent::Tempo { section, bpm } => self.musyx.set_tempo(section, bpm),
            ConsoleEvent::SongEnd if self.sound.runtime() == Runtime::Prime1 => {}
            ConsoleEvent::SongEnd => {
                (0..PARTS).for_each(|part| self.musyx.set_controller(part, cc::PEDAL, 0))
            }
        }
    }
}
