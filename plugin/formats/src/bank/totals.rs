//! What banks that are loaded together add up to.

use super::{Bank, Group, Sample};
use crate::Result;
use crate::limits::{BANK_ENTRIES, BANKS, DECODED_SAMPLES, DECOMPRESSED_SIZE, GROUPS};

/// Each bank is within the limits on its own, so only their sums bound memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    banks: usize,
    bytes: usize,
    samples: usize,
    groups: usize,
    entries: usize,
}

impl Totals {
    /// Counts a bank whose file has `size` bytes, and fails if it makes the set too large.
    pub fn add(&mut self, bank: &Bank, size: usize) -> Result<()> {
        self.banks += 1;
        self.bytes += size;
        self.samples += bank.samples.iter().map(Sample::stored_length).sum::<usize>();
        self.groups += bank.groups.len();
        self.entries += entries(bank);
        self.check()
    }

    /// Counts decoded samples that lie outside the banks, as an N64 bank's do.
    pub fn add_samples(&mut self, count: usize) -> Result<()> {
        self.samples += count;
        self.check()
    }

    /// Counts another set, and fails if the two are too large together.
    pub fn join(&mut self, other: Self) -> Result<()> {
        self.banks += other.banks;
        self.bytes += other.bytes;
        self.samples += other.samples;
        self.groups += other.groups;
        self.entries += other.entries;
        self.check()
    }

    fn check(&self) -> Result<()> {
        BANKS.check(self.banks)?;
        DECODED_SAMPLES.check(self.samples)?;
        DECOMPRESSED_SIZE.check(self.bytes)?;
        GROUPS.check(self.groups)?;
        BANK_ENTRIES.check(self.entries)
    }
}

fn entries(Bank { pool, groups, samples, .. }: &Bank) -> usize {
    let objects = pool.macros.len() + pool.tables.len() + pool.keymaps.len() + pool.layers.len();
    objects + samples.len() + groups.iter().map(Group::entries).sum::<usize>()
}
