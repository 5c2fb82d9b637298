//! Where a bank or a song lies, and reading it from there.

use std::fmt;
use std::path::{Path, PathBuf};

use bankshot_formats::archive::{DiscFile, Resource, Window};

use super::disc::Disc;
use super::files::{open_file, read_file};
use crate::names::printable;
use crate::wording::asset_name;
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
                resource.read(&mut Window::new(&mut Disc::open(&self.path)?, pak.extent.clone()))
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
            text += &format!(": {}", resource.name.clone().unwrap_or(asset_name(resource.id)));
        }
        formatter.write_str(&printable(&text))
    }
}
