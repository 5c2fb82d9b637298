//! The sound for each piece of music: from the flags, from its game, or from a preset.

use std::path::{Path, PathBuf};

use bankshot_library::export::preset_beside;
use bankshot_library::names::{path_text, printable};
use bankshot_library::preset_reader::{Preset, is_preset};
use bankshot_library::selection::{Extras, Request, Selection, Selector, SongInCatalogue};
use bankshot_library::{Error, Result};

use crate::arguments::Sound;
use crate::console;

pub(crate) struct Sounds<'a> {
    flags: &'a Sound,
    extras: Extras,
    selector: Selector,
    /// From `--bank`, with its path.
    preset: Option<(PathBuf, Selection)>,
    warnings: Vec<String>,
}

/// A sound, and whether it came from a preset.
pub(crate) struct ChosenSound {
    pub(crate) selection: Selection,
    pub(crate) is_from_preset: bool,
}

impl<'a> Sounds<'a> {
    pub(crate) fn new(flags: &'a Sound, extras: Extras) -> Result<Self> {
        let request = flags.request();
        let mut sounds = Self {
            flags,
            extras,
            selector: Selector::default(),
            preset: None,
            warnings: Vec::new(),
        };
        match request.paths.iter().find(|path| is_preset(path)) {
            Some(path) if request.paths.len() > 1 => {
                return Err(Error::in_file(path, "is a preset, which has to be given alone"));
            }
            Some(path) => {
                let preset = Preset::open(path)?;
                sounds.preset = Some((path.clone(), sounds.adopt(preset, path)?));
            }
            None => sounds.selector = Selector::new(request)?.with_extras(extras),
        }
        Ok(sounds)
    }

    /// The files behind the flags, which no output may replace.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.selector.files().iter().chain(self.preset.iter().map(|(path, _)| path))
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<String> {
        [std::mem::take(&mut self.warnings), self.selector.take_warnings()].concat()
    }

    pub(crate) fn for_export(&mut self, song: SongInCatalogue<'_>) -> Result<Option<ChosenSound>> {
        match self.given_preset() {
            Some(chosen) => Ok(Some(chosen)),
            None => Ok(self.selector.select_for_export(song)?.map(from_banks)),
        }
    }

    pub(crate) fn for_playing(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<ChosenSound> {
        self.given_preset()
            .map_or_else(|| self.selector.select_or_built_in(song).map(from_banks), Ok)
    }

    /// The preset beside the clip, unless the flags name banks. One that nobody asked for cannot
    /// fail the clip.
    pub(crate) fn for_clip(&mut self, clip: &Path) -> Result<ChosenSound> {
        let Request { paths, bank_names, .. } = self.flags.request();
        let Some(path) = preset_beside(clip).filter(|_| paths.is_empty() && bank_names.is_empty())
        else {
            return self.for_playing(None);
        };
        match Preset::open(&path) {
            Ok(preset) => {
                let name = printable(&path_text(&path));
                console::note(format_args!(
                    "playing on the preset {name}; --bank chooses another sound"
                ));
                Ok(ChosenSound { selection: self.adopt(preset, &path)?, is_from_preset: true })
            }
            Err(error) => {
                self.warnings.push(format!("{error}; the built-in bank plays"));
                self.for_playing(None)
            }
        }
    }

    fn given_preset(&self) -> Option<ChosenSound> {
        let (_, selection) = self.preset.as_ref()?;
        Some(ChosenSound { selection: selection.clone(), is_from_preset: true })
    }

    /// Each flag overrides its one value.
    fn adopt(&mut self, mut preset: Preset, path: &Path) -> Result<Selection> {
        self.warnings.append(&mut preset.warnings);
        preset.settings = self.flags.applied_to(preset.settings);
        let selection = Selection::of_preset(preset, &self.flags.request(), self.extras);
        selection.map_err(|cause| Error::in_file(path, cause))
    }
}

fn from_banks(selection: Selection) -> ChosenSound {
    ChosenSound { selection, is_from_preset: false }
}
