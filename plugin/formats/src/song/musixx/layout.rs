//! Where things lie in the file, and telling a song by them. It is a memory dump with no signature.

use super::{CHANNELS, INSTRUMENTS};
use crate::song::is_padding;

pub(super) const INSTRUMENT_SIZE: usize = 40;
pub(super) const POSITION_COUNT: usize = INSTRUMENTS * INSTRUMENT_SIZE;
pub(super) const HEADER_SIZE: usize = POSITION_COUNT + 1 + MOST_POSITIONS;
pub(super) const ROWS: u8 = 64;
pub(super) const ROW_SIZE: usize = 24;
pub(super) const PATTERN_SIZE: usize = ROWS as usize * ROW_SIZE;
const MOST_POSITIONS: usize = 100;
const MOST_PATTERNS: usize = 20;
/// The editor saves whole 256-byte records, so this much of anything follows the last pattern.
const FILLER_SIZE: usize = 27;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Cell {
    /// 0 keeps the note.
    pub(super) period: u16,
    /// 0 keeps the wave.
    pub(super) instrument: u8,
    pub(super) volume: u8,
    pub(super) command: u8,
    pub(super) parameter: u8,
}

pub(super) fn cells(row: &[u8; ROW_SIZE]) -> [Cell; CHANNELS] {
    std::array::from_fn(|channel| {
        let cell = &row[5 * channel..];
        // The fifth channel has no wave of its own.
        let (instrument, rest) = if channel < 4 { (cell[2], &cell[3..]) } else { (0, &cell[2..]) };
        Cell {
            period: u16::from_le_bytes([cell[0], cell[1]]),
            instrument,
            volume: rest[0] >> 4,
            command: rest[0] & 15,
            parameter: rest[1],
        }
    })
}

pub(super) fn names(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunks_exact(INSTRUMENT_SIZE).take(INSTRUMENTS).map(|instrument| &instrument[32..])
}

pub(super) fn positions(bytes: &[u8]) -> Option<&[u8]> {
    let (&count, list) = bytes.get(POSITION_COUNT..HEADER_SIZE)?.split_first()?;
    list.get(..count.into()).filter(|positions| !positions.is_empty())
}

/// The whole patterns, up to where padding with 0xFF begins. Zeros are silence anyway.
pub(super) fn stored_patterns(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let patterns = bytes.get(HEADER_SIZE..).unwrap_or_default().chunks_exact(PATTERN_SIZE);
    let is_stored = |pattern: &&[u8]| pattern[FILLER_SIZE..].iter().any(|&byte| byte != 0xFF);
    patterns.take(MOST_PATTERNS).take_while(is_stored)
}

/// Whether `bytes` look like a song, be it cut short or damaged. One thing may be odd: the
/// names, the list of positions, or a fair share of the cells.
pub(in crate::song) fn is_song(bytes: &[u8]) -> bool {
    let largest = HEADER_SIZE + MOST_PATTERNS * PATTERN_SIZE + FILLER_SIZE;
    if bytes.len() < HEADER_SIZE || !is_padding(bytes.get(largest..).unwrap_or_default()) {
        return false;
    }
    let is_plain = |name: &&[u8]| name.iter().all(|byte| matches!(byte, 0 | 32..127));
    let names_fit = names(bytes).filter(is_plain).count() >= INSTRUMENTS * 7 / 8;
    let positions_fit = positions(bytes)
        .is_some_and(|list| list.iter().all(|&pattern| usize::from(pattern) < MOST_PATTERNS));
    let census = CellCensus::take(bytes);
    let has_a_tune = census.sounding > census.stray;
    let hardly_strays = census.stray * 50 <= census.cells;
    match (names_fit, positions_fit) {
        (true, true) => hardly_strays || census.stray * 4 <= census.cells && has_a_tune,
        (true, false) | (false, true) => hardly_strays && has_a_tune,
        (false, false) => false,
    }
}

#[derive(Default)]
struct CellCensus {
    cells: usize,
    /// Cells that the editor cannot have written.
    stray: usize,
    sounding: usize,
}

impl CellCensus {
    fn take(bytes: &[u8]) -> Self {
        // Padding must not thin out the strays of a file that is no song.
        let patterns = &bytes[HEADER_SIZE..];
        let used = (1..).zip(stored_patterns(bytes)).filter(|(_, pattern)| !is_padding(pattern));
        let used = used.last().map_or(1, |(count, _)| count);
        let patterns = &patterns[..patterns.len().min(used * PATTERN_SIZE)];
        let mut census = Self::default();
        for cell in patterns.as_chunks().0.iter().flat_map(cells) {
            let is_stray = cell.period > 0xFFF || usize::from(cell.instrument) > INSTRUMENTS;
            census.cells += 1;
            census.stray += usize::from(is_stray);
            census.sounding += usize::from(!is_stray && cell.volume > 0);
        }
        census
    }
}
