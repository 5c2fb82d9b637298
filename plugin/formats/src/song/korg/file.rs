//! The .SNG file: a tree of chunks.

use std::collections::BTreeSet;

use super::record::{self, RECORD_SIZE, Record};
use super::settings::{self, Settings};
use super::{FileReading, KRONOS, NAUTILUS, OASYS, StoredSong};
use crate::limits::{NESTING, SONGS};
use crate::reader::Reader;
use crate::song::{SongAttempt, is_padding};
use crate::{Error, Result};

/// The NAUTILUS, M3, M50, KROME and KROSS, whose files have the same outer form.
const RELATED_MODELS: [u8; 5] = [NAUTILUS, 0x75, 0x85, 0x95, 0x96];
const CHUNK_HEADER_SIZE: usize = 12;

#[derive(Clone, Copy)]
struct Chunk<'a> {
    tag: [u8; 4],
    payload: Reader<'a>,
    /// Of the payload, in the file.
    offset: usize,
}

/// The payload of a settings or event chunk.
struct Table<'a> {
    record_size: usize,
    index: usize,
    records: &'a [u8],
}

impl<'a> Chunk<'a> {
    /// The next chunk in this one's payload.
    fn next_child(&mut self) -> Result<Self> {
        let tag = self.payload.array()?;
        let size = self.payload.size()?;
        self.payload.take(4)?;
        let offset = self.offset + self.payload.position();
        Ok(Self { tag, payload: self.payload.part(size, "a chunk")?, offset })
    }

    /// Visits the chunks in this one, and descends into those whose tags are in `folders`.
    fn walk(
        mut self,
        folders: &[&[u8; 4]],
        depth: usize,
        visit: &mut impl FnMut(Self) -> Result<()>,
    ) -> Result<()> {
        NESTING.check(depth)?;
        while self.payload.rest().len() >= CHUNK_HEADER_SIZE {
            match self.next_child()? {
                child if folders.contains(&&child.tag) => child.walk(folders, depth + 1, visit)?,
                child => visit(child)?,
            }
        }
        Ok(())
    }

    fn table(mut self) -> Result<Table<'a>> {
        let count = self.payload.size()?;
        let record_size = self.payload.size()?;
        let index = self.payload.size()?;
        let records =
            self.payload.part(count.saturating_mul(record_size), "a list of records")?.rest();
        Ok(Table { record_size, index, records })
    }

    /// An event chunk's index and events.
    fn events(self, reading: &mut FileReading) -> Result<(usize, Vec<Record>)> {
        let Table { record_size, index, records } = self.table()?;
        if record_size != RECORD_SIZE && !records.is_empty() {
            let cause =
                format!("this Korg song has events of {record_size} bytes, not the KRONOS's 8");
            return Err(Error::Unsupported(cause));
        }
        reading.count(1 + records.len() / RECORD_SIZE)?;
        let offsets = (self.offset + CHUNK_HEADER_SIZE..).step_by(RECORD_SIZE);
        let records = records.as_chunks().0.iter().zip(offsets);
        Ok((index, records.map(|(&bytes, offset)| Record { bytes, offset }).collect()))
    }
}

pub(super) fn is_song_file(bytes: &[u8]) -> bool {
    matches!(bytes, [b'K', b'O', b'R', b'G', _, 1, ..])
}

pub(super) fn read(bytes: &[u8], reading: &mut FileReading) -> Result<Vec<SongAttempt>> {
    let file = Reader::new(bytes, "the Korg song file");
    let model = file.at(4).u8()?;
    check_model(model, reading)?;
    let mut names = Vec::new();
    let mut songs = Vec::new();
    find_root(file)?.walk(&[b"SGS1"], 1, &mut |chunk: Chunk| {
        match &chunk.tag {
            b"SDK1" => {
                let directory = chunk.table().map(|table| table.records).unwrap_or_default();
                names = directory.chunks(64).take(SONGS.most).map(settings::name).collect();
            }
            b"SDT1" => songs.push(chunk),
            _ => {}
        }
        SONGS.check(songs.len())
    })?;
    let has_several = songs.len() > 1;
    let read_one = |(place, chunk): (usize, Chunk)| match read_song(chunk, model, reading) {
        Ok((_, stored)) if !stored.tracks.iter().any(|(_, it)| record::has_events(it)) => None,
        Ok((number, mut stored)) => {
            let number = number.filter(|&number| number < SONGS.most).unwrap_or(place);
            stored.settings.name = names.get(number).cloned().unwrap_or_default();
            reading.song_number = has_several.then_some(number);
            Some((number, stored.arrange(reading)))
        }
        Err(error) => Some((place, Err(error))),
    };
    Ok(songs.into_iter().enumerate().filter_map(read_one).collect())
}

fn check_model(model: u8, reading: &mut FileReading) -> Result<()> {
    if RELATED_MODELS.contains(&model) {
        reading.warn("this is neither a KRONOS nor an OASYS song: 480 ticks per beat were assumed");
    } else if model != KRONOS && model != OASYS {
        let cause = format!(
            "this seems to be a song of Korg model {model:#04x}, such as a Triton or a Trinity, \
             whose events are not known"
        );
        return Err(Error::Unsupported(cause));
    }
    Ok(())
}

fn find_root(file: Reader) -> Result<Chunk> {
    let first_chunk = file.at(0x20).size()?.saturating_add(0x24);
    let mut file = Chunk { tag: *b"KORG", payload: file.at(first_chunk), offset: 0 };
    while !is_padding(file.payload.rest().get(..4).unwrap_or_default()) {
        let chunk = file.next_child()?;
        if &chunk.tag == b"SNG1" {
            return Ok(chunk);
        }
    }
    Err(file.payload.malformed("the SNG1 chunk is missing"))
}

/// A song, and its number if its settings give one.
fn read_song(
    song: Chunk,
    model: u8,
    reading: &mut FileReading,
) -> Result<(Option<usize>, StoredSong)> {
    let mut stored =
        StoredSong { settings: Settings { model, ..Settings::default() }, ..StoredSong::default() };
    let mut number = None;
    song.walk(&[b"TRK1", b"MDT1", b"MTK1", b"TMA1", b"PTN1"], 1, &mut |chunk: Chunk| {
        match &chunk.tag {
            b"SPR1" => {
                let table = chunk.table()?;
                number = Some(table.index);
                stored.settings.control = table.records.to_vec();
            }
            b"BMT1" => stored.settings.timbre_set = chunk.table()?.records.to_vec(),
            b"EVM1" => stored.master = chunk.events(reading)?.1,
            b"MTE1" => stored.tracks.push(chunk.events(reading)?),
            b"PEV1" => stored.patterns.push(chunk.events(reading)?),
            b"ADT1" => reading.warn("audio tracks and their automation are not exported"),
            _ => {}
        }
        Ok(())
    })?;
    let offsets = stored.settings.event_offsets();
    settle_numbers(&mut stored.tracks, &offsets.tracks, "tracks", reading);
    settle_numbers(&mut stored.patterns, &offsets.patterns, "patterns", reading);
    Ok((number, stored))
}

/// Keeps the stored numbers if they can be right. Otherwise the lists belong to those that have
/// an event offset, since empty ones are left out of a file, or else go by the file's order.
fn settle_numbers(
    lists: &mut Vec<(usize, Vec<Record>)>,
    offsets: &[Option<usize>],
    what: &str,
    reading: &mut FileReading,
) {
    let most = offsets.len();
    let stored: BTreeSet<usize> =
        lists.iter().map(|&(number, _)| number).filter(|&it| it < most).collect();
    let mut numbers: Vec<usize> = (0..most).filter(|&it| offsets[it].is_some()).collect();
    let offsets_fit = numbers.len() == lists.len();
    // The number 0 on a lone list may be no number at all.
    let is_in_doubt = offsets_fit && matches!(lists[..], [(0, _)]) && numbers != [0];
    if stored.len() == lists.len() && !is_in_doubt {
        return;
    }
    if offsets_fit {
        reading
            .warn(format!("the {what} have no usable numbers, so their event offsets gave them"));
    } else {
        reading.warn(format!(
            "the {what} have no usable numbers, so the first {most} were taken in file order"
        ));
        numbers = (0..most).collect();
    }
    lists.truncate(most);
    lists.iter_mut().zip(numbers).for_each(|((number, _), settled)| *number = settled);
}
