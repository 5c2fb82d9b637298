//! The 8-byte event, and a track's division into bars.

use crate::{Error, Result};

pub(super) const BAR: u8 = 0x01;
pub(super) const PATTERN: u8 = 0x02;
pub(super) const TRACK_END: u8 = 0x03;
pub(super) const EXCLUSIVE_DATA: u8 = 0x07;
pub(super) const NOTE: u8 = 0x09;
pub(super) const KEY_PRESSURE: u8 = 0x0A;
/// In the master track, a tempo.
pub(super) const CONTROLLER: u8 = 0x0B;
pub(super) const PROGRAM: u8 = 0x0C;
pub(super) const PRESSURE: u8 = 0x0D;
pub(super) const BEND: u8 = 0x0E;
pub(super) const EXCLUSIVE: u8 = 0x0F;

pub(super) const RECORD_SIZE: usize = 8;
/// The patterns after these are presets, which only the instrument holds.
const USER_PATTERNS: u16 = 100;

#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The kind comes first.
    pub(super) bytes: [u8; RECORD_SIZE],
    /// In the file, for errors.
    pub(super) offset: usize,
}

impl Record {
    pub(super) fn kind(self) -> u8 {
        self.bytes[0]
    }

    pub(super) fn is_known(self) -> bool {
        matches!(self.kind(), BAR..=TRACK_END | EXCLUSIVE_DATA..=EXCLUSIVE)
    }

    pub(super) fn opens_a_bar(self) -> bool {
        matches!(self.kind(), BAR | PATTERN)
    }

    pub(super) fn plays_a_user_pattern(self) -> bool {
        self.kind() == PATTERN && self.amount() < USER_PATTERNS
    }

    /// A controller with the old value 107 looks the same: only its track tells them apart.
    pub(super) fn may_be_tempo(self) -> bool {
        self.kind() == CONTROLLER && self.bytes[3] == 0x6B
    }

    /// A note's length, a tempo, or a pattern's number.
    pub(super) fn amount(self) -> u16 {
        u16::from_be_bytes([self.bytes[4], self.bytes[5]])
    }

    /// The tick in the measure or, for what opens a bar, the measure's number.
    pub(super) fn time(self) -> u16 {
        u16::from_be_bytes([self.bytes[6], self.bytes[7]])
    }
}

/// The numerator and the denominator, unless the byte leaves the meter as it was.
pub(super) fn meter(byte: u8) -> Option<(u8, u8)> {
    let code = byte >> 4 & 3;
    (code != 0).then(|| ((byte & 15) + 1, 2 << code))
}

#[derive(Clone, Copy)]
pub(super) struct Bar<'a> {
    pub(super) opening: Record,
    pub(super) events: &'a [Record],
}

/// A track's bars, up to its end.
pub(super) fn bars(track: &[Record]) -> Result<Vec<Bar<'_>>> {
    let length = track.iter().take_while(|record| record.kind() != TRACK_END).count();
    let track = &track[..length];
    if let Some(record) = track.iter().find(|record| !record.is_known()) {
        return Err(Error::malformed(
            format!("unknown event kind {:#04x}", record.kind()),
            record.offset,
        ));
    }
    if let Some(record) = track.first().filter(|record| !record.opens_a_bar()) {
        return Err(Error::malformed("a track does not begin with a bar", record.offset));
    }
    let bars = track.chunk_by(|_, next| !next.opens_a_bar()).filter_map(<[Record]>::split_first);
    Ok(bars.map(|(&opening, events)| Bar { opening, events }).collect())
}

/// Whether a track holds more than empty bars.
pub(super) fn has_events(track: &[Record]) -> bool {
    track.iter().any(|record| !matches!(record.kind(), BAR | TRACK_END))
}
