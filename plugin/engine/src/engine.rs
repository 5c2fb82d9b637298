//! What the rack asks of every engine: notes and channel state in, voices out to the buses.

use crate::capacity::PARTS;
use crate::channel::Change;
use crate::event::NoteId;
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::sound::Sound;

/// A key going down on a part.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Note {
    pub(crate) id: NoteId,
    pub(crate) part: usize,
    /// After transposing and tuning: the nearest key, and how far the note lies from that in
    /// semitones with 16 bits of fraction.
    pub(crate) key: u8,
    pub(crate) detune: i32,
    pub(crate) velocity: u8,
    /// The section of a song whose tempo it follows.
    pub(crate) section: u8,
    /// The note's exact time, in host samples from its step. It is 0 or less.
    pub(crate) delay: i32,
}

impl Note {
    /// The key with its detune.
    pub(crate) fn semitones(&self) -> f64 {
        f64::from(self.key) + f64::from(self.detune) / 65536.0
    }
}

/// How many voices sound, and roughly how loud each part is.
#[derive(Default)]
pub(crate) struct Activity {
    pub(crate) voices: usize,
    pub(crate) levels: [f32; PARTS],
}

impl Activity {
    pub(crate) fn add_level(&mut self, part: usize, level: f32) {
        self.levels[part] = self.levels[part].max(level);
    }
}

/// All of this runs on the audio thread. Only the engine that plays a part gets its note-ons;
/// every engine gets the rest, since a part may have changed hands under a held note.
pub(crate) trait Engine {
    /// Back to the state at power-up.
    fn reset(&mut self);

    /// The settings or the sound have changed.
    fn follow(&mut self, parts: &Parts);

    /// A part's channel has changed. An engine that reads it at every step need not listen.
    fn hear(&mut self, _part: usize, _change: Change, _parts: &mut Parts) {}

    fn note_on(&mut self, note: Note, parts: &Parts);

    /// `still_held` is the last key that is still down on the note's part. The layers of a
    /// song's note share one ID.
    fn note_off(&mut self, note: NoteId, still_held: Option<Note>, parts: &Parts);

    /// Key pressure on a note that is held.
    fn press(&mut self, _note: NoteId, _pressure: u8, _parts: &Parts) {}

    /// Ends the voices that pass a test of their part and note, as fast as it can without a click.
    fn silence_where(&mut self, test: &dyn Fn(usize, NoteId) -> bool);

    /// No note is left, and the tails of an engine's own effects are to go too.
    fn hush(&mut self) {}

    /// Runs one millisecond.
    fn step(&mut self, step: u64, parts: &mut Parts, mixer: &mut Mixer);

    /// The last call before the mixer takes the five steps that have run. Voices that were
    /// silenced in them fade out on `earlier`, which may hold other banks than the parts now do.
    fn finish_frame(&mut self, _parts: &Parts, _earlier: &Sound, _mixer: &mut Mixer) {}

    /// Whether a note goes on that has not been silenced.
    fn has_notes(&self) -> bool;

    /// Whether nothing sounds, or can start to without an event.
    fn is_idle(&self) -> bool;

    fn add_activity(&self, mixer: &Mixer, activity: &mut Activity);
}
