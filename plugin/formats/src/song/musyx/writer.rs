//! Writing a song, in the layout of retail songs, which amuse insists on.

use std::ops::Range;

use super::header::{FRACTIONAL_TEMPO, WRAPPER_VERSION};
use super::region::END_OF_STREAM;
use super::{END_OF_TRACK, LOOP, Sound, TRACKS};
use crate::Result;
use crate::limits::{CLIP_LENGTH, EVENTS, MUSYX_NOTE_LENGTH, MUSYX_TEMPO, MUSYX_TRACKS};
use crate::song::score::{Event, Message, Track};

const HEADER_SIZE: usize = 0x18;
const ENTRY_SIZE: usize = 12;
const REGION_HEADER_SIZE: usize = 12;
const END_OF_REGION: [u8; 2] = [0xFF, 0xFF];
const CENTRE: u16 = 8192;
const LONGEST_STREAM_WAIT: u32 = 0x7FFF;

/// A song to be written. Its ticks are the console's, and its messages mean what they do there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrangement {
    /// Ticks, and beats per minute times 1024. Sorted, and the first is at tick 0.
    /// Unless all are whole, the song gets the flag for fractions, which amuse misreads.
    pub tempos: Vec<(u32, u32)>,
    /// Key pressure and SysEx have no form in a song, and are passed over.
    pub tracks: Vec<Track>,
    /// No event may lie at its end or later.
    pub loop_ticks: Option<Range<u32>>,
}

/// The events that one entry of a track places.
struct PlacedEvents<'a> {
    tick: u32,
    events: &'a [Event],
}

impl Arrangement {
    /// A CSNG for `sound`, or without one the bare song.
    pub fn to_bytes(&self, sound: Option<Sound>) -> Result<Vec<u8>> {
        self.check_limits()?;
        let song = self.bare();
        let Some(Sound { group, setup, bank_id }) = sound else { return Ok(song) };
        let wrapper = [WRAPPER_VERSION, setup.into(), group.into(), bank_id, song.len() as u32];
        Ok([words(wrapper), song].concat())
    }

    fn check_limits(&self) -> Result<()> {
        MUSYX_TRACKS.check(self.tracks.len())?;
        let mut events = self.tracks.iter().flat_map(|track| &track.events);
        EVENTS.check(events.clone().count() + self.tempos.len())?;
        for &(tick, bpm_x1024) in &self.tempos {
            CLIP_LENGTH.check(tick as usize)?;
            MUSYX_TEMPO.check(bpm_x1024.div_ceil(1024) as usize)?;
        }
        CLIP_LENGTH.check(self.loop_ticks.as_ref().map_or(0, |ticks| ticks.end as usize))?;
        events.try_for_each(|event| {
            CLIP_LENGTH.check(event.end_tick() as usize)?;
            MUSYX_NOTE_LENGTH.check((event.end_tick() - event.tick) as usize)
        })
    }

    fn bare(&self) -> Vec<u8> {
        let tracks = Vec::from_iter(self.tracks.iter().map(|track| self.regions_of(track)));
        let mut song = vec![0; HEADER_SIZE + 4 * usize::from(TRACKS)];
        let mut region_count = 0;
        for (number, regions) in tracks.iter().enumerate() {
            point_here(&mut song, HEADER_SIZE + 4 * number);
            song.extend(self.entries(regions, region_count));
            region_count += regions.len();
        }
        let region_table = song.len();
        song.resize(region_table + 4 * region_count, 0);
        for (index, region) in tracks.iter().flatten().enumerate() {
            point_here(&mut song, region_table + 4 * index);
            region.write(&mut song);
        }
        let channel_map = song.len();
        song.extend(self.tracks.iter().map(|track| track.channel & 15));
        song.resize(channel_map + usize::from(TRACKS), 0xFF);
        let [tempo_table, tempo] = self.write_tempos(&mut song);
        let loop_start = self.loop_ticks.as_ref().map_or(0, |ticks| ticks.start);
        let tables = [HEADER_SIZE, region_table, channel_map].map(|offset| offset as u32);
        let header = words(tables.into_iter().chain([tempo_table, tempo, loop_start]));
        song[..HEADER_SIZE].copy_from_slice(&header);
        song
    }

    /// A region begins at the loop's start, or all that is earlier would fire on each pass.
    fn regions_of<'a>(&self, track: &'a Track) -> Vec<PlacedEvents<'a>> {
        let events = &track.events[..];
        match self.loop_ticks.as_ref().map(|ticks| ticks.start) {
            None | Some(0) => vec![PlacedEvents { tick: 0, events }],
            Some(tick) => {
                let (intro, looped) = events.split_at(events.partition_point(|it| it.tick < tick));
                vec![PlacedEvents { tick: 0, events: intro }, PlacedEvents { tick, events: looped }]
            }
        }
    }

    fn entries(&self, regions: &[PlacedEvents<'_>], first_index: usize) -> Vec<u8> {
        let entry = |tick: u32, region: u16, target: usize| {
            words([tick, 0xFFFF_0000, u32::from(region) << 16 | target as u32])
        };
        let mut entries = Vec::with_capacity(ENTRY_SIZE * (regions.len() + 1));
        for (index, region) in (first_index..).zip(regions) {
            entries.extend(entry(region.tick, index as u16, 0));
        }
        let last_event = regions.last().and_then(|region| region.events.last());
        entries.extend(match &self.loop_ticks {
            Some(ticks) => entry(ticks.end, LOOP, regions.len() - 1),
            None => entry(last_event.map_or(0, |event| event.tick), END_OF_TRACK, 0),
        });
        entries
    }

    /// Gives the header's two words: the table's offset, and the opening tempo.
    fn write_tempos(&self, song: &mut Vec<u8>) -> [u32; 2] {
        let are_whole = self.tempos.iter().all(|(_, tempo)| tempo.is_multiple_of(1024));
        let unit = if are_whole { 1024 } else { 1 };
        let flag = if are_whole { 0 } else { FRACTIONAL_TEMPO };
        let opening = self.tempos.first().map_or(120, |(_, tempo)| tempo / unit) | flag;
        if self.tempos.len() <= 1 {
            return [0, opening];
        }
        let table = song.len() as u32;
        song.extend(words(self.tempos.iter().flat_map(|&(tick, tempo)| [tick, tempo / unit])));
        song.extend(words([u32::MAX, 0]));
        [table, opening]
    }
}

impl PlacedEvents<'_> {
    fn write(&self, song: &mut Vec<u8>) {
        let start = song.len();
        song.extend(words([8]));
        song.resize(start + REGION_HEADER_SIZE, 0);
        self.write_commands(song);
        if self.events.iter().any(|event| matches!(event.message, Message::Bend(_))) {
            point_here(song, start + 4);
            self.write_bends(song);
        }
        song.resize(song.len().next_multiple_of(4), 0);
    }

    fn write_commands(&self, song: &mut Vec<u8>) {
        let mut now = self.tick;
        let mut wait_until = |tick: u32, song: &mut Vec<u8>| {
            while tick.saturating_sub(now) > u16::MAX.into() {
                song.extend([0xFF, 0xFF, 0, 0]);
                now += u32::from(u16::MAX);
            }
            song.extend((tick.saturating_sub(now) as u16).to_be_bytes());
            now = now.max(tick);
        };
        for event in self.events {
            let Some(command) = command(&event.message) else { continue };
            wait_until(event.tick, song);
            song.extend(command);
            if let Message::Note { length, .. } = event.message {
                song.extend((length as u16).to_be_bytes());
            }
        }
        // Bends after the end command would be lost.
        wait_until(self.events.last().map_or(self.tick, |event| event.tick), song);
        song.extend(END_OF_REGION);
    }

    fn write_bends(&self, song: &mut Vec<u8>) {
        let mut now = self.tick;
        let mut bend = CENTRE;
        for event in self.events {
            let Message::Bend(value) = event.message else { continue };
            while event.tick.saturating_sub(now) > LONGEST_STREAM_WAIT {
                song.extend([0xFF, 0xFF, 0]);
                now += LONGEST_STREAM_WAIT;
            }
            let wait = event.tick.saturating_sub(now) as u16;
            let step = value.wrapping_sub(bend);
            write_stream_number(song, wait, wait < 0x80);
            write_stream_number(song, step, (-64..64).contains(&step.cast_signed()));
            now = now.max(event.tick);
            bend = value;
        }
        song.extend(END_OF_STREAM);
    }
}

fn command(message: &Message) -> Option<[u8; 2]> {
    match *message {
        Message::Note { key, velocity, .. } => Some([key & 0x7F, velocity.clamp(1, 127)]),
        Message::Program(program) => Some([0x80 | program, 0]),
        Message::Pressure(value) => Some([0x80 | value, 1]),
        Message::Controller { number, value } => {
            Some([0x80 | value, 0x80 | number]).filter(|bytes| *bytes != END_OF_REGION)
        }
        Message::Bend(_) | Message::KeyPressure { .. } | Message::Exclusive(_) => None,
    }
}

fn write_stream_number(song: &mut Vec<u8>, number: u16, is_short: bool) {
    if is_short {
        song.push(number as u8 & 0x7F);
    } else {
        song.extend((number | 0x8000).to_be_bytes());
    }
}

/// Makes the offset at `field` point at whatever is written next.
fn point_here(song: &mut [u8], field: usize) {
    let here = song.len() as u32;
    song[field..field + 4].copy_from_slice(&here.to_be_bytes());
}

fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_be_bytes).collect()
}
