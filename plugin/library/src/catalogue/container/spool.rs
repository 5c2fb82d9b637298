//! Where unpacked files are kept, since a packed one can only be read from its start.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use bankshot_formats::{Error, Result};
use tempfile::SpooledTempFile;

/// Beyond this it moves to a temporary file, which has no name and goes with the catalogue.
const MOST_IN_MEMORY: usize = 32 << 20;

pub(super) struct Spool {
    file: Mutex<SpooledTempFile>,
    allotted: AtomicU64,
}

impl Default for Spool {
    fn default() -> Self {
        Self { file: Mutex::new(SpooledTempFile::new(MOST_IN_MEMORY)), allotted: AtomicU64::new(0) }
    }
}

impl Spool {
    /// Sets room aside and gives its start. Filling it may take unpacking an outer container here.
    pub(super) fn allot(&self, size: u64) -> u64 {
        self.allotted.fetch_add(size, Ordering::Relaxed)
    }

    pub(super) fn write(&self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.at(offset, |file| file.write_all(bytes))
    }

    pub(super) fn read(&self, offset: u64, size: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; size];
        self.at(offset, |file| file.read_exact(&mut bytes)).map(|()| bytes)
    }

    fn at(
        &self,
        offset: u64,
        act: impl FnOnce(&mut SpooledTempFile) -> io::Result<()>,
    ) -> Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset)).and_then(|_| act(&mut file)).map_err(|error| {
            Error::Unsupported(format!("cannot be unpacked into a temporary file: {error}"))
        })
    }
}
