//! Nintendo 64 compressed MIDI: bare, deflated, or in a sequence bank.

mod bank;
mod events;
mod notes;
mod player;
mod rom;
mod track;
mod wrapper;

pub use events::{Event, EventKind, Performance};
pub(crate) use notes::{NoteCounts, PlayedNote, count_notes};
pub(crate) use rom::{RomSong, SONG_SEARCHES, SongSearch, Storage};
pub(super) use wrapper::has_rare_wrapper;

use super::SongAttempt;
use crate::limits::SEQUENCE_SIZE;
use crate::reader::Reader;
use crate::{Error, Result};

/// A sequence that is known to play through once. [`Song::perform`] plays it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Song {
    pub ticks_per_beat: u16,
    /// Each track's slot in the header, and its offset.
    tracks: Vec<(u8, usize)>,
    /// Kept whole, as a track may repeat the bytes of any other.
    bytes: Vec<u8>,
}

impl Song {
    pub(super) fn footprint(&self) -> usize {
        self.bytes.len()
    }
}

/// What reading a file has cost so far.
#[derive(Default)]
struct ReadingCost {
    bytes: usize,
    events: usize,
}

struct Header {
    division: usize,
    division_offset: usize,
    tracks: Vec<(u8, usize)>,
}

impl Header {
    /// The stock header, or else Banjo-Tooie's, which opens with the division and a track count.
    fn find(bytes: &[u8]) -> Option<Self> {
        let word = |offset: usize| Reader::new(bytes, "").at(offset).size().ok();
        let layout = |division_offset: usize, table: usize, count: usize, size: usize| {
            let offsets = (0..count).map_while(|slot| word(table + 4 * slot));
            let tracks: Vec<(u8, usize)> = (0..).zip(offsets).filter(|&(_, at)| at != 0).collect();
            let division = word(division_offset)?;
            let wild = tracks.iter().filter(|&&(_, at)| at >= SEQUENCE_SIZE.most).count();
            // One damaged field still leaves enough to go by.
            let flaws = wild + usize::from(!(1..0x8000).contains(&division));
            let lowest = tracks.iter().map(|&(_, at)| at).min()?;
            (lowest == size && flaws <= 1).then_some(Self { division, division_offset, tracks })
        };
        layout(0x40, 0, 16, 0x44).or_else(|| {
            let count = word(4).filter(|count| (1..=32).contains(count))?;
            layout(0, 8, count, 8 + 4 * count).filter(|it| (24..0x8000).contains(&it.division))
        })
    }
}

pub(super) fn is_song(bytes: &[u8]) -> bool {
    bank::is_bank(bytes) || Header::find(bytes).is_some() || wrapper::find_stream(bytes).is_some()
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<SongAttempt>> {
    if bank::is_bank(bytes) {
        return bank::read(bytes);
    }
    Ok(vec![(0, Ok((None, read_sequence(bytes, &mut ReadingCost::default())?)))])
}

fn read_sequence(stored: &[u8], cost: &mut ReadingCost) -> Result<super::Song> {
    cost.bytes += stored.len().min(SEQUENCE_SIZE.most);
    let is_midi = stored.starts_with(b"MThd");
    let bytes = match is_midi || Header::find(stored).is_some() {
        true => stored[..stored.len().min(SEQUENCE_SIZE.most)].to_vec(),
        false => wrapper::inflate(stored, cost)?,
    };
    if bytes.starts_with(b"MThd") {
        return Ok(super::Song::Midi(bytes));
    }
    let Header { division, division_offset, tracks } =
        Header::find(&bytes).ok_or_else(|| Error::malformed("no sequence header", 0))?;
    let Ok(ticks_per_beat @ 1..0x8000) = u16::try_from(division) else {
        return Err(Error::malformed(format!("{division} ticks per beat"), division_offset));
    };
    let song = Song { ticks_per_beat, tracks, bytes };
    song.check(&mut cost.events)?;
    Ok(super::Song::N64(song))
}
