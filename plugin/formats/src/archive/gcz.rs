//! Dolphin's GCZ images: a table of offsets, and blocks of any one size through zlib.

use std::io::{self, Read, Seek, SeekFrom};

use super::Window;
use super::container::{GCZ_MAGIC, HEADER, MOST_BLOCKS, block_size, within};
use crate::reader::Reader;
use crate::tree::seek_target;
use crate::{Error, Result};

const HEADER_SIZE: usize = 0x20;
/// In a block's offset, the mark of one that is stored as it is.
const IS_PLAIN: u64 = 1 << 63;

/// The plain bytes of the disc in a GCZ image.
pub struct Gcz<S> {
    image: S,
    image_size: u64,
    size: u64,
    block_size: usize,
    /// Where each block starts in the data, and then where the last one ends.
    offsets: Vec<u64>,
    data_start: usize,
    position: u64,
    /// The block that was read last, and its number.
    block: Vec<u8>,
    block_number: Option<usize>,
}

pub fn is_gcz(head: &[u8]) -> bool {
    head.starts_with(GCZ_MAGIC)
}

impl<S: Read + Seek> Gcz<S> {
    pub fn new(mut image: S, image_size: u64) -> Result<Self> {
        let mut window = Window::new(&mut image, 0..image_size);
        let header = window.read(0, HEADER_SIZE, HEADER)?;
        let mut fields = Reader::new(&header, HEADER).little_endian(true).at(8);
        let data_size = fields.u64()?;
        let size = fields.u64()?;
        let block_size = block_size(fields.size()?, 0x18)?;
        let blocks = within(fields.size()?, 1..=MOST_BLOCKS, "block count", 0x1C)?;
        let table = window.read(HEADER_SIZE, 8 * blocks, "the disc image's block table")?;
        let offsets = table.as_chunks().0.iter().copied().map(u64::from_le_bytes);
        Ok(Self {
            image,
            image_size,
            size: size.min(blocks as u64 * block_size as u64),
            block_size,
            offsets: offsets.chain([data_size]).collect(),
            // A checksum for each block follows the offsets. zlib has its own.
            data_start: HEADER_SIZE + 12 * blocks,
            position: 0,
            block: Vec::new(),
            block_number: None,
        })
    }

    /// Of the disc.
    pub fn size(&self) -> u64 {
        self.size
    }

    fn read_block(&mut self, number: usize) -> Result<Vec<u8>> {
        let [start, end] = [number, number + 1].map(|it| self.offsets[it] & !IS_PLAIN);
        let offset = usize::try_from(start).unwrap_or(usize::MAX).saturating_add(self.data_start);
        let damaged = || Error::malformed("a block of the disc image is damaged", offset);
        let is_plain = self.offsets[number] & IS_PLAIN != 0;
        let size = end.checked_sub(start).filter(|&size| size <= 2 * self.block_size as u64);
        let mut image = Window::new(&mut self.image, 0..self.image_size);
        let stored = image.read(offset, size.ok_or_else(damaged)? as usize, "a block")?;
        if is_plain {
            return Ok(stored);
        }
        miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&stored, self.block_size)
            .map_err(|_| damaged())
    }
}

impl<S: Read + Seek> Read for Gcz<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let number = (self.position / self.block_size as u64) as usize;
        if self.block_number != Some(number) {
            self.block = self.read_block(number).map_err(io::Error::other)?;
            self.block.truncate(self.block_size);
            self.block_number = Some(number);
        }
        let within_block = (self.position % self.block_size as u64) as usize;
        let count = self.block.get(within_block..).unwrap_or_default().read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl<S> Seek for Gcz<S> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = seek_target(to, self.position, self.size)?;
        Ok(self.position)
    }
}
