//! The sound for each piece of music: from the flags, from its game, or from a preset.

use std::path::{Path, PathBuf};

use bankshot_engine::RackControls;
use bankshot_library::export::preset_beside;
use bankshot_library::names::{path_text, printable};
use bankshot_library::preset_reader::{Preset, is_preset};
use bankshot_library::scala::{KeyboardMap, Scale, Temperament};
use bankshot_library::selection::{Extras, Request, Selection, Selector, SongInCatalogue};
use bankshot_library::{Error, Result};

use crate::arguments::Sound;
use crate::console;

pub(crate) struct Sounds<'a> {
    flags: &'a Sound,
    extras: Extras,
    selector: Selector,
    /// From `--bank`, with its path.
    preset: Option<(PathBuf, ChosenSound)>,
    /// What the flags give of it.
    temperament: Temperament,
    warnings: Vec<String>,
}

/// A sound, and whether it came from a preset.
#[derive(Clone)]
pub(crate) struct ChosenSound {
    pub(crate) selection: Selection,
    pub(crate) controls: RackControls,
    pub(crate) is_from_preset: bool,
}

impl<'a> Sounds<'a> {
    pub(crate) fn new(flags: &'a Sound, extras: Extras) -> Result<Self> {
        let request = flags.request();
        let mut warnings = Vec::new();
        let scale =
            flags.tuning.as_ref().map(|path| Scale::open(path, &mut warnings)).transpose()?;
        let map = flags.keyboard_map.as_ref().map(|path| KeyboardMap::open(path, &mut warnings));
        let temperament = Temperament { scale, keyboard_map: map.transpose()? };
        let mut sounds = Self {
            flags,
            extras,
            selector: Selector::default(),
            preset: None,
            temperament,
            warnings,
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
        let scala = self.flags.tuning.iter().chain(&self.flags.keyboard_map);
        self.selector.files().iter().chain(self.preset.iter().map(|(path, _)| path)).chain(scala)
    }

    /// Of the bank that holds the chosen group, if it came from a game's files.
    pub(crate) fn asset_id_of(&self, selection: &Selection) -> Option<u32> {
        self.selector.asset_id_of(selection.patch.sound().group()?.id)
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<String> {
        [std::mem::take(&mut self.warnings), self.selector.take_warnings()].concat()
    }

    pub(crate) fn for_export(&mut self, song: SongInCatalogue<'_>) -> Result<Option<ChosenSound>> {
        match self.given_preset() {
            Some(chosen) => Ok(Some(chosen)),
            None => Ok(self.selector.select_for_export(song)?.map(|it| self.of_banks(it))),
        }
    }

    pub(crate) fn for_playing(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<ChosenSound> {
        match self.given_preset() {
            Some(chosen) => Ok(chosen),
            None => self.selector.select_or_built_in(song).map(|it| self.of_banks(it)),
        }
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
                self.adopt(preset, &path)
            }
            Err(error) => {
                self.warnings.push(format!("{error}; the built-in bank plays"));
                self.for_playing(None)
            }
        }
    }

    fn given_preset(&self) -> Option<ChosenSound> {
        self.preset.as_ref().map(|(_, chosen)| chosen.clone())
    }

    /// Each flag overrides its one value.
    fn adopt(&mut self, mut preset: Preset, path: &Path) -> Result<ChosenSound> {
        self.warnings.append(&mut preset.warnings);
        preset.settings = self.flags.applied_to(preset.settings);
        let controls = preset.controls;
        let selection = Selection::of_preset(preset, &self.flags.request(), self.extras);
        let selection = selection.map_err(|cause| Error::in_file(path, cause))?;
        Ok(ChosenSound { controls, is_from_preset: true, ..self.of_banks(selection) })
    }

    fn of_banks(&self, mut selection: Selection) -> ChosenSound {
        let Temperament { scale, keyboard_map } = self.temperament.clone();
        let own = &mut selection.patch.temperament;
        own.scale = scale.or(own.scale.take());
        own.keyboard_map = keyboard_map.or(own.keyboard_map.take());
        ChosenSound { selection, controls: RackControls::default(), is_from_preset: false }
    }
}
