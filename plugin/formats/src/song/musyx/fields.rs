//! A cursor for songs of either byte order. Those of PC games are little-endian.

use crate::reader::Reader;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    pub(super) bytes: Reader<'a>,
    pub(super) is_little_endian: bool,
}

impl Fields<'_> {
    pub(super) fn at(self, position: usize) -> Self {
        Self { bytes: self.bytes.at(position), ..self }
    }

    pub(super) fn malformed(&self, cause: String) -> Error {
        self.bytes.malformed(cause)
    }

    pub(super) fn u16(&mut self) -> Result<u16> {
        self.bytes.u16().map(|value| if self.is_little_endian { value.swap_bytes() } else { value })
    }

    pub(super) fn u32(&mut self) -> Result<u32> {
        self.bytes.u32().map(|value| if self.is_little_endian { value.swap_bytes() } else { value })
    }

    pub(super) fn size(&mut self) -> Result<usize> {
        self.u32().map(|size| size as usize)
    }
}
