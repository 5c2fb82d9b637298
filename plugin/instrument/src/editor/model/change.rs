//! What using something from the browser does to the patch and the parts.

mod part;
mod rack;

use bankshot_engine::{PARTS, PartSettings, Source as PartSource};
use bankshot_library::patch::Patch;
use bankshot_library::preset_reader::Preset;
use bankshot_library::scala::Temperament;
use bankshot_library::{Error, Result};

use super::fit::is_built_in;
use super::host::AllSettings;
use super::item::Thing;
use super::kits::{self, KitPlan};
use crate::editor::work::source::Source;
use crate::shared::Shared;

/// What a part is told to play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) source: PartSource,
    pub(crate) program: Option<u8>,
    pub(crate) effect: Option<u16>,
    /// Whether a program is a drum program.
    pub(crate) has_drums: bool,
}

impl Choice {
    pub(crate) fn of(all: &AllSettings, part: usize) -> Self {
        let PartSettings { source, program, effect, .. } = all.settings.parts[part];
        Self { source, program, effect, has_drums: all.controls.parts[part].has_drums }
    }
}

/// A change in the making.
pub(super) struct Change {
    patch: Patch,
    all: AllSettings,
    kits: [KitPlan; PARTS],
    result: Installed,
}

/// A change whose patch is in place. Its parameters wait for the interface thread.
#[derive(Default)]
pub(super) struct Installed {
    /// `None` if the patch is as it was.
    pub(super) earlier_patch: Option<Patch>,
    pub(super) before: AllSettings,
    pub(super) after: AllSettings,
    /// These are to play what was chosen, whatever program changes they have had.
    pub(super) chosen_parts: Vec<usize>,
    /// Whether it is a preset, which takes the place of everything.
    pub(super) is_whole: bool,
    pub(super) is_for_a_song: bool,
    /// What has happened to the banks, in a sentence.
    pub(super) news: Option<String>,
    pub(super) warnings: Vec<String>,
}

pub(crate) fn bank_list(patch: &Patch) -> String {
    match is_built_in(patch) {
        true => "the built-in bank".to_owned(),
        false => Vec::from_iter(patch.bank_names()).join(", "),
    }
}

impl Change {
    /// After an error nothing has changed.
    pub(super) fn make(
        shared: &Shared,
        make: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Installed> {
        let earlier = shared.patch();
        let all = AllSettings::of(&shared.params);
        let result = Installed { before: all, ..Installed::default() };
        let mut change = Self { patch: earlier.clone(), all, kits: Default::default(), result };
        make(&mut change)?;
        let Self { mut patch, all, kits, mut result } = change;
        if !result.is_whole {
            kits::lay_out(&mut patch, &earlier, kits, all.settings.parts.map(|part| part.source));
        }
        patch.drop_unused_sets();
        patch.check_size()?;
        let known = earlier.all_warnings();
        let is_news = |warning: &String| !known.contains(warning) && !result.is_whole;
        let warnings = Vec::from_iter(patch.all_warnings().into_iter().filter(is_news));
        result.warnings.extend(warnings);
        result.after = all;
        if !patch.is_same_as(&earlier) {
            shared.set_patch(patch);
            result.earlier_patch = Some(earlier);
        }
        Ok(result)
    }

    /// `part` is for a thing that goes on one. `is_alone` drops the rack's banks even if they
    /// could stay.
    pub(super) fn take(
        &mut self,
        source: &Source,
        thing: Thing,
        part: usize,
        is_alone: bool,
    ) -> Result<()> {
        let Some(own) = &source.patch else { return Err(Error::new("its bank was not found")) };
        match thing {
            Thing::Wave(program) => self.put_wave(own, program, part)?,
            Thing::Waves => self.put_waves(own, &[part]),
            Thing::Song => self.take_song(source, own)?,
            _ if thing.is_for_a_part(own.banks()) => self.put_sound(source, own, thing, part),
            _ => self.take_for_rack(source, own, thing, is_alone)?,
        }
        Ok(())
    }

    /// The controllers that were learned belong to the user's keyboard more than to a sound, so
    /// they stay unless the preset has its own.
    pub(super) fn take_preset(&mut self, name: &str, preset: Preset) {
        let earlier = std::mem::replace(&mut self.patch, preset.patch);
        if self.patch.learned.is_empty() {
            self.patch.learned = earlier.learned;
        }
        self.all = AllSettings { settings: preset.settings, controls: preset.controls };
        self.result.is_whole = true;
        self.result.news = Some(format!("Loaded the preset {name}"));
        self.result.warnings = preset.warnings;
    }

    pub(super) fn retune(&mut self, news: String, warnings: Vec<String>) -> &mut Temperament {
        self.result.news = Some(news);
        self.result.warnings = warnings;
        &mut self.patch.temperament
    }

    fn set_choice(&mut self, part: usize, choice: Choice) {
        let settings = &mut self.all.settings.parts[part];
        settings.source = choice.source;
        settings.program = choice.program;
        settings.effect = choice.effect;
        self.all.controls.parts[part].has_drums = choice.has_drums;
        self.result.chosen_parts.push(part);
    }
}
