//! Why an input was refused.

/// Why an input was refused. Whoever knows the file's name puts it in front.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The input is of the right format, but damaged or cut short.
    #[error("{cause} at offset {offset:#x}")]
    Malformed { cause: String, offset: usize },
    /// The input is something that Bankshot does not read. The text says what it seems to be.
    #[error("{0}")]
    Unsupported(String),
    /// The input asks for more memory or time than any real one would.
    #[error("over the limit on {} ({} {})", .0.name, .0.most, .0.unit)]
    OverLimit(Limit),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn malformed(cause: impl Into<String>, offset: usize) -> Self {
        Self::Malformed { cause: cause.into(), offset }
    }
}

/// A named ceiling. The name reaches the user when an input passes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub name: &'static str,
    pub most: usize,
    pub unit: &'static str,
}

impl Limit {
    /// Refuses an amount above the ceiling.
    pub fn check(self, amount: usize) -> Result<()> {
        if amount > self.most { Err(Error::OverLimit(self)) } else { Ok(()) }
    }
}
