//! Paks of Metroid Prime 1 and 2, GameCube discs, and floppy images.
//!
//! Archives are far larger than the sound in them, so they are read a piece at a time.

mod container;
mod disc;
mod floppy;
mod gcz;
mod pak;
pub(crate) mod program;

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

pub use container::{BlockTable, Compression, Container, LARGEST_BLOCK};
pub(crate) use container::{is_disc, shows_wii_disc, wii_disc};
pub(crate) use disc::DISC_HEADER_SIZE;
pub use disc::{DiscFile, disc_files, disc_paths};
pub use floppy::{FloppyFile, floppy_files, is_floppy};
pub use gcz::{Gcz, is_gcz};
pub(crate) use pak::PakTables;
pub use pak::{Resource, ResourceKind, is_pak, pak_resources};

use crate::{Error, Result};

const LONGEST_KEPT_NAME: usize = 255;

/// The part of a stream that one file takes up. Offsets count from that part's start.
pub struct Window<'a, S> {
    stream: &'a mut S,
    extent: Range<u64>,
}

impl<'a, S: Read + Seek> Window<'a, S> {
    pub fn new(stream: &'a mut S, extent: Range<u64>) -> Self {
        Self { stream, extent }
    }

    fn length(&self) -> usize {
        usize::try_from(self.extent.end.saturating_sub(self.extent.start)).unwrap_or(usize::MAX)
    }

    /// Reads exactly `count` bytes. `what` names them in an error.
    pub fn read(&mut self, offset: usize, count: usize, what: &str) -> Result<Vec<u8>> {
        let left = self.length().saturating_sub(offset);
        if count > left {
            let cause = format!("{what} needs {count} bytes, but only {left} are left");
            return Err(Error::malformed(cause, offset));
        }
        let mut bytes = vec![0; count];
        let start = SeekFrom::Start(self.extent.start.saturating_add(offset as u64));
        match self.stream.seek(start).and_then(|_| self.stream.read_exact(&mut bytes)) {
            Ok(()) => Ok(bytes),
            Err(error) => Err(Error::malformed(format!("{what} cannot be read ({error})"), offset)),
        }
    }

    /// A 32-bit offset, size or count.
    fn size(&mut self, offset: usize, what: &str) -> Result<usize> {
        let word = self.read(offset, 4, what)?;
        Ok(word.iter().fold(0, |size, &byte| size << 8 | usize::from(byte)))
    }
}
