//! From a note to its voices, through keymaps and layers.

use bankshot_formats::bank::{
    Effect, KeymapEntry, LayerEntry, ObjectId, ObjectKind, Page, Runtime,
};
use bankshot_formats::limits;
use bankshot_formats::midi::{MIDDLE_C, cc};

use super::Synth;
use super::allocation::NO_VOICE_LIMIT;
use super::slots::Slots;
use super::voice::{Allocation, MacroPosition, MacroStart, Origin};
use crate::capacity::MOST_VOICES;
use crate::channel::Channel;
use crate::engine::Note;
use crate::part::Parts;
use crate::sampler::Contour;
use crate::settings::Source;

const CENTRE_PAN: u8 = 64;
/// Layers can contain themselves, so one note looks at no more entries than this.
const MOST_ENTRIES: usize = 4096;

fn start(page: Page, key: u8, velocity: u8, pan: u8) -> MacroStart {
    let Page { priority, voice_limit, .. } = page;
    MacroStart {
        key: key & 127,
        velocity: velocity & 127,
        pan,
        priority,
        voice_limit,
        ..MacroStart::default()
    }
}

impl Synth {
    pub(super) fn play_source(&mut self, note: Note, parts: &Parts) {
        let sound = parts.sound_of(note.part);
        let own = &parts.all[note.part];
        let source = parts.source(note.part);
        let effect = match source {
            Source::Kit => sound.kit_effect(note.part, own.program, note.key),
            Source::Effect => sound.keyboard_effect(own.effect, own.program),
            _ => return self.play_program(note, parts),
        };
        if let Some(effect) = effect {
            self.play_effect(note, effect, source == Source::Effect, parts);
        }
    }

    fn play_program(&mut self, note: Note, parts: &Parts) {
        let Some(program) = parts.all[note.part].instrument else { return };
        let is_drum = parts.has_drums(note.part);
        let pages = parts.sound_of(note.part).programs(is_drum);
        let Some(&page) = pages.and_then(|pages| pages.get(&program)) else { return };
        let mut origin = self.origin(note, page, Allocation::Program { is_drum, program }, parts);
        origin.section = Some(note.section);
        let start = start(page, note.key, note.velocity, CENTRE_PAN);
        self.play(parts, origin, false, page.object, start);
    }

    /// Plays an effect as a game does: at the note's velocity, with controllers of its own.
    pub(crate) fn play_game_effect(&mut self, note: Note, effect: &Effect, parts: &Parts) {
        let origin = self.origin(note, effect.page, Allocation::Effect(effect.id), parts);
        let start = start(effect.page, effect.key, note.velocity, effect.pan);
        self.play(parts, origin, true, effect.page.object, start);
    }

    /// Plays an effect on a part, at its own level for velocity 127. Across the keyboard it
    /// follows the key, and loses its voice limit so that chords can be played.
    pub(crate) fn play_effect(
        &mut self,
        note: Note,
        effect: &Effect,
        is_pitched: bool,
        parts: &Parts,
    ) {
        let mut origin = self.origin(note, effect.page, Allocation::Effect(effect.id), parts);
        let velocity = u16::from(effect.velocity.min(127)) * u16::from(note.velocity) / 127;
        let mut start = start(effect.page, effect.key, velocity as u8, effect.pan);
        if is_pitched {
            origin.transpose = Some(i32::from(note.key) - i32::from(MIDDLE_C));
            start.voice_limit = NO_VOICE_LIMIT;
        }
        origin.key_off_ms =
            parts.sound_of(note.part).one_shots[note.part].then(|| self.time_one_shot());
        self.play(parts, origin, false, effect.page.object, start);
    }

    /// The earlier runtime counts voices by what a page starts, and not by the page.
    fn origin(&self, note: Note, page: Page, own: Allocation, parts: &Parts) -> Origin {
        let is_earlier = self.games[note.part].runtime == Runtime::Prime1;
        let allocation = if is_earlier { Allocation::Object(page.object) } else { own };
        let contour = Contour::new(&parts.controls.parts[note.part], self.now_ms);
        Origin { contour, ..Origin::of(note, allocation) }
    }

    fn play(
        &mut self,
        parts: &Parts,
        origin: Origin,
        is_private: bool,
        object: ObjectId,
        start: MacroStart,
    ) {
        let entries_left = MOST_ENTRIES;
        let macros_left = MOST_VOICES;
        let start = MacroStart { wants_itd: self.games[origin.part].mix.has_itd, ..start };
        self.claimed = Slots::default();
        Expansion { synth: self, parts, origin, is_private, entries_left, macros_left }
            .object(object, start, 0);
    }

    /// With CC 65 on, a new note takes over the channel's held voices instead of starting its
    /// own. Returns whether the note has been dealt with.
    fn play_legato(&mut self, origin: Origin, key: u8, parts: &Parts) -> bool {
        if origin.section.is_none() || !parts.channel(origin.part).is_on(cc::PORTAMENTO) {
            return false;
        }
        let mut is_dealt_with = false;
        for slot in self.live {
            let voice = &mut self.voices[slot];
            if self.claimed.contains(slot) {
                continue;
            } else if voice.first_step_ms.is_none() {
                // The console drops the note here, going by the slot's channel before this voice.
                is_dealt_with |= voice.previous_channel == Some(origin.channel);
            } else if voice.origin.channel == origin.channel
                && voice.keying.is_gate_open
                && !voice.keying.is_let_go()
                && !voice.origin.contour.is_key_up()
                && self.playbacks[slot].is_sounding
            {
                voice.pitch.take_over(key, origin.detune);
                voice.origin.detune = origin.detune;
                voice.origin.note = origin.note;
                self.key_histories[origin.channel].last_key = Some(voice.pitch.key);
                self.claimed.insert(slot);
                is_dealt_with = true;
            }
        }
        is_dealt_with
    }
}

/// The walk from a note's object down to its macros.
struct Expansion<'a> {
    synth: &'a mut Synth,
    parts: &'a Parts,
    origin: Origin,
    is_private: bool,
    entries_left: usize,
    macros_left: usize,
}

impl Expansion<'_> {
    fn object(&mut self, object: ObjectId, start: MacroStart, depth: usize) {
        if self.macros_left == 0 {
            return;
        }
        let pool = self.parts.sound_of(self.origin.part).banks().pool();
        match object.kind() {
            ObjectKind::Macro => self.start_macro(object.0, start),
            ObjectKind::Keymap => {
                let keymap = pool.keymaps.get(&object.0);
                if let Some(entry) = keymap.and_then(|keymap| keymap.get(usize::from(start.key))) {
                    self.keymap_entry(entry, start, depth);
                }
            }
            ObjectKind::Layer if depth < limits::NESTING.most => {
                self.layer(pool.layers.get(&object.0).map_or(&[], Vec::as_slice), start, depth)
            }
            ObjectKind::Layer | ObjectKind::Nothing => {}
        }
    }

    fn start_macro(&mut self, macro_id: u16, start: MacroStart) {
        self.macros_left -= 1;
        if !self.synth.play_legato(self.origin, start.key, self.parts) {
            let start = MacroStart { at: MacroPosition { macro_id, index: 0 }, ..start };
            let private = self.is_private.then(Channel::default);
            let banks = self.parts.sound_of(self.origin.part).banks();
            self.synth.start_voice(banks, &self.parts.all, self.origin, start, private);
        }
    }

    fn keymap_entry(&mut self, entry: &KeymapEntry, start: MacroStart, depth: usize) {
        if entry.object.kind() != ObjectKind::Keymap {
            let priority = offset_priority(start.priority, entry.priority_offset);
            let start = MacroStart { priority, ..moved(start, entry.transpose, entry.pan) };
            self.object(entry.object, start, depth + 1);
        }
    }

    fn layer(&mut self, entries: &[LayerEntry], mut start: MacroStart, depth: usize) {
        for entry in entries {
            let Some(entries_left) = self.entries_left.checked_sub(1) else { return };
            self.entries_left = entries_left;
            if entry.object.0 != u16::MAX
                && (entry.lowest_key..=entry.highest_key).contains(&start.key)
            {
                // The console lets these offsets pile up from one entry to the next.
                start.priority = offset_priority(start.priority, entry.priority_offset);
                let velocity = (u16::from(start.velocity) * u16::from(entry.volume) / 127) as u8;
                let start = MacroStart { velocity, ..moved(start, entry.transpose, entry.pan) };
                self.object(entry.object, start, depth + 1);
            }
        }
    }
}

fn moved(start: MacroStart, transpose: i8, pan: u8) -> MacroStart {
    let key = start.key.saturating_add_signed(transpose).min(127);
    let offset = i16::from(pan) - i16::from(CENTRE_PAN);
    let pan = if pan >= 128 { 128 } else { (i16::from(start.pan) + offset).clamp(0, 127) as u8 };
    MacroStart { key, pan, ..start }
}

pub(super) fn offset_priority(priority: u8, offset: i16) -> u8 {
    (i32::from(priority) + i32::from(offset)).clamp(0, 255) as u8
}
