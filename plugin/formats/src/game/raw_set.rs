//! Raw sets: a bank as four files that share a name.
//!
//! This is the one place where endings count, because sample data has no structure.

use super::{Mixing, Role, Search};
use crate::bank::Variant;
use crate::detect::Chunk;
use crate::tree::File;
use crate::{Error, Result};

/// In the order of a bank's chunks. Each ending may lack its last letter.
const MEMBERS: [(Chunk, &str, &str); 4] = [
    (Chunk::Pool, "pool", "pool"),
    (Chunk::Project, "proj", "project"),
    (Chunk::SampleDirectory, "sdir", "sample directory"),
    (Chunk::SampleData, "samp", "sample data"),
];

pub(super) fn find(search: &mut Search<'_>) {
    let mut files = search.files(|_, file| chunk_by_ending(file).is_some());
    // Of two spellings of one ending, the one that was named counts.
    files.sort_by_key(|&file| search.role(file) != Role::Given);
    search.each(files, |search, file| add_if_whole(search, file, Mixing::UNKNOWN).map(drop));
}

/// The chunk that a file's ending promises.
pub(super) fn chunk_by_ending(file: &File) -> Option<Chunk> {
    let has_ending = |long: &str| file.has_ending(long) || file.has_ending(&long[..3]);
    MEMBERS.into_iter().find(|(_, ending, _)| has_ending(ending)).map(|(chunk, ..)| chunk)
}

/// Adds the sets in the folder of `other` whose names begin with `prefix`, as banks of a game.
pub(super) fn add_beside(
    search: &mut Search<'_>,
    other: usize,
    prefix: &str,
    mixing: Mixing,
) -> Result<Vec<usize>> {
    let folder = search.file(other).folder();
    let projects = search.files(|_, file| {
        file.folder() == folder
            && chunk_by_ending(file) == Some(Chunk::Project)
            && file.name().to_lowercase().starts_with(&prefix.to_lowercase())
    });
    let add = |project| add_if_whole(search, project, mixing).transpose();
    projects.into_iter().filter_map(add).collect()
}

fn add_if_whole(search: &mut Search<'_>, file: usize, mixing: Mixing) -> Result<Option<usize>> {
    let chunk = chunk_by_ending(search.file(file));
    let files = chunk.and_then(|chunk| members(search, file, chunk).ok());
    files.map(|files| add(search, files, mixing)).transpose()
}

pub(super) fn add(search: &mut Search<'_>, files: [usize; 4], mixing: Mixing) -> Result<usize> {
    let chunks = files.map(|file| search.span(file));
    let directory = search.read(&chunks[2]).unwrap_or_default();
    let name = search.file(files[0]).stem();
    search.add_variant(name, chunks, Variant::of_directory(&directory), mixing)
}

/// The files of the set in which `file` is `chunk`, or an error that says which are missing.
pub(super) fn members(search: &Search<'_>, file: usize, chunk: Chunk) -> Result<[usize; 4]> {
    let is_short = search.file(file).ending().len() < 4;
    let mut missing = Vec::new();
    let files = MEMBERS.map(|(member, long, what)| {
        let endings = if is_short { [&long[..3], long] } else { [long, &long[..3]] };
        let sibling = endings.into_iter().find_map(|ending| search.sibling(file, ending));
        let found = if member == chunk { Some(file) } else { sibling };
        if found.is_none() {
            let stem = search.file(file).stem();
            missing.push(format!("its {what} ({stem}.{long} or .{})", &long[..3]));
        }
        found.unwrap_or(file)
    });
    if missing.is_empty() {
        return Ok(files);
    }
    Err(Error::Unsupported(format!("this raw MusyX set is missing {}", missing.join(" and "))))
}
