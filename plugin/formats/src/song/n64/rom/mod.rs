//! Finding the songs of a ROM: in banks of songs, and alone.

mod candidate;
mod table;

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::memmem;

use super::notes::count_notes;
use super::{ReadingCost, read_sequence};
use crate::budget::Budget;
use crate::limits::{BANK_EVENTS, ROM_SONG_BYTES, SONGS};
use crate::song::Song;
use crate::{Error, Result};
use candidate::{Candidate, HEADER_SIZE, Inflater, MIDI_HEADER};
use table::{Table, TableKind};

type Stage = fn(&mut SongSearch<'_>, &mut Budget<'_>) -> Result<()>;

/// In this order: what one has found is hidden from the next.
pub(crate) const SONG_SEARCHES: [Stage; 4] = [
    |search, budget| search.find_banks(budget),
    |search, budget| search.find_midi_files(budget),
    |search, budget| search.find_wrapped(budget),
    |search, budget| search.find_bare(budget),
];

const WRAPPERS: [&[u8]; 3] = [b"\x11\x72", b"\x11\x73", b"\x1F\x8B\x08"];

pub(crate) struct RomSong {
    pub(crate) place: Range<usize>,
    pub(crate) storage: Storage,
    pub(crate) song: Result<Song>,
    /// Where it or its bank of songs begins.
    file_start: usize,
}

/// How a song is held, as far as that tells who made the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Plain,
    /// In a bank as GoldenEye has it.
    EarlyRareBank,
    Deflated,
}

pub(crate) struct SongSearch<'a> {
    rom: &'a [u8],
    songs: Vec<RomSong>,
    /// The ends of the songs so far, by their starts.
    taken: BTreeMap<usize, usize>,
    inflater: Inflater,
    cost: ReadingCost,
    warnings: Vec<Error>,
}

impl<'a> SongSearch<'a> {
    pub(crate) fn new(rom: &'a [u8]) -> Self {
        Self {
            rom,
            songs: Vec::new(),
            taken: BTreeMap::new(),
            inflater: Inflater::default(),
            cost: ReadingCost::default(),
            warnings: Vec::new(),
        }
    }

    /// In order of position, and the members of one bank in their own order.
    pub(crate) fn finish(mut self, warnings: &mut Vec<Error>) -> Vec<RomSong> {
        warnings.append(&mut self.warnings);
        self.songs.sort_by_key(|song| song.file_start);
        self.songs
    }

    fn find_banks(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        for table in table::candidates(self.rom) {
            if let Some(members) = table.members(budget)? {
                self.try_bank(&table, &members, budget)?;
            }
        }
        Ok(())
    }

    fn try_bank(
        &mut self,
        table: &Table<'_>,
        members: &[Range<usize>],
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let mut songs = Vec::new();
        let mut size = 0;
        for member in members {
            budget.spend(8)?;
            let Some(song) = self.member(table.kind, member, budget)? else { continue };
            size += song.bytes.len();
            ROM_SONG_BYTES.check(size)?;
            songs.push((member.clone(), song));
        }
        if 2 * songs.len() <= members.len() {
            return Ok(());
        }
        if songs.len() < members.len() {
            let count = members.len() - songs.len();
            let cause = format!("{count} members that are no songs were skipped in the bank");
            self.warnings.push(Error::malformed(cause, table.start));
        }
        for (place, song) in songs {
            let storage = match self.rom[place.start..] {
                [0x11, 0x72, ..] if table.kind == TableKind::Rare => Storage::EarlyRareBank,
                _ if self.is_wrapped(place.start) => Storage::Deflated,
                _ => Storage::Plain,
            };
            let song = self.read(&song)?;
            self.add(RomSong { place, storage, song, file_start: table.start })?;
        }
        Ok(())
    }

    fn member(
        &mut self,
        kind: TableKind,
        member: &Range<usize>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Candidate>> {
        let bytes = &self.rom[member.clone()];
        if self.is_wrapped(member.start) {
            self.inflater.sequence(bytes, budget)
        } else if kind == TableKind::Rare {
            Ok(None)
        } else if bytes.starts_with(MIDI_HEADER) {
            budget.spend(bytes.len())?;
            Ok(Some(Candidate { bytes: bytes.to_vec(), stored_size: bytes.len(), has_notes: true }))
        } else {
            candidate::sequence(bytes, budget)
        }
    }

    fn find_midi_files(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        for start in memmem::find_iter(self.rom, MIDI_HEADER) {
            if self.is_free(start) {
                let found = candidate::midi_file(&self.rom[start..], budget)?;
                self.add_alone(start, found, Storage::Plain)?;
            }
        }
        Ok(())
    }

    fn find_wrapped(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        let rom = self.rom;
        for start in WRAPPERS.iter().flat_map(|signature| memmem::find_iter(rom, signature)) {
            if self.is_free(start) {
                let found = self.inflater.sequence(&rom[start..], budget)?;
                self.add_alone(start, found, Storage::Deflated)?;
            }
        }
        Ok(())
    }

    /// A header has no signature, but one of its 16 tracks starts right behind it.
    fn find_bare(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        let mark = (HEADER_SIZE as u32).to_be_bytes();
        for position in memmem::find_iter(self.rom, &mark) {
            // Beyond an earlier mark lie the starts that have been tried already.
            let earlier = self.rom[..position].rchunks_exact(4).take(15);
            let slots = earlier.take_while(|&word| word != mark).count();
            // Behind padding, a header can also pass some words too early, with a track's offset
            // for its division. So the latest start goes first, and takes the mark.
            for start in (0..=slots).map(|slot| position - 4 * slot) {
                if self.is_free(start) && self.is_free(position) {
                    let found = candidate::sequence(&self.rom[start..], budget)?;
                    self.add_alone(start, found, Storage::Plain)?;
                }
            }
        }
        Ok(())
    }

    fn is_wrapped(&self, start: usize) -> bool {
        WRAPPERS.iter().any(|signature| self.rom[start..].starts_with(signature))
    }

    fn is_free(&self, position: usize) -> bool {
        self.taken.range(..=position).next_back().is_none_or(|(_, &end)| end <= position)
    }

    fn add_alone(
        &mut self,
        start: usize,
        found: Option<Candidate>,
        storage: Storage,
    ) -> Result<()> {
        let Some(found) = found.filter(|it| it.has_notes) else { return Ok(()) };
        let song = self.read(&found)?;
        if matches!(&song, Ok(file @ Song::Midi(_)) if count_notes(file).is_empty()) {
            return Ok(());
        }
        let place = start..start + found.stored_size;
        self.add(RomSong { place, storage, song, file_start: start })
    }

    /// The inner error is the song's own, and the outer one ends the search.
    fn read(&mut self, found: &Candidate) -> Result<Result<Song>> {
        ROM_SONG_BYTES.check(self.cost.bytes + found.bytes.len())?;
        BANK_EVENTS.check(self.cost.events)?;
        Ok(read_sequence(&found.bytes, &mut self.cost))
    }

    fn add(&mut self, song: RomSong) -> Result<()> {
        SONGS.check(self.songs.len() + 1)?;
        self.taken.insert(song.place.start, song.place.end);
        self.songs.push(song);
        Ok(())
    }
}
