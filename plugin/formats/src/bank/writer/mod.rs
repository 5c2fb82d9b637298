//! Makes banks: for the built-in sounds, the benchmark and tests.
//!
//! ```
//! use bankshot_formats::bank::writer::{BankWriter, Recording};
//! use bankshot_formats::bank::{Bank, Command, SongGroup};
//!
//! let mut bank = BankWriter::new("Example");
//! let square = bank.add_sample(Recording::new([[8000; 61], [-8000; 61]].concat()).looped_from(0));
//! let lead = bank.add_macro(Command::held_note(square));
//! bank.add_song_group(SongGroup::with_programs([lead]));
//! assert_eq!(Bank::from_agsc(&bank.to_agsc()).unwrap().samples[0].pcm().len(), 122);
//! ```

mod commands;
mod encoder;
mod objects;
mod pool;
mod project;
mod samples;
mod synthetic;

use std::collections::BTreeMap;

pub use samples::Recording;
pub use synthetic::real_size_bank;

use super::{
    Chunks, Command, Effect, Group, GroupContent, KeymapEntry, LayerEntry, ObjectId, Pool, Runtime,
    SongGroup, Table,
};

const FIRST_KEYMAP: u16 = 0x4000;
const FIRST_LAYER: u16 = 0x8000;
/// Ends a list of pool records, groups or samples.
const END_MARK: [u8; 4] = [0xFF; 4];

/// A bank in the making. Each `add_` method takes the ID after the highest of its kind, starting
/// from 0. To choose an ID, insert into the fields.
#[derive(Clone, Debug, Default)]
pub struct BankWriter {
    pub name: String,
    pub runtime: Runtime,
    pub pool: Pool,
    pub groups: Vec<Group>,
    pub samples: BTreeMap<u16, Recording>,
}

impl BankWriter {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn add_sample(&mut self, recording: Recording) -> u16 {
        append(&mut self.samples, 0, recording)
    }

    pub fn add_table(&mut self, table: Table) -> u16 {
        append(&mut self.pool.tables, 0, table)
    }

    pub fn add_macro(&mut self, commands: impl IntoIterator<Item = Command>) -> ObjectId {
        ObjectId(append(&mut self.pool.macros, 0, commands.into_iter().collect()))
    }

    /// Keys that are not named stay silent.
    pub fn add_keymap(&mut self, keys: impl IntoIterator<Item = (u8, KeymapEntry)>) -> ObjectId {
        let keys: BTreeMap<u8, KeymapEntry> = keys.into_iter().collect();
        let silent = KeymapEntry::new(ObjectId(0xFFFF));
        let entries = (0..128).map(|key| keys.get(&key).copied().unwrap_or(silent)).collect();
        ObjectId(append(&mut self.pool.keymaps, FIRST_KEYMAP, entries))
    }

    pub fn add_layer(&mut self, entries: impl IntoIterator<Item = LayerEntry>) -> ObjectId {
        ObjectId(append(&mut self.pool.layers, FIRST_LAYER, entries.into_iter().collect()))
    }

    pub fn add_song_group(&mut self, song: SongGroup) -> u16 {
        self.add_group(GroupContent::Song(song))
    }

    /// The console expects the effects in rising order of ID.
    pub fn add_effect_group(&mut self, effects: impl IntoIterator<Item = Effect>) -> u16 {
        self.add_group(GroupContent::Effects(effects.into_iter().collect()))
    }

    fn add_group(&mut self, content: GroupContent) -> u16 {
        let id = self.groups.iter().map(|group| group.id + 1).max().unwrap_or(0);
        self.groups.push(Group { id, content });
        id
    }

    /// The contents of a raw set's files: pool, project, sample directory and sample data.
    pub fn to_raw_set(&self) -> [Vec<u8>; 4] {
        let (directory, data) = samples::write(&self.samples);
        let [pool, project] = self.to_pool_and_project(self.samples.keys());
        [pool, project, directory, data]
    }

    pub(super) fn to_pool_and_project<'a>(
        &self,
        sample_ids: impl IntoIterator<Item = &'a u16>,
    ) -> [Vec<u8>; 2] {
        [pool::write(&self.pool), project::write(self, sample_ids)]
    }

    /// The bank as an AGSC file, in the container of its runtime.
    pub fn to_agsc(&self) -> Vec<u8> {
        let files = self.to_raw_set();
        let chunks = Chunks::from_raw_set(&self.name, files.each_ref().map(Vec::as_slice));
        chunks.for_runtime(self.runtime).to_agsc()
    }
}

fn append<T>(objects: &mut BTreeMap<u16, T>, first_id: u16, object: T) -> u16 {
    let id = objects.last_key_value().map_or(first_id, |(last, _)| last + 1);
    objects.insert(id, object);
    id
}

/// An offset, size or count as the file stores it.
fn size_field(size: usize) -> [u8; 4] {
    (size as u32).to_be_bytes()
}

/// Fills in the offset at `field` with the position of whatever is appended next.
fn point_at_end(chunk: &mut [u8], field: usize) {
    let end = size_field(chunk.len());
    chunk[field..field + end.len()].copy_from_slice(&end);
}
