//! Opening the user's files and folders, and telling what a file is.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use bankshot_formats::archive::Window;
use bankshot_formats::detect::{self, Kind};
use bankshot_formats::limits;

use crate::{Error, Result};

/// Opens a regular file, and gives its extent. Opening a pipe or a device could wait for ever.
pub(super) fn open_file(path: &Path) -> Result<(File, Range<u64>)> {
    let metadata = path.metadata().map_err(|error| unreadable(path, &error))?;
    if !metadata.is_file() {
        let what = if metadata.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(Error::in_file(path, format_args!("is {what}, not an ordinary file")));
    }
    let file = File::open(path).map_err(|error| unreadable(path, &error))?;
    Ok((file, 0..metadata.len()))
}

/// Reads a whole regular file, within the limit on file size.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let (file, extent) = open_file(path)?;
    let length = usize::try_from(extent.end).unwrap_or(usize::MAX);
    limits::FILE_SIZE.check(length).map_err(|cause| Error::in_file(path, cause))?;
    let mut bytes = Vec::with_capacity(length);
    file.take(extent.end).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    Ok(bytes)
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::in_file(path, format_args!("cannot be read: {error}"))
}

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
