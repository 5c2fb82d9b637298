//! Resident Evil: each `.snd` file holds one bank, and those with music one song.

use super::{AuxSetup, Mixing, Search};
use crate::Result;
use crate::bank::structure;
use crate::reader::word_at;

const MIXING: Mixing = Mixing {
    game: Some("Resident Evil"),
    slots: Some(48),
    voices: Some(32),
    aux: [
        Some(AuxSetup::Hi([0.5, 0.8, 4.2, 0.5, 0.0, 0.0])),
        Some(AuxSetup::Standard([0.5, 0.8, 0.9, 0.5, 0.03])),
    ],
    master: 110,
    ..Mixing::UNKNOWN
};
const HEADER_SIZE: usize = 0x40;
/// Where the header gives the offset and size of pool, project, sample directory and sample data.
const CHUNKS: [usize; 4] = [0, 8, 0x10, 0x28];
const SONG: usize = 0x20;
const GROUP: usize = 0x30;
const SETUP: usize = 0x34;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.suspects(|file| file.has_ending("snd")), list);
    search.warn_of_others("snd", MIXING);
}

fn list(search: &mut Search<'_>, snd: usize) -> Result<()> {
    let header = search.head(snd);
    let file = search.span(snd);
    let chunks = CHUNKS.map(|field| file.part_at(&header, field));
    let follows_header = chunks[..3].iter().all(|it| it.start() >= HEADER_SIZE as u64);
    if !follows_header
        || !chunks[1].opens(structure::opens_as_project)
        || !chunks[0].opens(structure::opens_as_pool)
    {
        return Ok(());
    }
    let name = file.file().stem();
    let bank = search.add_bank(name, chunks, MIXING)?;
    let song = file.part_at(&header, SONG);
    if song.stored_size() > 0 && search.bank(bank).has_songs() {
        let song = search.add_song(name, song, MIXING)?;
        song.group = word_at(&header, GROUP).map(|group| group as u16);
        song.setup = word_at(&header, SETUP).map(|setup| setup as u16);
        song.banks = vec![bank];
    }
    Ok(())
}
