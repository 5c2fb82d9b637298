//! Regions: the reusable runs of notes, controllers, bends and modulation.

use super::Track;
use super::fields::Fields;
use crate::Result;
use crate::limits::EVENTS;
use crate::reader::Reader;

/// In ticks: over twenty minutes. Newer commands, misread as older ones, soon pass it.
const LONGEST_OLDER_REGION: u32 = 1 << 20;

/// Reads a region's commands, and the tick of its end marker. It counts the events it passes.
type CommandReader = fn(Fields, &mut usize) -> Result<(Region, u32)>;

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

/// Reads the regions that the tracks place, and says whether they are of the older revision.
/// `events` have been read from the song already.
pub(super) fn read_used(
    data: Fields,
    table: usize,
    tracks: &[Track],
    events: usize,
) -> Result<(Vec<Region>, bool)> {
    let read_all = |read_commands: CommandReader| -> Result<Vec<Region>> {
        let (mut regions, mut events): (Vec<Option<Region>>, usize) = (Vec::new(), events);
        for placement in tracks.iter().flat_map(|track| &track.placements) {
            let index = usize::from(placement.region);
            let offset = data.at(table.saturating_add(4 * index)).size()?;
            regions.resize(regions.len().max(index + 1), None);
            if regions[index].is_none() {
                regions[index] = Some(read(data.at(offset), read_commands, &mut events)?);
            }
        }
        Ok(regions.into_iter().map(Option::unwrap_or_default).collect())
    };
    // No field names the revision. The older is tried first, as it accepts far less.
    let is_note = |(_, command): &(u32, Command)| matches!(command, Command::Note { .. });
    match read_all(read_older_commands) {
        Ok(regions) if regions.iter().flatten().any(is_note) => Ok((regions, true)),
        _ => Ok((read_all(read_commands)?, false)),
    }
}

fn read(mut data: Fields, read_commands: CommandReader, events: &mut usize) -> Result<Region> {
    data.bytes.take(4)?;
    let (pitch, modulation) = (data.size()?, data.size()?);
    let (commands, end_tick) = read_commands(data, events)?;
    let mut region = Region::new();
    if modulation != 0 {
        let points = read_stream(data.bytes.at(modulation), 0, end_tick, events)?;
        region.extend(points.into_iter().map(|(tick, value)| (tick, Command::Modulation(value))));
    }
    if pitch != 0 {
        let points = read_stream(data.bytes.at(pitch), 8192, end_tick, events)?;
        region.extend(points.into_iter().map(|(tick, value)| (tick, Command::Bend(value))));
    }
    region.extend(commands);
    // Stable, so that ties go to modulation, then bend, then commands.
    region.sort_by_key(|&(tick, _)| tick);
    Ok(region)
}

fn read_commands(mut data: Fields, events: &mut usize) -> Result<(Region, u32)> {
    let (mut commands, mut tick) = (Region::new(), 0_u32);
    loop {
        *events += 1;
        EVENTS.check(*events)?;
        tick = tick.saturating_add(data.u16()?.into());
        let command = match data.bytes.array()? {
            [0xFF, 0xFF] => return Ok((commands, tick)),
            [0, 0] => continue,
            [key @ ..0x80, velocity] => Command::Note { key, velocity, length: data.u16()? },
            [value, kind] => setting(value & 0x7F, kind),
        };
        commands.push((tick, command));
    }
}

/// Commands of the older revision: eight bytes each, with ticks from the region's start.
fn read_older_commands(mut data: Fields, events: &mut usize) -> Result<(Region, u32)> {
    let (mut commands, mut tick) = (Region::new(), 0);
    loop {
        *events += 1;
        EVENTS.check(*events)?;
        let (next_tick, length) = (data.u32()?, data.u16()?);
        if !(tick..LONGEST_OLDER_REGION).contains(&next_tick) {
            return Err(data.malformed("a region's ticks do not ascend".into()));
        }
        tick = next_tick;
        let command = match data.bytes.array()? {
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
    events: &mut usize,
) -> Result<Vec<(u32, u16)>> {
    let (mut points, mut tick) = (Vec::new(), 0_u32);
    while !data.rest().starts_with(&[0x80, 0]) {
        tick = tick.saturating_add(stream_number(&mut data)?.0.into());
        if tick > end_tick {
            break;
        }
        let (step, bits) = stream_number(&mut data)?;
        let signed_step = (step << (16 - bits)).cast_signed() >> (16 - bits);
        value = value.wrapping_add_signed(signed_step) & 0x3FFF;
        points.push((tick, value));
        *events += 1;
        EVENTS.check(*events)?;
    }
    Ok(points)
}

/// A number and its width in bits.
fn stream_number(data: &mut Reader) -> Result<(u16, u32)> {
    Ok(match data.u8()? {
        short @ ..0x80 => (short.into(), 7),
        high => (u16::from_be_bytes([high & 0x7F, data.u8()?]), 15),
    })
}
