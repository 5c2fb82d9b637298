//! Paper Mario: The Thousand-Year Door: a raw set, a chain of songs, and a table that names them.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::{AuxSetup, Mixing, Search, raw_set};
use crate::Result;
use crate::archive::program::TablePlace;
use crate::bank::{Group, Runtime};
use crate::reader::{text_in, word_at};
use crate::song::musyx;

const MIXING: Mixing = Mixing {
    game: Some("Paper Mario: The Thousand-Year Door"),
    runtime: Runtime::Prime2,
    slots: Some(64),
    voices: Some(12),
    streams_music: true,
    aux: [Some(AuxSetup::Hi([0.0, 0.8, 3.0, 0.3, 0.1, 0.0])), Some(AuxSetup::Chorus([10, 0, 500]))],
    ..Mixing::UNKNOWN
};
const EFFECT_NAMES: TablePlace = TablePlace { address: 0x8031_6B28, row_size: 20 };
const RECORD_HEADER_SIZE: usize = 32;
const END_OF_RECORDS: usize = 0xFFFF_FFFF;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.files(|_, file| file.has_ending("slib")), list);
}

fn list(search: &mut Search<'_>, slib: usize) -> Result<()> {
    let table = search.sibling(slib, "stbl");
    let opens_with_song =
        search.head(slib).get(RECORD_HEADER_SIZE..).is_some_and(musyx::opens_as_song);
    if !opens_with_song && table.is_none() {
        return Ok(());
    }
    let file = search.span(slib);
    let records = search.read(&file)?;
    let table = table.and_then(|table| search.read_table(table)).unwrap_or_default();
    let banks = raw_set::add_beside(search, slib, file.file().stem(), MIXING)?;
    name_effects(search, slib, &banks);
    let mut start = 0;
    for number in 0.. {
        let Some(size) = word_at(&records, start).filter(|&it| it != END_OF_RECORDS) else { break };
        let Some(song_size) = size.checked_sub(RECORD_HEADER_SIZE) else {
            search.note(
                slib,
                format!("song {number} has an impossible size, which hides any later songs"),
            );
            break;
        };
        let span = file.part((start + RECORD_HEADER_SIZE) as u64, song_size as u64);
        let song = search.add_numbered_song(number, span, MIXING)?;
        song.banks.clone_from(&banks);
        if let Some([name @ .., group, setup]) = table.as_chunks::<32>().0.get(number) {
            song.group = Some((*group).into());
            song.setup = Some((*setup).into());
            song.call(&text_in(name));
        }
        start = start.saturating_add(size);
    }
    Ok(())
}

fn name_effects(search: &mut Search<'_>, slib: usize, banks: &[usize]) {
    const IS_EFFECT: usize = 2;
    let program = search.program(slib);
    let groups = banks.iter().flat_map(|&bank| search.bank(bank).groups());
    let effects: HashSet<u16> = groups.flat_map(Group::effects).map(|effect| effect.id).collect();
    let read = |row: &[u8]| Some((program.text(row, 0)?.to_owned(), word_at(row, 4)?));
    let is_effect =
        |(_, word): &(String, usize)| word >> 28 == IS_EFFECT && effects.contains(&(*word as u16));
    let rows =
        program.table_where(EFFECT_NAMES, read, is_effect).into_iter().flat_map(|it| it.rows);
    let names = rows.filter(is_effect).rev().map(|(name, word)| (word as u16, name));
    let names = Arc::new(BTreeMap::from_iter(names));
    for &bank in banks {
        search.bank_mut(bank).effect_names = Arc::clone(&names);
    }
}
