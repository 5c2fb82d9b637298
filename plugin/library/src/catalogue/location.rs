//! Where a bank or a song lies, and reading it from there.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use bankshot_formats::archive::{DiscFile, Resource, Window};
use bankshot_formats::{detect, limits};
use nod::read::{DiscOptions, DiscReader};

use crate::{Error, Result};

/// A file, or a resource of a pak, which may itself lie on a disc.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(super) path: PathBuf,
    pub(super) disc_file: Option<DiscFile>,
    pub(super) resource: Option<Resource>,
}

impl Location {
    pub(super) fn of_file(path: &Path) -> Self {
        Self { path: path.to_owned(), disc_file: None, resource: None }
    }

    /// The file on the user's disk.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this is the whole of the file at `path`.
    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.resource.is_none() && self.path == path
    }

    /// An error that names this place.
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::new(cause).within(self)
    }

    pub(crate) fn read(&self) -> Result<Vec<u8>> {
        let Some(resource) = &self.resource else { return read_file(&self.path) };
        let bytes = match &self.disc_file {
            Some(pak) => {
                resource.read(&mut Window::new(&mut Disc::open(self)?, pak.extent.clone()))
            }
            None => {
                let (mut file, extent) = open_file(&self.path)?;
                resource.read(&mut Window::new(&mut file, extent))
            }
        };
        bytes.map_err(|cause| self.error(cause))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = self.path.display().to_string();
        if let Some(pak) = &self.disc_file {
            text += &format!(": {}", pak.name);
        }
        if let Some(resource) = &self.resource {
            text +=
                &format!(": {}", resource.name.clone().unwrap_or(format!("{:08X}", resource.id)));
        }
        formatter.write_str(&crate::names::printable(&text))
    }
}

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

pub(super) fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::in_file(path, format_args!("cannot be read: {error}"))
}

/// A GameCube disc in any container, as the plain bytes of the disc.
pub(super) struct Disc(DiscReader);

impl Disc {
    pub(super) fn open(location: &Location) -> Result<Self> {
        let path = location.path();
        // nod would take neighbours with similar names for further parts of the image.
        let (file, _) = open_file(path)?;
        let open = || DiscReader::new_from_non_cloneable_read(file, &DiscOptions::default());
        let reader = contained(|| open().map_err(io::Error::other)).map_err(|error| {
            Error::in_file(path, format_args!("the disc image is damaged or cut short ({error})"))
        })?;
        if reader.header().is_wii() {
            return Err(Error::in_file(path, detect::wii_disc()));
        }
        Ok(Self(reader))
    }

    pub(super) fn extent(&self) -> Range<u64> {
        0..self.0.disc_size()
    }
}

impl Read for Disc {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        contained(|| self.0.read(buffer))
    }
}

impl Seek for Disc {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

/// nod trusts some fields of a container, and its panic must not take a DAW down.
fn contained<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(io::Error::other("its container contradicts itself")))
}
