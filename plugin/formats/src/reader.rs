//! A big-endian cursor whose errors carry the offset.

use crate::{Error, Result};

/// Reads big-endian fields from one part of a file, and never past that part's end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where `bytes` begins in the file, so that errors give file offsets.
    origin: usize,
    /// What `bytes` is, as an error should name it: "the pool".
    name: &'static str,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8], name: &'static str) -> Self {
        Self { bytes, position: 0, origin: 0, name }
    }

    /// A cursor at `position`, counted from the start of this part.
    pub(crate) fn at(self, position: usize) -> Self {
        Self { position, ..self }
    }

    pub(crate) fn position(&self) -> usize {
        self.position
    }

    /// The bytes not yet read.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.position..).unwrap_or_default()
    }

    /// An error at the cursor.
    pub(crate) fn malformed(&self, cause: impl Into<String>) -> Error {
        Error::malformed(cause, self.origin.saturating_add(self.position))
    }

    pub(crate) fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let taken = self.rest().get(..count).ok_or_else(|| self.cut_short())?;
        self.position += count;
        Ok(taken)
    }

    /// The next `count` bytes as a part of their own.
    pub(crate) fn part(&mut self, count: usize, name: &'static str) -> Result<Self> {
        let (origin, left) = (self.origin.saturating_add(self.position), self.rest().len());
        let bytes = self.take(count).map_err(|_| {
            self.malformed(format!("{name} needs {count} bytes, but only {left} are left"))
        })?;
        Ok(Self { bytes, position: 0, origin, name })
    }

    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let array = *self.rest().first_chunk().ok_or_else(|| self.cut_short())?;
        self.position += N;
        Ok(array)
    }

    pub(crate) fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub(crate) fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub(crate) fn i16(&mut self) -> Result<i16> {
        self.array().map(i16::from_be_bytes)
    }

    pub(crate) fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    /// A 32-bit offset, size or count.
    pub(crate) fn size(&mut self) -> Result<usize> {
        self.u32().map(|size| size as usize)
    }

    #[cold]
    fn cut_short(&self) -> Error {
        self.malformed(format!("{} is cut short", self.name))
    }
}
