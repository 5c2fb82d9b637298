//! Listing the user's folders, and telling what a file is.

use std::path::{Path, PathBuf};

use bankshot_formats::archive::Window;
use bankshot_formats::detect::{self, Kind};
use bankshot_formats::limits;

use crate::input::{open_file, read_file, unreadable};
use crate::{Error, Result};

/// Sorted, so that names and numbers come out the same on every system.
pub(super) fn visible_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().map_err(|error| unreadable(folder, &error))?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

type Verdict = bankshot_formats::Result<Kind>;

fn identify_head(path: &Path) -> Result<Option<Verdict>> {
    let (mut file, extent) = open_file(path)?;
    let length = extent.end;
    let head_size = length.min(detect::HEAD_SIZE as u64) as usize;
    let head = Window::new(&mut file, extent).read(0, head_size, "the file");
    let head = head.map_err(|cause| Error::in_file(path, cause))?;
    let too_large = limits::FILE_SIZE.check(length.try_into().unwrap_or(usize::MAX)).err();
    Ok(detect::identify_head(&head, length).or(too_large.map(Err)))
}

/// What a file is, and its bytes if they had to be read to tell. An archive's never are.
pub fn identify(path: &Path) -> Result<(Verdict, Vec<u8>)> {
    match identify_head(path)? {
        Some(verdict) => Ok((verdict, Vec::new())),
        None => read_file(path).map(|bytes| (detect::identify(&bytes), bytes)),
    }
}
