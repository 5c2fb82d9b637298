//! Choosing among a catalogue's entries by name or ID.

use std::collections::HashSet;

use super::{BankEntry, Catalogue, SongEntry};
use crate::wording::list;
use crate::{Error, Result};

impl Catalogue {
    /// The song with this name (in any case), asset ID (in hexadecimal) or number in its file.
    /// One that its game has named also answers to the name that it would have had without.
    pub fn song_named(&self, wanted: &str) -> Result<&SongEntry> {
        find(&self.songs, wanted, "song", |song| (&song.name, song.asset_id)).or_else(|error| {
            let number = wanted.parse().ok();
            let is_it = |song: &&SongEntry| {
                (number.is_some() && song.number() == number)
                    || song.plain_name().eq_ignore_ascii_case(wanted)
            };
            self.songs.iter().find(is_it).ok_or(error)
        })
    }

    /// The first song of a file carries all of that file's warnings. These are the ones that
    /// `songs` lack, because their files' first songs are not among them.
    pub fn warnings_carried_for(&self, songs: &[&SongEntry]) -> Vec<String> {
        let chosen: HashSet<&str> = songs.iter().map(|song| song.name.as_str()).collect();
        let carriers = self.songs.iter().filter(|carrier| {
            !carrier.warnings.is_empty()
                && !chosen.contains(carrier.name.as_str())
                && songs.iter().any(|song| song.location == carrier.location)
        });
        carriers.flat_map(|carrier| carrier.warnings.clone()).collect()
    }

    /// The bank with this name (in any case) or asset ID (in hexadecimal), or the N64 bank with
    /// this number in its file.
    pub fn bank_named(&self, wanted: &str) -> Result<&BankEntry> {
        find(&self.banks, wanted, "bank", |bank| (&bank.name, bank.asset_id)).or_else(|error| {
            let is_it =
                |bank: &&BankEntry| bank.n64().is_some_and(|it| wanted.parse() == Ok(it.number));
            self.banks.iter().find(is_it).ok_or(error)
        })
    }
}

fn find<'a, T>(
    entries: &'a [T],
    wanted: &str,
    kind: &str,
    identity: impl Fn(&T) -> (&String, Option<u32>),
) -> Result<&'a T> {
    let folded = wanted.to_lowercase();
    let id = u32::from_str_radix(folded.trim_start_matches("0x"), 16).ok();
    // Paks end a name with the resource's type, which nobody should have to type.
    let spellings = ["", "_agsc", "_csng"].map(|ending| format!("{folded}{ending}"));
    let by_name = spellings.iter().find_map(|spelling| {
        entries.iter().find(|entry| identity(entry).0.to_lowercase() == *spelling)
    });
    let by_id = || entries.iter().find(|entry| id.is_some() && identity(entry).1 == id);
    by_name.or_else(by_id).ok_or_else(|| {
        let names = list(entries.iter().map(|entry| identity(entry).0));
        Error::new(format_args!("there is no {kind} \"{wanted}\"; the {kind}s are: {names}"))
    })
}
