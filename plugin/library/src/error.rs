//! What went wrong, and with which file.

use std::fmt;
use std::path::Path;

use crate::names::printable;

/// A failure, worded for the user: the file, any member inside it, and the cause.
///
/// Its text is one line without control characters, whatever the names in it hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// From the file inwards. Empty if no one file is at fault.
    place: Vec<String>,
    cause: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// A failure that is no one file's fault.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { place: Vec::new(), cause: cause.to_string() }
    }

    pub fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(cause).within(path.display())
    }

    /// Names the file or member that holds whatever the error has named so far.
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.place.insert(0, place.to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.iter().try_for_each(|place| write!(formatter, "{}: ", printable(place)))?;
        formatter.write_str(&printable(&self.cause))
    }
}

impl std::error::Error for Error {}

impl From<bankshot_formats::Error> for Error {
    fn from(cause: bankshot_formats::Error) -> Self {
        Self::new(cause)
    }
}
