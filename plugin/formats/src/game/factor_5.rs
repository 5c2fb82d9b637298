//! Factor 5's N64 and PC games: Rogue Squadron, Battle for Naboo and Indiana Jones.

use super::{Mixing, Search};
use crate::bank::Variant;
use crate::reader::{Reader, text_in};
use crate::tree::{ByteOrder, Packing, Span};
use crate::{Result, limits};

const ROGUE_SQUADRON: Mixing = Mixing { game: Some("Rogue Squadron"), ..Mixing::UNKNOWN };
const LATER_GAME: Mixing =
    Mixing { game: Some("Battle for Naboo or Indiana Jones"), ..Mixing::UNKNOWN };
const CHUNKS: [&str; 4] = ["pool", "proj", "sdir", "samp"];
/// In a ROM, the block starts this far after the start of its mark.
const MARK: &[u8; 16] = b"dbg_data\0\0\0\0\0\0\0\0";
const MARK_TO_BLOCK: usize = 32;
const ROW_SIZE: usize = 32;
const NOT_PACKED: usize = 0xFFFF_FFFF;
const IS_FOLDER: u8 = 0x80;

/// Rogue Squadron's setups by song name, where `*` stands for any text. The first match wins.
const SETUPS: [(u16, &[&str]); 17] = [
    (30, &["*_cut1", "cut_*"]),
    (0, &["logo1"]),
    (1, &["rogue*"]),
    (2, &["title"]),
    (3, &["hangar*"]),
    (4, &["c1l1_*", "jingle*"]),
    (5, &["c1l2_*"]),
    (6, &["c1l3_*"]),
    (7, &["c1l4_*", "action*"]),
    (8, &["c1l5_*"]),
    (9, &["c2l1_*"]),
    (10, &["c2l2_*", "c3l5_theme", "imperial"]),
    (11, &["c2l3_*"]),
    (12, &["c2l5_*", "c4l1_*", "c5l1_*"]),
    (13, &["c3l1_*", "c5l2_*", "c5l3_*"]),
    (14, &["c3l2_*", "c3l4_*", "c3l5_*", "silent*"]),
    (20, &["credits"]),
];

/// The part of a ROM or of `data.dat` that holds the game's files.
struct FileArea {
    file: Span,
    start: u64,
    /// `None` on PC.
    order: Option<ByteOrder>,
}

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.files(|file, _| search.is_users(file)), list);
}

fn list(search: &mut Search<'_>, file: usize) -> Result<()> {
    let Some(block) = FileArea::find(search, file) else { return Ok(()) };
    let members = block.members(search).unwrap_or_default();
    let member = |name: &str| members.iter().find(|it| it.0 == name).map(|it| it.1.clone());
    let is_early = member("proj_SND").is_some();
    let ending = if is_early { "_SND" } else { "" };
    let [Some(pool), Some(project), Some(directory), Some(samples)] =
        CHUNKS.map(|chunk| member(&format!("{chunk}{ending}")))
    else {
        return Ok(());
    };
    let mixing = if is_early { ROGUE_SQUADRON } else { LATER_GAME };
    let variant = Variant { is_early, is_pc: block.order.is_none() };
    let chunks = [pool, project, directory, samples];
    let bank = search.add_variant(search.file(file).stem(), chunks, Some(variant), mixing)?;
    for (name, span) in &members {
        let number = name.strip_prefix("s_").and_then(|number| number.parse().ok());
        let (name, setup) = match name.strip_suffix("_SNG") {
            Some(name) if is_early => (name, setup_by_name(name)),
            _ if !is_early && number.is_some() => (name.as_str(), number),
            _ => continue,
        };
        let song = search.add_song(name, span.clone(), mixing)?;
        song.setup = setup;
        song.banks = vec![bank];
    }
    Ok(())
}

fn setup_by_name(name: &str) -> Option<u16> {
    let name = name.to_lowercase();
    let matches = |pattern: &&str| match pattern.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == *pattern,
    };
    SETUPS.iter().find(|(_, patterns)| patterns.iter().any(matches)).map(|&(setup, _)| setup)
}

impl FileArea {
    fn find(search: &mut Search<'_>, file: usize) -> Option<Self> {
        let order = ByteOrder::of_rom(&search.head(file));
        let file = search.span(file);
        let Some(rom_order) = order else { return Some(Self { file, start: 0, order }) };
        let rom = file.clone().unpacked(Packing::Rom(rom_order)).read().ok()?;
        let mark = memchr::memmem::find(&rom, MARK)?;
        Some(Self { file, start: (mark + MARK_TO_BLOCK) as u64, order })
    }

    fn part(&self, offset: usize, size: usize) -> Span {
        let start = self.start + offset as u64;
        let Some(order) = self.order else { return self.file.part(start, size as u64) };
        self.file.rom_part(order, start, size as u64)
    }

    fn reader<'a>(&self, bytes: &'a [u8]) -> Reader<'a> {
        Reader::new(bytes, "the table of files").little_endian(self.order.is_none())
    }

    /// Each with its name.
    fn members(&self, search: &mut Search<'_>) -> Result<Vec<(String, Span)>> {
        let [offset, size] = self.reader(&self.part(0, 8).read()?).sizes()?;
        let size = if self.order.is_some() { size & 0xFFFF } else { size };
        limits::ARCHIVE_ENTRIES.check(size / ROW_SIZE)?;
        let table = search.read(&self.part(offset, size))?;
        let rows = table.as_chunks::<ROW_SIZE>().0.iter().filter(|row| row[0xC] & IS_FOLDER == 0);
        rows.map(|row| self.member(row)).collect()
    }

    fn member(&self, row: &[u8; ROW_SIZE]) -> Result<(String, Span)> {
        let [offset, size, packed_size] = self.reader(row).sizes()?;
        let name = text_in(&row[0x10..]);
        // The stated size is a little too high, so it may pass the end of the file.
        let room = self.file.stored_size().saturating_sub(self.start + offset as u64) as usize;
        let span = match packed_size {
            NOT_PACKED => self.part(offset, size),
            _ => self.part(offset, packed_size.min(room)).unpacked(Packing::Zlib(size)),
        };
        Ok((name.clone(), span.named(&name)))
    }
}
