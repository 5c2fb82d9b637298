//! What each part plays, and playing it from the window.

use std::ops::RangeInclusive;

use bankshot_engine::{KIT_KEYS, MidiEvent, NoteMatch, PartStatus, Source};
use bankshot_formats::midi::MIDDLE_C;
use bankshot_library::patch::Nameable;

use super::host::Choice;
use super::item::{self, Thing};
use super::{Model, zones};

/// The keys that the window holds down, one bit each.
#[derive(Default)]
pub(super) struct Keys {
    part: usize,
    down: u128,
    /// Whether middle C is held, so that a wave can be heard while it is drawn.
    is_holding: bool,
    latest: Option<u8>,
}

impl Model {
    /// What a part really plays. Only the audio thread knows of program changes.
    pub(crate) fn playing(&self, part: usize) -> PartStatus {
        self.reading.status.map_or_else(|| self.expected(part), |status| status.parts[part])
    }

    /// What the parameters and the setup make a part play.
    pub(crate) fn expected(&self, part: usize) -> PartStatus {
        let settings = &self.settings.parts[part];
        let pages = self.sound.pages(part);
        let source = match settings.source {
            Source::Program if pages.is_none() => Source::Kit,
            source => source,
        };
        let program = match pages.filter(|_| source == Source::Program) {
            Some(pages) => {
                let from_setup = self.sound.setup().map(|setup| setup.channels[part].program);
                let wanted = [settings.program, from_setup.or(pages.keys().next().copied())];
                wanted.into_iter().flatten().find(|program| pages.contains_key(program))
            }
            None => settings.program.or(Some(0)),
        };
        let effect = self.sound.keyboard_effect(settings.effect, program.unwrap_or(0));
        let effect = effect.filter(|_| source == Source::Effect).map(|effect| effect.id);
        let bend_range_semitones = settings.bend_range_semitones;
        PartStatus { source, program, effect, bend_range_semitones, ..PartStatus::default() }
    }

    /// `None` for a kit, or for a part that has nothing to play.
    pub(crate) fn thing_on(&self, part: usize) -> Option<Thing> {
        let PartStatus { source, program, effect, .. } = self.playing(part);
        match source {
            Source::Program => Some(Thing::program(self.sound.group()?.id, program?, part)),
            Source::Kit => None,
            Source::Effect => Some(Thing::Named(Nameable::Effect(effect?))),
            Source::Wave => {
                program.filter(|&it| usize::from(it) < self.patch.waves.len()).map(Thing::Wave)
            }
        }
    }

    /// The IDs of the effects on a part's keys, from the lowest up. Empty if it plays no kit.
    pub(crate) fn kit_on(&self, part: usize) -> Vec<u16> {
        let PartStatus { source, program, .. } = self.playing(part);
        match source {
            Source::Kit => self.sound.kit_keys(part, program.unwrap_or(0)),
            _ => Vec::new(),
        }
    }

    pub(crate) fn name_on(&self, part: usize) -> Option<String> {
        let thing = self.thing_on(part).map(|thing| thing.numbered_name(&self.patch));
        thing.or_else(|| kit_name(&self.kit_on(part)))
    }

    pub(crate) fn key_ranges(&self, part: usize) -> Vec<RangeInclusive<u8>> {
        let banks = self.patch.banks();
        match (self.playing(part).source, self.thing_on(part)) {
            (Source::Program, Some(thing)) => {
                let zones = item::page(thing, banks).map(|it| zones::of(banks.pool(), it.object));
                zones::key_ranges(&zones.unwrap_or_default())
            }
            (_, Some(_)) => vec![0..=127],
            (_, None) => KIT_KEYS.take(self.kit_on(part).len()).map(|key| key..=key).collect(),
        }
    }

    /// What the program menu of a part offers.
    pub(crate) fn choices(&self, part: usize) -> Vec<(Choice, String)> {
        let present =
            Choice { program: None, effect: None, ..Choice::of(&self.settings.parts[part]) };
        let numbered = |(program, name)| (Choice { program: Some(program), ..present }, name);
        let name = |thing: Thing| thing.numbered_name(&self.patch);
        match self.expected(part).source {
            Source::Program => {
                let group = self.sound.group().map_or(0, |group| group.id);
                let programs = self.sound.pages(part).into_iter().flat_map(|pages| pages.keys());
                let programs =
                    programs.map(|&it| numbered((it, name(Thing::program(group, it, part)))));
                [(present, "As the MIDI setup says".to_owned())]
                    .into_iter()
                    .chain(programs)
                    .collect()
            }
            Source::Kit => {
                let kit = self.sound.kit(part);
                let pages = kit.chunks(KIT_KEYS.len()).filter_map(kit_name);
                (0..128).zip(pages).map(numbered).collect()
            }
            Source::Effect => {
                let effects = self.sound.effects().iter().map(|effect| effect.id);
                let choice = |id| (Choice { effect: Some(id), ..present }, self.effect_name(id));
                effects.map(choice).collect()
            }
            Source::Wave => {
                let programs = (0..128).take(self.patch.waves.len());
                programs.map(|it| numbered((it, name(Thing::Wave(it))))).collect()
            }
        }
    }

    /// With its number, and a word if it makes no sound.
    pub(crate) fn effect_name(&self, id: u16) -> String {
        let name = Thing::Named(Nameable::Effect(id)).numbered_name(&self.patch);
        match self.patch.banks().effect(id) {
            None => format!("{name} (not loaded)"),
            Some(_) if self.patch.is_silent(id) => format!("{name} (silent)"),
            Some(_) => name,
        }
    }

    /// Makes these the keys that are down on the selected part.
    pub(crate) fn press_keys(&mut self, mut down: u128, velocity: u8) {
        if self.keys.part != self.part {
            self.release_keys();
            self.keys.part = self.part;
        }
        down |= u128::from(self.keys.is_holding) << MIDDLE_C;
        self.move_keys(down, velocity);
    }

    pub(super) fn release_keys(&mut self) {
        self.keys.is_holding = false;
        self.move_keys(0, 0);
    }

    /// New keys go down before old ones come up, so that a glide over them is legato.
    fn move_keys(&mut self, down: u128, velocity: u8) {
        let before = std::mem::replace(&mut self.keys.down, down);
        let channel = self.keys.part as u8;
        let keys = |set: u128| (0..128).filter(move |key| set >> key & 1 != 0);
        for key in keys(down & !before) {
            self.keys.latest = Some(key);
            self.shared.send(MidiEvent::NoteOn { channel, key, velocity, id: None });
        }
        for key in keys(before & !down) {
            let note = NoteMatch { channel: Some(channel), key: Some(key), id: None };
            self.shared.send(MidiEvent::NoteOff(note));
        }
    }

    /// The key that was last played in the window.
    pub(crate) fn latest_key(&self) -> u8 {
        self.keys.latest.unwrap_or(MIDDLE_C)
    }

    pub(crate) fn is_holding_note(&self) -> bool {
        self.keys.is_holding
    }

    pub(crate) fn hold_note(&mut self, is_holding: bool) {
        self.keys.is_holding = is_holding;
    }

    pub(crate) fn panic(&mut self) {
        self.release_keys();
        self.stop_preview();
        self.shared.send(MidiEvent::Panic);
    }
}

fn kit_name(page: &[u16]) -> Option<String> {
    Some(format!("Effects {}–{}", page.first()?, page.last()?))
}
