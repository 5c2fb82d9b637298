//! Rogue Leader and Rebel Strike: one sound file inside `data.dat`, which is nearly the whole disc.

use std::collections::{HashMap, HashSet};

use super::{AuxSetup, Mixing, Search};
use crate::Result;
use crate::archive::program::{Program, TablePlace};
use crate::bank::{Runtime, structure};
use crate::reader::{Reader, half_at, text_in, word_at};
use crate::tree::Span;

const ROGUE_LEADER: Mixing = Mixing {
    game: Some("Rogue Leader"),
    slots: Some(56),
    voices: Some(40),
    aux: [Some(AuxSetup::Hi([0.67, 1.0, 2.0, 0.2, 0.04, 1.0])), Some(AuxSetup::Off)],
    has_itd: true,
    ..Mixing::UNKNOWN
};
const REBEL_STRIKE: Mixing = Mixing {
    game: Some("Rebel Strike"),
    runtime: Runtime::Prime2,
    slots: Some(56),
    voices: Some(20),
    streams_music: true,
    has_itd: true,
    ..Mixing::UNKNOWN
};
/// The width of a row of `data.dat`'s table tells the two apart.
const ROW_SIZES: [(usize, Mixing); 2] = [(64, ROGUE_LEADER), (160, REBEL_STRIKE)];
const NAMES: TablePlace = TablePlace { address: 0x8006_0C38, row_size: 16 };
/// The names themselves are in a second program, which lies here.
const SECOND_PROGRAM: usize = 0x8010_0000;
const BANK_SIZE: u64 = 13 * 4;
const SONG_ROW_SIZE: usize = 12;
/// Rebel Strike's is the larger, with some thousands of rows.
const LONGEST_TABLE: u64 = 16 << 20;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.suspects(|file| file.is_named("data.dat")), list);
}

fn list(search: &mut Search<'_>, dat: usize) -> Result<()> {
    let is_rebel = search.file(dat).folder().to_lowercase().ends_with("rogue3/");
    let by_folder = if is_rebel { REBEL_STRIKE } else { ROGUE_LEADER };
    let mut places = by_own_table(search, dat).unwrap_or_default();
    places.extend(by_directory(search, dat).map(|span| (span, by_folder)));
    // Other tools extract the sound file by itself.
    places.extend(search.file(dat).is_named("data").then(|| (search.span(dat), by_folder)));
    let found =
        places.into_iter().find_map(|(file, mixing)| Some((bank_rows(&file)?, file, mixing)));
    let Some((rows, file, mixing)) = found else { return Ok(()) };
    let banks = add_banks(search, &file, &rows, mixing)?;
    let first_song = search.findings.songs.len();
    for (row, bank) in rows.iter().zip(banks) {
        add_songs(search, &file, row, bank, first_song)?;
    }
    let program = search.program(dat);
    name_songs(search, &program, first_song);
    Ok(())
}

/// The members called `data`.
fn by_own_table(search: &mut Search<'_>, dat: usize) -> Result<Vec<(Span, Mixing)>> {
    let file = search.span(dat);
    let member = |fields: &[u8]| -> Result<Span> {
        let mut fields = Reader::new(fields, "the table");
        Ok(file.part(fields.u64()?, fields.u64()?))
    };
    let table = member(&search.head(dat))?;
    if table.stored_size() > LONGEST_TABLE {
        return Ok(Vec::new());
    }
    let table = search.read(&table)?;
    let rows = ROW_SIZES.into_iter().flat_map(|(size, mixing)| {
        let rows = table.chunks_exact(size).filter(|row| text_in(&row[32..]) == "data");
        // A row of one width can begin where one of the other does.
        let is_whole = table.len().is_multiple_of(size) && table.chunks_exact(size).all(has_name);
        rows.take(8).map(move |row| (row, mixing, is_whole))
    });
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|&(.., is_whole)| !is_whole);
    rows.into_iter().map(|(row, mixing, _)| Ok((member(row)?, mixing))).collect()
}

fn has_name(row: &[u8]) -> bool {
    row[32].is_ascii_graphic()
}

fn by_directory(search: &mut Search<'_>, dat: usize) -> Option<Span> {
    let directory = search.sibling(dat, "dir").filter(|_| search.file(dat).has_ending("dat"))?;
    let text = search.read(&search.span(directory)).ok()?;
    String::from_utf8_lossy(&text).lines().find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|path| path.eq_ignore_ascii_case("audio/data"))?;
        Some(search.span(dat).part(words.next()?.parse().ok()?, words.next()?.parse().ok()?))
    })
}

/// The thirteen words of each bank, if this is a sound file. A damaged bank's are missing.
fn bank_rows(file: &Span) -> Option<Vec<Vec<u8>>> {
    const MOST: usize = 4096;
    let word = |offset: usize| word_at(&file.part(offset as u64, 4).read().ok()?, 0);
    let list = word(4)?;
    let count = word(list).filter(|&count| count <= MOST)?;
    let row = |index: usize| file.part(word(list + 4 + 4 * index)? as u64, BANK_SIZE).read().ok();
    let has_project = |row: Vec<u8>| file.part_at(&row, 0).opens(structure::opens_as_project);
    let is_sound = (0..count.min(3)).filter_map(row).any(has_project);
    is_sound.then(|| (0..count).map(|index| row(index).unwrap_or_default()).collect())
}

fn add_banks(
    search: &mut Search<'_>,
    file: &Span,
    rows: &[Vec<u8>],
    mixing: Mixing,
) -> Result<Vec<usize>> {
    let mut banks = Vec::new();
    for (number, row) in rows.iter().enumerate() {
        let name = format!("{}_{number}", file.file().stem());
        let chunks = [8, 0, 16, 24].map(|field| file.part_at(row, field).named(&name));
        banks.push(search.add_bank(&name, chunks, mixing)?);
    }
    if mixing == ROGUE_LEADER {
        let for_songs = rows.iter().position(|row| song_count(row) > 0);
        for (row, &bank) in rows.iter().zip(&banks) {
            let base = if song_count(row) > 0 { for_songs } else { Some(0) };
            search.bank_mut(bank).set_needs(bank, base.map(|base| banks[base]));
        }
    }
    Ok(banks)
}

fn song_count(bank_row: &[u8]) -> usize {
    word_at(bank_row, 40).unwrap_or(0)
}

fn add_songs(
    search: &mut Search<'_>,
    file: &Span,
    bank_row: &[u8],
    bank: usize,
    first_song: usize,
) -> Result<()> {
    let start = word_at(bank_row, 44).unwrap_or(0) as u64;
    let table = file.part(start, song_count(bank_row) as u64 * SONG_ROW_SIZE as u64);
    let table = search.read(&table).unwrap_or_else(|cause| {
        search.warn(&search.bank(bank).place.clone(), cause);
        Vec::new()
    });
    for row in table.as_chunks::<SONG_ROW_SIZE>().0 {
        let number = search.findings.songs.len() - first_song;
        let song =
            search.add_numbered_song(number, file.part_at(row, 0), search.bank(bank).mixing)?;
        song.group = half_at(row, 8);
        song.setup = half_at(row, 10);
        song.banks = vec![bank];
    }
    Ok(())
}

fn name_songs(search: &mut Search<'_>, program: &Program, first_song: usize) {
    let songs = &mut search.findings.songs[first_song..];
    let known: HashSet<(u16, u16)> = songs.iter().filter_map(|it| it.group.zip(it.setup)).collect();
    let rows_for = |second: Program| {
        let read = |row: &[u8]| {
            let sound =
                Some((half_at(row, 2)?, half_at(row, 0)?)).filter(|it| known.contains(it))?;
            Some((sound, (wide_text(second.at(word_at(row, 4)?)?)?, row[0xA].min(127))))
        };
        Some(program.table(NAMES, read)).filter(|rows| !rows.is_empty())
    };
    let rows = program.inner_programs(SECOND_PROGRAM).find_map(rows_for).unwrap_or_default();
    let rows: HashMap<(u16, u16), (String, u8)> = rows.into_iter().rev().collect();
    for song in songs {
        if let Some((name, volume)) = song.group.zip(song.setup).and_then(|it| rows.get(&it)) {
            song.call(name);
            song.volume = *volume;
        }
    }
}

fn wide_text(bytes: &[u8]) -> Option<String> {
    let units = bytes.as_chunks().0.iter().take(128).copied().map(u16::from_be_bytes);
    let length = units.clone().position(|unit| unit == 0).filter(|&length| length > 0)?;
    let text = String::from_utf16(&Vec::from_iter(units.take(length))).ok()?;
    (!text.contains(char::is_control)).then_some(text)
}
