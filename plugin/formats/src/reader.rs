//! A cursor whose errors carry the offset.

use crate::{Error, Result};

/// Reads fields from one part of a file, and never past that part's end. They are big-endian
/// unless it is told otherwise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where `bytes` begins in the file, so that errors give file offsets.
    origin: usize,
    /// What `bytes` is, as an error should name it: "the pool".
    name: &'static str,
    is_little_endian: bool,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8], name: &'static str) -> Self {
        Self { bytes, position: 0, origin: 0, name, is_little_endian: false }
    }

    pub(crate) fn little_endian(self, is_little_endian: bool) -> Self {
        Self { is_little_endian, ..self }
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
        let origin = self.origin.saturating_add(self.position);
        let left = self.rest().len();
        let bytes = self.take(count).map_err(|_| {
            self.malformed(format!("{name} needs {count} bytes, but only {left} are left"))
        })?;
        Ok(Self { bytes, position: 0, origin, name, ..*self })
    }

    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let array = *self.rest().first_chunk().ok_or_else(|| self.cut_short())?;
        self.position += N;
        Ok(array)
    }

    /// The bytes of a number, the highest first.
    pub(crate) fn number<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = self.array()?;
        if self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub(crate) fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub(crate) fn u16(&mut self) -> Result<u16> {
        self.number().map(u16::from_be_bytes)
    }

    pub(crate) fn i16(&mut self) -> Result<i16> {
        self.number().map(i16::from_be_bytes)
    }

    pub(crate) fn u32(&mut self) -> Result<u32> {
        self.number().map(u32::from_be_bytes)
    }

    pub(crate) fn u64(&mut self) -> Result<u64> {
        self.number().map(u64::from_be_bytes)
    }

    /// A 32-bit offset, size or count.
    pub(crate) fn size(&mut self) -> Result<usize> {
        self.u32().map(|size| size as usize)
    }

    pub(crate) fn sizes<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut sizes = [0; N];
        for size in &mut sizes {
            *size = self.size()?;
        }
        Ok(sizes)
    }

    #[cold]
    fn cut_short(&self) -> Error {
        self.malformed(format!("{} is cut short", self.name))
    }
}

/// A big-endian 32-bit field, for tests that expect to fail and need no reason.
pub(crate) fn word_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

/// The same for 16 bits.
pub(crate) fn half_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// A name up to its zero or the end of its field. It is not yet safe to print.
pub(crate) fn text_in(field: &[u8]) -> String {
    const LONGEST: usize = 255;
    let length = field.iter().take(LONGEST).take_while(|&&byte| byte != 0).count();
    decode_name(&field[..length])
}

/// A name from inside a file. What is not UTF-8 is most likely from a Japanese system.
pub fn decode_name(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(name) => name.to_owned(),
        Err(_) => encoding_rs::SHIFT_JIS.decode_without_bom_handling(bytes).0.into_owned(),
    }
}
