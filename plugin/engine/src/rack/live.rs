//! MIDI from a host, which keeps its standard meaning where the console's differs.

use bankshot_formats::midi::cc;

use super::Rack;
use crate::capacity::PARTS;
use crate::event::{MidiEvent, NoteId, NoteMatch};
use crate::musyx::Note;
use crate::settings::Source;

#[derive(Clone, Copy, Debug)]
pub(super) struct HeldKey {
    pub(super) part: usize,
    pub(super) key: u8,
    note: NoteId,
    host_id: Option<i32>,
}

impl HeldKey {
    fn is_matched_by(&self, wanted: NoteMatch) -> bool {
        wanted.channel.is_none_or(|channel| part_of(channel) == self.part)
            && wanted.key.is_none_or(|key| key & 127 == self.key)
            && (wanted.id.is_none() || wanted.id == self.host_id)
    }
}

pub(super) fn part_of(channel: u8) -> usize {
    usize::from(channel) % PARTS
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
                self.set_program(part_of(channel), program & 127)
            }
            MidiEvent::Bend { channel, value } => self.musyx.set_bend(part_of(channel), value),
            MidiEvent::Pressure { channel, value } => {
                self.musyx.set_pressure(part_of(channel), value.min(127))
            }
            // The console's tempo is a whole number. A host's 119.9999 means 120.
            MidiEvent::Tempo { bpm } if bpm >= 1.0 => {
                self.musyx.set_tempo(0, (bpm.min(1e4) + 0.01) as u32)
            }
            MidiEvent::Tempo { .. } => {}
            MidiEvent::Panic => (0..PARTS).for_each(|part| {
                self.musyx.set_controller(part, cc::PEDAL, 0);
                self.silence_part(part);
            }),
        }
    }

    fn note_on(&mut self, part: usize, key: u8, velocity: u8, host_id: Option<i32>) {
        if self.held_keys.is_full() {
            self.release(0);
        }
        self.notes_played += 1;
        let note =
            Note { id: NoteId::Live(self.notes_played), part, key, velocity, delay: self.delay() };
        self.held_keys.push(HeldKey { part, key, note: note.id, host_id });
        self.play(note, 0);
    }

    /// Starts a note on whatever its part plays. `section` says whose tempo macros follow.
    pub(super) fn play(&mut self, note: Note, section: u8) {
        let source = self.source(note.part);
        let program = self.programs[note.part];
        let effect = match source {
            Source::Program => return self.musyx.play_program(self.sound.banks(), note, section),
            Source::Kit => self.sound.kit_effect(note.part, program, note.key),
            Source::Effect => self.sound.keyboard_effect(self.effects[note.part], program),
            Source::Wave => {
                let (scc, parts, _) = self.wave_parts();
                return scc.note_on(note, &parts);
            }
        };
        if let Some(effect) = effect {
            self.musyx.play_effect(&self.sound, note, effect, source == Source::Effect);
        }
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
        let released = self.held_keys.remove(index);
        let still_held = self.held_keys.iter().rfind(|held| held.part == released.part);
        let still_held = still_held.map(|held| (held.note, held.key));
        self.end_wave_note(released.note, still_held);
        if self.key_offs.try_push(released.note).is_err() {
            self.musyx.note_off(released.note);
        }
    }

    pub(super) fn end_wave_note(&mut self, note: NoteId, still_held: Option<(NoteId, u8)>) {
        let (scc, parts, _) = self.wave_parts();
        scc.note_off(note, still_held, &parts);
    }

    /// How far the present sample lies from its step. It is 0 or less.
    pub(super) fn delay(&self) -> i32 {
        (self.now as i64 - self.mixer.clock.step_start(self.step) as i64) as i32
    }

    /// Without a key or an ID this reaches released notes too.
    fn choke(&mut self, wanted: NoteMatch) {
        if wanted.key.is_none() && wanted.id.is_none() {
            let is_wanted =
                |part: &usize| wanted.channel.is_none_or(|channel| part_of(channel) == *part);
            return (0..PARTS).filter(is_wanted).for_each(|part| self.silence_part(part));
        }
        for held in self.held_keys.iter().filter(|held| held.is_matched_by(wanted)) {
            self.musyx.silence_where(|_, note| note == held.note);
            self.scc.silence_where(|_, note| note == held.note);
        }
        self.held_keys.retain(|held| !held.is_matched_by(wanted));
    }

    /// Once no other part sounds either, the effects' tails go too.
    fn silence_part(&mut self, part: usize) {
        self.held_keys.retain(|held| held.part != part);
        self.musyx.silence_where(|other, _| other == part);
        self.scc.silence_where(|other, _| other == part);
        if !self.musyx.has_voices() && !self.scc.has_notes() {
            self.mixer.hush_effects();
        }
    }

    fn controller(&mut self, part: usize, number: u8, value: u8) {
        let selects = self.settings.select_by_controller;
        match number {
            cc::SELECT_PROGRAM if selects => self.set_program(part, value),
            cc::SELECT_BEND_RANGE if selects => self.queue_rpn(part, number, value),
            cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::INCREMENT..=cc::RPN => {
                self.queue_rpn(part, number, value)
            }
            cc::ALL_SOUND_OFF => self.silence_part(part),
            cc::RESET => {
                self.musyx.reset_controllers(part);
                // It also deselects the parameter, which has to keep its place among the data.
                self.queue_rpn(part, number, value);
            }
            // The four mode messages above it end notes too.
            cc::ALL_NOTES_OFF.. => {
                self.musyx.release_one_shots(part);
                self.release_all(NoteMatch { channel: Some(part as u8), ..NoteMatch::default() })
            }
            _ => self.musyx.song_controller(part, number, value),
        }
    }
}
