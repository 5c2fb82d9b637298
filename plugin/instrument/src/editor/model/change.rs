//! What using something from the browser does to the patch and the parts.

use std::sync::Arc;

use bankshot_engine::{GameMix, PARTS, Settings, Source as PartSource};
use bankshot_library::patch::{MOST_WAVES, Nameable, Patch};
use bankshot_library::preset_reader::Preset;
use bankshot_library::{Error, Result};

use super::fit::{Fit, fit_of, is_built_in};
use super::host::{Choice, Routing};
use super::item::{self, Thing};
use super::kits::{self, KitPlan};
use crate::editor::work::source::{BankSet, Source};
use crate::shared::Shared;

/// A change in the making.
pub(super) struct Change {
    before: Patch,
    patch: Patch,
    settings: Settings,
    routing: Routing,
    kits: [KitPlan; PARTS],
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

impl Installed {
    /// Puts a preset in the place of the whole sound.
    pub(super) fn preset(name: &str, preset: Preset, shared: &Shared) -> Self {
        let before = shared.patch();
        shared.set_patch(preset.patch);
        Self {
            before: Some(before),
            routing: Routing {
                all: Some(preset.settings),
                all_channels_to: Some(0),
                ..Routing::default()
            },
            news: Some(format!("Loaded the preset {name}")),
            warnings: Vec::new(),
        }
    }
}

impl Change {
    pub(super) fn new(shared: &Shared) -> Self {
        let patch = shared.patch();
        let settings = shared.params.settings();
        let (routing, kits) = Default::default();
        Self { before: patch.clone(), patch, settings, routing, kits, news: None }
    }

    pub(super) fn install(self, shared: &Shared) -> Installed {
        let Self { before, mut patch, settings, routing, kits, news } = self;
        let sources = std::array::from_fn(|part| {
            routing.parts[part].map_or(settings.parts[part].source, |choice| choice.source)
        });
        kits::lay_out(&mut patch, &before, kits, sources);
        let chosen = |patch: &Patch| {
            let sound = patch.sound();
            let ids = (sound.group().map(|group| group.id), sound.setup().map(|setup| setup.id));
            (ids, patch.mix, patch.kits.clone(), patch.knobs.clone())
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
        if thing == Thing::Song {
            self.routing.all_channels_to = Some(0);
        }
        let Some(set) = &source.banks else { return self.take_waves(own, thing) };
        match fit_of(set, &self.patch) {
            Fit::Held if !is_alone || self.patch.bank_names().count() == set.members.len() => {}
            Fit::Beside if !is_alone => self.add_banks(set)?,
            _ => self.replace_banks(Patch::clone(own)),
        }
        if let Some(song) = source.song.as_ref().filter(|_| thing == Thing::Song) {
            self.patch.group = own.group;
            self.patch.setup = own.setup;
            self.patch.mix = own.mix;
            self.patch.knobs = Default::default();
            self.reset_parts(|_| true);
            let Settings { voices, aux, .. } = song.entry.game_settings(&self.settings);
            self.routing.voices = Some(voices);
            self.routing.aux = aux.map(Some);
        }
        Ok(thing)
    }

    fn add_banks(&mut self, set: &BankSet) -> Result<()> {
        let sound = self.patch.sound();
        let group = sound.song_group().and(sound.group().map(|it| it.id));
        let mut names = Vec::new();
        for (entry, loaded) in &set.members {
            if Fit::of(&loaded.bank, sound.banks()) != Fit::Held {
                self.patch = self.patch.with_added_bank(loaded)?;
                entry.lend_names(&mut self.patch);
                names.extend(self.patch.bank_names().last().map(str::to_owned));
            }
        }
        self.patch.find_silent_effects();
        self.patch.group = group.or(self.patch.group);
        self.news = Some(format!("Added {} to the project", names.join(", ")));
        Ok(())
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
        patch.mix = GameMix::default();
        self.patch = patch;
        self.reset_parts(|source| source != PartSource::Wave);
    }

    pub(super) fn remove_bank(&mut self, index: usize) -> Result<()> {
        if self.patch.bank_names().count() > 1 {
            let name = self.patch.bank_names().nth(index).unwrap_or_default();
            self.news = Some(format!("Removed {name} from the project"));
            self.patch = self.patch.without_bank(index)?;
            self.patch.find_silent_effects();
        } else {
            self.replace_banks(Patch::default());
        }
        Ok(())
    }

    /// A part's program and sends outrank the setup, so they have to let go for it to be heard.
    pub(super) fn choose_setup(&mut self, group: u16, setup: Option<u16>) {
        self.patch.group = Some(group);
        self.patch.setup = setup;
        self.reset_parts(|source| source == PartSource::Program);
    }

    fn reset_parts(&mut self, is_reset: impl Fn(PartSource) -> bool) {
        for part in (0..PARTS).filter(|&part| is_reset(self.settings.parts[part].source)) {
            self.routing.parts[part] = Some(Choice::default());
            self.kits[part] = KitPlan::Afresh;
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
                let effects = item::group(self.patch.banks(), id).map(|group| group.effects());
                let kit = kits::audible(effects.unwrap_or_default(), &self.patch);
                self.kits[part] = KitPlan::Of(kit);
                (PartSource::Kit, Some(0), None)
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
        self.routing.parts[part] = Some(Choice { source, program, effect, sends });
    }

    pub(super) fn choose(&mut self, part: usize, choice: Choice) {
        self.routing.parts[part] = Some(choice);
        let had_kit = kits::plays_kit(self.settings.parts[part].source, &self.patch.sound());
        if choice.source == PartSource::Kit && !had_kit && self.patch.kits[part].is_empty() {
            self.kits[part] = KitPlan::Afresh;
        }
    }
}
