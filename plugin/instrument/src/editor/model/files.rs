//! Opening files and saving clips, by dialog or by typed path.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use atomic_float::AtomicF32;
use bankshot_library::catalogue::Catalogue;
use bankshot_library::output::Written;
use bankshot_library::preset_reader::{Preset, is_preset};
use bankshot_library::wording::count;
use bankshot_library::{Error, Result};

use super::change::{Change, Installed};
use super::fit::is_built_in;
use super::item::{Item, Origin, Thing};
use super::library::Library;
use super::notices::Severity;
use super::{Model, Page};
use crate::editor::work::dialog::{Answer, Dialog, Question};
use crate::editor::work::files::{self, ClipRequest, Saved, short_name};
use crate::editor::work::recent;
use crate::editor::work::source::Source;
use crate::editor::work::worker::Task;
use crate::shared::Shared;

const REPLACING: &str = "Save to the same path again to replace it.";

#[derive(Default)]
pub(crate) struct Files {
    pub(crate) recent: Vec<PathBuf>,
    /// How many times something has been opened.
    pub(crate) opened: u64,
    reading_recent: Option<Task<Vec<PathBuf>>>,
    scan: Option<Scan>,
    /// With the clip that it is for, if it is not for opening.
    dialog: Option<(Dialog, Option<Clip>)>,
    saving: Vec<Task<Saved>>,
    clip_folder: Option<PathBuf>,
    /// The file that the user has just been told is in the way.
    in_the_way: Option<PathBuf>,
}

struct Scan {
    name: String,
    share: Arc<AtomicF32>,
    task: Task<Opened>,
}

enum Opened {
    Catalogue(Catalogue, Option<Installed>),
    /// With its warnings.
    Preset(Installed, Vec<String>),
}

type Clip = (ClipRequest, Arc<Catalogue>);

impl Files {
    pub(super) fn is_scanning(&self) -> bool {
        self.scan.is_some()
    }

    /// What is being opened, and how far that has come.
    pub(crate) fn progress(&self) -> Option<(&str, f32)> {
        self.scan.as_ref().map(|scan| (scan.name.as_str(), scan.share.load(Ordering::Relaxed)))
    }

    #[cfg(test)]
    pub(crate) fn is_saving(&self) -> bool {
        !self.saving.is_empty()
    }

    pub(crate) fn cancel_scan(&mut self) {
        self.scan = None;
    }

    pub(crate) fn has_dialog(&self) -> bool {
        self.dialog.is_some()
    }
}

fn open(
    paths: &[PathBuf],
    shared: &Shared,
    tell: impl Fn(f32),
    cancel: &AtomicBool,
) -> Result<Opened> {
    if let [path] = paths
        && is_preset(path)
    {
        let mut preset = Preset::open(path)?;
        if cancel.load(Ordering::Relaxed) {
            return Err(Error::in_file(path, "was cancelled"));
        }
        let warnings = std::mem::take(&mut preset.warnings);
        return Ok(Opened::Preset(Installed::preset(&short_name(path), preset, shared), warnings));
    }
    let catalogue = files::scan(paths, tell, cancel)?;
    let installed = load_if_alone(&catalogue, shared, cancel)?;
    Ok(Opened::Catalogue(catalogue, installed))
}

/// A lone bank is loaded at once, unless that would take the place of a game's.
fn load_if_alone(
    catalogue: &Catalogue,
    shared: &Shared,
    cancel: &AtomicBool,
) -> Result<Option<Installed>> {
    let ([bank], []) = (&catalogue.banks[..], &catalogue.songs[..]) else { return Ok(None) };
    let source = Source::of_bank(bank, &[])?;
    if !is_built_in(&shared.patch()) || cancel.load(Ordering::Relaxed) {
        return Ok(None);
    }
    let mut change = Change::new(shared);
    change.take_from(&source, Thing::Bank, true)?;
    Ok(Some(change.install(shared)))
}

impl Model {
    pub(super) fn read_recent(&mut self) {
        let folder = self.desktop.config_folder.clone();
        let read = move |_: &AtomicBool| Ok(folder.map(|it| recent::read(&it)).unwrap_or_default());
        self.files.reading_recent = Some(self.file_worker.run(read));
    }

    pub(crate) fn open_path(&mut self, path: PathBuf) {
        self.open_paths(vec![path]);
    }

    /// Lists what they hold together. A preset that comes alone is loaded.
    pub(crate) fn open_paths(&mut self, paths: Vec<PathBuf>) {
        let name = files::name_of_all(&paths);
        let share = Arc::<AtomicF32>::default();
        let shared = Arc::clone(&self.shared);
        let config = self.desktop.config_folder.clone();
        let progress = Arc::clone(&share);
        let wake = Arc::clone(&self.desktop.wake);
        self.files.cancel_scan();
        let task = self.file_worker.run(move |cancel| {
            let tell = |share| {
                progress.store(share, Ordering::Relaxed);
                wake();
            };
            let opened = open(&paths, &shared, tell, cancel)?;
            if let (Some(folder), [path]) = (config, &paths[..]) {
                recent::add(&folder, path);
            }
            Ok(opened)
        });
        self.files.scan = Some(Scan { name, share, task });
    }

    pub(crate) fn ask_to_open(&mut self, question: Question) {
        let folder = self.files.recent.first().and_then(|path| path.parent()).map(Path::to_owned);
        self.ask(question, folder, None);
    }

    fn ask(&mut self, question: Question, folder: Option<PathBuf>, clip: Option<Clip>) {
        let ask = Arc::clone(&self.desktop.ask);
        let wake = Arc::clone(&self.desktop.wake);
        self.files.dialog.get_or_insert_with(|| (Dialog::open(ask, question, folder, wake), clip));
    }

    /// Saves the song that is shown. Without a path, a dialog asks for one.
    pub(crate) fn save_clip(&mut self, path: Option<PathBuf>) {
        let catalogue = Arc::clone(&self.library.catalogue);
        let Some(song) = self.song.and_then(|index| self.library.song(index)) else { return };
        let question = Question::Clip(files::clip_name(&song));
        let request = ClipRequest {
            song,
            options: self.clip_options,
            is_preset_small: self.is_preset_small,
            is_one_track: self.is_one_track,
            path: path.clone().unwrap_or_default(),
            replaceable: self.files.in_the_way.take(),
        };
        match path {
            Some(_) => self.start_saving((request, catalogue)),
            None => self.ask(question, self.files.clip_folder.clone(), Some((request, catalogue))),
        }
    }

    fn start_saving(&mut self, (request, catalogue): Clip) {
        self.files
            .saving
            .push(self.file_worker.run(move |_| files::save_clip(request, &catalogue)));
    }

    pub(super) fn receive_files(&mut self) {
        if let Some(Ok(paths)) = Task::take_finished(&mut self.files.reading_recent) {
            self.files.recent = paths;
        }
        if let Some(answer) = self.files.dialog.as_ref().and_then(|(dialog, _)| dialog.answer()) {
            let clip = self.files.dialog.take().and_then(|(_, clip)| clip);
            self.follow_answer(answer, clip);
        }
        if let Some(result) = self.files.scan.as_ref().and_then(|it| it.task.wait(Duration::ZERO)) {
            let name = self.files.scan.take().map(|scan| scan.name).unwrap_or_default();
            match result {
                Ok(Opened::Catalogue(found, installed)) => {
                    self.show_catalogue(name, found, installed)
                }
                Ok(Opened::Preset(installed, warnings)) => self.show_preset(installed, warnings),
                Err(error) => self.notices.fail(&format!("Could not open {name}"), &error),
            }
        }
        while let Some(result) = self.files.saving.first().and_then(|it| it.wait(Duration::ZERO)) {
            self.files.saving.remove(0);
            match result {
                Ok(Saved::Written(written)) => self.report_saved(written),
                Ok(Saved::AlreadyThere(path)) => {
                    let title = format!("{} is already there", short_name(&path));
                    self.notices.warn(&title, vec![REPLACING.to_owned()]);
                    self.files.in_the_way = Some(path);
                }
                Err(error) => self.notices.fail("Could not save the clip", &error),
            }
        }
    }

    fn follow_answer(&mut self, answer: Answer, clip: Option<Clip>) {
        match (answer, clip) {
            (Answer::Path(path), None) => self.open_path(path),
            (Answer::Path(path), Some((request, catalogue))) => {
                // The dialog has asked about replacing it.
                let request = ClipRequest { replaceable: Some(path.clone()), path, ..request };
                self.start_saving((request, catalogue));
            }
            (Answer::Cancelled, _) => {}
            (Answer::NoDialog, _) => {
                let advice = "Type or paste a path instead, or install zenity or a desktop portal.";
                self.notices.warn("This system showed no file dialog", vec![advice.to_owned()]);
            }
        }
    }

    fn show_preset(&mut self, installed: Installed, warnings: Vec<String>) {
        self.finish(installed);
        self.notices.warn("The preset was loaded, with warnings", warnings);
        self.inspected = None;
        self.page = Page::Sound;
        self.read_recent();
    }

    fn show_catalogue(&mut self, name: String, catalogue: Catalogue, installed: Option<Installed>) {
        let failures: Vec<String> = catalogue.failures.iter().map(ToString::to_string).collect();
        let only = match (catalogue.banks.len(), catalogue.songs.len()) {
            (1, 0) => Some(Item { origin: Origin::Bank(0), thing: Thing::Bank }),
            (0, 1..) => Some(Item { origin: Origin::Song(0), thing: Thing::Song }),
            _ => None,
        };
        self.stop_preview();
        self.notices.0.clear();
        self.notices.warn("It opened, with warnings", catalogue.warnings.clone());
        self.library = Library::new(name, catalogue);
        self.song = None;
        self.inspected = None;
        self.page = Page::Start;
        only.inspect(|&item| self.inspect(item));
        if let Some(installed) = installed {
            self.finish(installed);
            self.inspected = None;
        }
        self.notices
            .warn(&format!("{} could not be read", count(failures.len(), "file")), failures);
        self.files.opened += 1;
        self.version += 1;
        self.read_recent();
    }

    fn report_saved(&mut self, Written { files, warnings }: Written) {
        self.files.clip_folder = files.first().and_then(|it| it.parent()).map(Path::to_owned);
        self.notices.0.retain(|notice| notice.lines != [REPLACING]);
        self.notices.warn("The clip was saved, with warnings", warnings);
        let lines = files.iter().map(|path| path.display().to_string()).collect();
        self.notices.add(Severity::News, format!("Saved {}", count(files.len(), "file")), lines);
    }
}
