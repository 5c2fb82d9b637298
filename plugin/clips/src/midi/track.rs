//! One track's events. midly gives up at bytes that players take, so they are read here.

use bankshot_formats::limits::{CLIP_LENGTH, EVENTS};
use bankshot_formats::{Error, Result};

pub(super) const TRACK_TAG: &[u8] = b"MTrk";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileEvent<'a> {
    /// The status and two data bytes, the last 0 where there is only one.
    Channel([u8; 3]),
    /// The bytes after F0.
    Exclusive(&'a [u8]),
    /// In microseconds per beat, above 0.
    Tempo(u32),
    Meter {
        numerator: u8,
        denominator: u8,
    },
    Name(&'a [u8]),
    /// A marker, a cue point or plain text.
    Marker(&'a [u8]),
    /// The number or the name of the output that the track plays on.
    Port(&'a [u8]),
    End,
    Unused,
}

/// Why no further event can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TrackStop {
    Ended,
    /// Between two events, with no end event before.
    NoMoreEvents,
    CutShort,
    Damaged,
}

#[derive(Clone)]
pub(super) struct TrackReader<'a> {
    /// The whole file up to where this track must stop.
    bytes: &'a [u8],
    stated_end: usize,
    /// Of the next event.
    pub(super) position: usize,
    running_status: Option<u8>,
    /// Each with its tick.
    pub(super) events: Vec<(u32, FileEvent<'a>)>,
    pub(super) repairs: Vec<&'static str>,
}

impl<'a> TrackReader<'a> {
    pub(super) fn new(position: usize, stated_end: usize) -> Self {
        Self {
            bytes: &[],
            stated_end,
            position,
            running_status: None,
            events: Vec::new(),
            repairs: Vec::new(),
        }
    }

    /// Reads as far as `bytes` go. It may be asked to go on with more of them.
    pub(super) fn read(&mut self, bytes: &'a [u8], event_count: &mut usize) -> Result<TrackStop> {
        self.bytes = bytes;
        // Events can spell a track's tag, so that is looked for only if the end is in doubt.
        let has_end_event = bytes.ends_with(&[0xFF, 0x2F, 0]) && bytes.len() == self.stated_end;
        loop {
            let start = self.position;
            if self.rest().is_empty() || !has_end_event && self.is_at_a_track() {
                return Ok(TrackStop::NoMoreEvents);
            }
            let (delta, event) = match self.timed_event() {
                Ok(timed) => timed,
                Err(stop) => {
                    self.position = start;
                    return Ok(stop);
                }
            };
            let tick = self.events.last().map_or(0, |&(tick, _)| tick) + delta;
            CLIP_LENGTH.check(tick as usize)?;
            *event_count += 1;
            EVENTS.check(*event_count)?;
            self.events.push((tick, event));
            if event == FileEvent::End {
                return Ok(TrackStop::Ended);
            }
        }
    }

    pub(super) fn damage(&self) -> Error {
        Error::malformed("a MIDI event is damaged", self.position)
    }

    fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.position..).unwrap_or_default()
    }

    fn is_at_a_track(&self) -> bool {
        self.rest().strip_prefix(TRACK_TAG).is_some_and(|length| length.starts_with(&[0]))
    }

    fn repair(&mut self, what: &'static str) {
        if !self.repairs.contains(&what) {
            self.repairs.push(what);
        }
    }

    fn take(&mut self, count: usize) -> std::result::Result<&'a [u8], TrackStop> {
        let taken = self.rest().get(..count).ok_or(TrackStop::CutShort)?;
        self.position += count;
        Ok(taken)
    }

    fn byte(&mut self) -> std::result::Result<u8, TrackStop> {
        Ok(self.take(1)?[0])
    }

    fn variable_number(&mut self) -> std::result::Result<u32, TrackStop> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            number = number << 7 | u32::from(byte & 127);
            if byte < 128 {
                return Ok(number);
            }
        }
        Err(TrackStop::Damaged)
    }

    fn counted_bytes(&mut self) -> std::result::Result<&'a [u8], TrackStop> {
        let count = self.variable_number()?;
        self.take(count as usize)
    }

    fn timed_event(&mut self) -> std::result::Result<(u32, FileEvent<'a>), TrackStop> {
        let delta = self.variable_number()?;
        let event = match self.byte()? {
            ..0x80 => {
                self.position -= 1;
                // Many writers let running status outlive a meta or exclusive event.
                self.channel_event(self.running_status.ok_or(TrackStop::Damaged)?)?
            }
            status @ ..0xF0 => self.channel_event(status)?,
            0xF0 => FileEvent::Exclusive(self.counted_bytes()?),
            0xF7 => self.counted_bytes().map(|_| FileEvent::Unused)?,
            0xFF => self.meta_event()?,
            status => self.cable_event(status)?,
        };
        Ok((delta, event))
    }

    fn channel_event(&mut self, status: u8) -> std::result::Result<FileEvent<'a>, TrackStop> {
        let data = self.take(if matches!(status, 0xC0..0xE0) { 1 } else { 2 })?;
        if !data.is_ascii() {
            self.repair("a data byte above 127 was taken as 127");
        }
        self.running_status = Some(status);
        let value = |index: usize| data.get(index).map_or(0, |&byte| byte.min(127));
        Ok(FileEvent::Channel([status, value(0), value(1)]))
    }

    /// Clock, song position and the like, which a recorder has left in.
    fn cable_event(&mut self, status: u8) -> std::result::Result<FileEvent<'a>, TrackStop> {
        self.take(match status {
            0xF2 => 2,
            0xF1 | 0xF3 => 1,
            _ => 0,
        })?;
        self.repair("a system message that has no place in a file was skipped");
        Ok(FileEvent::Unused)
    }

    fn meta_event(&mut self) -> std::result::Result<FileEvent<'a>, TrackStop> {
        let kind = self.byte()?;
        Ok(match (kind, self.counted_bytes()?) {
            (0x2F, _) => FileEvent::End,
            (0x01 | 0x06 | 0x07, text) => FileEvent::Marker(text),
            (0x03, name) => FileEvent::Name(name),
            // The last is Yamaha's way to name a port.
            (0x09 | 0x21, port) | (0x7F, [0x43, 0, 1, port @ ..]) => FileEvent::Port(port),
            (0x51, &[high, middle, low, ..]) if [high, middle, low] != [0; 3] => {
                FileEvent::Tempo(u32::from_be_bytes([0, high, middle, low]))
            }
            (0x58, &[numerator @ 1..=255, power @ ..8, ..]) => {
                FileEvent::Meter { numerator, denominator: 1 << power }
            }
            (0x54, [_, ..60, ..60, ..30, ..100]) => FileEvent::Unused,
            (0x51 | 0x54 | 0x58, _) => {
                self.repair("an invalid tempo, time signature or SMPTE offset was skipped");
                FileEvent::Unused
            }
            _ => FileEvent::Unused,
        })
    }
}
