//! An N64 bank's programs and effects, listed as a MusyX bank lists its own. So whatever browses,
//! names or lays out sounds needs to know only one shape.

use std::hash::{DefaultHasher, Hasher};

use super::instrument::Instrument;
use super::outline::Outline;
use crate::bank::{
    Bank, ChannelSetup, Effect, Group, GroupContent, ObjectId, Page, Pool, Setup, SongGroup, Table,
};
use crate::midi::{DRUM_CHANNEL, MIDDLE_C};

/// The IDs of the group with the programs, and of its one setup.
pub const SONG_GROUP: u16 = 0;
pub const SETUP: u16 = 0;
/// Only an effect bank has it.
pub const EFFECT_GROUP: u16 = 1;
/// It ends the lists of a MusyX pool, so no object has it.
const NO_ID: u16 = 0xFFFF;

impl Outline {
    /// Their pages name no objects. The percussion is drum program 0.
    pub fn groups(&self) -> Vec<Group> {
        let page = |priority: u8| Page { object: ObjectId(NO_ID), priority, voice_limit: u8::MAX };
        let numbered = |number: u8, it: Option<&Instrument>| Some((number, page(it?.priority)));
        let pages = (0..128).filter_map(|program| numbered(program, self.program(program.into())));
        let mut song = SongGroup { pages: pages.collect(), ..SongGroup::default() };
        song.drum_pages.extend(numbered(0, self.percussion.as_deref()));
        let first = song.pages.keys().next().copied().unwrap_or(0);
        let channels = std::array::from_fn(|channel| {
            let has_percussion = channel == DRUM_CHANNEL && self.percussion.is_some();
            ChannelSetup { program: if has_percussion { 0 } else { first }, ..Default::default() }
        });
        song.setups.push(Setup { id: SETUP, channels });
        let mut groups = vec![Group { id: SONG_GROUP, content: GroupContent::Song(song) }];
        if self.is_effect_bank() {
            let effects = (0..NO_ID).zip(self.zones()).map(|(id, zone)| Effect {
                id,
                page: page(0),
                velocity: 127,
                pan: zone.pan,
                key: MIDDLE_C,
            });
            groups.push(Group {
                id: EFFECT_GROUP,
                content: GroupContent::Effects(effects.collect()),
            });
        }
        groups
    }
}

/// It has the groups and no sound. Its pool holds only a hash of `content`.
pub(super) fn directory(outline: &Outline, content: &[u8], warnings: Vec<String>) -> Bank {
    let mut hasher = DefaultHasher::new();
    hasher.write(content);
    let mut bank = Bank { groups: outline.groups(), warnings, ..Bank::default() };
    bank.pool.tables.insert(NO_ID, Table(hasher.finish().to_be_bytes().to_vec()));
    bank
}

/// What tells the directories of two N64 banks apart. `None` for the pool of a MusyX bank.
pub fn fingerprint(pool: &Pool) -> Option<&Table> {
    pool.tables.get(&NO_ID)
}
