//! Opening files, and the system's dialogs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use atomic_float::AtomicF32;
use bankshot_library::catalogue::Catalogue;
use bankshot_library::preset_reader::{Preset, is_preset};
use bankshot_library::scala::{KeyboardMap, Scale};
use bankshot_library::wording::count;
use bankshot_library::{Error, Result};

use super::change::{Change, Installed};
use super::fit::is_built_in;
use super::item::{Item, Origin, Thing};
use super::library::Library;
use super::{Model, Page};
use crate::editor::work::dialog::{Answer, Dialog, Question};
use crate::editor::work::files::{self, short_name};
use crate::editor::work::recent;
use crate::editor::work::source::Source;
use crate::editor::work::worker::Task;
use crate::shared::Shared;

/// What is done with the path that a dialog gives.
pub(super) type Errand = Box<dyn FnOnce(&mut Model, PathBuf) + Send>;

#[derive(Default)]
pub(crate) struct Files {
    pub(crate) recent: Vec<PathBuf>,
    /// How many times something has been opened.
    pub(crate) opened: u64,
    reading_recent: Option<Task<Vec<PathBuf>>>,
    scan: Option<Progress<Opened>>,
    dialog: Option<(Dialog, Errand)>,
}

/// Long work, which the user can watch and cancel.
pub(super) struct Progress<T> {
    /// Such as "Reading game.iso".
    doing: String,
    share: Arc<AtomicF32>,
    task: Task<T>,
}

impl<T> Progress<T> {
    /// Empties `slot` if its work has finished, and says what that was.
    pub(super) fn take_finished(slot: &mut Option<Self>) -> Option<(String, Result<T>)> {
        let result = slot.as_ref()?.task.wait(Duration::ZERO)?;
        Some((slot.take()?.doing, result))
    }

    fn state(&self) -> (&str, f32) {
        (&self.doing, self.share.load(Ordering::Relaxed))
    }
}

enum Opened {
    Catalogue(Box<Catalogue>, Option<Installed>),
    Preset(PathBuf, Installed),
    Tuning(Installed),
}

const READING: &str = "Reading ";

impl Files {
    pub(super) fn is_scanning(&self) -> bool {
        self.scan.is_some()
    }

    pub(crate) fn has_dialog(&self) -> bool {
        self.dialog.is_some()
    }
}

fn open(
    paths: &[PathBuf],
    shared: &Shared,
    tell: &dyn Fn(f32),
    cancel: &AtomicBool,
) -> Result<Opened> {
    if let [path] = paths
        && is_preset(path)
    {
        let preset = Preset::open(path)?;
        if cancel.load(Ordering::Relaxed) {
            return Err(Error::in_file(path, "was cancelled"));
        }
        let take = |change: &mut Change| {
            change.take_preset(&short_name(path), preset);
            Ok(())
        };
        return Ok(Opened::Preset(path.clone(), Change::make(shared, take)?));
    }
    if paths.iter().all(|path| has_ending(path, "scl") || has_ending(path, "kbm")) {
        return Change::make(shared, |change| retune(paths, change)).map(Opened::Tuning);
    }
    let catalogue = files::scan(paths, tell, cancel)?;
    let installed = load_if_alone(&catalogue, shared, cancel)?;
    Ok(Opened::Catalogue(Box::new(catalogue), installed))
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

fn retune(paths: &[PathBuf], change: &mut Change) -> Result<()> {
    let mut warnings = Vec::new();
    let [scale, map] =
        ["scl", "kbm"].map(|ending| paths.iter().find(|path| has_ending(path, ending)));
    let news =
        Vec::from_iter(scale.into_iter().chain(map).map(|path| short_name(path))).join(" and ");
    let scale = scale.map(|path| Scale::open(path, &mut warnings)).transpose()?;
    let map = map.map(|path| KeyboardMap::open(path, &mut warnings)).transpose()?;
    let temperament = change.retune(format!("Tuned to {news}"), warnings);
    temperament.scale = scale.or(temperament.scale.take());
    temperament.keyboard_map = map.or(temperament.keyboard_map.take());
    Ok(())
}

/// A lone bank is loaded at once, unless that would take the place of a game's.
fn load_if_alone(
    catalogue: &Catalogue,
    shared: &Shared,
    cancel: &AtomicBool,
) -> Result<Option<Installed>> {
    let [bank] = &catalogue.banks[..] else { return Ok(None) };
    if !catalogue.songs.is_empty() {
        return Ok(None);
    }
    let source = Source::of_bank(bank, &[])?;
    if !is_built_in(&shared.patch()) || cancel.load(Ordering::Relaxed) {
        return Ok(None);
    }
    Change::make(shared, |change| change.take(&source, Thing::Bank, 0, true)).map(Some)
}

impl Model {
    /// What is being opened or saved, and how far that has come.
    pub(crate) fn progress(&self) -> Option<(&str, f32)> {
        let batch = self.saving.batch.as_ref().map(Progress::state);
        batch.or(self.files.scan.as_ref().map(Progress::state))
    }

    pub(crate) fn cancel_progress(&mut self) {
        if self.saving.batch.take().is_none() {
            self.files.scan = None;
        }
    }

    /// The work is to tell its share from 0 to 1.
    pub(super) fn run_with_progress<T: Send + 'static>(
        &mut self,
        doing: String,
        work: impl FnOnce(&(dyn Fn(f32) + Sync), &AtomicBool) -> Result<T> + Send + 'static,
    ) -> Progress<T> {
        let share = Arc::<AtomicF32>::default();
        let told = Arc::clone(&share);
        let wake = Arc::clone(&self.desktop.wake);
        let tell = move |share| {
            told.store(share, Ordering::Relaxed);
            wake();
        };
        Progress { doing, share, task: self.file_worker.run(move |cancel| work(&tell, cancel)) }
    }

    pub(super) fn read_recent(&mut self) {
        let folder = self.desktop.config_folder.clone();
        let read = move |_: &AtomicBool| Ok(folder.map(|it| recent::read(&it)).unwrap_or_default());
        self.files.reading_recent = Some(self.file_worker.run(read));
    }

    pub(crate) fn open_path(&mut self, path: PathBuf) {
        self.open_paths(vec![path]);
    }

    /// Lists what they hold together. A preset that comes alone is loaded, and so are tunings.
    pub(crate) fn open_paths(&mut self, paths: Vec<PathBuf>) {
        let doing = format!("{READING}{}", files::name_of_all(&paths));
        let shared = Arc::clone(&self.shared);
        let config = self.desktop.config_folder.clone();
        self.files.scan = None;
        self.files.scan = Some(self.run_with_progress(doing, move |tell, cancel| {
            let opened = open(&paths, &shared, tell, cancel)?;
            if let (Some(folder), [path]) = (config, &paths[..]) {
                recent::add(&folder, path);
            }
            Ok(opened)
        }));
    }

    pub(crate) fn ask_to_open(&mut self, question: Question) {
        let folder = self.files.recent.first().and_then(|path| path.parent()).map(Path::to_owned);
        self.ask(question, folder, Box::new(Self::open_path));
    }

    pub(super) fn ask(&mut self, question: Question, folder: Option<PathBuf>, errand: Errand) {
        let ask = Arc::clone(&self.desktop.ask);
        let wake = Arc::clone(&self.desktop.wake);
        self.files
            .dialog
            .get_or_insert_with(|| (Dialog::open(ask, question, folder, wake), errand));
    }

    pub(super) fn receive_files(&mut self) {
        if let Some(Ok(paths)) = Task::take_finished(&mut self.files.reading_recent) {
            self.files.recent = paths;
        }
        if let Some(answer) = self.files.dialog.as_ref().and_then(|(dialog, _)| dialog.answer())
            && let Some((_, errand)) = self.files.dialog.take()
        {
            self.follow_answer(answer, errand);
        }
        if let Some((doing, result)) = Progress::take_finished(&mut self.files.scan) {
            self.show_opened(&doing[READING.len()..], result);
            self.read_recent();
        }
    }

    fn follow_answer(&mut self, answer: Answer, errand: Errand) {
        match answer {
            Answer::Path(path) => errand(self, path),
            Answer::Cancelled => {}
            Answer::NoDialog => {
                let advice = "Type or paste a path instead, or install zenity or a desktop portal.";
                self.notices.warn("This system showed no file dialog", vec![advice.to_owned()]);
            }
        }
    }

    fn show_opened(&mut self, name: &str, result: Result<Opened>) {
        match result {
            Ok(Opened::Catalogue(found, installed)) => {
                self.show_catalogue(name.to_owned(), *found, installed)
            }
            Ok(Opened::Preset(path, installed)) => {
                self.finish(Ok(installed));
                self.note_preset_file(path);
            }
            Ok(Opened::Tuning(installed)) => {
                self.finish(Ok(installed));
                self.page = Page::Settings;
            }
            Err(error) => self.notices.fail(&format!("Could not open {name}"), &error),
        }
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
            self.finish(Ok(installed));
            self.inspected = None;
        }
        self.notices
            .warn(&format!("{} could not be read", count(failures.len(), "file")), failures);
        self.files.opened += 1;
        self.version += 1;
    }
}
