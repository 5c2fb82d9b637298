//! Taking things elsewhere: the sound as a SoundFont, and a MIDI file as a game's song.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use bankshot_library::names::safe_stem;
use bankshot_library::output::Output;
use bankshot_library::selection::Selection;
use bankshot_library::{Error, import, soundfont};

use super::Model;
use super::saving::SavedKind;
use crate::editor::work::dialog::Question;
use crate::editor::work::files::{Saved, short_name};

const SOUNDFONT_ENDING: &str = "sf2";
const CSNG_ENDING: &str = "csng";
const NO_BANK_ID: &str =
    "The CSNG names the bank ID 0. Open the bank's pak or disc first to get its own.";

impl Model {
    /// With the user's names.
    fn present_sound(&self) -> Selection {
        Selection { patch: (*self.patch).clone(), settings: self.shared.params.settings() }
    }

    pub(crate) fn ask_to_save_soundfont(&mut self) {
        let name = safe_stem(self.patch.bank_names().last().unwrap_or("Bankshot"));
        let question = Question::SoundFont(format!("{name}.{SOUNDFONT_ENDING}"));
        self.ask(question, self.saving.folder(), Box::new(Self::save_soundfont));
    }

    fn save_soundfont(&mut self, answer: PathBuf) {
        let sound = self.present_sound();
        let catalogue = Arc::clone(&self.library.catalogue);
        let Some(path) = self.free_path(answer, SOUNDFONT_ENDING, SavedKind::SoundFont) else {
            return;
        };
        let doing = format!("Saving {}", short_name(&path));
        self.start_batch(SavedKind::SoundFont, doing, move |tell, cancel| {
            let on_progress = |progress: soundfont::Progress<'_>| {
                tell(progress.done as f32 / progress.total as f32);
                match cancel.load(Ordering::Relaxed) {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            };
            let output = Output::sparing(catalogue.files());
            soundfont::write(&sound, &path, &output, &on_progress).map(Saved::Written)
        });
    }

    /// One dialog asks for the MIDI file, and a second for the song.
    pub(crate) fn ask_to_import(&mut self) {
        if !import::suits(&self.patch) {
            let cause = Error::new("load a MusyX bank with a song group first");
            return self.notices.fail("A game's song needs that game's instruments", &cause);
        }
        let ask_for_song = |model: &mut Self, midi: PathBuf| {
            let name = short_name(&midi.with_extension(CSNG_ENDING));
            let folder = midi.parent().map(Path::to_owned);
            let save = move |model: &mut Self, answer| model.import(midi, answer);
            model.ask(Question::NewSong(name), folder, Box::new(save));
        };
        self.ask(Question::MidiFile, self.saving.folder(), Box::new(ask_for_song));
    }

    /// Any ending but a CSNG's gives the bare song.
    fn import(&mut self, midi: PathBuf, answer: PathBuf) {
        let sound = self.present_sound();
        let catalogue = Arc::clone(&self.library.catalogue);
        let Some(path) = self.free_path(answer, CSNG_ENDING, SavedKind::Song) else { return };
        let doing = format!("Saving {}", short_name(&path));
        self.start_batch(SavedKind::Song, doing, move |_, _| {
            let mut options = import::Options::default();
            options.is_bare =
                !path.extension().is_some_and(|it| it.eq_ignore_ascii_case(CSNG_ENDING));
            options.bank_id = import::bank_id_in(&catalogue, &sound.patch);
            let output = Output::sparing(catalogue.files().iter().chain([&midi]));
            let mut written = import::import(&midi, &sound, &options, &path, &output)?;
            let lacks_id = !options.is_bare && options.bank_id.is_none();
            written.warnings.extend(lacks_id.then(|| NO_BANK_ID.to_owned()));
            Ok(Saved::Written(written))
        });
    }

    /// A dialog has asked about replacing only the very name that it gives. `None` if the ending
    /// that this adds leads to a file that is there, which the user is told.
    fn free_path(&mut self, answer: PathBuf, ending: &str, kind: SavedKind) -> Option<PathBuf> {
        if answer.extension().is_some() {
            return Some(answer);
        }
        let path = answer.with_extension(ending);
        if path.exists() && self.saving.in_the_way.take().as_ref() != Some(&path) {
            self.report_saved(kind, Ok(Saved::AlreadyThere(path)));
            return None;
        }
        Some(path)
    }
}
