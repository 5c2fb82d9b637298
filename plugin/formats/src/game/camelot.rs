//! Mario Golf: Toadstool Tour and Mario Power Tennis, whose files have numbers for names.

use std::collections::{BTreeMap, HashSet};

use super::{Mixing, Search};
use crate::Result;
use crate::archive::program::{Program, TablePlace};
use crate::bank::{Runtime, structure};
use crate::reader::{text_in, word_at};
use crate::song::musyx;
use crate::tree::File;

struct Game {
    mixing: Mixing,
    songs: TablePlace,
    /// Whether a row holds its name, and not the address of it.
    has_names_in_place: bool,
    /// The number of the first file of the bank with the song group.
    song_bank: usize,
}

const GAMES: [Game; 2] = [
    Game {
        mixing: Mixing {
            game: Some("Mario Golf: Toadstool Tour"),
            slots: Some(64),
            ..Mixing::UNKNOWN
        },
        songs: TablePlace { address: 0x8013_7784, row_size: 16 },
        has_names_in_place: false,
        song_bank: number(*b"DLL"),
    },
    Game {
        mixing: Mixing {
            game: Some("Mario Power Tennis"),
            runtime: Runtime::Prime2,
            slots: Some(64),
            master: 101,
            ..Mixing::UNKNOWN
        },
        songs: TablePlace { address: 0x8021_65E8, row_size: 36 },
        has_names_in_place: true,
        song_bank: number(*b"AOJ"),
    },
];
const EITHER: Mixing =
    Mixing { game: Some("Mario Golf or Mario Power Tennis"), slots: Some(64), ..Mixing::UNKNOWN };

#[derive(PartialEq, Eq, Hash)]
struct SongRow {
    name: String,
    number: usize,
    setup: u16,
    volume: u8,
}

/// The files under one root, by number.
type NumberedFiles = BTreeMap<usize, usize>;

const fn number([high, middle, low]: [u8; 3]) -> usize {
    ((high - b'A') as usize * 26 + (middle - b'A') as usize) * 26 + (low - b'A') as usize
}

/// The folder that its three letters start from, and the letters.
fn root_and_letters(file: &File) -> Option<(&str, [u8; 3])> {
    let (root, path) = file.path.split_at_checked(file.path.len().checked_sub(5)?)?;
    let &[high, b'/', middle, b'/', low] = path.as_bytes() else { return None };
    let letters = [high, middle, low].map(|letter| letter.to_ascii_uppercase());
    let is_numbered =
        letters.iter().all(u8::is_ascii_uppercase) && (root.is_empty() || root.ends_with('/'));
    is_numbered.then_some((root, letters))
}

fn name_of(file: &File) -> String {
    root_and_letters(file).iter().flat_map(|(_, letters)| letters.map(char::from)).collect()
}

pub(super) fn find(search: &mut Search<'_>) {
    let mut roots: BTreeMap<&str, NumberedFiles> = BTreeMap::new();
    for file in search.files(|_, _| true) {
        if let Some((root, letters)) = root_and_letters(search.file(file)) {
            roots.entry(root).or_default().insert(number(letters), file);
        }
    }
    for files in roots.values() {
        search.each(files.values().copied().take(1).collect(), |search, _| list(search, files));
    }
}

fn list(search: &mut Search<'_>, files: &NumberedFiles) -> Result<()> {
    let mut songs = NumberedFiles::new();
    let mut banks = Vec::new();
    let mut song_bank = None;
    for (done, (&number, &file)) in files.iter().enumerate() {
        search.report(file, done, files.len());
        if search.is_over() {
            return Ok(());
        }
        if musyx::opens_as_song(&search.head(file)) {
            songs.insert(number, file);
        } else if let Some(bank) = add_bank(search, files, number)? {
            song_bank = song_bank.or(search.bank(bank).has_songs().then_some(number));
            banks.push(bank);
        }
    }
    let Some(&first) = banks.first() else { return Ok(()) };
    let program = search.program(search.bank(first).place.index());
    let groups = banks.iter().flat_map(|&bank| search.bank(bank).groups());
    let setups = groups.filter_map(|group| group.song()).flat_map(|song| &song.setups);
    let setups: HashSet<u16> = setups.map(|setup| setup.id).collect();
    let tables = GAMES.iter().map(|game| (game, game.rows(&program, &songs, &setups)));
    let best = tables.max_by_key(|(game, rows)| (rows.len(), Some(game.song_bank) == song_bank));
    let known = best.filter(|(game, rows)| !rows.is_empty() || Some(game.song_bank) == song_bank);
    let (mixing, rows) = known.map_or((EITHER, Vec::new()), |(game, rows)| (game.mixing, rows));
    banks.iter().for_each(|&bank| search.bank_mut(bank).mixing = mixing);
    for (number, file) in songs {
        let song = search.add_song(&name_of(search.file(file)), search.span(file), mixing)?;
        song.banks.clone_from(&banks);
        if let Some(row) = rows.iter().find(|row| row.number == number) {
            song.setup = Some(row.setup);
            song.volume = row.volume;
            song.call(&row.name);
        }
    }
    Ok(())
}

/// Adds the bank whose pool is the file with that number, if it is one.
fn add_bank(search: &mut Search<'_>, files: &NumberedFiles, pool: usize) -> Result<Option<usize>> {
    let [Some(&pool), Some(&project), Some(&directory), Some(&samples)] =
        [0, 1, 2, 3].map(|place| files.get(&(pool + place)))
    else {
        return Ok(None);
    };
    if !structure::opens_as_pool(&search.head(pool))
        || !structure::opens_as_project(&search.head(project))
    {
        return Ok(None);
    }
    let chunks = [pool, project, directory, samples].map(|file| search.span(file));
    search.add_bank(&name_of(search.file(project)), chunks, EITHER).map(Some)
}

impl Game {
    fn rows(
        &self,
        program: &Program,
        songs: &NumberedFiles,
        setups: &HashSet<u16>,
    ) -> Vec<SongRow> {
        program.table(self.songs, |row| {
            let (name, fields) = row.split_at(row.len() - 12);
            let twice = word_at(fields, 0).filter(|twice| twice.is_multiple_of(2))?;
            let number = Some(twice / 2).filter(|number| songs.contains_key(number))?;
            let setup = u16::try_from(word_at(fields, 4)?).ok().filter(|it| setups.contains(it))?;
            let name = if self.has_names_in_place {
                text_in(name)
            } else {
                program.text(name, 0)?.to_owned()
            };
            let name = name.strip_suffix(".sng").unwrap_or(&name);
            let is_name = !name.is_empty() && name.bytes().all(|byte| matches!(byte, b' '..=b'~'));
            is_name.then(|| SongRow {
                name: name.to_owned(),
                number,
                setup,
                volume: fields[8].min(127),
            })
        })
    }
}
