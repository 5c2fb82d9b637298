//! Sample data has no structure, but its directory predicts some of its bytes.

use std::collections::HashSet;

use super::Search;
use super::sweep::{Chunks, FoundChunk};
use crate::Result;
use crate::bank::structure::Directory;
use crate::limits::SCAN_WORK;
use crate::tree::Span;

/// With fewer predicted bytes than this, some place in a large file would have them by chance.
const FEWEST_FOR_A_SEARCH: usize = 6;
/// How far before and after its directory the data is looked for within one file.
const REACH: u64 = 32 << 20;
const MOST_FILES_TRIED: usize = 256;
/// A sample can play a little past its length.
const SLACK: u64 = 32;

pub(super) struct DataFinder {
    /// The files that could be sample data and nothing else.
    files: Vec<Span>,
}

impl DataFinder {
    pub(super) fn new(search: &Search<'_>, chunks: &Chunks) -> Self {
        let taken: HashSet<usize> =
            chunks.spans().filter(|it| it.start() == 0).map(Span::index).collect();
        let files = search.files(|file, _| !taken.contains(&file));
        Self { files: files.into_iter().map(|file| search.span(file)).collect() }
    }

    pub(super) fn find(
        &self,
        search: &mut Search<'_>,
        directory: &FoundChunk<Directory>,
        work: &mut usize,
    ) -> Result<Option<Span>> {
        if let Some(data) = in_own_file(search, directory, work)? {
            return Ok(Some(data));
        }
        *work += self.files.len();
        SCAN_WORK.check(*work)?;
        let length = directory.content.data_length as u64;
        let is_long_enough =
            |file: &&Span| file.stored_size() >= length && !file.shares_file(&directory.span);
        let mut files: Vec<&Span> = self.files.iter().filter(is_long_enough).collect();
        files.sort_by_cached_key(|file| (directory.span.remoteness(file), file.stored_size()));
        let predicted = &directory.content.predicted;
        let has_them_all = |file: &&&Span| {
            let has = |&(offset, byte): &(usize, u8)| {
                file.part(offset as u64, 1).read() == Ok(vec![byte])
            };
            // Each look counts as much as it takes, beside a step in memory.
            !predicted.is_empty() && predicted.iter().inspect(|_| *work += 256).all(has)
        };
        let proven = files.iter().take(MOST_FILES_TRIED).find(has_them_all);
        let same_stem = files.first().filter(|file| directory.span.remoteness(file) <= 2);
        if let (None, Some(file)) = (proven, same_stem) {
            search.note(file.index(), "was taken for a bank's sample data by its name alone");
        }
        Ok(proven.or(same_stem).map(|file| file.part(0, file.stored_size().min(length + SLACK))))
    }
}

fn in_own_file(
    search: &mut Search<'_>,
    directory: &FoundChunk<Directory>,
    work: &mut usize,
) -> Result<Option<Span>> {
    let Directory { predicted, data_length, .. } = &directory.content;
    if predicted.len() < FEWEST_FOR_A_SEARCH || predicted.iter().all(|it| it.1 == predicted[0].1) {
        return Ok(None);
    }
    let file = search.span(directory.span.index());
    let start = directory.span.start().saturating_sub(REACH);
    let around = file.part(start, (file.stored_size() - start).min(2 * REACH));
    let Some(last) = (around.stored_size() as usize).checked_sub(*data_length) else {
        return Ok(None);
    };
    let bytes = search.read(&around)?;
    let own = (directory.span.start() - start) as usize;
    let later = (own..=last).step_by(4);
    let earlier = (0..own.min(last + 1)).step_by(4).rev();
    let mut tries = later.chain(earlier);
    let found = tries.find(|&offset| {
        let mut bytes_there = predicted.iter().inspect(|_| *work += 1);
        bytes_there.all(|&(at, byte)| bytes.get(offset + at) == Some(&byte))
            || *work > SCAN_WORK.most
    });
    SCAN_WORK.check(*work)?;
    let size_from =
        |offset: usize| ((bytes.len() - offset) as u64).min(*data_length as u64 + SLACK);
    Ok(found.map(|offset| around.part(offset as u64, size_from(offset))))
}
