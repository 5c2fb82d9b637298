//! An N64 instrument bank that has been found, and reading it from where it lies.

use std::ops::Range;

use super::Problem;
use crate::n64::{Bank, Outline, Playback};
use crate::tree::{ByteOrder, Span};
use crate::{Error, Result, bank};

/// Only its control file has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FoundN64Bank {
    pub name: String,
    /// The control file or the ROM, with its number where that holds several.
    pub place: Span,
    /// Its number among its file's banks, from 0.
    pub number: usize,
    /// Whether the user named its control file or its sample data.
    pub is_given: bool,
    pub outline: Outline,
    /// Its own rate, and the mixer that its ROM seems to have.
    pub playback: Playback,
    /// What was repaired or guessed.
    pub warnings: Vec<String>,
    /// Where its control file begins in a ROM.
    pub rom_position: Option<usize>,
    pub(super) sample_data: Result<SampleData>,
}

#[derive(Clone, Debug)]
pub(super) struct SampleData {
    pub(super) file: Span,
    pub(super) start: usize,
    pub(super) order: ByteOrder,
}

impl FoundN64Bank {
    /// Every file that it is read from.
    pub fn spans(&self) -> Vec<Span> {
        let samples = self.sample_data.iter().map(|data| data.file.clone());
        [self.place.clone()].into_iter().chain(samples).collect()
    }

    /// Why it cannot be played, as far as listing it has shown.
    pub fn damage(&self) -> Option<&Error> {
        self.sample_data.as_ref().err()
    }

    /// Where its sample data begins in its ROM.
    pub fn rom_sample_position(&self) -> Option<usize> {
        self.rom_position.and(self.sample_data.as_ref().ok()).map(|data| data.start)
    }

    /// The bank as a project saves it, and its [directory](Bank::directory).
    pub fn load(&self) -> std::result::Result<(Vec<u8>, bank::Bank), Problem> {
        let data = self.sample_data.as_ref().map_err(|it| Problem::new(&self.place, it.clone()))?;
        let holder = if self.rom_position.is_some() { &self.place } else { &data.file };
        let in_data = |cause| Problem::new(holder, cause);
        let saved =
            Bank::save(&self.outline, self.playback, |it| data.read(it)).map_err(in_data)?;
        let mut directory = Bank::directory(&saved).map_err(in_data)?;
        directory.name.clone_from(&self.name);
        directory.warnings.splice(..0, self.warnings.iter().cloned());
        Ok((saved, directory))
    }
}

impl SampleData {
    fn read(&self, range: Range<usize>) -> Result<Vec<u8>> {
        let size = self.file.stored_size();
        let start = (self.start + range.start) as u64;
        let end = start + range.len() as u64;
        if end > size {
            let cause = format!(
                "the sample data is cut short or belongs to another bank: \
                 it has {size} bytes, and {end} are needed by the waves"
            );
            return Err(Error::malformed(cause, start as usize));
        }
        self.file.rom_part(self.order, start, range.len() as u64).read()
    }
}
