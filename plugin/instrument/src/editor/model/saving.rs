//! Saving clips and presets.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use bankshot_library::export::AllOptions;
use bankshot_library::output::Written;
use bankshot_library::selection::Extras;
use bankshot_library::wording::count;

use super::Model;
use super::files::{Errand, Progress};
use super::item::Origin;
use super::notices::Severity;
use super::presets::with_ending;
use crate::editor::work::dialog::Question;
use crate::editor::work::files::{self, ClipRequest, Saved, short_name};
use crate::editor::work::presets;
use crate::editor::work::worker::Task;

const REPLACING: &str = "Save to the same path again to replace it.";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum SavedKind {
    #[default]
    Clip,
    Preset,
    SoundFont,
    Song,
}

#[derive(Default)]
pub(crate) struct Saving {
    waiting: Vec<(SavedKind, Task<Saved>)>,
    /// All songs at once or a conversion, which can take a while.
    pub(super) batch: Option<Progress<Saved>>,
    batch_kind: SavedKind,
    clip_folder: Option<PathBuf>,
    /// The file that the user has just been told is in the way.
    pub(super) in_the_way: Option<PathBuf>,
}

impl Saving {
    /// Where the last clip, song or SoundFont went.
    pub(super) fn folder(&self) -> Option<PathBuf> {
        self.clip_folder.clone()
    }

    #[cfg(test)]
    pub(crate) fn is_under_way(&self) -> bool {
        !self.waiting.is_empty() || self.batch.is_some()
    }
}

impl Model {
    fn clip_request(&self, songs: impl IntoIterator<Item = usize>) -> ClipRequest {
        let mut options = AllOptions::from(self.clip_options);
        options.one_track = self.is_one_track;
        options.soundfont = self.saves_soundfont;
        let mut extras = Extras::default();
        extras.is_small = self.is_preset_small;
        let playback = self.song.and_then(|song| self.chosen_playback(Origin::Song(song)));
        extras.n64 = playback.map(Into::into).unwrap_or_default();
        ClipRequest {
            catalogue: Arc::clone(&self.library.catalogue),
            songs: songs.into_iter().filter_map(|index| self.library.song(index)).collect(),
            options,
            extras,
        }
    }

    /// Saves the song that is shown. Without a path, a dialog asks for one.
    pub(crate) fn save_clip(&mut self, path: Option<PathBuf>) {
        let request = self.clip_request(self.song);
        let Some(question) = request.songs.first().map(files::clip_name).map(Question::Clip) else {
            return;
        };
        let replaceable = self.saving.in_the_way.take();
        match path {
            Some(path) => self.start_saving(request, path, replaceable),
            // The dialog asks about replacing.
            None => self.ask(
                question,
                self.saving.clip_folder.clone(),
                Box::new(|model, path| model.start_saving(request, path.clone(), Some(path))),
            ),
        }
    }

    fn start_saving(&mut self, request: ClipRequest, path: PathBuf, replaceable: Option<PathBuf>) {
        let task = self.file_worker.run(move |_| request.save_one(path, replaceable));
        self.saving.waiting.push((SavedKind::Clip, task));
    }

    /// Without a folder, a dialog asks for one.
    pub(crate) fn save_all_songs(&mut self, folder: Option<PathBuf>) {
        let request = self.clip_request(0..self.library.catalogue.songs.len());
        let start: Errand = Box::new(|model, folder| {
            let doing = format!("Saving {}", count(request.songs.len(), "song"));
            model.start_batch(SavedKind::Clip, doing, move |tell, cancel| {
                request.save_all(&folder, tell, cancel)
            });
        });
        match folder {
            Some(folder) => start(self, folder),
            None => self.ask(Question::ExportFolder, self.saving.clip_folder.clone(), start),
        }
    }

    /// A second one would cancel the first, and so is refused.
    pub(super) fn start_batch(
        &mut self,
        kind: SavedKind,
        doing: String,
        work: impl FnOnce(&(dyn Fn(f32) + Sync), &AtomicBool) -> bankshot_library::Result<Saved>
        + Send
        + 'static,
    ) {
        if self.saving.batch.is_some() {
            let advice = "Wait for it or cancel it, and then save again.".to_owned();
            return self.notices.warn("Something else is still being saved", vec![advice]);
        }
        self.saving.batch_kind = kind;
        self.saving.batch = Some(self.run_with_progress(doing, work));
    }

    pub(crate) fn ask_to_save_preset(&mut self) {
        let name = self.presets.current.as_ref().map_or("Preset".to_owned(), |it| it.name());
        let question = Question::NewPreset(format!("{name}.{}", presets::ENDING));
        // The dialog has asked about replacing only the very name that it gives.
        self.ask(
            question,
            self.presets_folder(),
            Box::new(|model, path| {
                model.save_preset(with_ending(path.clone()), presets::has_ending(&path))
            }),
        );
    }

    pub(super) fn save_preset(&mut self, path: PathBuf, may_replace: bool) {
        let may_replace = self.saving.in_the_way.take().as_ref() == Some(&path) || may_replace;
        let task = self.mark_worker.run_to_its_end(presets::saver(&self.shared, path, may_replace));
        self.saving.waiting.push((SavedKind::Preset, task));
    }

    pub(super) fn receive_saved(&mut self) {
        if let Some((_, result)) = Progress::take_finished(&mut self.saving.batch) {
            self.report_saved(self.saving.batch_kind, result);
        }
        while let Some(result) =
            self.saving.waiting.first().and_then(|it| it.1.wait(Duration::ZERO))
        {
            let (kind, _) = self.saving.waiting.remove(0);
            self.report_saved(kind, result);
        }
    }

    pub(super) fn report_saved(
        &mut self,
        kind: SavedKind,
        result: bankshot_library::Result<Saved>,
    ) {
        let noun = match kind {
            SavedKind::Clip => "clip",
            SavedKind::Preset => "preset",
            SavedKind::SoundFont => "SoundFont",
            SavedKind::Song => "song",
        };
        let Written { files, warnings } = match result {
            Ok(Saved::Written(written)) => written,
            Ok(Saved::AlreadyThere(path)) => {
                let title = format!("{} is already there", short_name(&path));
                self.saving.in_the_way = Some(path);
                return self.notices.warn(&title, vec![REPLACING.to_owned()]);
            }
            Err(error) => return self.notices.fail(&format!("Could not save the {noun}"), &error),
        };
        match (kind, files.first()) {
            (SavedKind::Preset, Some(path)) => self.note_preset_file(path.clone()),
            (_, first) => {
                self.saving.clip_folder = first.and_then(|it| it.parent()).map(Path::to_owned)
            }
        }
        self.notices.0.retain(|notice| notice.lines != [REPLACING]);
        self.notices.warn("Saved, with warnings", warnings);
        let lines = files.iter().map(|path| path.display().to_string()).collect();
        self.notices.add(Severity::News, format!("Saved {}", count(files.len(), "file")), lines);
    }
}
