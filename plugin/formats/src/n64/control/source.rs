//! The bytes of a control file while it is read: what that has cost, and what was amiss.

use std::collections::BTreeSet;

use crate::limits::BANK_ENTRIES;
use crate::reader::Reader;
use crate::{Error, Result};

/// No record can lie in the file's header.
const FIRST_RECORD: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strictness {
    /// For a file of the user's.
    Lenient,
    /// For a place in a ROM, where anything unusual means that it is something else.
    Strict,
}

pub(super) struct Source<'a> {
    file: Reader<'a>,
    strictness: Strictness,
    entries: usize,
    end: usize,
    repairs: BTreeSet<&'static str>,
}

impl<'a> Source<'a> {
    pub(super) fn new(bytes: &'a [u8], strictness: Strictness) -> Self {
        let file = Reader::new(bytes, "the control file");
        Self { file, strictness, entries: 0, end: 0, repairs: BTreeSet::new() }
    }

    pub(super) fn header(&self) -> Reader<'a> {
        self.file
    }

    /// The `size` bytes of a record. `name` is as an error should call it: "an envelope".
    pub(super) fn record(
        &mut self,
        offset: usize,
        size: usize,
        name: &'static str,
    ) -> Result<Reader<'a>> {
        if offset < FIRST_RECORD {
            return Err(Error::malformed(format!("{name} is said to lie in the header"), offset));
        }
        self.expect(offset.is_multiple_of(2), "a record lies at an odd offset", offset)?;
        let record = self.file.at(offset).part(size, name)?;
        self.end = self.end.max(offset + size);
        self.count_entries(1)?;
        Ok(record)
    }

    /// The offsets that follow a record's fields.
    pub(super) fn offsets(
        &mut self,
        start: usize,
        count: i16,
        name: &'static str,
    ) -> Result<impl Iterator<Item = usize> + use<'a>> {
        let count = usize::try_from(count)
            .map_err(|_| Error::malformed(format!("{name} has {count} entries"), start))?;
        let list = self.file.at(start).part(4 * count, name)?;
        self.end = self.end.max(start + 4 * count);
        Ok(list.rest().as_chunks().0.iter().map(|&word| u32::from_be_bytes(word) as usize))
    }

    /// Lists can overlap, so the file's size is no bound on their entries.
    pub(super) fn count_entries(&mut self, count: usize) -> Result<()> {
        self.entries += count;
        BANK_ENTRIES.check(self.entries)
    }

    /// For what every real file keeps to, but a reader can do without.
    pub(super) fn expect(&mut self, holds: bool, flaw: &'static str, offset: usize) -> Result<()> {
        if !holds && self.is_strict() {
            return Err(Error::malformed(flaw, offset));
        }
        self.repair_unless(holds, flaw);
        Ok(())
    }

    pub(super) fn expect_no_flags(&mut self, flags: u8, offset: usize) -> Result<()> {
        self.expect(flags == 0, "flags that only the console should set were ignored", offset)
    }

    pub(super) fn repair_unless(&mut self, holds: bool, repair: &'static str) {
        if !holds {
            self.repairs.insert(repair);
        }
    }

    pub(super) fn level(&mut self, level: u8) -> u8 {
        self.repair_unless(level <= 127, "a volume, level, pan or depth above 127 became 127");
        level.min(127)
    }

    pub(super) fn is_strict(&self) -> bool {
        self.strictness == Strictness::Strict
    }

    pub(super) fn entries(&self) -> usize {
        self.entries
    }

    pub(super) fn end(&self) -> usize {
        self.end
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        self.repairs.iter().map(|&repair| repair.to_owned()).collect()
    }
}
