//! The file table of a GameCube disc, once its container has been undone.

use std::io::{Read, Seek};
use std::ops::Range;

use super::{LONGEST_KEPT_NAME, Window};
use crate::reader::Reader;
use crate::{Error, Result, limits};

/// A game as demo discs hold it: a header of its own, and the files moved by one distance.
pub(super) const TGC_MAGIC: &[u8] = b"\xAE\x0F\x38\xA2";

/// Where the disc's header gives the table's offset, and then its size.
const TABLE_POINTER: usize = 0x424;
const TGC_TABLE_POINTER: usize = 0x10;
const HEADER: &str = "the disc's header";
const NODE_SIZE: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiscFile {
    /// Without its folders.
    pub name: String,
    /// The bytes of the disc that it takes up.
    pub extent: Range<u64>,
}

/// Lists the files of all folders, in the table's order.
pub fn disc_files<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<Vec<DiscFile>> {
    let is_tgc = disc.read(0, 4, HEADER)? == TGC_MAGIC;
    let pointer = if is_tgc { TGC_TABLE_POINTER } else { TABLE_POINTER };
    let (start, size) = (disc.size(pointer, HEADER)?, disc.size(pointer + 4, HEADER)?);
    let shift = if is_tgc { tgc_shift(disc)? } else { 0 };
    limits::FILE_SIZE.check(size)?;
    let table = disc.read(start, size, "the disc's file table")?;
    // The root folder's node counts all nodes, and the names follow them.
    let count = Reader::new(&table, "").at(8).size().unwrap_or(usize::MAX);
    let (nodes, names) = table
        .split_at_checked(count.saturating_mul(NODE_SIZE))
        .ok_or_else(|| Error::malformed("the disc's file table is cut short", start))?;
    limits::ARCHIVE_ENTRIES.check(count)?;
    let files = nodes.chunks_exact(NODE_SIZE).filter(|node| node.starts_with(&[0]));
    files.map(|node| read_file(Reader::new(node, "a file's node"), names, shift)).collect()
}

/// From where the table says that the files begin, to where they do.
fn tgc_shift<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<u32> {
    Ok(disc.size(0x24, HEADER)?.wrapping_sub(disc.size(0x34, HEADER)?) as u32)
}

fn read_file(mut node: Reader<'_>, names: &[u8], shift: u32) -> Result<DiscFile> {
    let name = names.get(node.size()?..).unwrap_or_default().iter().copied();
    let name: Vec<u8> = name.take(LONGEST_KEPT_NAME).take_while(|&byte| byte != 0).collect();
    let (start, length) = (u64::from(node.u32()?.wrapping_add(shift)), u64::from(node.u32()?));
    Ok(DiscFile {
        name: String::from_utf8_lossy(&name).into_owned(),
        extent: start..start + length,
    })
}
