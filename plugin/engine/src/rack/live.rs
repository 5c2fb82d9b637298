//! MIDI from a host, which keeps its standard meaning where the console's differs.

use bankshot_formats::midi::cc;

use super::Rack;
use super::messages::Message;
use crate::capacity::PARTS;
use crate::channel::Change;
use crate::engine::Note;
use crate::event::{MidiEvent, NoteId, NoteMatch};

/// A key as the host knows it, and the note that it started on one part.
#[derive(Clone, Copy, Debug)]
pub(super) struct HeldKey {
    channel: u8,
    pub(super) key: u8,
    host_id: Option<i32>,
    /// The same for all the notes of a layer.
    press: u64,
    pub(super) note: Note,
}

impl HeldKey {
    fn is_matched_by(&self, wanted: NoteMatch) -> bool {
        wanted.channel.is_none_or(|channel| channel % 16 == self.channel)
            && wanted.key.is_none_or(|key| key & 127 == self.key)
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
                self.note_on(channel % 16, key & 127, velocity.min(127), id);
            }
            MidiEvent::NoteOff(wanted) => self.note_off(wanted),
            MidiEvent::Choke(wanted) => self.choke(wanted),
            MidiEvent::Controller { channel, number, value } => {
                self.controller(channel, number & 127, value.min(127));
            }
            MidiEvent::Program { channel, program } => {
                self.tell_listeners(channel, Message::Program(program & 127))
            }
            MidiEvent::Bend { channel, value } => self.tell_holders(channel, Message::Bend(value)),
            MidiEvent::Pressure { channel, value } => {
                self.tell_listeners(channel, Message::Pressure(value.min(127)))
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

    /// Key pressure, which only N64 instruments heed. It acts on the note that a note-off would end.
    pub fn press_key(&mut self, channel: u8, key: u8, pressure: u8) {
        let wanted = NoteMatch { channel: Some(channel), key: Some(key), id: None };
        let oldest = self.held_keys.iter().find(|held| held.is_matched_by(wanted));
        let press = oldest.map(|held| held.press);
        for held in self.held_keys.iter().filter(|held| Some(held.press) == press) {
            self.engines.each(|engine| engine.press(held.note.id, pressure.min(127), &self.parts));
        }
    }

    fn tell_listeners(&mut self, channel: u8, message: Message) {
        self.listeners(channel).for_each(|part| self.apply(part, message));
    }

    fn tell_holders(&mut self, channel: u8, message: Message) {
        for part in self.holders(channel) {
            self.parts.all[part].held_by = Some(channel % 16);
            self.apply(part, message);
        }
    }

    fn note_on(&mut self, channel: u8, key: u8, velocity: u8, host_id: Option<i32>) {
        let press = self.notes_played;
        for part in self.listeners(channel) {
            let id = NoteId::Live(self.notes_played + 1);
            let Some(note) = self.note_of_key(id, part, key, velocity) else { continue };
            if self.held_keys.is_full() {
                self.release(0);
            }
            self.notes_played += 1;
            self.held_keys.push(HeldKey { channel, key, host_id, press, note });
            self.engines.note_on(note, &self.parts);
        }
    }

    fn note_off(&mut self, wanted: NoteMatch) {
        if wanted.channel.is_none() || wanted.key.is_none() {
            return self.release_where(|held| held.is_matched_by(wanted));
        }
        // Some hosts do not repeat a note's ID when it ends.
        let oldest = |wanted| self.held_keys.iter().find(|held| held.is_matched_by(wanted));
        let oldest = oldest(wanted).or_else(|| oldest(NoteMatch { id: None, ..wanted }));
        if let Some(&HeldKey { press, .. }) = oldest {
            self.release_where(|held| held.press == press);
        }
    }

    fn release_where(&mut self, is_let_go: impl Fn(&HeldKey) -> bool) {
        let mut index = 0;
        while let Some(held) = self.held_keys.get(index) {
            if is_let_go(held) {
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
            match wanted.channel {
                Some(channel) => self.holders(channel).for_each(|part| self.silence_part(part)),
                None => (0..PARTS).for_each(|part| self.silence_part(part)),
            }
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
            self.engines.each(|engine| engine.hush());
        }
    }

    fn controller(&mut self, channel: u8, number: u8, value: u8) {
        let selects = self.parts.settings.select_by_controller;
        let is_rpn =
            matches!(number, cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::INCREMENT..=cc::RPN);
        let all_notes = NoteMatch { channel: Some(channel), ..NoteMatch::default() };
        match number {
            cc::SELECT_PROGRAM if selects => self.tell_listeners(channel, Message::Program(value)),
            _ if is_rpn || (number == cc::SELECT_BEND_RANGE && selects) => {
                self.listeners(channel).for_each(|part| self.queue_rpn(part, number, value))
            }
            cc::PEDAL => self.tell_holders(channel, Message::Controller { number, value }),
            cc::ALL_SOUND_OFF => self.choke(all_notes),
            cc::RESET => self.holders(channel).for_each(|part| {
                self.change(part, |channel| [channel.reset_by_host()]);
                // It also deselects the parameter, which has to keep its place among the data.
                self.queue_rpn(part, number, value);
            }),
            // The four mode messages above it end notes too.
            cc::ALL_NOTES_OFF.. => {
                self.listeners(channel)
                    .for_each(|part| self.change(part, |_| [Change::AllNotesOff]));
                self.note_off(all_notes);
            }
            _ => self.tell_listeners(channel, Message::Controller { number, value }),
        }
    }
}
