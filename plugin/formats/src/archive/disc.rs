//! The file table of a GameCube disc, once its container has been undone.

use std::io::{Read, Seek};
use std::ops::Range;

use super::{LONGEST_KEPT_NAME, Window, program};
use crate::reader::{Reader, text_in};
use crate::{Error, Result, limits};

/// A game as demo discs hold it: a header of its own, and the files moved by one distance.
pub(super) const TGC_MAGIC: &[u8] = b"\xAE\x0F\x38\xA2";

/// Where the disc's header gives the table's offset, and then its size.
const TABLE_POINTER: usize = 0x424;
const TGC_TABLE_POINTER: usize = 0x10;
/// The same for the program, whose own header gives its size.
const PROGRAM_POINTER: usize = 0x420;
const TGC_PROGRAM_POINTER: usize = 0x1C;
pub(crate) const DISC_HEADER_SIZE: u64 = 0x440;
const HEADER: &str = "the disc's header";
const NODE_SIZE: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiscFile {
    /// With its folders only if it comes from [`disc_paths`].
    pub name: String,
    /// The bytes of the disc that it takes up.
    pub extent: Range<u64>,
}

/// Lists the files of all folders, in the table's order.
pub fn disc_files<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<Vec<DiscFile>> {
    read_table(disc, |_, name| name)
}

/// The files as an extracted disc has them: each under its path, and the program last.
pub fn disc_paths<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<Vec<DiscFile>> {
    let mut files = read_table(disc, |folder, name| format!("{folder}{name}"))?;
    files.extend(program_file(disc));
    Ok(files)
}

fn program_file<S: Read + Seek>(disc: &mut Window<'_, S>) -> Option<DiscFile> {
    let pointer = if is_tgc(disc).ok()? { TGC_PROGRAM_POINTER } else { PROGRAM_POINTER };
    let start = disc.size(pointer, HEADER).ok().filter(|&start| start != 0)?;
    let size = program::size_by_header(&disc.read(start, program::HEADER_SIZE, "").ok()?)?;
    let extent = start as u64..start as u64 + size as u64;
    (extent.end <= disc.length() as u64).then(|| DiscFile { name: "sys/main.dol".into(), extent })
}

fn is_tgc<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<bool> {
    Ok(disc.read(0, 4, HEADER)? == TGC_MAGIC)
}

/// `call` names a file, given its folder and its own name.
fn read_table<S: Read + Seek>(
    disc: &mut Window<'_, S>,
    call: impl Fn(&str, String) -> String,
) -> Result<Vec<DiscFile>> {
    let is_tgc = is_tgc(disc)?;
    let pointer = if is_tgc { TGC_TABLE_POINTER } else { TABLE_POINTER };
    let start = disc.size(pointer, HEADER)?;
    let size = disc.size(pointer + 4, HEADER)?;
    let shift = if is_tgc { tgc_shift(disc)? } else { 0 };
    limits::FILE_SIZE.check(size)?;
    let table = disc.read(start, size, "the disc's file table")?;
    // The root folder's node counts all nodes, and the names follow them.
    let count = Reader::new(&table, "").at(8).size().unwrap_or(usize::MAX);
    let (nodes, names) = table
        .split_at_checked(count.saturating_mul(NODE_SIZE))
        .ok_or_else(|| Error::malformed("the disc's file table is cut short", start))?;
    limits::ARCHIVE_ENTRIES.check(count)?;
    // Each open folder's path, and the first node past it.
    let mut folders: Vec<(String, usize)> = Vec::new();
    let mut files = Vec::new();
    for (index, node) in nodes.chunks_exact(NODE_SIZE).enumerate().skip(1) {
        while folders.pop_if(|(_, end)| *end <= index).is_some() {}
        let folder = folders.last().map_or("", |(path, _)| path);
        let [kind_and_name, start, length] = Reader::new(node, "a file's node").sizes()?;
        let name = text_in(names.get(kind_and_name & 0xFF_FFFF..).unwrap_or_default());
        if kind_and_name >> 24 == 0 {
            let start = u64::from((start as u32).wrapping_add(shift));
            files.push(DiscFile { name: call(folder, name), extent: start..start + length as u64 });
        } else if folder.len() + name.len() < LONGEST_KEPT_NAME {
            folders.push((format!("{folder}{name}/"), length));
        }
    }
    Ok(files)
}

/// From where the table says that the files begin, to where they do.
fn tgc_shift<S: Read + Seek>(disc: &mut Window<'_, S>) -> Result<u32> {
    Ok(disc.size(0x24, HEADER)?.wrapping_sub(disc.size(0x34, HEADER)?) as u32)
}
