//! Finding the control files of a ROM.

use std::ops::Range;

use memchr::memmem;

use super::packed::{self, Unpacker};
use crate::Result;
use crate::budget::Budget;
use crate::limits::{BANKS, ROM_BANK_ENTRIES, ROM_BANKS};
use crate::n64::control::{ControlFile, SIGNATURE};
use crate::n64::playback::RATES_HZ;
use crate::reader::{half_at, word_at};

const LARGEST_FILE: usize = 4 << 20;
/// What an attempt costs even if it fails at once, and what an unpacked stretch of one step holds.
const STEPS_PER_ATTEMPT: usize = 4;
const UNPACKED_BYTES_PER_STEP: usize = 8;

#[derive(Default)]
pub(super) struct Found {
    /// Each with its place in the ROM.
    files: Vec<(Range<usize>, ControlFile)>,
    banks: usize,
    entries: usize,
}

impl Found {
    pub(super) fn in_order(mut self) -> Vec<(Range<usize>, ControlFile)> {
        self.files.sort_by_key(|(place, _)| place.start);
        self.files
    }

    fn recognise(&mut self, bytes: &[u8], budget: &mut Budget<'_>) -> Result<Option<ControlFile>> {
        if !opens_well(bytes) {
            return Ok(None);
        }
        let (file, entries) = ControlFile::recognise(bytes);
        budget.spend(STEPS_PER_ATTEMPT + entries)?;
        if let Some(file) = &file {
            self.banks += file.banks.len();
            self.entries += entries;
            ROM_BANKS.check(self.banks)?;
            ROM_BANK_ENTRIES.check(self.entries)?;
        }
        Ok(file)
    }
}

pub(super) fn plain(rom: &[u8], found: &mut Found, budget: &mut Budget<'_>) -> Result<()> {
    for start in memmem::find_iter(rom, SIGNATURE) {
        let bytes = &rom[start..rom.len().min(start + LARGEST_FILE)];
        if let Some(file) = found.recognise(bytes, budget)? {
            found.files.push((start..start + file.size, file));
        }
    }
    Ok(())
}

pub(super) fn packed(rom: &[u8], found: &mut Found, budget: &mut Budget<'_>) -> Result<()> {
    let mut bytes = Vec::new();
    for start in memmem::find_iter(rom, packed::SIGNATURE) {
        let mut unpacker = Unpacker::new(&rom[start..]);
        bytes.clear();
        unpacker.unpack_to(8, &mut bytes);
        if !has_likely_header(&bytes) {
            continue;
        }
        unpacker.unpack_to(LARGEST_FILE, &mut bytes);
        budget.spend(bytes.len() / UNPACKED_BYTES_PER_STEP)?;
        if let Some(file) = found.recognise(&bytes, budget)? {
            found.files.push((start..start + unpacker.bytes_read(), file));
        }
    }
    Ok(())
}

fn has_likely_header(bytes: &[u8]) -> bool {
    half_at(bytes, 2).is_some_and(|count| (1..=BANKS.most).contains(&count.into()))
        && word_at(bytes, 4).is_some_and(|bank| bank < LARGEST_FILE)
}

/// A test that turns down nearly every false signature, at almost no cost.
fn opens_well(bytes: &[u8]) -> bool {
    let has_rate = |bank: usize| {
        word_at(bytes, bank + 4).is_some_and(|rate_hz| RATES_HZ.contains(&(rate_hz as u32)))
    };
    has_likely_header(bytes) && word_at(bytes, 4).is_some_and(|bank| bank == 0 || has_rate(bank))
}
