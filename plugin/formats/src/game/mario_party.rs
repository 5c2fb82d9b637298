//! Mario Party 4 to 7: one `.msm` file holds the banks, the songs and their settings.

use std::collections::HashMap;

use super::{AuxSetup, Mixing, Search};
use crate::Result;
use crate::archive::program::{best, runs};
use crate::bank::{Runtime, structure};
use crate::reader::{Reader, half_at, word_at};
use crate::tree::Span;

const PARTY_4: Mixing = Mixing { game: Some("Mario Party 4"), ..Mixing::UNKNOWN };
const LATER_PARTY: Mixing = Mixing {
    game: Some("Mario Party 5, 6 or 7"),
    runtime: Runtime::Prime2,
    streams_music: true,
    ..Mixing::UNKNOWN
};
const VERSION: usize = 2;
/// Where the header gives each part's offset and size.
const SETTINGS: usize = 0x10;
const AUX_EFFECTS: usize = 0x18;
const BANKS: usize = 0x20;
const SONGS: usize = 0x28;
const BANK_DATA: usize = 0x38;
const SAMPLE_DATA: usize = 0x40;
const LOOSE_SONGS: usize = 0x48;
const NO_SONG: u16 = 0xFFFF;
const SOUND_TEST: &str = "../dll/option.rel";
const MESSAGES: &str = "../mess/board_e.dat";
const SOUND_TEST_MESSAGES: u16 = 47;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.suspects(|file| file.has_ending("msm")), list);
}

/// The sound file, with its header.
struct SoundFile {
    span: Span,
    header: Vec<u8>,
}

/// A row of the table of banks.
struct BankRow {
    group: u16,
    needed_row: u8,
    data: Span,
    samples: Span,
}

impl SoundFile {
    fn part(&self, field: usize) -> Span {
        self.span.part_at(&self.header, field)
    }

    /// Row 0 is no bank, but keeps its place.
    fn bank_rows(&self, table: &[u8]) -> Vec<BankRow> {
        let data = self.part(BANK_DATA);
        let samples = self.part(SAMPLE_DATA);
        let row = |row: &[u8; 32]| BankRow {
            group: u16::from_be_bytes([row[0], row[1]]),
            needed_row: row[3],
            data: data.part_at(row, 4),
            samples: samples.part_at(row, 12),
        };
        table.as_chunks().0.iter().map(row).collect()
    }
}

impl BankRow {
    /// Pool, project, sample directory and songs, each up to the next.
    fn parts(&self) -> [Span; 4] {
        let head = self.data.read_head(16).unwrap_or_default();
        let starts = [0, 4, 8, 12].map(|field| word_at(&head, field).unwrap_or(0) as u64);
        starts.map(|start| {
            let next = starts.into_iter().filter(|&other| other > start).min();
            self.data.part(start, next.unwrap_or(self.data.stored_size()).saturating_sub(start))
        })
    }

    fn has_project(&self) -> bool {
        self.parts()[1].opens(structure::opens_as_project)
    }
}

fn list(search: &mut Search<'_>, msm: usize) -> Result<()> {
    let file = SoundFile { span: search.span(msm), header: search.head(msm).to_vec() };
    if word_at(&file.header, 4) != Some(VERSION) || word_at(&file.header, SETTINGS) < Some(0x60) {
        return Ok(());
    }
    let rows = file.bank_rows(&search.read(&file.part(BANKS)).unwrap_or_default());
    if !rows.iter().skip(1).take(2).any(BankRow::has_project) {
        return Ok(());
    }
    let settings = search.read(&file.part(SETTINGS))?;
    let mixing = mixing(search, &file, &settings);
    let banks = add_banks(search, msm, &rows, &settings, mixing)?;
    let names = names(search, msm);
    let songs = search.read(&file.part(SONGS))?;
    for (number, row) in songs.as_chunks::<16>().0.iter().enumerate() {
        let Some(group) = half_at(row, 0).filter(|&group| group != NO_SONG) else { continue };
        // The table's padding can fill a whole row.
        if word_at(row, 8) == Some(0) {
            continue;
        }
        let holder = match usize::try_from(row[12].cast_signed()) {
            Ok(holder) => rows.get(holder).map(|bank| bank.parts()[3].clone()),
            Err(_) => Some(file.part(LOOSE_SONGS)),
        };
        let span = holder.unwrap_or_else(|| file.span.part(0, 0)).part_at(row, 4);
        let song = search.add_numbered_song(number, span, mixing)?;
        song.group = Some(group);
        song.setup = half_at(row, 2);
        song.volume = row[13].min(127);
        song.banks = Vec::from_iter(banks.get(&group).copied());
        song.call(names.get(&number).map_or("", String::as_str));
    }
    Ok(())
}

fn mixing(search: &mut Search<'_>, file: &SoundFile, settings: &[u8]) -> Mixing {
    let name = file.span.file().name().to_lowercase();
    let is_later = ["mp5", "mp6", "mp7"].iter().any(|game| name.starts_with(game));
    let effects = search.read(&file.part(AUX_EFFECTS)).unwrap_or_default();
    let mut aux = |field: usize| {
        let Ok(row) = usize::try_from(settings.get(field)?.cast_signed()) else {
            return Some(AuxSetup::Off);
        };
        let effect = aux_effect(Reader::new(&effects, "the table of aux effects").at(40 * row));
        effect.map_err(|cause| search.warn(&file.span, cause)).ok()
    };
    let count =
        |field: usize| settings.get(field).copied().filter(|count| (1..=64).contains(count));
    Mixing {
        slots: count(0),
        voices: count(1),
        aux: [aux(0xE), aux(0xF)],
        ..if is_later { LATER_PARTY } else { PARTY_4 }
    }
}

fn aux_effect(mut row: Reader<'_>) -> Result<AuxSetup> {
    let start = row;
    let [kind, ..] = row.array::<4>()?;
    let mut words = [0; 9];
    for word in &mut words {
        *word = row.u32()?;
    }
    let real = |index: usize| f32::from_bits(words[1 + index]);
    let effect = match kind {
        0 | 1 if words[0] != 0 => AuxSetup::Off,
        0 => AuxSetup::Hi(std::array::from_fn(real)),
        1 => AuxSetup::Standard(std::array::from_fn(real)),
        2 => AuxSetup::Chorus([words[0], words[1], words[2]]),
        3 => AuxSetup::Delay(words),
        _ => return Err(start.malformed(format!("unknown aux effect {kind}"))),
    };
    let out_of_range = || start.malformed("a reverb's values are out of range");
    Some(effect).filter(AuxSetup::is_in_range).ok_or_else(out_of_range)
}

/// Gives each group's bank.
fn add_banks(
    search: &mut Search<'_>,
    msm: usize,
    rows: &[BankRow],
    settings: &[u8],
    mixing: Mixing,
) -> Result<HashMap<u16, usize>> {
    let mut banks = Vec::new();
    for (number, row) in rows.iter().enumerate().skip(1) {
        let name = format!("{}_{number}", search.file(msm).stem());
        let [pool, project, directory, _] = row.parts();
        let chunks = [pool, project, directory, row.samples.clone()];
        banks.push(search.add_bank(&name, chunks.map(|it| it.named(&name)), mixing)?);
    }
    let base_count = settings.get(0x28).map_or(0, |&count| usize::from(count & 127));
    let base_rows = settings.iter().skip(0x29).take(base_count);
    for (row, &bank) in rows.iter().skip(1).zip(&banks) {
        let needed = base_rows.clone().chain([&row.needed_row]);
        let needed = needed.filter_map(|&row| banks.get(usize::from(row).checked_sub(1)?));
        search.bank_mut(bank).set_needs(bank, needed.copied());
    }
    Ok(rows.iter().skip(1).map(|row| row.group).zip(banks).rev().collect())
}

/// By song row, from the sound test.
fn names(search: &mut Search<'_>, msm: usize) -> HashMap<usize, String> {
    const STREAM: u16 = 1;
    const EFFECT: u16 = 28;
    let mut read = |path| search.beside(msm, path).and_then(|file| search.read_table(file));
    let (Some(module), Some(messages)) = (read(SOUND_TEST), read(MESSAGES)) else {
        return HashMap::new();
    };
    let passes = |row: &[u8]| {
        let is_row = word_at(row, 0)? <= 1 && half_at(row, 4)? == SOUND_TEST_MESSAGES;
        is_row.then(|| row.to_vec())
    };
    let table = best(runs(&module, 16, &passes), |run| run.rows.len());
    let block = message_block(&messages).unwrap_or_default();
    let named = table.into_iter().flat_map(|run| run.rows).filter_map(|row| {
        if word_at(&row, 0)? == 0 || matches!(half_at(&row, 8)?, STREAM | EFFECT) {
            return None;
        }
        let message =
            Some(usize::from(half_at(&row, 6)?)).filter(|&it| Some(it) < word_at(block, 0))?;
        Some((word_at(&row, 12)?, message_text(block.get(word_at(block, 4 + 4 * message)?..)?)))
    });
    Vec::from_iter(named).into_iter().rev().collect()
}

fn message_block(file: &[u8]) -> Option<&[u8]> {
    let pairs = file.get(word_at(file, 4)?..)?.as_chunks::<4>().0.iter().take(word_at(file, 0)?);
    let mut pairs = pairs.filter(|pair| half_at(&pair[..], 0) == Some(SOUND_TEST_MESSAGES));
    let slot = usize::from(half_at(pairs.next()?, 2)?);
    file.get(word_at(file, 4 + 4 * slot)?..)
}

fn message_text(message: &[u8]) -> String {
    const LONGEST: usize = 256;
    let mut bytes = message.iter().take(LONGEST);
    let mut text = String::new();
    while let Some(&byte @ 1..) = bytes.next() {
        text.extend(match byte {
            0x0E | 0x1C | 0x1E | 0x1F => bytes.next().and(None),
            0x0A | 0x0C | 0x10 | 0x20 => Some(' '),
            0x3D => Some('-'),
            0x5C => Some('\''),
            0x7E => Some('&'),
            0x82 => Some(','),
            0x85 => Some('.'),
            0xC2 => Some('!'),
            0xC3 => Some('?'),
            _ => byte.is_ascii_alphanumeric().then_some(char::from(byte)),
        });
    }
    text
}
