//! Full-size disc images in the layouts of games, with made-up content.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use bankshot_formats::bank::writer::{BankWriter, real_size_bank};
use bankshot_formats::bank::{Command, Effect, GroupContent, Runtime, Setup};

use super::export::song;

const DISC_SIZE: usize = 1_459_978_240;
const NOTES_IN_A_SONG: u32 = 1000;
const FILLER_FILES: usize = 1000;

pub(super) struct Disc {
    program: Vec<u8>,
    files: Vec<(String, Vec<u8>)>,
    /// Whether the rest of the disc holds data. Otherwise it is left sparse.
    is_full: bool,
}

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

/// The four files of a 5 MB bank whose song group has a setup for each song.
fn raw_set(stem: &str, endings: [&str; 4], songs: usize) -> Vec<(String, Vec<u8>)> {
    let mut bank = real_size_bank();
    if let GroupContent::Song(group) = &mut bank.groups[0].content {
        let numbered = (0..songs as u16).zip(group.setups.iter().cycle());
        group.setups = numbered.map(|(id, setup)| Setup { id, ..*setup }).collect();
    }
    endings.map(|ending| format!("{stem}.{ending}")).into_iter().zip(bank.to_raw_set()).collect()
}

impl Disc {
    /// As WarioWare: songs end to end, with their sizes and names in the program.
    pub(super) fn of_songs(songs: usize) -> Self {
        const NAME_ROWS: usize = 0x801B_2C38;
        const SIZES: usize = 0x8026_4A94;
        let song = song(NOTES_IN_A_SONG);
        let texts = SIZES + 4 * songs;
        let name_row = |number| [number, 100 << 24, 0, texts + 12 * number, 0, 0, 0, 0];
        let mut section = words((0..songs).flat_map(name_row));
        section.resize(SIZES - NAME_ROWS, 0);
        section.extend(words(vec![song.len(); songs]));
        section.extend((0..songs).flat_map(|number| format!("Piece {number:05}\0").into_bytes()));
        let mut header = [0; 64];
        header[0] = 0x100;
        header[18] = NAME_ROWS;
        header[36] = section.len();
        let mut files = raw_set("gcwario_sound", ["pool", "proj", "sdir", "samp"], songs);
        files.push(("sound_data.bin".to_owned(), song.repeat(songs)));
        Self { program: [words(header), section].concat(), files, is_full: false }
    }

    /// As Metroid Prime 2: small banks of five effects, in ten paks.
    pub(super) fn of_banks(banks: usize) -> Self {
        let samples = Vec::from_iter(real_size_bank().samples.into_values());
        let agsc = |number: usize| {
            let name = format!("bank_{number}");
            let mut bank = BankWriter { runtime: Runtime::Prime2, ..BankWriter::new(&name) };
            let effects = Vec::from_iter((5 * number..5 * number + 5).map(|id| {
                let sample = bank.add_sample(samples[id % samples.len()].clone());
                Effect::new(id as u16, bank.add_macro(Command::one_shot(sample)))
            }));
            bank.add_effect_group(effects);
            (number, bank.to_agsc())
        };
        let pak = |first: usize| pak(&Vec::from_iter((first..banks).step_by(10).map(agsc)));
        let files = (0..10).map(|number| (format!("Metroid{number}.pak"), pak(number))).collect();
        Self { program: vec![0; 0x100], files, is_full: false }
    }

    /// A bank and its songs under names that no game has, among 1.4 GB of other data.
    pub(super) fn unknown(songs: usize) -> Self {
        let mut files = raw_set("music", ["a", "b", "c", "d"], songs);
        files.push(("music.e".to_owned(), song(NOTES_IN_A_SONG).repeat(songs)));
        Self { program: vec![0; 0x100], files, is_full: true }
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        const PROGRAM_START: usize = 0x2440;
        const TABLE_ROOM: usize = 1 << 16;
        let table_start = (PROGRAM_START + self.program.len()).next_multiple_of(32);
        let padded = |size: usize| size.next_multiple_of(32);
        let own_size: usize = self.files.iter().map(|(_, bytes)| padded(bytes.len())).sum();
        let filler_size =
            (DISC_SIZE - table_start - TABLE_ROOM - own_size) / FILLER_FILES / 32 * 32;
        let own = self.files.iter().map(|(name, bytes)| (name.clone(), bytes.len()));
        let fillers = (0..FILLER_FILES).map(|number| (format!("level{number}.dat"), filler_size));
        let table = file_table(&Vec::from_iter(own.chain(fillers)), table_start + TABLE_ROOM);

        let mut start = [&b"GBKE01"[..], &[0; 0x16], &words([0xC233_9F3D]), b"Benchmark"].concat();
        start.resize(0x420, 0);
        start.extend(words([PROGRAM_START, table_start, table.len(), table.len()]));
        for (offset, bytes) in [(PROGRAM_START, &self.program), (table_start, &table)] {
            start.resize(offset, 0);
            start.extend(bytes);
        }
        start.resize(table_start + TABLE_ROOM, 0);
        for (_, bytes) in &self.files {
            start.extend(bytes);
            start.resize(padded(start.len()), 0);
        }
        let mut image = BufWriter::new(File::create(path)?);
        image.write_all(&start)?;
        for number in (0..FILLER_FILES).filter(|_| self.is_full) {
            image.write_all(&filler(number, filler_size))?;
        }
        Ok(image.into_inner()?.set_len(DISC_SIZE as u64)?)
    }
}

/// Of files with these names and sizes, which lie in a row from `offset`.
fn file_table(files: &[(String, usize)], mut offset: usize) -> Vec<u8> {
    let mut nodes = vec![1 << 24, 0, 1 + files.len()];
    let mut names = Vec::new();
    for (name, size) in files {
        nodes.extend([names.len(), offset, *size]);
        names.extend(name.bytes().chain([0]));
        offset += size.next_multiple_of(32);
    }
    [words(nodes), names].concat()
}

/// Of uncompressed banks, each with its asset ID.
fn pak(banks: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut table = vec![0x3_0005, 0, 0, banks.len()];
    let mut offset = 16 + 20 * banks.len();
    for (id, agsc) in banks {
        table.extend([0, u32::from_be_bytes(*b"AGSC") as usize, 1 + id, agsc.len(), offset]);
        offset += agsc.len();
    }
    words(table).into_iter().chain(banks.iter().flat_map(|(_, agsc)| agsc).copied()).collect()
}

/// Noise, as packed data is. Every fourth file holds small numbers, as tables do, which pass more
/// of the scan's first tests.
fn filler(number: usize, size: usize) -> Vec<u8> {
    let mask = if number.is_multiple_of(4) { 0xFF } else { 0xFFFF_FFFF };
    let mut state = number as u64;
    words((0..size / 4).map(|_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 32) as usize & mask
    }))
}
