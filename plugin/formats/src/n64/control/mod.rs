//! Reading a control file: a tree of records that point to each other.

mod records;
mod source;

use std::sync::Arc;

use super::outline::Outline;
use super::wave::Wave;
use crate::{Error, Result};
use records::Records;
use source::{Source, Strictness};

pub(super) const SIGNATURE: &[u8; 2] = b"B1";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ControlFile {
    /// At least one.
    pub banks: Vec<Outline>,
    /// What was repaired or ignored, in plain words.
    pub warnings: Vec<String>,
    /// Where its last record ends.
    pub(super) size: usize,
    pub(super) waves: Arc<[Wave]>,
}

impl ControlFile {
    pub fn has_signature(head: &[u8]) -> bool {
        head.starts_with(SIGNATURE)
    }

    /// Reads a file that is said to be one, and repairs what it can.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::read_from(&mut Source::new(bytes, Strictness::Lenient))
    }

    /// Reads what may be one, at the start of `bytes`. Also gives the entries that were visited.
    pub(super) fn recognise(bytes: &[u8]) -> (Option<Self>, usize) {
        let mut source = Source::new(bytes, Strictness::Strict);
        let file = Self::read_from(&mut source).ok().filter(|file| !file.waves.is_empty());
        (file, source.entries())
    }

    fn read_from(source: &mut Source<'_>) -> Result<Self> {
        let mut records = Records::new(source);
        let mut banks = records.banks()?;
        if banks.is_empty() {
            return Err(Error::Unsupported("this N64 control file holds no banks".into()));
        }
        let waves: Arc<[Wave]> = records.into_waves().into();
        banks.iter_mut().for_each(|bank| bank.waves = Arc::clone(&waves));
        Ok(Self { banks, warnings: source.warnings(), size: source.end(), waves })
    }
}
