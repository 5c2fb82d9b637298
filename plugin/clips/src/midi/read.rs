//! A file's header and tracks. Their stated counts and lengths are often wrong, so whatever is
//! there is read, and each repair becomes a warning.

use bankshot_formats::detect::midi_header_offset;
use bankshot_formats::limits::{CLIP_LENGTH, EVENTS};
use bankshot_formats::{Error, Result};

use super::remarks::Remarks;
use super::track::{FileEvent, TRACK_TAG, TrackReader, TrackStop};

const CHUNK_HEADER_SIZE: usize = 8;
const HEADER_SIZE: usize = CHUNK_HEADER_SIZE + 6;
const WRONG_LENGTH: &str = "the stated length is wrong, so the events themselves were followed";

pub(crate) struct MidiFile<'a> {
    pub(crate) timing: Timing,
    /// Each event with its tick from the start.
    pub(crate) tracks: Vec<Vec<(u32, FileEvent<'a>)>>,
    /// What was repaired or left out.
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) ticks_per_beat: u16,
    /// In microseconds per beat. SMPTE time counts seconds, whatever the tempo events say.
    pub(crate) fixed_tempo: Option<u32>,
}

impl<'a> MidiFile<'a> {
    /// Damage is an error only if it leaves nothing to play.
    pub(crate) fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let start = find_header(bytes, &mut warnings)?;
        let Some(&[.., a, b, c, d, high, low]) = bytes[start..].first_chunk::<HEADER_SIZE>() else {
            return Err(Error::malformed("the MIDI header is cut short", bytes.len()));
        };
        let format = u16::from_be_bytes([a, b]);
        let stated_count = u16::from_be_bytes([c, d]).into();
        let timing = timing(high, low).ok_or_else(|| {
            Error::malformed("the MIDI time division is invalid", start + HEADER_SIZE - 2)
        })?;
        let tracks = Tracks::read(bytes, header_end(bytes, start), stated_count)?;
        let mut file = Self { timing, tracks: tracks.finish(&mut warnings)?, warnings };
        if format == 2 && file.tracks.len() > 1 {
            file.put_tracks_in_a_row()?;
        } else if format > 2 {
            file.warnings.push(format!("the unknown file type {format} was taken as type 1"));
        }
        Ok(file)
    }

    pub(crate) fn end_tick(&self) -> u32 {
        let last_events = self.tracks.iter().filter_map(|track| track.last());
        last_events.map(|&(tick, _)| tick).max().unwrap_or(0)
    }

    /// The events of all tracks in order of time, and in the file's order within a tick.
    pub(crate) fn merged(&self) -> Vec<(u32, FileEvent<'a>)> {
        let mut merged = self.tracks.concat();
        merged.sort_by_key(|&(tick, _)| tick);
        merged
    }

    fn put_tracks_in_a_row(&mut self) -> Result<()> {
        let mut start = 0;
        for track in &mut self.tracks {
            track.iter_mut().for_each(|(tick, _)| *tick += start);
            start = track.last().map_or(start, |&(tick, _)| tick);
            CLIP_LENGTH.check(start as usize)?;
        }
        self.warnings.push("this is a type 2 file, whose tracks play one after another".into());
        Ok(())
    }
}

fn find_header(bytes: &[u8], warnings: &mut Vec<String>) -> Result<usize> {
    if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID") {
        return riff_data(bytes);
    }
    let cause = if bytes.is_empty() { "the file is empty" } else { "this is not a MIDI file" };
    let start = midi_header_offset(bytes).ok_or_else(|| Error::Unsupported(cause.into()))?;
    if start > 0 {
        warnings.push(format!(
            "{start} bytes before the MIDI header, such as MacBinary puts there, were skipped"
        ));
    }
    Ok(start)
}

/// The standard lets a header be longer, but its stated length may as well be wrong.
fn header_end(bytes: &[u8], start: usize) -> usize {
    let size = chunk_header(bytes, start).map_or(0, |(_, size)| u32::from_be_bytes(size) as usize);
    let stated_end = (start + CHUNK_HEADER_SIZE).saturating_add(size);
    let is_track = |offset| chunk_header(bytes, offset).is_some_and(|(tag, _)| tag == TRACK_TAG);
    let usual_end = start + HEADER_SIZE;
    if !is_track(usual_end) && is_track(stated_end) { stated_end } else { usual_end }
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
    while let Some((tag, size)) = chunk_header(bytes, position) {
        position += CHUNK_HEADER_SIZE;
        if tag == *b"data" && bytes[position..].starts_with(b"MThd") {
            return Ok(position);
        }
        let size = u32::from_le_bytes(size) as usize;
        position = position.saturating_add(size).saturating_add(size & 1);
    }
    Err(Error::malformed("the RIFF file has no MIDI data", bytes.len()))
}

/// A chunk's tag and the bytes of its size.
fn chunk_header(bytes: &[u8], position: usize) -> Option<([u8; 4], [u8; 4])> {
    let &[a, b, c, d, size @ ..] = bytes.get(position..)?.first_chunk::<CHUNK_HEADER_SIZE>()?;
    Some(([a, b, c, d], size))
}

/// Whether `bytes` are only what a copying tool fills a file up with.
fn is_filler(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == bytes[0])
}

/// The walk from track to track.
struct Tracks<'a> {
    bytes: &'a [u8],
    stated_count: usize,
    read: Vec<Vec<(u32, FileEvent<'a>)>>,
    event_count: usize,
    remarks: Remarks,
    /// The first thing that cost events.
    loss: Option<Error>,
    has_stray_track: bool,
}

impl<'a> Tracks<'a> {
    fn read(bytes: &'a [u8], mut position: usize, stated_count: usize) -> Result<Self> {
        let mut tracks = Self {
            bytes,
            stated_count,
            read: Vec::new(),
            event_count: 0,
            remarks: Remarks::about("track"),
            loss: None,
            has_stray_track: false,
        };
        while let Some(start) = tracks.next_track(position) {
            position = tracks.read_track(start)?;
        }
        if tracks.read.len() < stated_count.max(1) {
            let missing = format!("track {} of {stated_count} is missing", tracks.read.len() + 1);
            tracks.loss.get_or_insert(Error::malformed(missing, position));
        }
        Ok(tracks)
    }

    fn finish(self, warnings: &mut Vec<String>) -> Result<Vec<Vec<(u32, FileEvent<'a>)>>> {
        let plays = |(_, event): &(u32, FileEvent)| matches!(event, FileEvent::Channel(_));
        match self.loss {
            Some(loss) if !self.read.iter().flatten().any(plays) => return Err(loss),
            Some(loss) => warnings.push(format!("{loss}; all that can be read is played")),
            None => {}
        }
        if self.read.len() > self.stated_count {
            let found = self.read.len();
            let stated = self.stated_count;
            warnings.push(format!("the header counts {stated} of {found} tracks; all are played"));
        }
        if self.has_stray_track {
            warnings.push("a stray track after the end of the file was ignored".into());
        }
        warnings.extend(self.remarks.into_warnings());
        Ok(self.read)
    }

    fn is_track(&self, position: usize) -> bool {
        chunk_header(self.bytes, position).is_some_and(|(tag, _)| tag == TRACK_TAG)
    }

    fn find_track(&self, from: usize) -> Option<usize> {
        (from..self.bytes.len()).find(|&position| self.is_track(position))
    }

    /// Where a chunk of another kind ends, if one begins at `position`.
    fn other_chunk_end(&self, position: usize) -> Option<usize> {
        let (tag, size) = chunk_header(self.bytes, position)?;
        let end = (position + CHUNK_HEADER_SIZE).checked_add(u32::from_be_bytes(size) as usize)?;
        let is_other = tag != TRACK_TAG && tag.iter().all(|byte| matches!(byte, b' '..=b'~'));
        (is_other && end <= self.bytes.len()).then_some(end)
    }

    /// A track beyond the header's count has to follow at once. One that lies further on is
    /// probably left from an earlier save.
    fn next_track(&mut self, mut position: usize) -> Option<usize> {
        if self.is_track(position) {
            return Some(position);
        }
        if self.read.len() >= self.stated_count.max(1) {
            self.has_stray_track = self.find_track(position).is_some();
            return None;
        }
        let start = self.find_track(position)?;
        while let Some(end) = self.other_chunk_end(position).filter(|_| position < start) {
            position = end;
        }
        if self.is_track(position) {
            return Some(position);
        }
        self.remarks.add(self.read.len() + 1, "stray bytes before it were skipped");
        Some(start)
    }

    /// Returns where the search for the next one begins.
    fn read_track(&mut self, start: usize) -> Result<usize> {
        let number = self.read.len() + 1;
        let size = chunk_header(self.bytes, start).map_or(0, |(_, size)| u32::from_be_bytes(size));
        let first_event = start + CHUNK_HEADER_SIZE;
        let stated_end = first_event.saturating_add(size as usize);
        let end = stated_end.min(self.bytes.len());
        self.event_count += 1;
        EVENTS.check(self.event_count)?;

        let mut track = TrackReader::new(first_event, stated_end);
        let mut stop = track.read(&self.bytes[..end], &mut self.event_count)?;
        if let Some((longer, later_stop)) = self.read_on(&track, stop, end)? {
            track = longer;
            stop = later_stop;
        }
        self.note_stop(&track, stop, stated_end);
        track.repairs.iter().for_each(|repair| self.remarks.add(number, *repair));
        let ends_as_stated = track.position <= end
            && !self.is_track(track.position)
            && (self.is_track(end) || self.other_chunk_end(end).is_some() || self.is_last(number));
        let next = if ends_as_stated { end } else { track.position };
        self.read.push(track.events);
        Ok(next)
    }

    fn is_last(&self, number: usize) -> bool {
        number >= self.stated_count
    }

    /// The track with the events beyond its stated end, if it lacks its end event and has any.
    fn read_on(
        &mut self,
        track: &TrackReader<'a>,
        stop: TrackStop,
        end: usize,
    ) -> Result<Option<(TrackReader<'a>, TrackStop)>> {
        let wants_more =
            stop == TrackStop::CutShort || stop == TrackStop::NoMoreEvents && track.position == end;
        if !wants_more || self.other_chunk_end(end).is_some() {
            return Ok(None);
        }
        let limit = self.find_track(track.position).unwrap_or(self.bytes.len());
        let lacks_last_byte = self.bytes[..end].ends_with(&[0xFF, 0x2F]);
        if limit <= end || is_filler(&self.bytes[end..limit]) && !lacks_last_byte {
            return Ok(None);
        }
        let mut longer = track.clone();
        let stop = longer.read(&self.bytes[..limit], &mut self.event_count)?;
        Ok((stop != TrackStop::Damaged).then_some((longer, stop)))
    }

    fn note_stop(&mut self, track: &TrackReader, stop: TrackStop, stated_end: usize) {
        let number = self.read.len() + 1;
        let left_over = self.bytes.get(track.position..stated_end);
        let is_followed = self.is_track(track.position);
        let remark = match stop {
            // Either of the two is enough to end a track.
            TrackStop::Ended | TrackStop::NoMoreEvents if track.position == stated_end => return,
            TrackStop::Ended
                if left_over.is_some() && self.is_track(stated_end) && !is_followed =>
            {
                "bytes after the end event were ignored"
            }
            TrackStop::Ended => WRONG_LENGTH,
            TrackStop::NoMoreEvents if stated_end <= self.bytes.len() || is_followed => {
                WRONG_LENGTH
            }
            TrackStop::NoMoreEvents | TrackStop::CutShort => {
                let cause = format!("track {number} of {} is cut short", self.stated_count);
                let cut = Error::malformed(cause, stated_end.min(self.bytes.len()));
                return self.lose(cut, "the last events are missing");
            }
            TrackStop::Damaged => {
                return self.lose(track.damage(), "what follows a damaged event is lost");
            }
        };
        self.remarks.add(number, remark);
    }

    /// Only the first loss is told with its offset.
    fn lose(&mut self, loss: Error, remark: &'static str) {
        match self.loss {
            Some(_) => self.remarks.add(self.read.len() + 1, remark),
            None => self.loss = Some(loss),
        }
    }
}
