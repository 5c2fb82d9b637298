//! What using something from the browser does to the patch and the parts.

use std::sync::Arc;

use bankshot_engine::{KIT_KEYS, Settings, Source as PartSource};
use bankshot_library::patch::{MOST_WAVES, Nameable, Patch};
use bankshot_library::{Error, Result};

use super::fit::{Fit, is_built_in};
use super::host::{Choice, Routing};
use super::item::{self, Thing};
use crate::Shared;
use crate::editor::work::source::Source;

/// A change in the making.
pub(super) struct Change {
    before: Patch,
    patch: Patch,
    settings: Settings,
    routing: Routing,
    /// What has happened to the banks, in a sentence.
    news: Option<String>,
}

/// A change whose patch is in place. Its parameters wait for the interface thread.
pub(super) struct Installed {
    /// `None` if the patch is as it was.
    pub(super) before: Option<Patch>,
    pub(super) routing: Routing,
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
    pub(super) fn new(shared: &Shared) -> Self {
        let (patch, settings) = (shared.patch(), shared.params.settings());
        Self { before: patch.clone(), patch, settings, routing: Routing::default(), news: None }
    }

    pub(super) fn install(self, shared: &Shared) -> Installed {
        let Self { before, patch, routing, news, .. } = self;
        let chosen = |patch: &Patch| {
            let sound = patch.sound();
            (sound.group().map(|group| group.id), sound.setup().map(|setup| setup.id))
        };
        let has_new_banks = !Arc::ptr_eq(before.banks(), patch.banks());
        let is_changed =
            has_new_banks || chosen(&before) != chosen(&patch) || before.waves != patch.waves;
        let known = |warning: &&String| before.warnings().contains(warning);
        let warnings = patch.warnings().iter().filter(|it| !known(it)).cloned().collect();
        if is_changed {
            shared.set_patch(patch);
        }
        Installed { before: is_changed.then_some(before), routing, news, warnings }
    }

    /// Brings in what `thing` needs of a bank or song. `is_alone` drops the other banks even if
    /// they could stay.
    pub(super) fn take_from(
        &mut self,
        source: &Source,
        thing: Thing,
        is_alone: bool,
    ) -> Result<Thing> {
        let Some(own) = &source.patch else { return Err(Error::new("its bank was not found")) };
        let Some(bank) = &source.bank else { return self.take_waves(own, thing) };
        match Fit::of(&bank.bank, &self.patch) {
            Fit::Held if !is_alone || self.patch.bank_names().count() == 1 => {}
            Fit::Beside if !is_alone => {
                let group =
                    self.patch.sound().song_group().and(self.patch.sound().group().map(|it| it.id));
                self.patch = self.patch.with_added_bank(bank)?;
                self.patch.group = group.or(self.patch.group);
                self.news = Some(format!("Added {} to the project", bank_list(own)));
            }
            _ => self.replace_banks(own.clone()),
        }
        if thing == Thing::Song {
            (self.patch.group, self.patch.setup) = (own.group, own.setup);
            self.patch.knobs = Default::default();
            self.routing.parts.fill(Some(Choice::default()));
        }
        Ok(thing)
    }

    fn take_waves(&mut self, own: &Patch, thing: Thing) -> Result<Thing> {
        let waves = &mut self.patch.waves;
        if let Thing::Wave(program) = thing {
            let wave = own.waves.get(usize::from(program)).ok_or(Error::new("no such wave"))?;
            let place = waves.iter().position(|held| held == wave).unwrap_or(waves.len());
            if place >= MOST_WAVES.into() {
                return Err(Error::new(format_args!("a project holds at most {MOST_WAVES} waves")));
            }
            waves.extend((place == waves.len()).then(|| wave.clone()));
            return Ok(Thing::Wave(place as u8));
        }
        waves.clone_from(&own.waves);
        self.news = Some("Loaded the song's waves".to_owned());
        if thing == Thing::Song {
            self.routing.parts.fill(Some(Choice { source: PartSource::Wave, ..Choice::default() }));
            self.routing.chip_limits = Some(true);
        }
        Ok(thing)
    }

    /// Programs and effects of the old banks mean nothing in the new, but wave parts carry on.
    pub(super) fn replace_banks(&mut self, mut patch: Patch) {
        self.news =
            Some(format!("Loaded {} in place of {}", bank_list(&patch), bank_list(&self.patch)));
        patch.waves = std::mem::take(&mut self.patch.waves);
        self.patch = patch;
        self.reset_parts(|source| source != PartSource::Wave);
    }

    pub(super) fn remove_bank(&mut self, index: usize) -> Result<()> {
        if self.patch.bank_names().count() > 1 {
            let name = self.patch.bank_names().nth(index).unwrap_or_default();
            self.news = Some(format!("Removed {name} from the project"));
            self.patch = self.patch.without_bank(index)?;
        } else {
            self.replace_banks(Patch::default());
        }
        Ok(())
    }

    /// A part's program and sends outrank the setup, so they have to let go for it to be heard.
    pub(super) fn choose_setup(&mut self, group: u16, setup: Option<u16>) {
        (self.patch.group, self.patch.setup) = (Some(group), setup);
        self.reset_parts(|source| source == PartSource::Program);
    }

    fn reset_parts(&mut self, is_reset: impl Fn(PartSource) -> bool) {
        for (choice, part) in self.routing.parts.iter_mut().zip(&self.settings.parts) {
            if is_reset(part.source) {
                *choice = Some(Choice::default());
            }
        }
    }

    /// `thing` must be in the patch by now.
    pub(super) fn assign(&mut self, thing: Thing, part: usize) {
        let (source, program, effect) = match thing {
            Thing::Bank | Thing::Song | Thing::Waves => return,
            Thing::Named(Nameable::Setup { group, setup }) => {
                return self.choose_setup(group, Some(setup));
            }
            Thing::Named(Nameable::Group(id)) if item::is_song_group(self.patch.banks(), id) => {
                return self.choose_setup(id, None);
            }
            Thing::Named(Nameable::Group(id)) => {
                (PartSource::Kit, Some(self.kit_page(id, part)), None)
            }
            Thing::Named(Nameable::Program { group, program })
            | Thing::Named(Nameable::DrumProgram { group, program }) => {
                if self.patch.sound().group().is_none_or(|chosen| chosen.id != group) {
                    self.choose_setup(group, None);
                }
                (PartSource::Program, Some(program), None)
            }
            Thing::Named(Nameable::Effect(id)) => (PartSource::Effect, None, Some(id)),
            Thing::Wave(program) => (PartSource::Wave, Some(program), None),
        };
        let sends = self.settings.parts[part].sends;
        self.choose(part, Choice { source, program, effect, sends });
    }

    pub(super) fn choose(&mut self, part: usize, choice: Choice) {
        self.routing.parts[part] = Some(choice);
    }

    /// Kits are made of the chosen effect group, or else of all effects.
    fn kit_page(&mut self, group: u16, part: usize) -> u8 {
        let mut parts = self.settings.parts.iter().enumerate();
        let is_only_kit = !parts.any(|(other, it)| other != part && it.source == PartSource::Kit);
        if self.patch.sound().song_group().is_none() {
            self.patch.group = is_only_kit.then_some(group);
        }
        let first = item::group(self.patch.banks(), group).and_then(|it| it.effects().first());
        let sound = self.patch.sound();
        let place = sound.effects().iter().position(|it| Some(it.id) == first.map(|it| it.id));
        (place.unwrap_or(0) / KIT_KEYS.len()).min(127) as u8
    }
}
