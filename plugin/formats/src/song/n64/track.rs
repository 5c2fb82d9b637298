//! Reading one track: the repeated byte patterns, the events, and the loops.

use std::collections::HashMap;

use super::events::EventKind;
use crate::Result;
use crate::limits::CLIP_LENGTH;
use crate::reader::Reader;

const PATTERN: u8 = 0xFE;
const META: u8 = 0xFF;
const ENDLESS: u8 = 0xFF;
/// The console reads a number of any length. Five bytes hold every value.
const LONGEST_NUMBER: usize = 16;

pub(super) enum TrackStep {
    Event(EventKind),
    /// A label, a finite loop's end, or data without a status.
    Silent,
    /// The cursor has jumped back, and will do so for ever.
    EndlessLoop,
    End,
}

#[derive(Clone)]
pub(super) struct TrackCursor<'a> {
    pub(super) slot: u8,
    pub(super) tick: u32,
    /// How often data has come without a status.
    pub(super) stray_events: usize,
    stored: Reader<'a>,
    /// The furthest that a jump or a pattern has left behind.
    furthest_left: usize,
    /// The source of the pattern being repeated.
    pattern: Reader<'a>,
    pattern_bytes_left: u16,
    running_status: Option<u8>,
    /// By position. The console counts down in the sequence's own bytes.
    loop_counters: HashMap<usize, u8>,
}

impl<'a> TrackCursor<'a> {
    pub(super) fn new(bytes: &'a [u8], slot: u8, offset: usize) -> Self {
        let stored = Reader::new(bytes, "a track of the sequence").at(offset);
        Self {
            slot,
            tick: 0,
            stray_events: 0,
            stored,
            furthest_left: 0,
            pattern: stored,
            pattern_bytes_left: 0,
            running_status: None,
            loop_counters: HashMap::new(),
        }
    }

    /// Where the bytes that have been read end.
    pub(super) fn furthest_read(&self) -> usize {
        self.furthest_left.max(self.stored.position()).max(self.pattern.position())
    }

    pub(super) fn step(&mut self) -> Result<TrackStep> {
        self.tick = self.tick.saturating_add(self.number()?);
        CLIP_LENGTH.check(self.tick as usize)?;
        let (status, first) = match (self.byte()?, self.running_status) {
            (META, _) => return self.meta_event(),
            (status @ 0xF0.., _) => {
                return Err(self.stored.malformed(format!("unknown status {status:#x}")));
            }
            (status @ 0x80.., _) => (status, self.byte()?),
            (data, Some(status)) => (status, data),
            (_, None) => {
                self.stray_events += 1;
                return self.byte().map(|_| TrackStep::Silent);
            }
        };
        self.running_status = Some(status);
        let second = if matches!(status >> 4, 0xC | 0xD) { 0 } else { self.byte()? };
        let duration = if status >> 4 == 9 { self.number()? } else { 0 };
        Ok(TrackStep::Event(EventKind::Midi { status, data: [first, second], duration }))
    }

    fn meta_event(&mut self) -> Result<TrackStep> {
        self.running_status = None;
        match self.byte()? {
            0x51 => {
                let tempo = u32::from_be_bytes([0, self.byte()?, self.byte()?, self.byte()?]);
                Ok(TrackStep::Event(EventKind::Tempo { microseconds_per_beat: tempo }))
            }
            0x2D => self.loop_end(),
            0x2E => self.byte().and_then(|_| self.byte()).map(|_| TrackStep::Silent),
            0x2F => Ok(TrackStep::End),
            kind => Err(self.stored.malformed(format!("unknown meta event {kind:#x}"))),
        }
    }

    /// These operands alone are taken as stored, without patterns or escapes.
    fn loop_end(&mut self) -> Result<TrackStep> {
        let operands = self.stored;
        let [reload, first_count] = self.stored.array()?;
        let distance = self.stored.size()?;
        let counter = self.loop_counters.entry(operands.position()).or_insert(first_count);
        let (next_count, step) = match *counter {
            0 => {
                *counter = reload;
                return Ok(TrackStep::Silent);
            }
            ENDLESS => (ENDLESS, TrackStep::EndlessLoop),
            count => (count - 1, TrackStep::Silent),
        };
        *counter = next_count;
        let target = self.stored.position().checked_sub(distance);
        let target =
            target.ok_or_else(|| operands.malformed("a loop returns to before the header"))?;
        self.furthest_left = self.furthest_read();
        self.stored = self.stored.at(target);
        Ok(step)
    }

    fn number(&mut self) -> Result<u32> {
        let mut value: u32 = 0;
        for _ in 0..LONGEST_NUMBER {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(self.stored.malformed("a delta time or a duration does not end"))
    }

    fn byte(&mut self) -> Result<u8> {
        if self.pattern_bytes_left == 0 {
            let marker = self.stored;
            let byte = self.stored.u8()?;
            if byte != PATTERN {
                return Ok(byte);
            }
            let high = self.stored.u8()?;
            if high == PATTERN {
                return Ok(PATTERN);
            }
            let [low, count] = self.stored.array()?;
            let source = marker.position().checked_sub(u16::from_be_bytes([high, low]).into());
            let source =
                source.ok_or_else(|| marker.malformed("a pattern lies before the header"))?;
            self.furthest_left = self.furthest_read();
            self.pattern = marker.at(source);
            // The console's 8-bit counter wraps round from 0.
            self.pattern_bytes_left = if count == 0 { 256 } else { count.into() };
        }
        self.pattern_bytes_left -= 1;
        self.pattern.u8()
    }
}
