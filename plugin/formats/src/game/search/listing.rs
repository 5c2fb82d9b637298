//! Adding the banks and songs that a game has named to the findings.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Role, Search};
use crate::bank::{Chunks, Group, Variant, read_groups};
use crate::game::bank::{BankStorage, ChunkSpans};
use crate::game::{FoundBank, FoundN64Bank, FoundSong, Mixing};
use crate::limits::{BANK_ENTRIES, LISTED_GROUPS, LISTED_SONGS};
use crate::song::{Song, musyx};
use crate::tree::Span;
use crate::{Error, Result};

/// A file can hold thousands of songs that each take long to fail, so a failure is charged too.
const CHARGE_FOR_DAMAGE: usize = 4 << 20;
const CHARGE_FOR_EXCESS: usize = 32 << 20;

impl Search<'_> {
    /// A bank of a GameCube game. Gives its place among the findings.
    pub(in crate::game) fn add_bank(
        &mut self,
        name: &str,
        chunks: ChunkSpans,
        mixing: Mixing,
    ) -> Result<usize> {
        self.add_variant(name, chunks, None, mixing)
    }

    pub(in crate::game) fn add_variant(
        &mut self,
        name: &str,
        chunks: ChunkSpans,
        variant: Option<Variant>,
        mixing: Mixing,
    ) -> Result<usize> {
        let groups = self.read(&chunks[1]).and_then(|project| read_groups(&project, variant));
        let place = chunks[1].clone();
        let content = BankStorage::Chunks(Box::new(chunks), variant);
        self.push_bank(FoundBank::new(name, place, content, mixing), groups)
    }

    /// Without a `name` it takes its own, or else `last_resort`.
    pub(in crate::game) fn add_agsc(
        &mut self,
        name: Option<&str>,
        last_resort: &str,
        span: Span,
        mut mixing: Mixing,
    ) -> Result<usize> {
        let mut own_name = String::new();
        let groups = self.agsc_opening(&span).and_then(|opening| {
            let chunks = Chunks::from_opening(&opening)?;
            chunks.name().clone_into(&mut own_name);
            mixing.runtime = chunks.runtime();
            read_groups(chunks.project(), None)
        });
        let name = name.or(Some(own_name.as_str()).filter(|it| !it.is_empty()));
        let bank = FoundBank::new(name.unwrap_or(last_resort), span, BankStorage::Agsc, mixing);
        self.push_bank(bank, groups)
    }

    /// Pool and project come first, so the samples mostly stay unread.
    fn agsc_opening(&mut self, span: &Span) -> Result<Vec<u8>> {
        for size in [8 << 10, 256 << 10].into_iter().filter(|_| !span.is_packed()) {
            let opening = self.read(&span.part(0, span.stored_size().min(size)));
            if let Some(opening) = opening.ok().filter(|it| Chunks::from_opening(it).is_ok()) {
                return Ok(opening);
            }
        }
        self.read(span)
    }

    fn push_bank(&mut self, mut bank: FoundBank, groups: Result<Vec<Group>>) -> Result<usize> {
        self.count_member()?;
        self.findings.group_entries += match &groups {
            Ok(groups) => groups.iter().map(Group::entries).sum::<usize>() + groups.len(),
            Err(Error::OverLimit(_)) => BANK_ENTRIES.most,
            Err(_) => 0,
        };
        LISTED_GROUPS.check(self.findings.group_entries)?;
        groups.into_iter().for_each(|groups| bank.set_groups(groups));
        bank.is_nearby = bank.spans().iter().all(|span| self.role(span.index()) == Role::Nearby);
        bank.spans().iter().for_each(|span| self.claim(span.index()));
        self.findings.banks.push(bank);
        Ok(self.findings.banks.len() - 1)
    }

    pub(in crate::game) fn push_n64_bank(&mut self, bank: FoundN64Bank) -> Result<()> {
        self.count_member()?;
        let zones = bank.outline.instruments().map(|instrument| instrument.zones.len());
        self.findings.group_entries += bank.outline.programs.len() + zones.sum::<usize>();
        LISTED_GROUPS.check(self.findings.group_entries)?;
        self.claim(bank.place.index());
        self.findings.n64_banks.push(bank);
        Ok(())
    }

    /// Reads a MusyX song of a game. A damaged one is listed with its error.
    pub(in crate::game) fn add_song(
        &mut self,
        name: &str,
        span: Span,
        mixing: Mixing,
    ) -> Result<&mut FoundSong> {
        let song = self.read(&span).and_then(|bytes| {
            let song = musyx::Song::read(&bytes).map(Song::Musyx);
            self.findings.song_bytes += match &song {
                Ok(_) => 0,
                Err(Error::OverLimit(_)) => CHARGE_FOR_EXCESS,
                Err(_) => CHARGE_FOR_DAMAGE,
            };
            song.map(Arc::new)
        });
        self.push_song(FoundSong { mixing, ..FoundSong::new(name, span, song) })
    }

    /// One of the many songs of a file, which it is named after.
    pub(in crate::game) fn add_numbered_song(
        &mut self,
        number: usize,
        span: Span,
        mixing: Mixing,
    ) -> Result<&mut FoundSong> {
        let name = format!("{}_{number}", span.file().stem());
        let song = self.add_song(&name, span, mixing)?;
        song.number = Some(number);
        Ok(song)
    }

    pub(in crate::game) fn push_song(&mut self, mut song: FoundSong) -> Result<&mut FoundSong> {
        self.count_member()?;
        self.findings.song_bytes += song.song.as_deref().map_or(0, Song::footprint);
        LISTED_SONGS.check(self.findings.song_bytes)?;
        if let Some(sound) = song.musyx().and_then(|song| song.sound) {
            song.group = Some(sound.group);
            song.setup = Some(sound.setup);
        }
        self.claim(song.place.index());
        Ok(self.findings.songs.push_mut(song))
    }

    /// A bank is shown under the file that the user named, whichever of its files that is.
    pub(super) fn mark_given_banks(&mut self) {
        let mut banks_in: HashMap<usize, Vec<usize>> = HashMap::new();
        for bank in self.banks() {
            let mut files = self.bank(bank).spans().iter().map(Span::index);
            if let Some(file) = files.find(|&file| self.role(file) == Role::Given) {
                banks_in.entry(file).or_default().push(bank);
            }
        }
        for (file, banks) in banks_in {
            let [only] = banks[..] else { continue };
            let place = self.span(file);
            let bank = self.bank_mut(only);
            bank.is_given =
                bank.place.is_whole_file() || !matches!(bank.content, BankStorage::Agsc);
            if bank.place.is_whole_file() {
                bank.place = place;
            }
        }
    }
}
