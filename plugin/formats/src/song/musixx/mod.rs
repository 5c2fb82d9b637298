//! Songs of SCC-Musixx, a tracker for the Konami SCC on the MSX, and its replayer.

mod channel;
mod layout;
mod notes;
mod replayer;
mod trace;

pub(super) use layout::is_song;
pub use notes::{LONGEST_PERIOD, SHORTEST_PERIOD, key_of_period, nearest_period, period_hz};
pub use replayer::{Length, Registers, Replayer, Tick};

use crate::{Error, Result};
use layout::{Cell, HEADER_SIZE, INSTRUMENT_SIZE, PATTERN_SIZE, POSITION_COUNT, ROW_SIZE};

pub const CHANNELS: usize = 5;
pub const INSTRUMENTS: usize = 48;

pub type Wave = [i8; 32];

/// The video rate that drives the replayer. A song does not store it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TickRate {
    #[default]
    Hz50,
    Hz60,
}

impl TickRate {
    pub fn hertz(self) -> u32 {
        match self {
            Self::Hz50 => 50,
            Self::Hz60 => 60,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instrument {
    /// Printable ASCII, and possibly empty.
    pub name: String,
    pub wave: Wave,
}

/// A checked song. [`Song::replay`] plays it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Song {
    /// All 48. Songs number them from 1.
    pub instruments: Vec<Instrument>,
    /// The pattern of each position. Never empty.
    positions: Vec<u8>,
    /// The header and the whole patterns, as the replayer finds them in memory.
    memory: Vec<u8>,
}

impl Song {
    pub(super) fn footprint(&self) -> usize {
        self.memory.len() + size_of_val(&self.instruments[..])
    }

    /// Reads a song, and adds to `warnings` what it had to make up.
    pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Self> {
        let patterns = layout::stored_patterns(bytes).count();
        if patterns == 0 {
            return Err(Error::malformed(
                "the song ends before its first pattern does",
                bytes.len(),
            ));
        }
        let Some(positions) = layout::positions(bytes) else {
            let cause = format!("the song has {} positions, not 1 to 100", bytes[POSITION_COUNT]);
            return Err(Error::malformed(cause, POSITION_COUNT));
        };
        if let Some(position) = positions.iter().position(|&it| usize::from(it) >= patterns) {
            warnings.push(format!(
                "position {position} plays pattern {}, which is not in the file; \
                 missing patterns play as 64 silent rows",
                positions[position]
            ));
        }
        let memory = bytes[..HEADER_SIZE + patterns * PATTERN_SIZE].to_vec();
        let mut song = Self { instruments: Vec::new(), positions: positions.to_vec(), memory };
        song.instruments = (1..)
            .zip(layout::names(bytes))
            .map(|(number, name)| Instrument { name: super::text(name), wave: song.wave(number) })
            .collect();
        Ok(song)
    }

    /// The pattern that each position plays.
    pub fn positions(&self) -> &[u8] {
        &self.positions
    }

    /// The wave of an instrument number, counted from 1; 0 gives zeros. Above 48 the replayer
    /// takes whatever follows the instruments in memory for a wave.
    pub fn wave(&self, number: u8) -> Wave {
        let Some(index) = number.checked_sub(1) else { return [0; 32] };
        self.bytes_at(usize::from(index) * INSTRUMENT_SIZE).map(u8::cast_signed)
    }

    fn row(&self, position: u8, row: u8) -> [Cell; CHANNELS] {
        let pattern = usize::from(self.positions[usize::from(position)]);
        let offset = HEADER_SIZE + pattern * PATTERN_SIZE + usize::from(row) * ROW_SIZE;
        layout::cells(&self.bytes_at(offset))
    }

    /// Memory past the song reads as zeros.
    fn bytes_at<const N: usize>(&self, offset: usize) -> [u8; N] {
        std::array::from_fn(|index| self.memory.get(offset + index).copied().unwrap_or(0))
    }
}
