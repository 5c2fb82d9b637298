//! MusyX songs, bare or in Metroid Prime's CSNG wrapper, and the console's sequencer.

mod events;
mod header;
mod output;
mod region;
mod search;
mod section;
mod sequencer;
mod timeline;
mod writer;

pub use events::{Event, EventKind, Extent, Performance};
pub(super) use header::is_song;
pub(crate) use header::opens_as_song;
pub use header::wrapped_length;
pub use output::MOST_HELD_NOTES;
pub(crate) use search::{has_more_than_a_song, measure, songs_in};
pub use writer::Arrangement;

use crate::Result;
use crate::limits::EVENTS;
use crate::reader::Reader;
use header::Header;
use region::Region;

pub const TICKS_PER_BEAT: u16 = 384;

const TRACKS: u8 = 64;
const END_OF_TRACK: u16 = 0xFFFF;
const LOOP: u16 = 0xFFFE;

/// The sound that a CSNG asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sound {
    pub group: u16,
    pub setup: u16,
    /// The asset ID of the AGSC that holds the group.
    pub bank_id: u32,
}

/// A checked song. [`Song::perform`] plays it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Song {
    /// `None` for a bare song.
    pub sound: Option<Sound>,
    /// Every tempo is in beats per minute times 1024.
    initial_tempo: u32,
    /// Ticks and tempi. The console treats an empty table differently from none.
    tempo_table: Option<Vec<(u32, u32)>>,
    loop_starts: [u32; 16],
    tracks: Vec<Track>,
    /// By index; those that no track uses are empty.
    regions: Vec<Region>,
    /// Early N64 and PC games store commands in a form that a GameCube cannot play.
    pub(super) is_older_revision: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Track {
    number: u8,
    channel: u8,
    section: u8,
    placements: Vec<Placement>,
    loop_end: Option<LoopEnd>,
}

/// A region's place on a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Placement {
    tick: u32,
    program: Option<u8>,
    volume: Option<u8>,
    region: u16,
    transpose: i8,
    velocity_offset: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct LoopEnd {
    tick: u32,
    /// The placement at which the track resumes.
    target: usize,
}

/// What reading a song has passed so far.
#[derive(Clone, Copy, Default)]
struct ReadingProgress {
    events: usize,
    /// The furthest byte.
    end: usize,
}

impl ReadingProgress {
    /// Counts an event that ends at the cursor.
    fn pass(&mut self, cursor: Reader) -> Result<()> {
        self.events += 1;
        self.end = self.end.max(cursor.position());
        EVENTS.check(self.events)
    }
}

impl Song {
    /// Reads a CSNG or a bare song.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::read_counting(bytes, &mut ReadingProgress::default())
    }

    fn read_counting(bytes: &[u8], progress: &mut ReadingProgress) -> Result<Self> {
        let (sound, data) = header::unwrap(bytes)?;
        let header = Header::read(data)?;
        let tracks = read_tracks(data, &header, progress)?;
        let (regions, is_older_revision) = region::read_used(data, &header, &tracks, progress)?;
        let maps = header.section_map.into_iter().chain([header.channel_map]);
        progress.end =
            maps.map(|map| map.saturating_add(TRACKS.into())).fold(progress.end, usize::max);
        Ok(Self {
            sound,
            initial_tempo: header.initial_tempo(),
            tempo_table: read_tempo_table(data, &header, progress)?,
            loop_starts: header.loop_starts,
            regions,
            is_older_revision,
            tracks,
        })
    }

    pub(super) fn footprint(&self) -> usize {
        let placements = self.tracks.iter().map(|track| size_of_val(&track.placements[..]));
        let commands = self.regions.iter().map(|region| size_of_val(&region[..]));
        let tempi = size_of_val(self.tempo_table.as_deref().unwrap_or_default());
        placements.chain(commands).sum::<usize>() + size_of_val(&self.regions[..]) + tempi
    }
}

fn read_tracks(
    data: Reader,
    header: &Header,
    progress: &mut ReadingProgress,
) -> Result<Vec<Track>> {
    let mut table = data.at(header.track_table);
    let mut tracks = Vec::new();
    for number in 0..TRACKS {
        let offset = table.size()?;
        if offset == 0 {
            continue;
        }
        let look_up = |map: usize, what: &str| -> Result<u8> {
            let cell = data.at(map.saturating_add(number.into()));
            match cell.clone().u8()? {
                value @ 0..16 => Ok(value),
                value => Err(cell.malformed(format!("track {number} names {what} {value} of 16"))),
            }
        };
        let (placements, loop_end) = read_entries(data.at(offset), progress)?;
        let channel = look_up(header.channel_map, "channel")?;
        let section = header.section_map.map_or(Ok(0), |map| look_up(map, "section"))?;
        tracks.push(Track { number, channel, section, placements, loop_end });
    }
    Ok(tracks)
}

fn read_entries(
    mut list: Reader,
    progress: &mut ReadingProgress,
) -> Result<(Vec<Placement>, Option<LoopEnd>)> {
    let setting = |byte: u8| (byte != 0xFF).then_some(byte & 0x7F);
    let mut placements = Vec::new();
    loop {
        let entry = list;
        progress.pass(entry.at(entry.position().saturating_add(12)))?;
        let tick = list.u32()?;
        let [program, volume, _, _] = list.array()?;
        let region = list.u16()?;
        if region == END_OF_TRACK {
            return Ok((placements, None));
        }
        if region == LOOP {
            let target = usize::from(list.u16()?);
            if target > placements.len() {
                return Err(entry.malformed(format!("a loop returns to missing entry {target}")));
            }
            return Ok((placements, Some(LoopEnd { tick, target })));
        }
        let [transpose, velocity_offset] = list.array()?.map(u8::cast_signed);
        let program = setting(program);
        let volume = setting(volume);
        placements.push(Placement { tick, program, volume, region, transpose, velocity_offset });
    }
}

fn read_tempo_table(
    data: Reader,
    header: &Header,
    progress: &mut ReadingProgress,
) -> Result<Option<Vec<(u32, u32)>>> {
    if header.tempo_table == 0 {
        return Ok(None);
    }
    let mut table = data.at(header.tempo_table);
    let mut entries = Vec::new();
    loop {
        let tick = table.u32()?;
        progress.pass(table)?;
        if tick == u32::MAX {
            return Ok(Some(entries));
        }
        entries.push((tick, header.scale_tempo(table.u32()?)));
    }
}
