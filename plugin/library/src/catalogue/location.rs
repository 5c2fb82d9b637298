//! Where a bank or a song lies, and reading it from there.

use std::fmt;
use std::path::Path;

use bankshot_formats::game::Problem;
use bankshot_formats::tree::Span;

use crate::names::printable;
use crate::{Error, Result};

/// A file or a member of one, which may itself lie on a disc.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location(Span);

impl Location {
    pub(super) fn new(span: &Span) -> Self {
        Self(span.clone())
    }

    /// The file on the user's disk.
    pub fn path(&self) -> &Path {
        self.0.disk_path()
    }

    /// Its file's name without the ending.
    pub fn stem(&self) -> &str {
        self.0.file().stem()
    }

    pub(crate) fn is_whole_file(&self) -> bool {
        self.0.is_whole_file()
    }

    /// An error that names this place.
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::new(cause).within(self)
    }

    pub(crate) fn read(&self) -> Result<Vec<u8>> {
        self.0.read().map_err(|cause| self.error(cause))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&printable(&self.0.to_string()))
    }
}

pub(super) fn error_of(problem: &Problem) -> Error {
    Location::new(&problem.place).error(&problem.cause)
}
