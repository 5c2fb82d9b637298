//! The project chunk: song groups with their pages and MIDI setups, and effect groups.

use std::collections::BTreeMap;

use super::{Damage, ObjectId};
use crate::reader::Reader;
use crate::{Error, Result, limits};

const END_OF_GROUPS: usize = 0xFFFF_FFFF;
const END_OF_PAGES: u8 = 0xFF;
const END_OF_SETUPS: u16 = 0xFFFF;
/// Where a group's header gives the offsets of its pages or effects, drum pages and setups.
const TABLE_OFFSETS: usize = 0x1C;

/// How a project's tables are laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ProjectLayout {
    GameCube,
    /// Pages end at object 0xFFFF. Effects are wider, and have their priority first.
    LaterN64,
    /// As that, but offsets count from their group, and pages and setups are wider too.
    Early,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub id: u16,
    pub content: GroupContent,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GroupContent {
    Song(SongGroup),
    Effects(Vec<Effect>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SongGroup {
    /// By program number.
    pub pages: BTreeMap<u8, Page>,
    /// What MIDI channel 10 plays, by program number.
    pub drum_pages: BTreeMap<u8, Page>,
    pub setups: Vec<Setup>,
}

/// The instrument behind a program number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    pub object: ObjectId,
    /// Higher is more important.
    pub priority: u8,
    pub voice_limit: u8,
}

/// A sound effect: an instrument together with the note that plays it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub id: u16,
    pub page: Page,
    pub velocity: u8,
    pub pan: u8,
    pub key: u8,
}

/// How the 16 channels stand when a song starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub id: u16,
    pub channels: [ChannelSetup; 16],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChannelSetup {
    pub program: u8,
    pub volume: u8,
    pub pan: u8,
    pub reverb: u8,
    pub chorus: u8,
}

impl Default for ChannelSetup {
    fn default() -> Self {
        Self { program: 0, volume: 127, pan: 64, reverb: 0, chorus: 0 }
    }
}

impl Group {
    pub fn song(&self) -> Option<&SongGroup> {
        match &self.content {
            GroupContent::Song(song) => Some(song),
            GroupContent::Effects(_) => None,
        }
    }

    /// How many pages, setups and effects it has.
    pub(crate) fn entries(&self) -> usize {
        match self.song() {
            Some(song) => song.pages.len() + song.drum_pages.len() + song.setups.len(),
            None => self.effects().len(),
        }
    }

    /// Empty for a song group.
    pub fn effects(&self) -> &[Effect] {
        match &self.content {
            GroupContent::Song(_) => &[],
            GroupContent::Effects(effects) => effects,
        }
    }
}

/// Fails only if the project is damaged and not one group could be read.
pub(super) fn read(
    chunk: Reader<'_>,
    layout: ProjectLayout,
    damage: &mut Damage,
) -> Result<Vec<Group>> {
    let mut project = Project { chunk, layout, damage, entries: 0 };
    let mut groups = Vec::new();
    let mut start = 0;
    let mut last_error = None;
    while start < chunk.rest().len() {
        let next = chunk.at(start).size().unwrap_or(0);
        if next == END_OF_GROUPS {
            break;
        }
        let next = if layout == ProjectLayout::Early { start.saturating_add(next) } else { next };
        let is_linked = next > start && next <= chunk.rest().len();
        let end = if is_linked { next } else { chunk.rest().len() };
        match project.group(start, end) {
            Ok(group) => groups.push(group),
            Err(error @ Error::OverLimit(_)) => return Err(error),
            Err(error) => project.damage.skip(format_args!("a group"), last_error.insert(error)),
        }
        if !is_linked {
            let error = chunk.at(start).malformed("the link to the next group leads nowhere");
            project.damage.skip(format_args!("any later groups"), &error);
        }
        start = end;
    }
    last_error.filter(|_| groups.is_empty()).map_or(Ok(groups), Err)
}

struct Project<'a, 'd> {
    chunk: Reader<'a>,
    layout: ProjectLayout,
    damage: &'d mut Damage,
    /// Groups may share a table, so the chunk's size does not bound the work.
    entries: usize,
}

impl Project<'_, '_> {
    fn group(&mut self, start: usize, end: usize) -> Result<Group> {
        self.count_entry()?;
        let mut header = self.chunk.at(start + 4);
        let id = header.u16()?;
        let kind = header.u16()?;
        let mut offsets = self.chunk.at(start + TABLE_OFFSETS);
        let origin = if self.layout == ProjectLayout::Early { start + 8 } else { 0 };
        let mut table =
            || offsets.size().map(|it| if it == 0 { 0 } else { it.saturating_add(origin) });
        let content = match kind {
            0 => {
                let mut song = SongGroup::default();
                let pages = table()?;
                let drums = table()?;
                let setups = table()?;
                let read = self.pages(pages, &mut song.pages);
                self.keep_what_was_read(read, "programs", id)?;
                let read = self.pages(drums, &mut song.drum_pages);
                self.keep_what_was_read(read, "drum programs", id)?;
                let read = self.setups(setups, end, &mut song.setups);
                self.keep_what_was_read(read, "setups", id)?;
                GroupContent::Song(song)
            }
            1 => {
                let mut effects = Vec::new();
                let read = self.effects(table()?, &mut effects);
                self.keep_what_was_read(read, "effects", id)?;
                GroupContent::Effects(effects)
            }
            _ => return Err(self.chunk.at(start + 6).malformed(format!("unknown type {kind}"))),
        };
        Ok(Group { id, content })
    }

    fn keep_what_was_read(&mut self, read: Result<()>, table: &str, group: u16) -> Result<()> {
        if let Err(error @ Error::Malformed { .. }) = &read {
            self.damage.skip(format_args!("some {table} of group {group}"), error);
            return Ok(());
        }
        read
    }

    fn count_entry(&mut self) -> Result<()> {
        self.entries += 1;
        limits::BANK_ENTRIES.check(self.entries)
    }

    fn pages(&mut self, offset: usize, pages: &mut BTreeMap<u8, Page>) -> Result<()> {
        let mut table = self.chunk.at(offset);
        let layout = self.layout;
        let is_end = |rest: &[u8]| match layout {
            ProjectLayout::GameCube => rest.get(4) == Some(&END_OF_PAGES),
            ProjectLayout::LaterN64 | ProjectLayout::Early => rest.starts_with(&[0xFF, 0xFF]),
        };
        while offset != 0 && !is_end(table.rest()) {
            self.count_entry()?;
            let object = ObjectId(table.u16()?);
            let [priority, voice_limit] = table.array()?;
            let program = match layout {
                ProjectLayout::Early => table.array::<4>()?[1],
                ProjectLayout::GameCube | ProjectLayout::LaterN64 => table.array::<2>()?[0],
            };
            if program < 128 {
                pages.insert(program, Page { object, priority, voice_limit });
            }
        }
        Ok(())
    }

    fn effects(&mut self, offset: usize, effects: &mut Vec<Effect>) -> Result<()> {
        if offset == 0 {
            return Ok(());
        }
        let mut table = self.chunk.at(offset);
        let count = table.u16()?;
        let _unused = table.u16()?;
        for _ in 0..count {
            self.count_entry()?;
            let id = table.u16()?;
            let object = ObjectId(table.u16()?);
            let [mut voice_limit, mut priority, velocity, pan, key, _fader] = table.array()?;
            if self.layout != ProjectLayout::GameCube {
                std::mem::swap(&mut voice_limit, &mut priority);
                table.take(2)?;
            }
            let page = Page { object, priority, voice_limit };
            effects.push(Effect { id, page, velocity, pan, key });
        }
        Ok(())
    }

    /// Not every writer ends the setups with a mark, so the group's end stops them too.
    fn setups(&mut self, offset: usize, group_end: usize, setups: &mut Vec<Setup>) -> Result<()> {
        let mut table = self.chunk.at(offset);
        if offset > self.chunk.rest().len() {
            return Err(table.malformed("they lie outside the project"));
        }
        let unused = if self.layout == ProjectLayout::Early { 3 } else { 0 };
        while offset != 0 && table.position() + 4 + 16 * (5 + unused) <= group_end {
            self.count_entry()?;
            let id = table.u16()?;
            let _unused = table.u16()?;
            if id == END_OF_SETUPS {
                break;
            }
            let mut channels = [ChannelSetup::default(); 16];
            for channel in &mut channels {
                let [program, volume, pan, reverb, chorus] = table.array()?;
                table.take(unused)?;
                *channel = ChannelSetup { program, volume, pan, reverb, chorus };
            }
            setups.push(Setup { id, channels });
        }
        Ok(())
    }
}
