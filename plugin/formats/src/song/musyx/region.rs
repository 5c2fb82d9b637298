//! Regions: the reusable runs of notes, controllers, bends and modulation.

use std::collections::BTreeSet;

use super::header::Header;
use super::{ReadingProgress, TRACKS, Track};
use crate::Result;
use crate::reader::Reader;

/// In ticks: over twenty minutes. Newer commands, misread as older ones, soon pass it.
const LONGEST_OLDER_REGION: u32 = 1 << 20;
pub(super) const END_OF_STREAM: [u8; 2] = [0x80, 0];

/// Reads a region's commands up to its end marker, and gives that marker's tick.
type CommandReader = fn(&mut Reader, &mut ReadingProgress) -> Result<(Region, u32)>;

/// Commands in playing order, each with its tick from the region's start.
pub(super) type Region = Vec<(u32, Command)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Note {
        key: u8,
        velocity: u8,
        length: u16,
    },
    Controller {
        number: u8,
        value: u8,
    },
    Program(u8),
    Pressure(u8),
    Bend(u16),
    Modulation(u16),
    /// Does nothing, but takes the track's turn among simultaneous events.
    Ignored,
}

/// The regions as one revision reads them.
struct RevisionReading {
    regions: Vec<Region>,
    /// Where each one's commands end.
    ends: Vec<usize>,
}

/// Reads the regions that the tracks place, and says whether they are of the older revision.
///
/// No field names the revision. The older is tried first, as it accepts far less.
pub(super) fn read_used(
    data: Reader,
    header: &Header,
    tracks: &[Track],
    progress: &mut ReadingProgress,
) -> Result<(Vec<Region>, bool)> {
    let before = *progress;
    let is_note = |(_, command): &(u32, Command)| matches!(command, Command::Note { .. });
    let older = read_all(data, header, tracks, read_older_commands, progress).ok();
    let older = older.filter(|older| older.regions.iter().flatten().any(is_note));
    if let Some(older) = older.as_ref().filter(|older| leaves_no_gaps(data, header, older)) {
        return Ok((older.regions.clone(), true));
    }
    let after_older = std::mem::replace(progress, before);
    match (read_all(data, header, tracks, read_commands, progress), older) {
        (Err(_), Some(older)) => {
            *progress = after_older;
            Ok((older.regions, true))
        }
        (newer, _) => Ok((newer?.regions, false)),
    }
}

fn read_all(
    data: Reader,
    header: &Header,
    tracks: &[Track],
    read_commands: CommandReader,
    progress: &mut ReadingProgress,
) -> Result<RevisionReading> {
    let mut regions: Vec<Option<Region>> = Vec::new();
    let mut ends = Vec::new();
    for placement in tracks.iter().flat_map(|track| &track.placements) {
        let index = usize::from(placement.region);
        let mut table = data.at(header.region_table.saturating_add(4 * index));
        let mut region = data.at(table.size()?);
        regions.resize(regions.len().max(index + 1), None);
        if regions[index].is_none() {
            progress.pass(table)?;
            regions[index] = Some(read(&mut region, read_commands, progress)?);
            ends.push(region.position());
        }
    }
    Ok(RevisionReading {
        regions: regions.into_iter().map(Option::unwrap_or_default).collect(),
        ends,
    })
}

/// Whether every region's commands end within four bytes of whatever the song has next.
fn leaves_no_gaps(data: Reader, header: &Header, reading: &RevisionReading) -> bool {
    let words = |table: usize, count: usize| {
        (0..count).map_while(move |index| data.at(table.saturating_add(4 * index)).size().ok())
    };
    let regions = words(header.region_table, reading.regions.len());
    let streams = regions.clone().flat_map(|region| words(region.saturating_add(4), 2));
    let tables = [header.track_table, header.region_table, header.channel_map, header.tempo_table];
    let starts = regions.chain(streams).chain(words(header.track_table, TRACKS.into()));
    let starts: BTreeSet<usize> = starts.chain(tables).chain(header.section_map).collect();
    reading.ends.iter().all(|&end| starts.range(end..).next().is_none_or(|next| next - end <= 4))
}

fn read(
    data: &mut Reader,
    read_commands: CommandReader,
    progress: &mut ReadingProgress,
) -> Result<Region> {
    let [_header_size, pitch, modulation] = data.sizes()?;
    let (commands, end_tick) = read_commands(data, progress)?;
    progress.pass(*data)?;
    let mut region = Region::new();
    if modulation != 0 {
        let points = read_stream(data.at(modulation), 0, end_tick, progress)?;
        region.extend(points.into_iter().map(|(tick, value)| (tick, Command::Modulation(value))));
    }
    if pitch != 0 {
        let points = read_stream(data.at(pitch), 8192, end_tick, progress)?;
        region.extend(points.into_iter().map(|(tick, value)| (tick, Command::Bend(value))));
    }
    region.extend(commands);
    // Stable, so that ties go to modulation, then bend, then commands.
    region.sort_by_key(|&(tick, _)| tick);
    Ok(region)
}

fn read_commands(data: &mut Reader, progress: &mut ReadingProgress) -> Result<(Region, u32)> {
    let mut commands = Region::new();
    let mut tick = 0_u32;
    loop {
        progress.pass(*data)?;
        tick = tick.saturating_add(data.u16()?.into());
        let command = match data.array()? {
            [0xFF, 0xFF] => return Ok((commands, tick)),
            [0, 0] => continue,
            [key @ ..0x80, velocity] => Command::Note { key, velocity, length: data.u16()? },
            [value, kind] => setting(value & 0x7F, kind),
        };
        commands.push((tick, command));
    }
}

/// Commands of the older revision: eight bytes each, with ticks from the region's start.
fn read_older_commands(data: &mut Reader, progress: &mut ReadingProgress) -> Result<(Region, u32)> {
    let mut commands = Region::new();
    let mut tick = 0;
    loop {
        progress.pass(*data)?;
        let next_tick = data.u32()?;
        let length = data.u16()?;
        if !(tick..LONGEST_OLDER_REGION).contains(&next_tick) {
            return Err(data.malformed("a region's ticks do not ascend"));
        }
        tick = next_tick;
        let command = match data.array()? {
            [0xFF, 0xFF] => return Ok((commands, tick)),
            [key @ ..0x80, velocity] => Command::Note { key, velocity, length },
            [program, ..0x80] => Command::Program(program & 0x7F),
            [value, number] => setting(value & 0x7F, number),
        };
        commands.push((tick, command));
    }
}

fn setting(value: u8, kind: u8) -> Command {
    match kind {
        0 => Command::Program(value),
        1 => Command::Pressure(value),
        0x80.. => Command::Controller { number: kind & 0x7F, value },
        _ => Command::Ignored,
    }
}

/// The ticks and 14-bit values of a bend or modulation stream, as far as the region lasts.
fn read_stream(
    mut data: Reader,
    mut value: u16,
    end_tick: u32,
    progress: &mut ReadingProgress,
) -> Result<Vec<(u32, u16)>> {
    let mut points = Vec::new();
    let mut tick = 0_u32;
    while !data.rest().starts_with(&END_OF_STREAM) {
        tick = tick.saturating_add(stream_number(&mut data)?.0.into());
        if tick > end_tick {
            return skip_rest_of_stream(data, progress).map(|()| points);
        }
        let (step, bits) = stream_number(&mut data)?;
        let signed_step = (step << (16 - bits)).cast_signed() >> (16 - bits);
        value = value.wrapping_add_signed(signed_step) & 0x3FFF;
        points.push((tick, value));
        progress.pass(data)?;
    }
    progress.pass(data.at(data.position() + END_OF_STREAM.len()))?;
    Ok(points)
}

/// What is never played may be damaged, and counts towards the song's length only if it is not.
fn skip_rest_of_stream(mut data: Reader, progress: &mut ReadingProgress) -> Result<()> {
    /// Longer than any real stream.
    const MOST_SKIPPED: usize = 4096;
    progress.pass(data)?;
    for _ in 0..MOST_SKIPPED {
        if stream_number(&mut data).is_ok() && data.rest().starts_with(&END_OF_STREAM) {
            return progress.pass(data.at(data.position() + END_OF_STREAM.len()));
        }
        if stream_number(&mut data).is_err() {
            break;
        }
        progress.events += 1;
    }
    Ok(())
}

/// A number and its width in bits.
fn stream_number(data: &mut Reader) -> Result<(u16, u32)> {
    Ok(match data.u8()? {
        short @ ..0x80 => (short.into(), 7),
        high => (u16::from_be_bytes([high & 0x7F, data.u8()?]), 15),
    })
}
