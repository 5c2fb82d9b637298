//! Raw sets: a bank as four files that share a name.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use bankshot_formats::bank::{Bank, Chunks};
use bankshot_formats::detect::Chunk;

use super::files::read_file;
use crate::output::folder_of;
use crate::{Error, Result};

/// In the order that [`Chunks::from_raw_set`] takes them. Each ending may lack its last letter.
const MEMBERS: [(Chunk, &str, &str); 4] = [
    (Chunk::Pool, "pool", "pool"),
    (Chunk::Project, "proj", "project"),
    (Chunk::SampleDirectory, "sdir", "sample directory"),
    (Chunk::SampleData, "samp", "sample data"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RawSet {
    pub(super) files: [PathBuf; 4],
}

/// The chunk that a file's ending promises.
pub(super) fn chunk_by_ending(path: &Path) -> Option<Chunk> {
    let ending = path.extension()?.to_str()?.to_ascii_lowercase();
    let member = MEMBERS.into_iter().find(|(_, long, _)| [*long, &long[..3]].contains(&&*ending));
    member.map(|(chunk, ..)| chunk)
}

impl RawSet {
    /// The set in which `path` is `chunk`.
    pub(super) fn find(path: &Path, chunk: Chunk) -> Result<Self> {
        let siblings = siblings(path);
        let mut missing = Vec::new();
        let files = MEMBERS.map(|(member, ending, what)| {
            let sibling = siblings.iter().find(|file| chunk_by_ending(file) == Some(member));
            let file = if member == chunk { Some(path) } else { sibling.map(PathBuf::as_path) };
            if file.is_none() {
                let stem = stem(path).display();
                missing.push(format!("its {what} ({stem}.{ending} or .{})", &ending[..3]));
            }
            file.map(Path::to_owned).unwrap_or_default()
        });
        if missing.is_empty() {
            return Ok(Self { files });
        }
        let missing = missing.join(" and ");
        Err(Error::in_file(path, format_args!("this raw MusyX set is missing {missing}")))
    }

    pub(super) fn name(&self) -> String {
        stem(&self.files[0]).to_string_lossy().into_owned()
    }

    /// The set as an AGSC, and as a bank whose warnings give offsets in the set's own files.
    pub(super) fn load(&self) -> Result<(Vec<u8>, Bank)> {
        let contents = self.files.iter().map(|path| read_file(path)).collect::<Result<Vec<_>>>()?;
        let contents: [&[u8]; 4] = std::array::from_fn(|index| contents[index].as_slice());
        let chunks = Chunks::from_raw_set(&self.name(), contents);
        match Bank::from_chunks(&chunks) {
            Ok(bank) => Ok((chunks.to_agsc(), bank)),
            Err(cause) => Err(Error::in_file(self.at_fault(contents), cause)),
        }
    }

    /// Pool and project can each be read alone. If both pass, the directory is to blame.
    fn at_fault(&self, contents: [&[u8]; 4]) -> &Path {
        let fails_alone = |&index: &usize| {
            let alone = std::array::from_fn(|it| if it == index { contents[it] } else { &[] });
            Bank::from_chunks(&Chunks::from_raw_set("", alone)).is_err()
        };
        &self.files[[1, 0].into_iter().find(fails_alone).unwrap_or(2)]
    }
}

fn stem(path: &Path) -> &OsStr {
    path.file_stem().unwrap_or_default()
}

/// The files beside `path` that share its name in any case, the closest spellings first.
fn siblings(path: &Path) -> Vec<PathBuf> {
    let fold = |path: &Path| stem(path).to_string_lossy().to_lowercase();
    let entries = folder_of(path).read_dir().into_iter().flatten().flatten();
    let (names, wanted) = (entries.map(|entry| entry.file_name()), fold(path));
    let mut names: Vec<OsString> = names.filter(|name| fold(name.as_ref()) == wanted).collect();
    names.sort_by_cached_key(|name| {
        let is_as_long = Some(name.len()) == path.file_name().map(OsStr::len);
        (stem(name.as_ref()) != stem(path), !is_as_long, name.clone())
    });
    names.into_iter().map(|name| path.with_file_name(name)).collect()
}
