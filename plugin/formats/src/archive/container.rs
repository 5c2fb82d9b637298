//! The containers that disc images come in, checked before another crate unpacks them.
//!
//! That crate allocates what their fields ask for, and a failed allocation cannot be caught.

use std::io::{Read, Seek};
use std::ops::RangeInclusive;

use super::Window;
use super::disc::TGC_MAGIC;
use crate::foreign::has;
use crate::reader::Reader;
use crate::{Error, Result};

/// Twice the largest that Dolphin writes.
pub const LARGEST_BLOCK: usize = 64 << 20;

const SECTOR_SIZE: usize = 0x8000;
/// A double-layer disc has under 300,000 sectors.
pub(super) const MOST_BLOCKS: usize = 1 << 20;
const LARGEST_TABLE: usize = 16 << 20;
pub(super) const HEADER: &str = "the disc image's header";
/// Where WIA and RVZ keep the start of the disc's header.
const WIA_DISC_HEADER: usize = 0x58;
const GAMECUBE_MAGIC: &[u8] = b"\xC2\x33\x9F\x3D";
const WII_MAGIC: &[u8] = b"\x5D\x1C\x9E\xA3";
pub(super) const GCZ_MAGIC: &[u8] = b"\x01\xC0\x0B\xB1";

/// How an image stores its disc.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Container {
    /// Of the image, without any padding that would have it refused.
    pub length: u64,
    /// How much has to be unpacked to reach one byte.
    pub block_size: usize,
    /// Of WIA and RVZ. It has yet to pass [`BlockTable::check`].
    pub block_table: Option<BlockTable>,
}

/// Where each block lies, as the image stores it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockTable {
    pub compression: Compression,
    pub stored: Vec<u8>,
    /// Once decompressed.
    pub size: usize,
    row_size: usize,
    offset: usize,
}

/// LZMA and LZMA2 come with their encoded properties.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Compression {
    None,
    Bzip2,
    Lzma(Vec<u8>),
    Lzma2(Vec<u8>),
    Zstandard,
}

pub(crate) fn is_disc(head: &[u8]) -> bool {
    let signatures = [b"RVZ\x01", b"WIA\x01", b"CISO", b"WBFS", GCZ_MAGIC, TGC_MAGIC];
    has(head, 0x1C, GAMECUBE_MAGIC) || signatures.iter().any(|it| head.starts_with(it))
}

/// Whether an image's first bytes show a Wii disc. Some containers do so only further in.
pub(crate) fn shows_wii_disc(head: &[u8]) -> bool {
    let disc_header = match head.get(..4).unwrap_or_default() {
        b"RVZ\x01" | b"WIA\x01" => WIA_DISC_HEADER,
        b"WBFS" => 0x200,
        _ => 0,
    };
    head.get(disc_header..).is_some_and(is_wii_header)
}

pub(crate) fn wii_disc() -> Error {
    let advice = "of Metroid Prime Trilogy, extract the MP1 or MP2 folder and open that";
    Error::Unsupported(format!("seems to be a Wii disc; only GameCube discs are read, so {advice}"))
}

fn is_wii_header(disc_header: &[u8]) -> bool {
    has(disc_header, 0x18, WII_MAGIC)
}

impl Container {
    /// `None` for an ISO or a TGC, which are read as they are. A Wii disc is refused.
    pub fn of<S: Read + Seek>(image: &mut Window<'_, S>) -> Result<Option<Self>> {
        match &image.read(0, 4, HEADER)?[..] {
            b"RVZ\x01" => Self::of_wia(image, 12).map(Some),
            b"WIA\x01" => Self::of_wia(image, 8).map(Some),
            b"CISO" => Self::of_ciso(image).map(Some),
            b"WBFS" => Self::of_wbfs(image).map(Some),
            GCZ_MAGIC => Self::of_gcz(image).map(Some),
            _ => Ok(None),
        }
    }

    fn new<S: Read + Seek>(image: &Window<'_, S>, block_size: usize) -> Self {
        Self { length: image.length() as u64, block_size, block_table: None }
    }

    fn of_wia<S: Read + Seek>(image: &mut Window<'_, S>, row_size: usize) -> Result<Self> {
        refuse_wii(&image.read(WIA_DISC_HEADER, 0x20, HEADER)?)?;
        let mut field = |offset: usize, what: &str, range: RangeInclusive<usize>| {
            within(image.size(offset, HEADER)?, range, what, offset)
        };
        field(0x0C, "header size", 0xDC..=0x1000)?;
        let block_size = field(0x54, "block size", SECTOR_SIZE..=LARGEST_BLOCK)?;
        field(0xD8, "partition count", 0..=0)?;
        field(0xFC, "range count", 1..=256)?;
        field(0x108, "table size", 0..=LARGEST_TABLE)?;
        let size = field(0x10C, "block count", 1..=MOST_BLOCKS)? * row_size;
        field(0x110, "table offset", 0..=0)?;
        let stored_size = field(0x118, "table size", 0..=LARGEST_TABLE)?;
        let offset = image.size(0x114, HEADER)?;
        if offset.saturating_add(stored_size) > image.length() {
            return Err(Error::malformed("the disc image is cut short", image.length()));
        }
        let stored = image.read(offset, stored_size, "the disc image's block table")?;
        let table = BlockTable { compression: compression(image)?, stored, size, row_size, offset };
        Ok(Self { block_table: Some(table), ..Self::new(image, block_size) })
    }

    fn of_ciso<S: Read + Seek>(image: &mut Window<'_, S>) -> Result<Self> {
        let block_size = block_size(little_endian(image, 4)?, 4)?;
        refuse_wii(&image.read(SECTOR_SIZE, 0x20, "the disc's header")?)?;
        Ok(Self::new(image, block_size))
    }

    fn of_wbfs<S: Read + Seek>(image: &mut Window<'_, S>) -> Result<Self> {
        let power = |exponent: u8| 1_usize.checked_shl(exponent.into()).unwrap_or(0);
        let [sector_shift, block_shift] =
            Reader::new(&image.read(8, 2, HEADER)?, HEADER).array()?;
        let sector_size = within(power(sector_shift), 0x200..=SECTOR_SIZE, "sector size", 8)?;
        let block_size = block_size(power(block_shift), 9)?;
        let first_block = image.size(sector_size + 0x100, "the disc image's block table")? >> 16;
        refuse_wii(&image.read(
            first_block.saturating_mul(block_size),
            0x20,
            "the disc's header",
        )?)?;
        let stated = image.size(4, HEADER)? as u64 * sector_size as u64;
        let whole = Self::new(image, block_size);
        Ok(Self { length: whole.length.min(stated), ..whole })
    }

    fn of_gcz<S: Read + Seek>(image: &mut Window<'_, S>) -> Result<Self> {
        let block_size = block_size(little_endian(image, 0x18)?, 0x18)?;
        let blocks = within(little_endian(image, 0x1C)?, 1..=MOST_BLOCKS, "block count", 0x1C)?;
        within(little_endian(image, 0x20)?, 0..=0, "block offset", 0x20)?;
        let start = 0x20 + 12 * blocks;
        let is_deflated = little_endian(image, 0x24)? == 0;
        let stored_size = block_size.min(image.length().saturating_sub(start));
        let mut head = image.read(start, stored_size, "the disc's header")?;
        if is_deflated {
            let inflated = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&head, 0x20);
            head = inflated.unwrap_or_else(|cut_off| cut_off.output);
        }
        refuse_wii(&head)?;
        Ok(Self::new(image, block_size))
    }
}

impl BlockTable {
    /// `rows` is the decompressed table, or `None` if it does not decompress.
    pub fn check(&self, rows: Option<&[u8]>) -> Result<()> {
        let damaged = || Error::malformed("the disc image's block table is damaged", self.offset);
        // RVZ, with its longer rows, marks a compressed block with the top bit of its size.
        let mask = if self.row_size > 8 { 0x7FFF_FFFF } else { usize::MAX };
        let is_possible = |row: &[u8]| {
            Reader::new(row, "").at(4).size().is_ok_and(|size| size & mask <= LARGEST_BLOCK)
        };
        let rows = rows.filter(|rows| rows.len() == self.size).ok_or_else(damaged)?;
        rows.chunks(self.row_size).all(is_possible).then_some(()).ok_or_else(damaged)
    }
}

fn compression<S: Read + Seek>(image: &mut Window<'_, S>) -> Result<Compression> {
    let field = image.read(0x11C, 8, HEADER)?;
    let count = within(field[0].into(), 0..=7, "property count", 0x11C)?;
    let properties = field[1..=count].to_vec();
    match image.size(0x4C, HEADER)? {
        0 => Ok(Compression::None),
        1 => Err(Error::Unsupported(
            "this WIA image has \"purge\" compression; convert it to ISO with wit or Dolphin first"
                .into(),
        )),
        2 => Ok(Compression::Bzip2),
        3 => Ok(Compression::Lzma(properties)),
        4 => Ok(Compression::Lzma2(properties)),
        5 => Ok(Compression::Zstandard),
        _ => Err(Error::malformed("the disc image's compression is not one that is read", 0x4C)),
    }
}

/// Before anything is unpacked, since a Wii disc has further tables that would be trusted.
fn refuse_wii(disc_header: &[u8]) -> Result<()> {
    if is_wii_header(disc_header) { Err(wii_disc()) } else { Ok(()) }
}

fn little_endian<S: Read + Seek>(image: &mut Window<'_, S>, offset: usize) -> Result<usize> {
    Ok((image.size(offset, HEADER)? as u32).swap_bytes() as usize)
}

pub(super) fn block_size(size: usize, offset: usize) -> Result<usize> {
    within(size, 0x200..=LARGEST_BLOCK, "block size", offset)
}

pub(super) fn within(
    value: usize,
    range: RangeInclusive<usize>,
    what: &str,
    offset: usize,
) -> Result<usize> {
    let impossible =
        || Error::malformed(format!("the disc image has an impossible {what}"), offset);
    range.contains(&value).then_some(value).ok_or_else(impossible)
}
