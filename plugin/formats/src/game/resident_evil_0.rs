//! Resident Evil Zero: banks as `.arc` with `.sam`, bare `.son` songs, and packed cutscenes.

use super::{AuxSetup, FoundSong, Mixing, Search};
use crate::Result;
use crate::archive::program::TablePlace;
use crate::reader::{half_at, word_at};
use crate::tree::{Packing, Span};

const MIXING: Mixing = Mixing {
    game: Some("Resident Evil Zero"),
    slots: Some(64),
    voices: Some(32),
    aux: [
        Some(AuxSetup::Hi([0.5, 0.8, 1.5, 0.5, 0.0, 0.0])),
        Some(AuxSetup::Hi([0.5, 0.8, 1.0, 1.0, 0.0, 0.0])),
    ],
    ..Mixing::UNKNOWN
};
const SONGS: TablePlace = TablePlace { address: 0x8024_3BCC, row_size: 12 };
const END_OF_SONGS: u16 = 0xFFFF;
/// The part of a cutscene that holds its music, and the part of its `sam.arc` with the samples.
const MUSIC_PART: usize = 7;
const SAMPLE_PART: usize = 1;
/// The rows of an archive lie within this much of its start.
const LONGEST_TABLE: usize = 0x4000;

#[derive(PartialEq, Eq, Hash)]
struct SongRow {
    setup: u16,
    group: u16,
    bank: String,
    song: String,
}

/// A member of an archive.
struct ArchiveMember {
    span: Span,
    size: usize,
    kind: Vec<u8>,
}

pub(super) fn find(search: &mut Search<'_>) {
    let first_bank = search.banks().end;
    search.each(search.files(|_, file| file.has_ending("arc")), add_bank);
    let banks = Vec::from_iter(first_bank..search.banks().end);
    let first_song = search.findings.songs.len();
    let folders: Vec<Span> = banks.iter().map(|&bank| search.bank(bank).place.clone()).collect();
    let songs = search.files(|_, file| {
        file.has_ending("son") && folders.iter().any(|it| it.file().folder() == file.folder())
    });
    search.each(songs, |search, file| {
        search.add_song(search.file(file).stem(), search.span(file), MIXING).map(drop)
    });
    search.each(search.files(|_, file| file.has_ending("alz")), add_cutscene);
    follow_table(search, first_song, &banks);
}

/// The members of an archive that opens with `head`.
fn parts(archive: &Span, head: &[u8]) -> Option<Vec<ArchiveMember>> {
    let count = word_at(head, 4).filter(|_| word_at(head, 0) == Some(0))?;
    let rows = head.get(word_at(head, 8).filter(|&offset| offset >= 12)?..)?.as_chunks::<32>().0;
    let part = |row: &[u8; 32]| ArchiveMember {
        span: archive.part_at(row, 0),
        size: word_at(row, 4).unwrap_or(0),
        kind: row[16..].iter().take_while(|&&byte| byte != 0).map(u8::to_ascii_lowercase).collect(),
    };
    Some(rows.get(..count)?.iter().map(part).collect())
}

fn parts_of_file(search: &Search<'_>, file: usize) -> Option<Vec<ArchiveMember>> {
    let archive = search.span(file);
    parts(&archive, &archive.read_head(LONGEST_TABLE).ok()?)
}

fn add_bank(search: &mut Search<'_>, arc: usize) -> Result<()> {
    let Some(samples) = search.sibling(arc, "sam") else { return Ok(()) };
    let parts = parts_of_file(search, arc).unwrap_or_default();
    let of_kind =
        |kind: &[u8; 4]| parts.iter().find(|it| it.kind == kind).map(|it| it.span.clone());
    if let [Some(pool), Some(project), Some(directory)] = [b"pool", b"proj", b"sdir"].map(of_kind) {
        let chunks = [pool, project, directory, search.span(samples)];
        search.add_bank(search.file(arc).stem(), chunks, MIXING)?;
    }
    Ok(())
}

fn add_cutscene(search: &mut Search<'_>, alz: usize) -> Result<()> {
    let name = search.file(alz).stem();
    let samples = search.beside(alz, &format!("{name}sam.arc"));
    let samples =
        samples.and_then(|file| parts_of_file(search, file)?.into_iter().nth(SAMPLE_PART));
    let Some(samples) = samples.filter(|part| part.size > 0) else { return Ok(()) };
    let cutscene = search.span(alz).unpacked(Packing::Alz);
    let bytes = search.read(&cutscene)?;
    // It is unpacked again for each part that is read.
    search.charge_unpacking(4 * bytes.len())?;
    let music = parts(&cutscene, &bytes).and_then(|parts| parts.into_iter().nth(MUSIC_PART));
    let Some(music) = music.filter(|part| part.size > 0) else { return Ok(()) };
    let inside = parts(&music.span, &search.read(&music.span)?).unwrap_or_default();
    if let [pool, project, directory, song, ..] = &inside[..] {
        let chunks = [pool, project, directory, &samples].map(|part| part.span.clone());
        let bank = search.add_bank(name, chunks, MIXING)?;
        search.add_song(name, song.span.clone(), MIXING)?.banks = vec![bank];
    }
    Ok(())
}

/// Names and pairs the songs from `first_song` on.
fn follow_table(search: &mut Search<'_>, first_song: usize, banks: &[usize]) {
    let Some(first) = search.findings.songs.get(first_song) else { return };
    let program = search.program(first.place.index());
    let songs = &mut search.findings.songs[first_song..];
    let all_banks = &search.findings.banks;
    let cutscene_group =
        |song: &FoundSong| Some(all_banks[*song.banks.first()?].groups().first()?.id);
    let is_for = |row: &SongRow, song: &FoundSong| match cutscene_group(song) {
        Some(group) => group == row.group,
        None => song.name.eq_ignore_ascii_case(&row.song),
    };
    let read = |row: &[u8]| {
        let setup = half_at(row, 0).filter(|&setup| setup != END_OF_SONGS)?;
        let bank = program.text(row, 4)?.to_owned();
        let song = program.text(row, 8)?.to_owned();
        Some(SongRow { setup, group: half_at(row, 2)?, bank, song })
    };
    let exists = |row: &SongRow| songs.iter().any(|song| is_for(row, song));
    let rows = program.table_where(SONGS, read, exists).map(|run| run.rows).unwrap_or_default();
    for song in songs {
        let Some(row) = rows.iter().find(|row| is_for(row, song)) else { continue };
        if song.banks.is_empty() {
            let is_named = |&&bank: &&usize| all_banks[bank].name.eq_ignore_ascii_case(&row.bank);
            song.banks = banks.iter().filter(is_named).copied().collect();
        }
        song.group = Some(row.group);
        song.setup = Some(row.setup);
        song.call(&row.song);
    }
}
