//! Reading a file's chunks. midly reads the events, but would pass over damage in silence.

use bankshot_formats::detect::is_midi_file;
use bankshot_formats::limits::{CLIP_LENGTH, EVENTS};
use bankshot_formats::{Error, Result};
use midly::{EventIter, MetaMessage, MidiMessage, TrackEventKind};

const CHUNK_HEADER_SIZE: usize = 8;

pub(crate) struct File<'a> {
    pub(crate) timing: Timing,
    /// Each event with its tick from the start.
    pub(crate) tracks: Vec<Vec<(u32, TrackEventKind<'a>)>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) ticks_per_beat: u16,
    /// In microseconds per beat. SMPTE time counts seconds, whatever the tempo events say.
    pub(crate) fixed_tempo: Option<u32>,
}

impl<'a> File<'a> {
    pub(crate) fn read(bytes: &'a [u8]) -> Result<Self> {
        if !is_midi_file(bytes) {
            let cause =
                if bytes.is_empty() { "the file is empty" } else { "this is not a MIDI file" };
            return Err(Error::Unsupported(cause.into()));
        }
        let mut chunks = Chunks {
            bytes,
            position: if bytes.starts_with(b"RIFF") { riff_data(bytes)? } else { 0 },
        };
        let (offset, header) = chunks.find(b"MThd", "the MIDI header")?;
        let &[0, format @ ..=2, count_high, count_low, high, low, ..] = header else {
            return Err(Error::malformed("the MIDI header is damaged", offset));
        };
        let count = u16::from_be_bytes([count_high, count_low]);
        if format == 2 && count > 1 {
            return Err(Error::Unsupported(
                "this is a type 2 MIDI file; save it as type 0 or 1".into(),
            ));
        }
        let timing = timing(high, low)
            .ok_or_else(|| Error::malformed("the MIDI time division is invalid", offset + 4))?;
        let mut event_count = 0;
        let read_next = |number: u16| {
            let (offset, data) = chunks.find(b"MTrk", &format!("track {number} of {count}"))?;
            read_track(data, offset, &mut event_count)
        };
        Ok(Self { timing, tracks: (1..=count).map(read_next).collect::<Result<_>>()? })
    }

    pub(crate) fn end_tick(&self) -> u32 {
        self.tracks
            .iter()
            .filter_map(|track| track.last())
            .map(|&(tick, _)| tick)
            .max()
            .unwrap_or(0)
    }
}

fn timing(high: u8, low: u8) -> Option<Timing> {
    let (ticks_per_beat, fixed_tempo) = match high.cast_signed() {
        0.. => (u16::from_be_bytes([high, low]), None),
        // Drop-frame time: 30 frames take a thousandth more than a second.
        -29 => (30 * u16::from(low), Some(1_001_000)),
        frames @ (-24 | -25 | -30) => {
            (u16::from(frames.unsigned_abs()) * u16::from(low), Some(1_000_000))
        }
        _ => return None,
    };
    (ticks_per_beat > 0).then_some(Timing { ticks_per_beat, fixed_tempo })
}

/// The offset of the MIDI file inside a RIFF wrapper.
fn riff_data(bytes: &[u8]) -> Result<usize> {
    let mut position = 12;
    while let Some(&[a, b, c, d, size @ ..]) =
        bytes.get(position..).and_then(<[u8]>::first_chunk::<CHUNK_HEADER_SIZE>)
    {
        position += CHUNK_HEADER_SIZE;
        if [a, b, c, d] == *b"data" {
            return Ok(position);
        }
        let size = u32::from_le_bytes(size) as usize;
        position = position.saturating_add(size).saturating_add(size & 1);
    }
    Err(Error::malformed("the RIFF file has no MIDI data", bytes.len()))
}

struct Chunks<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Chunks<'a> {
    /// The offset and the content of the next chunk with this tag.
    fn find(&mut self, tag: &[u8; 4], name: &str) -> Result<(usize, &'a [u8])> {
        loop {
            let header = self
                .bytes
                .get(self.position..)
                .and_then(<[u8]>::split_first_chunk::<CHUNK_HEADER_SIZE>);
            let Some((&[a, b, c, d, size @ ..], rest)) =
                header.filter(|(it, _)| it[0].is_ascii_graphic())
            else {
                return Err(Error::malformed(format!("{name} is missing"), self.position));
            };
            let content = rest.get(..u32::from_be_bytes(size) as usize);
            let content = content.ok_or_else(|| {
                Error::malformed(format!("{name} is cut short"), self.bytes.len())
            })?;
            let offset = self.position + CHUNK_HEADER_SIZE;
            self.position = offset + content.len();
            if [a, b, c, d] == *tag {
                return Ok((offset, content));
            }
        }
    }
}

fn read_track<'a>(
    data: &'a [u8],
    offset: usize,
    event_count: &mut usize,
) -> Result<Vec<(u32, TrackEventKind<'a>)>> {
    let (mut events, mut tick, mut parser) = (Vec::new(), 0, EventIter::new(data));
    while !parser.unread().is_empty() {
        let (position, status) =
            (offset + data.len() - parser.unread().len(), parser.running_status());
        let Some(Ok(event)) = parser.next() else {
            return Err(Error::malformed("a MIDI event is damaged", position));
        };
        // Many writers let running status outlive a meta event.
        *parser.running_status_mut() = parser.running_status().or(status);
        tick += event.delta.as_int();
        CLIP_LENGTH.check(tick as usize)?;
        *event_count += 1;
        EVENTS.check(*event_count)?;
        events.push((tick, event.kind));
        if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
            break;
        }
    }
    Ok(events)
}

/// A channel message's status and data bytes; the last is 0 where there is only one.
pub(crate) fn channel_bytes(kind: &TrackEventKind) -> Option<[u8; 3]> {
    let &TrackEventKind::Midi { channel, message } = kind else { return None };
    let (status, first, second): (u8, u8, u8) = match message {
        MidiMessage::NoteOff { key, vel } => (0x80, key.into(), vel.into()),
        MidiMessage::NoteOn { key, vel } => (0x90, key.into(), vel.into()),
        MidiMessage::Aftertouch { key, vel } => (0xA0, key.into(), vel.into()),
        MidiMessage::Controller { controller, value } => (0xB0, controller.into(), value.into()),
        MidiMessage::ProgramChange { program } => (0xC0, program.into(), 0),
        MidiMessage::ChannelAftertouch { vel } => (0xD0, vel.into(), 0),
        MidiMessage::PitchBend { bend } => {
            (0xE0, bend.0.as_int() as u8 & 0x7F, (bend.0.as_int() >> 7) as u8)
        }
    };
    Some([status | channel.as_int(), first, second])
}
