//! Opening and reading the user's files.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use bankshot_formats::limits;

use crate::{Error, Result};

/// Opens a regular file, and gives its extent. Opening a pipe or a device could wait for ever.
pub(crate) fn open_file(path: &Path) -> Result<(File, Range<u64>)> {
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

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::in_file(path, format_args!("cannot be read: {error}"))
}
