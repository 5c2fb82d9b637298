//! WarioWare, Inc.: a raw set, and 1,606 songs end to end. Song n plays setup n.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::{Mixing, Search, raw_set};
use crate::Result;
use crate::archive::program::{Program, TablePlace};
use crate::bank::Runtime;
use crate::reader::{half_at, word_at};
use crate::song::musyx;
use crate::tree::decode_name;

const MIXING: Mixing = Mixing {
    game: Some("WarioWare, Inc."),
    runtime: Runtime::Prime2,
    slots: Some(64),
    master: 100,
    ..Mixing::UNKNOWN
};
const BANK: &str = "gcwario_sound";
const SIZES: usize = 0x8026_4A94;
const NAMES: TablePlace = TablePlace { address: 0x801B_2C38, row_size: 32 };
/// The game's font has a blank there.
const SPACE: &[u8] = b"\x94\xBC";
const SMALLEST_SONG: usize = 0x118;
const MOST_EMPTY_IN_A_ROW: usize = 256;

/// The songs' places by number. One of size 0 keeps its number.
type SongPlaces = Vec<Range<usize>>;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.files(|_, file| file.is_named("sound_data.bin")), list);
}

fn list(search: &mut Search<'_>, bin: usize) -> Result<()> {
    let banks = raw_set::add_beside(search, bin, BANK, MIXING)?;
    if banks.is_empty() {
        return Ok(());
    }
    let file = search.span(bin);
    let found = musyx::songs_in(&search.read(&file)?);
    let program = search.program(bin);
    let places = by_size_table(&program, &found).unwrap_or_else(|| {
        search.note(bin, "the program's table of these songs was not found, so their setups are guessed from their order");
        found
    });
    let names = names(search, &program, &banks);
    let mut numbered = Vec::from_iter((0..=u16::MAX).zip(places).filter(|(_, it)| !it.is_empty()));
    numbered.sort_by_key(|(number, _)| names.get(number).map_or(usize::MAX, |name| name.row));
    for (number, place) in numbered {
        let span = file.part(place.start as u64, place.len() as u64);
        let song = search.add_numbered_song(number.into(), span, MIXING)?;
        song.setup = Some(number);
        song.banks.clone_from(&banks);
        if let Some(name) = names.get(&number) {
            song.call(&name.text);
            song.volume = name.volume;
        }
    }
    Ok(())
}

/// From a run of sizes whose running sums land on the start of every song that was found.
fn by_size_table(program: &Program, found: &[Range<usize>]) -> Option<SongPlaces> {
    let anywhere = program.sections().flat_map(|(_, bytes)| {
        let starts = (0..bytes.len()).step_by(4).map(move |offset| &bytes[offset..]);
        starts.filter(|rest| word_at(rest, 0) != Some(0) && found.len() > 1)
    });
    // Each try ends at its first miss, but a table of one size misses late.
    let mut words_left: usize = 1 << 26;
    program.at(SIZES).into_iter().chain(anywhere).find_map(|sizes| {
        let words = sizes.as_chunks().0.iter().map_while(|&word| {
            words_left = words_left.checked_sub(1)?;
            Some(u32::from_be_bytes(word) as usize)
        });
        follow_sizes(words, found)
    })
}

fn follow_sizes(
    mut sizes: impl Iterator<Item = usize>,
    found: &[Range<usize>],
) -> Option<SongPlaces> {
    let mut places = SongPlaces::new();
    let mut position = 0;
    let mut empty_in_a_row = 0;
    for song in found {
        if position > song.start {
            return None;
        }
        while position <= song.start {
            let size = sizes.next().filter(|&size| size == 0 || size >= SMALLEST_SONG)?;
            empty_in_a_row = if size == 0 { empty_in_a_row + 1 } else { 0 };
            let end = position.checked_add(size)?;
            let is_too_short = position == song.start && size > 0 && end < song.end;
            if (position < song.start && end > song.start)
                || is_too_short
                || empty_in_a_row > MOST_EMPTY_IN_A_ROW
            {
                return None;
            }
            places.push(position..end);
            position = end;
        }
    }
    Some(places)
}

struct SongName {
    row: usize,
    text: String,
    volume: u8,
}

fn names(search: &Search<'_>, program: &Program, banks: &[usize]) -> HashMap<u16, SongName> {
    let groups = banks.iter().flat_map(|&bank| search.bank(bank).groups());
    let setups: HashSet<(u16, u16)> = groups
        .flat_map(|group| {
            group.song().into_iter().flat_map(|it| &it.setups).map(|it| (group.id, it.id))
        })
        .collect();
    let rows = program.table(NAMES, |row| {
        let song = half_at(row, 2)
            .filter(|&song| row[4] < 128 && setups.contains(&(row[0].into(), song)))?;
        Some((song, row[4], with_spaces(program.string(word_at(row, 0xC)?)?)))
    });
    let named = |(row, (song, volume, text))| (song, SongName { row, text, volume });
    rows.into_iter().enumerate().rev().map(named).collect()
}

fn with_spaces(mut name: &[u8]) -> String {
    let mut bytes = Vec::new();
    while let [first, rest @ ..] = name {
        let after_space = name.strip_prefix(SPACE);
        bytes.push(if after_space.is_some() { b' ' } else { *first });
        name = after_space.unwrap_or(rest);
    }
    decode_name(&bytes)
}
