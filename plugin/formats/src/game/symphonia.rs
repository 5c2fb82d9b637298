//! Tales of Symphonia: banks as `.snd` files, bare songs, and a table in the program.

use std::collections::HashSet;

use super::{AuxSetup, FoundSong, Mixing, Search};
use crate::Result;
use crate::archive::program::{Program, TablePlace};
use crate::bank::{Runtime, structure};
use crate::reader::{half_at, word_at};
use crate::tree::stem_of;

const MIXING: Mixing = Mixing {
    game: Some("Tales of Symphonia"),
    runtime: Runtime::Prime2,
    slots: Some(64),
    voices: Some(42),
    aux: [
        Some(AuxSetup::Standard([0.8, 0.7, 3.6, 0.6, 0.08])),
        Some(AuxSetup::Standard([1.0, 0.5, 1.0, 0.8, 0.01])),
    ],
    ..Mixing::UNKNOWN
};
const SONGS: TablePlace = TablePlace { address: 0x801F_9830, row_size: 8 };
const END_OF_SONGS: u16 = 0xFFFF;
/// A byte for each setup. It is known only for the release whose songs are at the usual place.
const REVERB_CHOICES: usize = 0x8021_08B0;
const SMALLER_ROOM: (u8, AuxSetup) = (2, AuxSetup::Standard([0.7, 0.7, 2.5, 0.6, 0.05]));
/// Effects need these loaded first.
const BASE_BANKS: [&str; 2] = ["inst", "se"];
/// Where the header gives the offset and size of pool, project, sample directory and sample data.
const CHUNKS: [usize; 4] = [12, 4, 20, 28];

pub(super) fn find(search: &mut Search<'_>) {
    let first_bank = search.banks().end;
    search.each(search.suspects(|file| file.has_ending("snd")), add_bank);
    search.warn_of_others("snd", MIXING);
    let banks = first_bank..search.banks().end;
    for bank in banks.clone() {
        if search.bank(bank).has_songs() {
            add_songs(search, bank);
            continue;
        }
        let place = search.bank(bank).place.clone();
        let base = BASE_BANKS.map(|name| {
            let is_base = |&other: &usize| {
                let other = search.bank(other);
                other.name.eq_ignore_ascii_case(name) && other.place.shares_folder(&place)
            };
            banks.clone().find(is_base)
        });
        search.bank_mut(bank).set_needs(bank, base.into_iter().flatten());
    }
}

fn add_bank(search: &mut Search<'_>, snd: usize) -> Result<()> {
    let header = search.head(snd);
    let chunks = CHUNKS.map(|field| search.span(snd).part_at(&header, field));
    if word_at(&header, 0) == Some(CHUNKS.len()) && chunks[1].opens(structure::opens_as_project) {
        search.add_bank(search.file(snd).stem(), chunks, MIXING)?;
    }
    Ok(())
}

fn add_songs(search: &mut Search<'_>, bank: usize) {
    let snd = search.bank(bank).place.index();
    let folder = search.file(snd).folder();
    let first_song = search.findings.songs.len();
    let files = search.files(|_, file| file.has_ending("song") && file.folder() == folder);
    search.each(files, |search, file| {
        search.add_song(search.file(file).stem(), search.span(file), MIXING)?.banks = vec![bank];
        Ok(())
    });
    let program = search.program(snd);
    follow_table(&program, &mut search.findings.songs[first_song..]);
}

fn follow_table(program: &Program, songs: &mut [FoundSong]) {
    let names: HashSet<String> = songs.iter().map(|song| song.name.to_lowercase()).collect();
    let read = |row: &[u8]| {
        let setup = half_at(row, 4).filter(|&setup| setup != END_OF_SONGS)?;
        let name = program.text(row, 0)?.rsplit('/').next()?;
        Some((stem_of(name).to_owned(), setup))
    };
    let exists = |(name, _): &(String, u16)| names.contains(&name.to_lowercase());
    let Some(table) = program.table_where(SONGS, read, exists) else { return };
    let rows_before = table.rows.iter().position(exists).unwrap_or(0);
    let is_at_usual_place =
        (table.start..=table.start + rows_before * SONGS.row_size).contains(&SONGS.address);
    let choices = program.at(REVERB_CHOICES).filter(|_| is_at_usual_place).unwrap_or_default();
    for song in songs {
        let row = table.rows.iter().find(|(name, _)| name.eq_ignore_ascii_case(&song.name));
        let Some((name, setup)) = row else { continue };
        song.call(name);
        song.setup = Some(*setup);
        if choices.get(usize::from(*setup)) == Some(&SMALLER_ROOM.0) {
            song.mixing.aux[0] = Some(SMALLER_ROOM.1);
        }
    }
}
