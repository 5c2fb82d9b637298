//! One container as a tree. A file is unpacked when more than its opening is wanted.

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use bankshot_formats::tree::{File, Span, Tree};
use bankshot_formats::{Error, Result};

use super::spool::Spool;

/// Unpacking this much afresh costs less than keeping it.
const PIECE_SIZE: u64 = 64 << 10;

/// Is handed a file's contents, from their start.
pub(super) type ContentVisitor<'a> = &'a mut dyn FnMut(&mut dyn Read) -> Result<()>;

/// What a container's format has to offer.
pub(super) trait PackedContents: Send + Sync {
    fn stream(&self, file: usize, visit: ContentVisitor<'_>) -> Result<()>;
}

/// What opening a container gives.
pub(super) struct Listing {
    pub(super) files: Vec<File>,
    pub(super) contents: Box<dyn PackedContents>,
}

pub(super) struct PackedTree {
    place: Span,
    listing: Listing,
    spool: Arc<Spool>,
    /// Where each file lies in the spool, once it has been unpacked.
    starts: Vec<OnceLock<Result<u64>>>,
}

impl PackedTree {
    pub(super) fn new(place: &Span, listing: Listing, spool: &Arc<Spool>) -> Self {
        let starts = vec![OnceLock::new(); listing.files.len()];
        Self { place: place.clone(), listing, spool: Arc::clone(spool), starts }
    }

    /// Hands over the first `size` bytes, piece by piece with their offsets.
    fn unpack(
        &self,
        file: usize,
        size: u64,
        mut take: impl FnMut(u64, Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        self.listing.contents.stream(file, &mut |stream| {
            for offset in (0..size).step_by(PIECE_SIZE as usize) {
                let mut piece = vec![0; PIECE_SIZE.min(size - offset) as usize];
                stream.read_exact(&mut piece).map_err(damage)?;
                take(offset, piece)?;
            }
            // Reading past the end has the checksum compared.
            match size == self.files()[file].size && stream.read(&mut [0]).map_err(damage)? > 0 {
                true => Err(damage(io::Error::other("it is longer than stated"))),
                false => Ok(()),
            }
        })
    }

    fn keep(&self, file: usize) -> Result<u64> {
        let size = self.files()[file].size;
        let start = self.spool.allot(size);
        self.unpack(file, size, |offset, piece| self.spool.write(start + offset, &piece))?;
        Ok(start)
    }
}

pub(super) fn damage(cause: impl std::fmt::Display) -> Error {
    Error::Unsupported(format!("its packed data is damaged or cut short ({cause})"))
}

impl Tree for PackedTree {
    fn files(&self) -> &[File] {
        &self.listing.files
    }

    fn read(&self, file: usize, range: Range<u64>) -> Result<Vec<u8>> {
        if range.end <= PIECE_SIZE && self.starts[file].get().is_none() {
            let mut opening = Vec::new();
            self.unpack(file, self.files()[file].size.min(PIECE_SIZE), |_, piece| {
                opening = piece;
                Ok(())
            })?;
            let wanted = opening.get(range.start as usize..range.end as usize);
            return wanted
                .map(<[u8]>::to_vec)
                .ok_or_else(|| damage("it is shorter than asked for"));
        }
        let start = self.starts[file].get_or_init(|| self.keep(file)).clone()?;
        self.spool.read(start + range.start, (range.end - range.start) as usize)
    }

    fn label(&self, file: usize) -> String {
        format!("{}: {}", self.place, self.files()[file].path)
    }

    fn disk_path(&self, _file: usize) -> &Path {
        self.place.disk_path()
    }
}
