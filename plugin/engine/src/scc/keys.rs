//! Which voice a key gets: any of a pool, or under chip limits one of the five channels.

use bankshot_formats::song::musixx::CHANNELS;

use super::Synth;
use super::chip::SHARED_WAVE;
use super::note::WaveNote;
use crate::engine::Note;
use crate::event::NoteId;
use crate::part::Parts;
use crate::settings::VoiceMode;

impl Synth {
    /// The notes of the mode in use, by voice.
    fn notes(&mut self, parts: &Parts) -> &mut [Option<WaveNote>] {
        if parts.settings.chip_limits {
            &mut self.chip_notes
        } else {
            let count = parts.settings.voices.clamp(1, self.notes.len());
            &mut self.notes[..count]
        }
    }

    pub(super) fn press_key(&mut self, note: Note, parts: &Parts) {
        self.turn += 1;
        let turn = self.turn;
        let settings = parts.settings.parts[note.part].wave;
        let own = self
            .notes(parts)
            .iter_mut()
            .flatten()
            .filter(|own| own.note.part == note.part && !own.is_done());
        if let Some(own) =
            own.max_by_key(|own| own.turn).filter(|_| settings.mode != VoiceMode::Poly)
        {
            let is_legato =
                settings.mode == VoiceMode::Legato && own.is_held(parts.channel(note.part));
            let glides = is_legato || settings.mode == VoiceMode::Mono;
            own.move_to(note, if glides { settings.glide_ms } else { 0.0 });
            if !is_legato {
                own.restrike(note.velocity);
            }
            own.turn = turn;
            return;
        }
        let index = self.choose_voice(note.part, parts);
        let previous = self.notes(parts)[index].replace(WaveNote::new(note, turn));
        if parts.settings.chip_limits {
            self.shared_wave_channel =
                if index >= SHARED_WAVE { index } else { self.shared_wave_channel };
        } else if previous.is_none() {
            self.voices[index].start(note.delay);
            self.voices_in_use = self.voices_in_use.max(index + 1);
        }
    }

    /// An unused voice, else the oldest released one, else the oldest. On the chip each of the
    /// first five parts keeps to its own channel if it can, as the tracks of a song do.
    fn choose_voice(&mut self, part: usize, parts: &Parts) -> usize {
        let home = Some(part).filter(|&part| parts.settings.chip_limits && part < CHANNELS);
        let claim = |(index, note): &(usize, &Option<WaveNote>)| {
            let is_held = note.is_some_and(|note| note.is_held(parts.channel(note.note.part)));
            (
                is_held,
                is_held || Some(*index) != home,
                note.map(|note| (!note.is_done(), note.turn)),
            )
        };
        self.notes(parts).iter().enumerate().min_by_key(claim).map_or(0, |(index, _)| index)
    }

    /// A part with one voice goes back to `still_held`, the last key that is still down.
    pub(super) fn lift_key(&mut self, id: NoteId, still_held: Option<Note>, parts: &Parts) {
        for note in self.all_notes().filter(|note| note.note.id == id && note.is_key_down) {
            let settings = parts.settings.parts[note.note.part].wave;
            match still_held.filter(|_| settings.mode != VoiceMode::Poly) {
                Some(held) => note.move_to(held, settings.glide_ms),
                None => note.is_key_down = false,
            }
        }
    }

    pub(super) fn all_notes(&mut self) -> impl Iterator<Item = &mut WaveNote> {
        self.notes[..self.voices_in_use].iter_mut().chain(&mut self.chip_notes).flatten()
    }
}
