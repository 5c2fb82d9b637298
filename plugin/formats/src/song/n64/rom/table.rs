//! What may be the table of a bank of songs in a ROM.

use std::ops::Range;

use crate::Result;
use crate::budget::Budget;
use crate::reader::word_at;

const MOST_MEMBERS: usize = 1024;
const WIDEST_GAP: usize = 16;
const HEADER_SIZE: usize = 4;
const ENTRY_SIZE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TableKind {
    Sdk,
    Rare,
}

pub(super) struct Table<'a> {
    rom: &'a [u8],
    pub(super) start: usize,
    pub(super) kind: TableKind,
    count: usize,
}

/// The places that have a count, and whose first member follows the table.
pub(super) fn candidates(rom: &[u8]) -> impl Iterator<Item = Table<'_>> {
    let sdk = memchr::memmem::find_iter(rom, b"S1").map(|start| (start, TableKind::Sdk));
    // Rare's has no signature, only a count and then two zeros.
    let pairs = rom.as_chunks::<2>().0;
    let has_zeros = |&pair: &usize| pairs[pair] == [0, 0] && pairs[pair - 1] != [0, 0];
    let rare = (1..pairs.len()).filter(has_zeros).map(|pair| (2 * pair - 2, TableKind::Rare));
    sdk.chain(rare).filter_map(|(start, kind)| Table::at(rom, start, kind))
}

impl<'a> Table<'a> {
    fn at(rom: &'a [u8], start: usize, kind: TableKind) -> Option<Self> {
        let header = word_at(rom, start)?;
        let count = if kind == TableKind::Sdk { header & 0xFFFF } else { header >> 16 };
        let table = Self { rom, start, kind, count };
        let gap = word_at(rom, start + HEADER_SIZE)?.checked_sub(table.size())?;
        ((1..=MOST_MEMBERS).contains(&count) && gap <= WIDEST_GAP).then_some(table)
    }

    /// Their places in the ROM, if all lie inside it and after the table.
    pub(super) fn members(&self, budget: &mut Budget<'_>) -> Result<Option<Vec<Range<usize>>>> {
        let members = Vec::from_iter((0..self.count).map_while(|index| self.member(index)));
        budget.spend(members.len())?;
        Ok((members.len() == self.count).then_some(members))
    }

    fn member(&self, index: usize) -> Option<Range<usize>> {
        let entry = self.start + HEADER_SIZE + index * ENTRY_SIZE;
        let offset = word_at(self.rom, entry).filter(|&offset| offset >= self.size())?;
        let sizes = word_at(self.rom, entry + 4)?;
        let size = if self.kind == TableKind::Sdk { sizes } else { sizes & 0xFFFF };
        let start = self.start.checked_add(offset)?;
        Some(start..start.checked_add(size).filter(|&end| end <= self.rom.len())?)
    }

    fn size(&self) -> usize {
        HEADER_SIZE + self.count * ENTRY_SIZE
    }
}
