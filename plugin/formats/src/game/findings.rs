//! The banks and songs of any number of trees.

use std::sync::Arc;

use super::{FoundBank, FoundN64Bank, Mixing, Pairing, Problem};
use crate::Error;
use crate::song::{Family, Song, musyx};
use crate::tree::Span;

/// A song of any family. Songs are small, so they are read as they are found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FoundSong {
    pub name: String,
    /// What it would be called without its game's table of names.
    pub plain_name: String,
    pub asset_id: Option<u32>,
    pub family: Family,
    pub place: Span,
    /// Whether it is in a file of songs that was named by itself.
    pub is_given: bool,
    /// Its number among its game's or its file's songs, from 0.
    pub number: Option<usize>,
    /// What the song calls itself.
    pub title: Option<String>,
    pub song: Result<Arc<Song>, Error>,
    pub warnings: Vec<String>,
    /// From 0 to 127.
    pub volume: u8,
    pub mixing: Mixing,
    /// Set by [`Findings::pair`], if the song's bank was found.
    pub pairing: Option<Pairing>,
    /// The same, for an N64 song. Its banks are places among [`Findings::n64_banks`].
    pub n64_pairing: Option<Pairing>,
    /// Where an N64 song begins in its ROM.
    pub rom_position: Option<usize>,
    /// The group and setup that its game names, whether or not they were found.
    pub group: Option<u16>,
    pub setup: Option<u16>,
    /// Its game's banks that may hold those. With none, any loose bank will do.
    pub(super) banks: Vec<usize>,
    /// What a `.h` file beside it says.
    pub(super) defined_setup: Option<u16>,
}

impl FoundSong {
    pub(super) fn new(name: &str, place: Span, song: Result<Arc<Song>, Error>) -> Self {
        Self {
            name: name.to_owned(),
            plain_name: name.to_owned(),
            asset_id: None,
            family: Family::Musyx,
            place,
            is_given: false,
            number: None,
            title: None,
            song,
            warnings: Vec::new(),
            volume: 127,
            mixing: Mixing::UNKNOWN,
            pairing: None,
            n64_pairing: None,
            rom_position: None,
            group: None,
            setup: None,
            banks: Vec::new(),
            defined_setup: None,
        }
    }

    pub fn musyx(&self) -> Option<&musyx::Song> {
        match self.song.as_deref() {
            Ok(Song::Musyx(song)) => Some(song),
            _ => None,
        }
    }

    /// Gives it its game's name for it.
    pub(super) fn call(&mut self, name: &str) {
        if !name.trim().is_empty() {
            name.trim().clone_into(&mut self.name);
        }
    }
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    pub banks: Vec<FoundBank>,
    pub n64_banks: Vec<FoundN64Bank>,
    pub songs: Vec<FoundSong>,
    /// Disc images among the files, to be opened as trees of their own.
    pub discs: Vec<Span>,
    /// MIDI files and event lists among the user's files.
    pub performances: Vec<Span>,
    pub failures: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// The files that tables and names were taken from.
    pub tables: Vec<Span>,
    /// What the songs and the banks' groups take up.
    pub(super) song_bytes: usize,
    pub(super) group_entries: usize,
}
