//! Trees of files: folders, discs and archives alike. They may nest.

mod memory;
mod packing;
mod span;

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub use memory::MemoryTree;
pub(crate) use packing::{ByteOrder, Packing};
pub use span::Span;

use crate::Result;
pub use crate::reader::decode_name;

/// Lists files and reads ranges of them. A file is known by its place in the list.
pub trait Tree: Send + Sync {
    fn files(&self) -> &[File];

    /// Reads exactly `range`, which lies within the file's size.
    fn read(&self, file: usize, range: Range<u64>) -> Result<Vec<u8>>;

    /// The file as a message names it: `game.iso: audio/midi.wad`.
    fn label(&self, file: usize) -> String;

    /// The file on the user's disk that holds it.
    fn disk_path(&self, file: usize) -> &Path;

    /// Fails once more has been read than listing any real tree asks for.
    fn check_effort(&self) -> Result<()> {
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// From the tree's root, with `/` between folders.
    pub path: String,
    pub size: u64,
}

impl File {
    pub fn new(path: impl Into<String>, size: u64) -> Self {
        Self { path: path.into(), size }
    }

    pub fn name(&self) -> &str {
        &self.path[self.folder().len()..]
    }

    /// With its last slash, or empty at the root.
    pub fn folder(&self) -> &str {
        &self.path[..self.path.rfind('/').map_or(0, |slash| slash + 1)]
    }

    pub fn stem(&self) -> &str {
        stem_of(self.name())
    }

    /// Without its dot.
    pub fn ending(&self) -> &str {
        self.name().get(self.stem().len() + 1..).unwrap_or_default()
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    pub(crate) fn has_ending(&self, ending: &str) -> bool {
        self.ending().eq_ignore_ascii_case(ending)
    }
}

/// A file's name without its ending.
pub(crate) fn stem_of(name: &str) -> &str {
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// One file of a tree, for readers that want a stream.
#[derive(Clone)]
pub struct Stream {
    tree: Arc<dyn Tree>,
    file: usize,
    position: u64,
}

impl Stream {
    pub fn size(&self) -> u64 {
        self.tree.files()[self.file].size
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position.min(self.size());
        let end = start.saturating_add(buffer.len() as u64).min(self.size());
        let bytes = self.tree.read(self.file, start..end).map_err(io::Error::other)?;
        let count = bytes.as_slice().read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Stream {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = seek_target(to, self.position, self.size())?;
        Ok(self.position)
    }
}

pub(crate) fn seek_target(to: SeekFrom, position: u64, size: u64) -> io::Result<u64> {
    let target = match to {
        SeekFrom::Start(target) => Some(target),
        SeekFrom::Current(distance) => position.checked_add_signed(distance),
        SeekFrom::End(distance) => size.checked_add_signed(distance),
    };
    target.ok_or_else(|| io::ErrorKind::InvalidInput.into())
}
