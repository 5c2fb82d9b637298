//! Stepping through presets: the built-in ones, the user's, and those beside the last one opened.

use std::path::{Path, PathBuf};

use bankshot_library::names::{path_text, printable, safe_stem};
use bankshot_library::preset_reader::Preset;
use bankshot_library::{Error, builtin_presets};

use super::Model;
use crate::editor::work::files::{short_name, typed_path};
use crate::editor::work::presets::{self, ENDING};
use crate::editor::work::worker::Task;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PresetPlace {
    BuiltIn(&'static str),
    File(PathBuf),
}

impl PresetPlace {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::BuiltIn(name) => (*name).to_owned(),
            Self::File(path) => printable(&path_text(path.file_stem().map_or(path, Path::new))),
        }
    }
}

#[derive(Default)]
pub(crate) struct Presets {
    /// The last that was loaded or saved.
    pub(crate) current: Option<PresetPlace>,
    files: Vec<PathBuf>,
    other_folder: Option<PathBuf>,
    listing: Option<Task<Vec<PathBuf>>>,
}

impl Presets {
    pub(crate) fn all(&self) -> Vec<PresetPlace> {
        let files = self.files.iter().cloned().map(PresetPlace::File);
        builtin_presets::names().map(PresetPlace::BuiltIn).chain(files).collect()
    }
}

impl Model {
    pub(super) fn presets_folder(&self) -> Option<PathBuf> {
        self.desktop.config_folder.as_ref().map(|folder| folder.join("presets"))
    }

    pub(crate) fn list_presets(&mut self) {
        let mut folders = Vec::from_iter(
            self.presets_folder().into_iter().chain(self.presets.other_folder.clone()),
        );
        folders.dedup();
        let list =
            move |_: &_| Ok(folders.iter().flat_map(|folder| presets::in_folder(folder)).collect());
        self.presets.listing = Some(self.mark_worker.run(list));
    }

    pub(super) fn receive_presets(&mut self) {
        if let Some(Ok(files)) = Task::take_finished(&mut self.presets.listing) {
            self.presets.files = files;
        }
    }

    /// After a preset has been opened or saved.
    pub(super) fn note_preset_file(&mut self, path: PathBuf) {
        self.presets.other_folder = path.parent().map(Path::to_owned);
        self.presets.current = Some(PresetPlace::File(path));
        self.list_presets();
    }

    pub(crate) fn load_preset(&mut self, place: PresetPlace) {
        self.presets.current = Some(place.clone());
        self.stop_preview();
        self.change_later(move |change| {
            let (name, preset) = match &place {
                PresetPlace::BuiltIn(name) => (
                    place.name(),
                    builtin_presets::preset(name).ok_or(Error::new("no such preset"))?,
                ),
                PresetPlace::File(path) => (short_name(path), Preset::open(path)?),
            };
            change.take_preset(&name, preset);
            Ok(())
        });
    }

    /// The list goes round.
    pub(crate) fn step_preset(&mut self, is_forward: bool) {
        let mut all = self.presets.all();
        if !is_forward {
            all.reverse();
        }
        let place = all.iter().position(|it| Some(it) == self.presets.current.as_ref());
        self.load_preset(all.swap_remove(place.map_or(0, |place| (place + 1) % all.len())));
    }

    /// A name goes among the user's presets. A whole path goes where it says.
    pub(crate) fn save_preset_as(&mut self, typed: &str) {
        let typed = typed.trim();
        let path = match typed.starts_with('~') || Path::new(typed).is_absolute() {
            true => Some(typed_path(typed)),
            false => self.presets_folder().map(|folder| folder.join(safe_stem(typed))),
        };
        match path {
            Some(path) => self.save_preset(with_ending(path), false),
            None => self.ask_to_save_preset(),
        }
    }
}

pub(super) fn with_ending(mut path: PathBuf) -> PathBuf {
    if !presets::has_ending(&path) {
        path.add_extension(ENDING);
    }
    path
}
