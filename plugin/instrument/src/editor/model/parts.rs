//! What each part plays.

use std::ops::RangeInclusive;

use bankshot_engine::{KIT_KEYS, PartStatus, Source};
use bankshot_library::patch::{Nameable, Patch};

use super::Model;
use super::change::Choice;
use super::item::{self, Item, Origin, Thing};

impl Model {
    /// What a part really plays. Only the audio thread knows of program changes.
    pub(crate) fn playing(&self, part: usize) -> PartStatus {
        self.reading.status.map_or_else(|| self.expected(part), |status| status.parts[part])
    }

    pub(crate) fn has_drums(&self, part: usize) -> bool {
        self.all.controls.parts[part].has_drums
    }

    /// What the parameters and the setup make a part play.
    pub(crate) fn expected(&self, part: usize) -> PartStatus {
        let settings = &self.all.settings.parts[part];
        let sound = self.sound.of_part(part);
        let source = sound.true_source(settings.source);
        let program =
            match sound.programs(self.has_drums(part)).filter(|_| source == Source::Program) {
                Some(pages) => {
                    let first = sound.channel_setup(part, source, self.has_drums(part)).program;
                    settings.program.into_iter().chain([first]).find(|it| pages.contains_key(it))
                }
                None => settings.program.or(Some(0)),
            };
        let effect = sound.keyboard_effect(settings.effect, program.unwrap_or(0));
        let effect = effect.filter(|_| source == Source::Effect).map(|effect| effect.id);
        let bend_range_semitones = settings.bend_range_semitones;
        PartStatus { source, program, effect, bend_range_semitones, ..PartStatus::default() }
    }

    /// With the set that holds it. `None` for a kit, or for a part that has nothing to play.
    pub(crate) fn item_on(&self, part: usize) -> Option<(Item, &Patch)> {
        let PartStatus { source, program, effect, .. } = self.playing(part);
        let set = if source == Source::Wave {
            self.patch.set_of_waves(part)
        } else {
            self.patch.set_of_part(part)
        };
        let patch = self.patch.set(set);
        let thing = match source {
            Source::Program => {
                Thing::program(self.sound.of_part(part).group()?.id, program?, self.has_drums(part))
            }
            Source::Kit => return None,
            Source::Effect => Thing::Named(Nameable::Effect(effect?)),
            Source::Wave => Thing::Wave(program.filter(|&it| usize::from(it) < patch.waves.len())?),
        };
        Some((Item { origin: Origin::Project(set), thing }, patch))
    }

    /// The IDs of the effects on a part's keys, from the lowest up. Empty if it plays no kit.
    pub(crate) fn kit_on(&self, part: usize) -> Vec<u16> {
        let PartStatus { source, program, .. } = self.playing(part);
        match source {
            Source::Kit => self.sound.of_part(part).kit_keys(part, program.unwrap_or(0)),
            _ => Vec::new(),
        }
    }

    pub(crate) fn name_on(&self, part: usize) -> Option<String> {
        let name = self.item_on(part).map(|(item, patch)| item.thing.numbered_name(patch));
        name.or_else(|| kit_name(&self.kit_on(part)))
    }

    /// The keys on which a part sounds, after its range and its transposition.
    pub(crate) fn key_ranges(&self, part: usize) -> Vec<RangeInclusive<u8>> {
        let own = match self.item_on(part) {
            Some((item, patch)) => item::key_ranges(item.thing, patch),
            None => KIT_KEYS.take(self.kit_on(part).len()).map(|key| key..=key).collect(),
        };
        let controls = &self.all.controls.parts[part];
        // A range that reaches an end of the keyboard goes on past it.
        let moved = |key: u8, end: u8| {
            i32::from(key) - if key == end { 0 } else { controls.transpose_semitones.into() }
        };
        let played = |keys: RangeInclusive<u8>| {
            let low = moved(*keys.start(), 0).max(controls.low_key.into());
            let high = moved(*keys.end(), 127).min(controls.high_key.into());
            (low <= high).then_some(low as u8..=high as u8)
        };
        own.into_iter().filter_map(played).collect()
    }

    /// What the program menu of a part offers.
    pub(crate) fn choices(&self, part: usize) -> Vec<(Choice, String)> {
        let present = Choice { program: None, effect: None, ..Choice::of(&self.all, part) };
        let numbered = |(program, name)| (Choice { program: Some(program), ..present }, name);
        let sound = self.sound.of_part(part);
        match self.expected(part).source {
            Source::Program => {
                let group = sound.group().map_or(0, |group| group.id);
                let name = |it| {
                    Thing::program(group, it, present.has_drums)
                        .numbered_name(self.patch.of_part(part))
                };
                let programs =
                    sound.programs(present.has_drums).into_iter().flat_map(|it| it.keys());
                let by_setup =
                    sound.setup().map(|_| (present, "As the MIDI setup says".to_owned()));
                by_setup.into_iter().chain(programs.map(|&it| numbered((it, name(it))))).collect()
            }
            Source::Kit => {
                let kit = sound.kit(part);
                let pages = kit.chunks(KIT_KEYS.len()).filter_map(kit_name);
                (0..128).zip(pages).map(numbered).collect()
            }
            Source::Effect => {
                let choice =
                    |id| (Choice { effect: Some(id), ..present }, self.effect_name(part, id));
                sound.effects().iter().map(|effect| choice(effect.id)).collect()
            }
            Source::Wave => {
                let set = self.patch.set(self.patch.set_of_waves(part));
                let programs = (0..128).take(set.waves.len());
                programs.map(|it| numbered((it, Thing::Wave(it).numbered_name(set)))).collect()
            }
        }
    }

    /// With its number, and a word if it makes no sound.
    pub(crate) fn effect_name(&self, part: usize, id: u16) -> String {
        let patch = self.patch.of_part(part);
        let name = Thing::Named(Nameable::Effect(id)).numbered_name(patch);
        match patch.banks().effect(id) {
            None => format!("{name} (not loaded)"),
            Some(_) if patch.is_silent(id) => format!("{name} (silent)"),
            Some(_) => name,
        }
    }
}

fn kit_name(page: &[u16]) -> Option<String> {
    match page {
        [] => None,
        [only] => Some(format!("Effect {only}")),
        [first, .., last] => Some(format!("Effects {first}–{last}")),
    }
}
