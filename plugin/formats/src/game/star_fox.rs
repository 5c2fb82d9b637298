//! Star Fox Adventures: `midi.wad` beside two raw sets. Song n plays setup n.

use std::collections::HashMap;

use super::{AuxSetup, Mixing, Search, raw_set};
use crate::Result;
use crate::archive::program::TablePlace;
use crate::reader::{half_at, word_at};
use crate::song::musyx;
use crate::tree::Span;

const MIXING: Mixing = Mixing {
    game: Some("Star Fox Adventures"),
    slots: Some(48),
    voices: Some(48),
    aux: [Some(AuxSetup::Standard([0.5, 0.9, 3.0, 0.5, 0.033])), Some(AuxSetup::Off)],
    ..Mixing::UNKNOWN
};
const NAMES: TablePlace = TablePlace { address: 0x802C_5700, row_size: 16 };
const TRIGGERS: &str = "data/Music.bin";
/// Its song is chosen while the game runs, so its volume serves the songs without a trigger.
const OPEN_TRIGGER: u16 = 0xEC;
const ALIGNMENT: u64 = 32;
/// The game has 100. This leaves room for those who add their own.
const LONGEST_SIZE_TABLE: usize = 0x1_0000;

pub(super) fn find(search: &mut Search<'_>) {
    search.each(search.suspects(|file| file.has_ending("wad")), list);
}

fn list(search: &mut Search<'_>, wad: usize) -> Result<()> {
    let Some(parts) = parts(search, wad) else { return Ok(()) };
    search.claim(wad);
    let banks = raw_set::add_beside(search, wad, "starfox", MIXING)?;
    let names = names(search, wad, parts.len());
    let triggers = search.beside(wad, TRIGGERS).or(search.beside(wad, "Music.bin"));
    let volumes = Volumes::read(&triggers.and_then(|it| search.read_table(it)).unwrap_or_default());
    for (number, part) in (0..=u16::MAX).zip(parts) {
        let song = search.add_numbered_song(number.into(), part, MIXING)?;
        song.setup = Some(number);
        song.banks.clone_from(&banks);
        song.volume = volumes.of(number);
        song.call(names.get(&number).map_or("", String::as_str));
    }
    Ok(())
}

/// The songs' places, if the file opens with their sizes. Some of them may be damaged.
fn parts(search: &mut Search<'_>, wad: usize) -> Option<Vec<Span>> {
    let is_size = |size: usize| (0x118..1 << 24).contains(&size);
    let head = search.head(wad);
    if ![0, 4].into_iter().all(|offset| word_at(&head, offset).is_some_and(is_size)) {
        return None;
    }
    let file = search.span(wad);
    let table = file.read_head(LONGEST_SIZE_TABLE).ok()?;
    let words = table.as_chunks().0.iter().map(|&word| u64::from(u32::from_be_bytes(word)));
    let sizes: Vec<u64> = words.take_while(|&size| size != 0).collect();
    let mut start = (4 * sizes.len() as u64 + 4).next_multiple_of(ALIGNMENT);
    let mut parts = Vec::new();
    for size in sizes {
        parts.push(file.part(start, size));
        start += size.next_multiple_of(ALIGNMENT);
    }
    let adds_up = start.abs_diff(file.stored_size()) < ALIGNMENT;
    let is_song = |part: &&Span| part.opens(musyx::opens_as_song);
    let songs = parts.iter().take(3).filter(is_song).count();
    (songs >= if adds_up { 1 } else { 2 }).then_some(parts)
}

fn names(search: &mut Search<'_>, wad: usize, count: usize) -> HashMap<u16, String> {
    let program = search.program(wad);
    let rows = program.table(NAMES, |row| {
        let song = half_at(row, 0).filter(|&song| usize::from(song) < count)?;
        let is_padded = row[3] == 0 && row[8..] == [0; 8];
        is_padded.then(|| Some((song, program.text(row, 4)?.to_owned())))?
    });
    rows.into_iter().rev().collect()
}

/// The volumes at which the game's triggers start each song.
struct Volumes {
    by_song: HashMap<u16, Vec<u8>>,
    otherwise: u8,
}

impl Volumes {
    fn read(triggers: &[u8]) -> Self {
        let mut volumes = Self { by_song: HashMap::new(), otherwise: 127 };
        for row in triggers.as_chunks::<16>().0 {
            let volume = row[0xC].min(127);
            match half_at(row, 0).zip(half_at(row, 2)) {
                Some((OPEN_TRIGGER, _)) => volumes.otherwise = volume,
                Some((_, song)) => volumes.by_song.entry(song).or_default().push(volume),
                None => {}
            }
        }
        volumes
    }

    /// The commonest, and of those the first.
    fn of(&self, song: u16) -> u8 {
        let volumes = self.by_song.get(&song).map_or(&[][..], Vec::as_slice);
        let mut counts = [0_usize; 128];
        volumes.iter().for_each(|&volume| counts[usize::from(volume)] += 1);
        let commonest = volumes.iter().rev().max_by_key(|&&volume| counts[usize::from(volume)]);
        commonest.copied().unwrap_or(self.otherwise)
    }
}
