//! Changes to one part, which leave all others as they were.

use bankshot_engine::{Source as PartSource, Wave};
use bankshot_library::patch::{MOST_WAVES, Nameable, Patch};
use bankshot_library::{Error, Result};

use super::{Change, Choice, bank_list};
use crate::editor::model::fit::holds;
use crate::editor::model::item::{self, Thing};
use crate::editor::model::kits::{self, KitPlan};
use crate::editor::work::source::Source;

impl Change {
    /// A program, an effect, or an effect group as a kit.
    pub(super) fn put_sound(&mut self, source: &Source, own: &Patch, thing: Thing, part: usize) {
        let Thing::Named(nameable) = thing else { return };
        let kept =
            Choice { has_drums: self.all.controls.parts[part].has_drums, ..Choice::default() };
        let (group, choice) = match nameable {
            Nameable::Program { group, program } => {
                (Some(group), Choice { program: Some(program), has_drums: false, ..kept })
            }
            Nameable::DrumProgram { group, program } => {
                (Some(group), Choice { program: Some(program), has_drums: true, ..kept })
            }
            Nameable::Effect(id) => {
                (None, Choice { source: PartSource::Effect, effect: Some(id), ..kept })
            }
            Nameable::Group(id) => {
                let effects = item::group(own.banks(), id).map(|group| group.effects());
                self.kits[part] = KitPlan::Of(kits::audible(effects.unwrap_or_default(), own));
                (None, Choice { source: PartSource::Kit, program: Some(0), ..kept })
            }
            Nameable::Setup { .. } => return,
        };
        let set = self.set_for(source, own, group, part);
        self.patch.give_part(part, set);
        self.set_choice(part, choice);
    }

    /// A set that holds the source's banks, with `group` chosen if one is given. The part's own
    /// comes first.
    fn set_for(&mut self, source: &Source, own: &Patch, group: Option<u16>, part: usize) -> usize {
        let sets = [self.patch.set_of_part(part)].into_iter().chain(0..self.patch.sets().count());
        let holders = Vec::from_iter(sets.filter(|&set| holds(self.patch.set(set), source)));
        let has_group = |&&set: &&usize| {
            group.is_none() || self.patch.set(set).sound().group().map(|it| it.id) == group
        };
        if let Some(&set) = holders.iter().find(has_group) {
            return set;
        }
        if holders.is_empty() {
            self.result.news = Some(format!("Added {} for part {}", bank_list(own), part + 1));
        }
        let mut set = holders.first().map_or(own, |&set| self.patch.set(set)).banks_alone();
        set.group = group;
        set.follows_setup = false;
        self.patch.add_set(set)
    }

    /// It joins the project's own waves, unless it is among them or among the part's.
    pub(super) fn put_wave(&mut self, own: &Patch, program: u8, part: usize) -> Result<()> {
        let wave = own.waves.get(usize::from(program)).ok_or(Error::new("no such wave"))?;
        let place_in = |set: usize| {
            let waves = &self.patch.set(set).waves;
            let is_in_place = waves.get(usize::from(program)) == Some(wave);
            let place = is_in_place.then_some(program.into());
            Some((set, place.or_else(|| waves.iter().position(|held| held == wave))?))
        };
        let held = place_in(self.patch.set_of_waves(part)).or_else(|| place_in(0));
        let (set, place) = held.unwrap_or((0, self.patch.waves.len()));
        if place >= MOST_WAVES.into() {
            return Err(Error::new(format_args!("a project holds at most {MOST_WAVES} waves")));
        }
        self.patch.waves.extend(held.is_none().then(|| wave.clone()));
        self.patch.give_part(part, set);
        self.play_wave(part, Some(place as u8));
        Ok(())
    }

    /// A song's waves keep their numbers, so they get a set of their own.
    pub(super) fn put_waves(&mut self, own: &Patch, parts: &[usize]) {
        let mut waves = Patch::empty();
        waves.waves.clone_from(&own.waves);
        let held = self.patch.sets().position(|set| set.waves == own.waves);
        let set = held.unwrap_or_else(|| self.patch.add_set(waves));
        let first = own.waves.iter().position(|wave| wave.samples != Wave::default());
        for &part in parts {
            self.patch.give_part(part, set);
            self.play_wave(part, first.map(|program| program as u8));
        }
        self.result.news = Some("Loaded the song's waves".to_owned());
    }

    fn play_wave(&mut self, part: usize, program: Option<u8>) {
        let has_drums = self.all.controls.parts[part].has_drums;
        self.set_choice(
            part,
            Choice { source: PartSource::Wave, program, effect: None, has_drums },
        );
    }

    /// From the part's menus. A set that has nothing for the new source gives way to the rack's.
    pub(in crate::editor::model) fn choose(&mut self, part: usize, choice: Choice) {
        let old_source = self.all.settings.parts[part].source;
        if choice.source != PartSource::Wave
            && self.patch.of_part(part).bank_names().next().is_none()
        {
            self.patch.give_part(part, 0);
        }
        self.set_choice(part, choice);
        let set = self.patch.of_part(part);
        let had_kit = set.sound().true_source(old_source) == PartSource::Kit;
        if choice.source == PartSource::Kit && !had_kit && set.kits[part].is_empty() {
            self.kits[part] = KitPlan::Afresh;
        }
    }
}
