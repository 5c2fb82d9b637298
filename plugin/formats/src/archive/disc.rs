//! The file table of a GameCube disc, once its container has been undone.

use std::io::{Read, Seek};
use std::ops::Range;

use super::Window;
use crate::reader::Reader;
use crate::{Error, Result, limits};

/// Where the disc's header gives the table's offset, and then its size.
const TABLE_POINTER: usize = 0x424;
const NODE_SIZE: usize = 12;
const LONGEST_KEPT_NAME: usize = 255;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiscFile {
    /// Without its folders.
    pub name: String,
    /// The bytes of the disc that it takes up.
    pub extent: Range<u64>,
}

/// Lists the files of all folders, in the table's order.
pub fn disc_files<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<Vec<DiscFile>> {
    let start = disc.size(TABLE_POINTER, "the disc's header")?;
    let size = disc.size(TABLE_POINTER + 4, "the disc's header")?;
    limits::FILE_SIZE.check(size)?;
    let table = disc.read(start, size, "the disc's file table")?;
    // The root folder's node counts all nodes, and the names follow them.
    let count = Reader::new(&table, "").at(8).size().unwrap_or(usize::MAX);
    let (nodes, names) = table
        .split_at_checked(count.saturating_mul(NODE_SIZE))
        .ok_or_else(|| Error::malformed("the disc's file table is cut short", start))?;
    limits::ARCHIVE_ENTRIES.check(count)?;
    let files = nodes.chunks_exact(NODE_SIZE).filter(|node| node.starts_with(&[0]));
    files.map(|node| read_file(Reader::new(node, "a file's node"), names)).collect()
}

fn read_file(mut node: Reader<'_>, names: &[u8]) -> Result<DiscFile> {
    let name = names.get(node.size()?..).unwrap_or_default().iter().copied();
    let name: Vec<u8> = name.take(LONGEST_KEPT_NAME).take_while(|&byte| byte != 0).collect();
    let (start, length) = (u64::from(node.u32()?), u64::from(node.u32()?));
    Ok(DiscFile {
        name: String::from_utf8_lossy(&name).into_owned(),
        extent: start..start + length,
    })
}
