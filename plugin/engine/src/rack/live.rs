//! MIDI from a host, which keeps its standard meaning where the console's differs.

use bankshot_formats::midi::cc;

use super::messages::Message;
use super::{Rack, part_of};
use crate::capacity::PARTS;
use crate::channel::Change;
use crate::engine::Note;
use crate::event::{MidiEvent, NoteId, NoteMatch};

#[derive(Clone, Copy, Debug)]
pub(super) struct HeldKey {
    pub(super) note: Note,
    host_id: Option<i32>,
}

impl HeldKey {
    fn is_matched_by(&self, wanted: NoteMatch) -> bool {
        wanted.channel.is_none_or(|channel| part_of(channel) == self.note.part)
            && wanted.key.is_none_or(|key| key & 127 == self.note.key)
            && (wanted.id.is_none() || wanted.id == self.host_id)
    }
}

impl Rack {
    pub(super) fn send_midi(&mut self, event: MidiEvent) {
        match event {
            MidiEvent::NoteOn { channel, key, velocity: 0, id } => {
                self.note_off(NoteMatch { channel: Some(channel), key: Some(key), id });
            }
            MidiEvent::NoteOn { channel, key, velocity, id } => {
                self.note_on(part_of(channel), key & 127, velocity.min(127), id);
            }
            MidiEvent::NoteOff(wanted) => self.note_off(wanted),
            MidiEvent::Choke(wanted) => self.choke(wanted),
            MidiEvent::Controller { channel, number, value } => {
                self.controller(part_of(channel), number & 127, value.min(127));
            }
            MidiEvent::Program { channel, program } => {
                self.apply(part_of(channel), Message::Program(program & 127))
            }
            MidiEvent::Bend { channel, value } => {
                self.apply(part_of(channel), Message::Bend(value))
            }
            MidiEvent::Pressure { channel, value } => {
                self.apply(part_of(channel), Message::Pressure(value.min(127)))
            }
            // The console's tempo is a whole number. A host's 119.9999 means 120.
            MidiEvent::Tempo { bpm } if bpm >= 1.0 => {
                self.engines.musyx.set_tempo(0, (bpm.min(1e4) + 0.01) as u32)
            }
            MidiEvent::Tempo { .. } => {}
            MidiEvent::Panic => (0..PARTS).for_each(|part| {
                self.set_controller(part, cc::PEDAL, 0);
                self.silence_part(part);
            }),
        }
    }

    fn note_on(&mut self, part: usize, key: u8, velocity: u8, host_id: Option<i32>) {
        if self.held_keys.is_full() {
            self.release(0);
        }
        self.notes_played += 1;
        let note = self.note(NoteId::Live(self.notes_played), part, key, velocity);
        self.held_keys.push(HeldKey { note, host_id });
        self.engines.note_on(note, &self.parts);
    }

    fn note_off(&mut self, wanted: NoteMatch) {
        if wanted.channel.is_none() || wanted.key.is_none() {
            return self.release_all(wanted);
        }
        // Some hosts do not repeat a note's ID when it ends.
        let oldest = |wanted| self.held_keys.iter().position(|held| held.is_matched_by(wanted));
        if let Some(index) = oldest(wanted).or_else(|| oldest(NoteMatch { id: None, ..wanted })) {
            self.release(index);
        }
    }

    fn release_all(&mut self, wanted: NoteMatch) {
        let mut index = 0;
        while let Some(held) = self.held_keys.get(index) {
            if held.is_matched_by(wanted) {
                self.release(index);
            } else {
                index += 1;
            }
        }
    }

    fn release(&mut self, index: usize) {
        let released = self.held_keys.remove(index).note;
        let mut notes = self.held_keys.iter().map(|held| held.note);
        let still_held = notes.rfind(|note| note.part == released.part);
        self.engines.each(|engine| engine.note_off(released.id, still_held, &self.parts));
    }

    /// Without a key or an ID this reaches released notes too.
    fn choke(&mut self, wanted: NoteMatch) {
        if wanted.key.is_none() && wanted.id.is_none() {
            let is_wanted =
                |part: &usize| wanted.channel.is_none_or(|channel| part_of(channel) == *part);
            return (0..PARTS).filter(is_wanted).for_each(|part| self.silence_part(part));
        }
        for held in self.held_keys.iter().filter(|held| held.is_matched_by(wanted)) {
            self.engines.each(|engine| engine.silence_where(&|_, note| note == held.note.id));
        }
        self.held_keys.retain(|held| !held.is_matched_by(wanted));
    }

    /// Once no other part sounds either, the effects' tails go too.
    fn silence_part(&mut self, part: usize) {
        self.held_keys.retain(|held| held.note.part != part);
        self.engines.each(|engine| engine.silence_where(&|other, _| other == part));
        if !self.engines.all().iter().any(|engine| engine.has_notes()) {
            self.mixer.hush_effects();
        }
    }

    fn controller(&mut self, part: usize, number: u8, value: u8) {
        let selects = self.parts.settings.select_by_controller;
        match number {
            cc::SELECT_PROGRAM if selects => self.set_program(part, value),
            cc::SELECT_BEND_RANGE if selects => self.queue_rpn(part, number, value),
            cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::INCREMENT..=cc::RPN => {
                self.queue_rpn(part, number, value)
            }
            cc::ALL_SOUND_OFF => self.silence_part(part),
            cc::RESET => {
                self.change(part, |channel| [channel.reset_by_host()]);
                // It also deselects the parameter, which has to keep its place among the data.
                self.queue_rpn(part, number, value);
            }
            // The four mode messages above it end notes too.
            cc::ALL_NOTES_OFF.. => {
                self.change(part, |_| [Change::AllNotesOff]);
                self.release_all(NoteMatch { channel: Some(part as u8), ..NoteMatch::default() })
            }
            _ => self.apply(part, Message::Controller { number, value }),
        }
    }
}
