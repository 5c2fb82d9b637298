//! Pokémon Colosseum: FSYS archives, with the tables in the code module `common_rel`.

use std::collections::{HashMap, HashSet};

use super::{AuxSetup, Mixing, Search};
use crate::archive::program::{RowRun, best, distinct, run_around, runs};
use crate::bank::Group;
use crate::reader::{Reader, half_at, text_in, word_at};
use crate::tree::{Packing, Span};
use crate::{Result, limits};

const MIXING: Mixing = Mixing {
    game: Some("Pokémon Colosseum"),
    slots: Some(64),
    voices: Some(48),
    aux: [None, Some(AuxSetup::Off)],
    ..Mixing::UNKNOWN
};
const SONG_ARCHIVE: &str = "bgm_archive.fsys";
/// Offsets in the US release's module.
const US_FILES: usize = 0x11_33D8;
const US_SOUNDS: usize = 0x14_1654;
const US_REVERBS: usize = 0x14_5044;
const FILE_ROW_SIZE: usize = 8;
const SOUND_ROW_SIZE: usize = 12;
const REVERB_ROW_SIZE: usize = 24;
/// An archive's lists and names lie within this much of its start.
const LONGEST_TABLE: usize = 1 << 20;

struct Member {
    id: usize,
    name: String,
    span: Span,
    size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SoundRow {
    Blank,
    Effect,
    Song(SongRow),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SongRow {
    group: u16,
    setup: u16,
    reverb_row: usize,
    file_row: usize,
}

/// What the module says of a song.
struct Cue {
    row: SongRow,
    reverb: Option<AuxSetup>,
}

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.files(|_, file| file.is_named("common.fsys")), list);
    // Without the banks, the songs still make clips.
    let alone = search.files(|_, file| file.is_named(SONG_ARCHIVE));
    search.each(alone, |search, archive| add_songs(search, archive, &[], &[]));
}

fn members(search: &mut Search<'_>, archive: usize) -> Result<Vec<Member>> {
    if !search.head(archive).starts_with(b"FSYS") {
        return Ok(Vec::new());
    }
    let file = search.span(archive);
    let tables = file.read_head(LONGEST_TABLE)?;
    let header = Reader::new(&tables, "the archive's table");
    let count = header.at(0xC).size()?;
    limits::ARCHIVE_ENTRIES.check(count)?;
    let mut list = header.at(header.at(header.at(0x18).size()?).size()?);
    let mut members = Vec::new();
    for number in 0..count {
        match member(&file, header.at(list.size()?)) {
            Ok(member) => members.push(member),
            Err(cause) => search.warn(&file.clone().named(&format!("member {number}")), cause),
        }
    }
    Ok(members)
}

fn member(file: &Span, mut entry: Reader<'_>) -> Result<Member> {
    let [id, offset, size, flags, _, packed_size, _, _, _, name] = entry.sizes()?;
    let name = text_in(entry.at(name).rest());
    let span = match flags >> 31 {
        0 => file.part(offset as u64, size as u64),
        _ => file.part(offset as u64, packed_size as u64).unpacked(Packing::Lzss),
    };
    Ok(Member { id, span: span.named(&name), name, size })
}

fn list(search: &mut Search<'_>, common: usize) -> Result<()> {
    let members = members(search, common)?;
    let named: HashMap<&str, &Member> = members.iter().rev().map(|it| (&*it.name, it)).collect();
    let mut banks = Vec::new();
    for project in &members {
        let Some(name) = project.name.strip_suffix("_proj") else { continue };
        let chunk = |kind: &str| named.get(&*format!("{name}_{kind}")).map(|it| it.span.clone());
        let samples = search.beside(common, &format!("sound/{name}.samp"));
        match (chunk("pool"), chunk("sdir"), samples) {
            (Some(pool), Some(directory), Some(samples)) => {
                let chunks = [pool, project.span.clone(), directory, search.span(samples)];
                banks.push(search.add_bank(name, chunks, MIXING)?);
            }
            _ => search.note(
                common,
                format!("the bank {name} lacks its pool, its directory or sound/{name}.samp"),
            ),
        }
    }
    let Some(archive) = search.beside(common, SONG_ARCHIVE) else { return Ok(()) };
    let module = named.get("common_rel").and_then(|member| {
        search.read(&member.span).map_err(|cause| search.warn(&member.span, cause)).ok()
    });
    search.each(vec![archive], |search, archive| {
        add_songs(search, archive, &banks, module.as_deref().unwrap_or_default())
    });
    Ok(())
}

fn add_songs(
    search: &mut Search<'_>,
    archive: usize,
    banks: &[usize],
    module: &[u8],
) -> Result<()> {
    let songs = members(search, archive)?;
    let groups = banks.iter().flat_map(|&bank| search.bank(bank).groups());
    let cues = cues(module, groups, &songs.iter().map(|song| song.id).collect());
    for member in songs {
        search.charge_unpacking(member.size.min(limits::DECOMPRESSED_SIZE.most))?;
        let song = search.add_song(&member.name, member.span, MIXING)?;
        song.banks = banks.to_vec();
        if let Some(Cue { row, reverb }) = cues.get(&member.id) {
            song.group = Some(row.group);
            song.setup = Some(row.setup);
            song.mixing.aux[0] = *reverb;
        }
    }
    Ok(())
}

/// By the ID of a song in its archive.
fn cues<'a>(
    module: &[u8],
    groups: impl Iterator<Item = &'a Group>,
    song_ids: &HashSet<usize>,
) -> HashMap<usize, Cue> {
    let Some(sounds) = sound_table(module, groups) else { return HashMap::new() };
    let rows = Vec::from_iter(song_rows(&sounds));
    let in_use = sounds.rows.iter().rposition(|&row| row != SoundRow::Blank).map_or(0, |it| it + 1);
    let is_us = (sounds.start..sounds.start + SOUND_ROW_SIZE * in_use).contains(&US_SOUNDS)
        && word_at(module, US_FILES + FILE_ROW_SIZE).is_some_and(|id| song_ids.contains(&id));
    let reverbs = if is_us { US_REVERBS } else { sounds.start + SOUND_ROW_SIZE * in_use };
    let highest_row = rows.iter().map(|row| row.file_row).max().unwrap_or(0);
    let files =
        if is_us { Some(US_FILES as isize) } else { file_table(module, song_ids, highest_row) };
    let cue = |row: SongRow| {
        let id = word_at(module, (FILE_ROW_SIZE * row.file_row).checked_add_signed(files?)?)?;
        Some((id, Cue { row, reverb: reverb(module, reverbs + REVERB_ROW_SIZE * row.reverb_row) }))
    };
    rows.into_iter().rev().filter_map(cue).collect()
}

fn song_rows(table: &RowRun<SoundRow>) -> impl Iterator<Item = SongRow> {
    table
        .rows
        .iter()
        .filter_map(|&row| if let SoundRow::Song(song) = row { Some(song) } else { None })
}

fn sound_table<'a>(
    module: &[u8],
    groups: impl Iterator<Item = &'a Group>,
) -> Option<RowRun<SoundRow>> {
    let mut setups = HashSet::new();
    let mut effect_groups = HashSet::new();
    for group in groups {
        match group.song() {
            Some(song) => setups.extend(song.setups.iter().map(|setup| (group.id, setup.id))),
            None => _ = effect_groups.insert(group.id),
        }
    }
    let read = |row: &[u8]| {
        let [flags, group, reverb_row, file_row] = *row.first_chunk()?;
        let group = u16::from(group);
        let setup = half_at(row, 4)?;
        let song =
            SongRow { group, setup, reverb_row: reverb_row.into(), file_row: file_row.into() };
        match (flags >> 7, file_row) {
            (1, _) => effect_groups.contains(&group).then_some(SoundRow::Effect),
            (_, 0) => Some(SoundRow::Blank),
            _ => setups.contains(&(group, setup)).then_some(SoundRow::Song(song)),
        }
    };
    let score = |run: &RowRun<SoundRow>| distinct(song_rows(run));
    let usual = run_around(module, US_SOUNDS, SOUND_ROW_SIZE, read).filter(|run| score(run) >= 3);
    usual.or_else(|| best(runs(module, SOUND_ROW_SIZE, &read), score))
}

/// Where row 0 would lie, given that the last row is the highest in use.
fn file_table(module: &[u8], song_ids: &HashSet<usize>, highest_row: usize) -> Option<isize> {
    let read = |row: &[u8]| word_at(row, 0).filter(|id| *id != 0 && song_ids.contains(id));
    let run = best(runs(module, FILE_ROW_SIZE, &read), |run| distinct(&run.rows))?;
    let last = run.start + FILE_ROW_SIZE * (run.rows.len() - 1);
    last.checked_signed_diff(FILE_ROW_SIZE * highest_row)
}

fn reverb(module: &[u8], offset: usize) -> Option<AuxSetup> {
    let words: [usize; 6] = Reader::new(module, "").at(offset).sizes().ok()?;
    Some(AuxSetup::Hi(words.map(|word| f32::from_bits(word as u32)))).filter(AuxSetup::is_in_range)
}
