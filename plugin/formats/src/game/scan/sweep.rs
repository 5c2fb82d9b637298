//! Trying every multiple of 4 in a file for a song, a project, a pool or a sample directory.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::Search;
use crate::Result;
use crate::bank::structure::{self, Chunk, Directory, ProjectNeeds};
use crate::limits::{PAK_RESOURCES, SCAN_WORK};
use crate::reader::word_at;
use crate::song::musyx;
use crate::tree::Span;

/// A file is read this much at a time, and a little more, for what begins near a piece's end.
const PIECE_SIZE: u64 = 16 << 20;
const OVERLAP: u64 = 2 << 20;

/// A chunk, and where it lies.
pub(super) struct FoundChunk<T> {
    pub(super) span: Span,
    /// How many of its kind lie before it in its file.
    pub(super) place_in_file: usize,
    pub(super) content: T,
}

#[derive(Default)]
pub(super) struct Chunks {
    pub(super) projects: Vec<FoundChunk<ProjectNeeds>>,
    pub(super) pools: Vec<FoundChunk<BTreeSet<u16>>>,
    pub(super) directories: Vec<FoundChunk<Directory>>,
}

impl Chunks {
    pub(super) fn spans(&self) -> impl Iterator<Item = &Span> {
        let projects = self.projects.iter().map(|it| &it.span);
        let pools = self.pools.iter().map(|it| &it.span);
        projects.chain(pools).chain(self.directories.iter().map(|it| &it.span))
    }
}

#[derive(Default)]
pub(super) struct SweepFinds {
    /// By file.
    pub(super) songs: BTreeMap<usize, Vec<Range<u64>>>,
    pub(super) chunks: Chunks,
}

#[derive(Default)]
pub(super) struct Sweep {
    pub(super) finds: SweepFinds,
    count: usize,
    /// The steps that tests have taken. One that fails late could be repeated at every word.
    work: usize,
    done_bytes: u64,
    total_bytes: u64,
}

pub(super) fn opens_as_find(head: &[u8]) -> bool {
    musyx::opens_as_song(head)
        || structure::opens_as_project(head)
        || structure::opens_as_pool(head)
        || structure::opens_as_directory(head)
}

impl Sweep {
    pub(super) fn start(&mut self, total_bytes: u64) {
        self.done_bytes = 0;
        self.total_bytes = total_bytes;
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work > SCAN_WORK.most
    }

    pub(super) fn file(&mut self, search: &mut Search<'_>, file: usize) -> Result<()> {
        let whole = search.span(file);
        let size = whole.stored_size();
        let mut start = 0;
        while start < size && !self.is_spent() && !search.is_over() {
            let kib = |bytes: u64| (bytes >> 10) as usize;
            search.report(file, kib(self.done_bytes + start), 1 + kib(self.total_bytes));
            let piece = whole.part(start, (size - start).min(PIECE_SIZE + OVERLAP));
            let bytes = piece.read()?;
            let is_last = start + bytes.len() as u64 == size;
            start += self.piece(
                &piece,
                &bytes,
                if is_last { bytes.len() } else { PIECE_SIZE as usize },
            )?;
        }
        self.done_bytes += size;
        Ok(())
    }

    /// Gives how far it came.
    fn piece(&mut self, piece: &Span, bytes: &[u8], end: usize) -> Result<u64> {
        let mut offset = 0;
        while offset < end && !self.is_spent() {
            let rest = &bytes[offset..];
            let length = could_be_find(rest).then(|| self.try_at(piece, offset, rest)).flatten();
            if length.is_some() {
                self.count += 1;
                PAK_RESOURCES.check(self.count / 3)?;
            }
            offset += length.unwrap_or(4).next_multiple_of(4);
        }
        Ok(offset as u64)
    }

    /// Gives the length of what lies there.
    fn try_at(&mut self, piece: &Span, offset: usize, bytes: &[u8]) -> Option<usize> {
        let Self { finds: SweepFinds { songs, chunks }, work, .. } = self;
        if let Some(length) = musyx::measure(bytes, work) {
            let start = piece.start() + offset as u64;
            songs.entry(piece.index()).or_default().push(start..start + length as u64);
            Some(length)
        } else if let Some(chunk) = structure::project(bytes, work) {
            Some(keep(&mut chunks.projects, chunk, piece, offset))
        } else if let Some(chunk) = structure::pool(bytes, work) {
            Some(keep(&mut chunks.pools, chunk, piece, offset))
        } else {
            let chunk = structure::directory(bytes, work)?;
            Some(keep(&mut chunks.directories, chunk, piece, offset))
        }
    }
}

/// Nearly every word of a disc fails this. Each of the four has a small number in its first or
/// its third word, and none opens with nothing but zeros.
fn could_be_find(bytes: &[u8]) -> bool {
    let Some(head) = bytes.first_chunk::<16>() else { return false };
    let [first, third] = [0, 8].map(|offset| word_at(head, offset).unwrap_or(0));
    (first <= 0x58 || third <= 0x28) && *head != [0; 16]
}

fn keep<T>(all: &mut Vec<FoundChunk<T>>, chunk: Chunk<T>, piece: &Span, offset: usize) -> usize {
    let span = piece.part(offset as u64, chunk.length as u64);
    let before = all.last().filter(|last| last.span.shares_file(&span));
    let place_in_file = before.map_or(0, |last| last.place_in_file + 1);
    all.push(FoundChunk { span, place_in_file, content: chunk.content });
    chunk.length
}
