//! What banks can play, known without decoding a sample.

use std::collections::BTreeMap;

use super::project::{self, ProjectLayout};
use super::sample::ENTRY_SIZE;
use super::{Chunks, Damage, Group, Pool, Variant, pool};
use crate::Result;
use crate::reader::{Reader, half_at};

/// What has to be known of a sample to tell whether a note is heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleOutline {
    pub root_key: u8,
    /// The game supplies its audio while it runs.
    pub is_streamed: bool,
}

/// Loaded banks, as far as a note can be followed through them.
pub trait Instruments {
    fn pool(&self) -> &Pool;
    fn sample_outline(&self, id: u16) -> Option<SampleOutline>;
}

/// The pools and sample directories of one or more banks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pool: Pool,
    samples: BTreeMap<u16, SampleOutline>,
}

impl Outline {
    pub(crate) fn read(chunks: &Chunks<'_>) -> Result<Self> {
        let rows = chunks.directory.rest().as_chunks::<ENTRY_SIZE>().0.iter();
        let samples = rows.map_while(|row| {
            let id = half_at(row, 0).filter(|&id| id != 0xFFFF)?;
            Some((id, SampleOutline { root_key: row[0xC], is_streamed: row[0x10] > 3 }))
        });
        let pool = pool::read(chunks.pool, &mut Damage::default())?;
        Ok(Self { pool, samples: samples.collect() })
    }

    /// The first definition of an ID wins.
    pub(crate) fn add(&mut self, later: Self) {
        self.pool.add_missing(later.pool);
        for (id, sample) in later.samples {
            self.samples.entry(id).or_insert(sample);
        }
    }
}

impl Instruments for Outline {
    fn pool(&self) -> &Pool {
        &self.pool
    }

    fn sample_outline(&self, id: u16) -> Option<SampleOutline> {
        self.samples.get(&id).copied()
    }
}

/// The groups of a project chunk. Damage is left for loading to report.
pub(crate) fn read_groups(project: &[u8], variant: Option<Variant>) -> Result<Vec<Group>> {
    let damage = &mut Damage::default();
    match variant {
        Some(variant) => variant.groups(project, damage),
        None => project::read(Reader::new(project, "the project"), ProjectLayout::GameCube, damage),
    }
}
