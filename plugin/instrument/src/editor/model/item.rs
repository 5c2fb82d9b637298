//! The things that the browser lists, and what they are called.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use bankshot_engine::Banks;
use bankshot_formats::bank::{Group, Page};
use bankshot_formats::n64::Instrument;
use bankshot_library::patch::{Nameable, Patch};

use super::zones;
use crate::names::drum_name;

/// A set of the project, the built-in sounds, or a place in the open catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Project(usize),
    BuiltIn,
    Bank(usize),
    Song(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Thing {
    Bank,
    Song,
    /// All the waves of a song.
    Waves,
    Wave(u8),
    Named(Nameable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub(crate) origin: Origin,
    pub(crate) thing: Thing,
}

impl Thing {
    pub(crate) fn program(group: u16, program: u8, is_drums: bool) -> Self {
        Self::Named(Nameable::program_or_drums(group, program, is_drums))
    }

    /// As far as that can be told without its banks.
    pub(crate) fn may_be_for_a_part(self) -> bool {
        !matches!(self, Self::Bank | Self::Song | Self::Named(Nameable::Setup { .. }))
    }

    /// Whether it is something for one part, and not for the whole rack.
    pub(crate) fn is_for_a_part(self, banks: &Banks) -> bool {
        match self {
            Self::Named(Nameable::Group(id)) => !is_song_group(banks, id),
            _ => self.may_be_for_a_part(),
        }
    }

    /// Its kind and number, such as "Program 12".
    pub(crate) fn plain_name(self, banks: &Banks) -> String {
        self.plain_name_if(self.is_song_group(banks))
    }

    /// As [`Self::plain_name`], for a thing whose bank has not been read.
    pub(crate) fn plain_name_if(self, is_song_group: bool) -> String {
        let (kind, number) = self.kind_and_number_if(is_song_group);
        number.map_or(kind.to_owned(), |number| format!("{kind} {number}"))
    }

    fn is_song_group(self, banks: &Banks) -> bool {
        matches!(self, Self::Named(Nameable::Group(id)) if is_song_group(banks, id))
    }

    pub(crate) fn kind_and_number(self, banks: &Banks) -> (&'static str, Option<u16>) {
        self.kind_and_number_if(self.is_song_group(banks))
    }

    pub(crate) fn kind_and_number_if(self, is_song_group: bool) -> (&'static str, Option<u16>) {
        match self {
            Self::Bank => ("Bank", None),
            Self::Song => ("Song", None),
            Self::Waves => ("SCC waves", None),
            Self::Wave(program) => ("Wave", Some(program.into())),
            Self::Named(Nameable::Group(id)) if is_song_group => ("Song group", Some(id)),
            Self::Named(Nameable::Group(id)) => ("Effect group", Some(id)),
            Self::Named(Nameable::Setup { setup, .. }) => ("Setup", Some(setup)),
            Self::Named(Nameable::Program { program, .. }) => ("Program", Some(program.into())),
            Self::Named(Nameable::DrumProgram { program, .. }) => ("Drums", Some(program.into())),
            Self::Named(Nameable::Effect(id)) => ("Effect", Some(id)),
        }
    }

    pub(crate) fn given_name(self, patch: &Patch) -> Option<&str> {
        match self {
            Self::Named(nameable) => patch.name(nameable),
            Self::Wave(program) => Some(patch.waves.get(usize::from(program))?.name.trim()),
            _ => None,
        }
        .filter(|name| !name.is_empty())
    }

    pub(crate) fn name(self, patch: &Patch) -> String {
        self.given_name(patch).map_or_else(|| self.plain_name(patch.banks()), str::to_owned)
    }

    /// With its number, whether or not it has a name.
    pub(crate) fn numbered_name(self, patch: &Patch) -> String {
        match self.given_name(patch).zip(self.kind_and_number(patch.banks()).1) {
            Some((name, number)) => format!("{name} #{number}"),
            None => self.name(patch),
        }
    }
}

pub(crate) fn group(banks: &Banks, id: u16) -> Option<&Group> {
    banks.groups().find(|group| group.id == id)
}

pub(crate) fn is_song_group(banks: &Banks, id: u16) -> bool {
    group(banks, id).and_then(Group::song).is_some()
}

/// The instrument behind a program or an effect.
pub(crate) fn page(thing: Thing, banks: &Banks) -> Option<Page> {
    let song = |id| group(banks, id)?.song();
    match thing {
        Thing::Named(Nameable::Program { group, program }) => song(group)?.pages.get(&program),
        Thing::Named(Nameable::DrumProgram { group, program }) => {
            song(group)?.drum_pages.get(&program)
        }
        Thing::Named(Nameable::Effect(id)) => banks.effect(id).map(|effect| &effect.page),
        _ => None,
    }
    .copied()
}

pub(crate) fn n64_instrument(thing: Thing, patch: &Patch) -> Option<&Instrument> {
    let bank = patch.n64_outline()?;
    match thing {
        Thing::Named(Nameable::Program { program, .. }) => bank.program(program.into()),
        Thing::Named(Nameable::DrumProgram { .. }) => bank.percussion.as_deref(),
        _ => None,
    }
}

/// The keys on which a thing sounds, cut wherever it changes its sample.
pub(crate) fn key_ranges(thing: Thing, patch: &Patch) -> Vec<RangeInclusive<u8>> {
    if let Some(instrument) = n64_instrument(thing, patch) {
        return zones::n64_key_ranges(instrument);
    }
    let page =
        page(thing, patch.banks()).filter(|_| !matches!(thing, Thing::Named(Nameable::Effect(_))));
    page.map_or(vec![0..=127], |page| {
        zones::key_ranges(&zones::of(patch.banks().pool(), page.object))
    })
}

/// The programs, drum programs, setups and effects of a group.
pub(crate) fn contents(group: &Group) -> [Vec<Thing>; 4] {
    let programs = |pages: Option<&BTreeMap<u8, Page>>, is_drums| {
        let numbers = pages.into_iter().flat_map(BTreeMap::keys);
        numbers.map(|&program| Thing::program(group.id, program, is_drums)).collect()
    };
    let setups = group.song().into_iter().flat_map(|song| &song.setups);
    [
        programs(group.song().map(|song| &song.pages), false),
        programs(group.song().map(|song| &song.drum_pages), true),
        setups.map(|it| Thing::Named(Nameable::Setup { group: group.id, setup: it.id })).collect(),
        group.effects().iter().map(|effect| Thing::Named(Nameable::Effect(effect.id))).collect(),
    ]
}

/// The thing itself, unless it only holds others. A bank is its `groups`.
pub(crate) fn first_sound(thing: Thing, groups: &[Group], patch: &Patch) -> Option<Thing> {
    let is_audible = |thing: &Thing| !matches!(*thing, Thing::Named(Nameable::Effect(id)) if patch.is_silent(id));
    let first = |group: &Group| contents(group).into_iter().flatten().find(is_audible);
    match thing {
        Thing::Bank => groups.iter().find_map(first),
        Thing::Named(Nameable::Group(id)) => first(group(patch.banks(), id)?),
        Thing::Waves => Some(Thing::Wave(0)),
        _ => Some(thing),
    }
}

pub(crate) fn drum_name_in(thing: Thing, patch: &Patch, key: u8) -> Option<&'static str> {
    let Thing::Named(Nameable::DrumProgram { program, .. }) = thing else { return None };
    drum_name(patch, program, key)
}
