//! Which parts hear a channel, and what each makes of a key.

use bankshot_formats::midi::cc;

use super::Rack;
use crate::capacity::PARTS;
use crate::channel::CENTRE;
use crate::engine::Note;
use crate::event::NoteId;
use crate::settings::Source;

/// In semitones. Far beyond hearing either way, and within what the engines' sums can hold.
const PITCHES: (f64, f64) = (-128.0, 256.0);

impl Rack {
    /// Says whether MIDI comes on one channel only. If so, it counts as sent on the channel of the
    /// controls' keyboard part, and so reaches that and the parts that are layered or split with it.
    pub fn set_is_keyboard_alone(&mut self, is_alone: bool) {
        self.is_keyboard_alone = is_alone;
    }

    pub(super) fn parts_on(&self, channel: u8) -> impl Iterator<Item = usize> + use<> {
        let hears = self.parts.controls.parts.each_ref().map(|part| part.hears(channel % 16));
        (0..PARTS).filter(move |&part| hears[part])
    }

    /// Those that hear a host's channel.
    pub(super) fn listeners(&self, channel: u8) -> impl Iterator<Item = usize> + use<> {
        let controls = &self.parts.controls;
        let part = controls.keyboard_part.filter(|_| self.is_keyboard_alone);
        let chosen = part.and_then(|part| controls.parts.get(usize::from(part))?.channel);
        self.parts_on(chosen.unwrap_or(channel))
    }

    /// The listeners, and parts that have left the channel with its pedal down or its bend off
    /// centre. They have to hear it let go.
    pub(super) fn holders(&self, channel: u8) -> impl Iterator<Item = usize> + use<> {
        let mut hears = self.parts.all.each_ref().map(|part| {
            part.held_by == Some(channel % 16)
                && (part.channel.is_on(cc::PEDAL) || part.channel.bend != CENTRE)
        });
        self.listeners(channel).for_each(|part| hears[part] = true);
        (0..PARTS).filter(move |&part| hears[part])
    }

    /// The note that a key starts on a part at the present sample, if the part answers that key.
    pub(super) fn note_of_key(
        &self,
        id: NoteId,
        part: usize,
        key: u8,
        velocity: u8,
    ) -> Option<Note> {
        let controls = &self.parts.controls.parts[part];
        if !(controls.low_key..=controls.high_key).contains(&key) {
            return None;
        }
        let is_melodic = match self.parts.source(part) {
            Source::Program => !controls.has_drums,
            Source::Kit => false,
            Source::Effect | Source::Wave => true,
        };
        let tuning = self.parts.sound.tuning.as_ref().filter(|_| is_melodic);
        let tuned = tuning.map_or(Some(key.into()), |tuning| tuning[usize::from(key)])?;
        let pitch = (tuned + f64::from(controls.transpose_semitones)).clamp(PITCHES.0, PITCHES.1);
        let nearest = pitch.round().clamp(0.0, 127.0);
        let detune = (65536.0 * (pitch - nearest)) as i32;
        // A melody can go past the last key. Drums have nothing there.
        (is_melodic || detune == 0)
            .then(|| Note { detune, ..self.note(id, part, nearest as u8, velocity) })
    }

    pub(super) fn note(&self, id: NoteId, part: usize, key: u8, velocity: u8) -> Note {
        let delay = (self.parts.now as i64 - self.mixer.clock.step_start(self.step) as i64) as i32;
        Note { id, part, key, detune: 0, velocity, section: 0, delay }
    }
}
