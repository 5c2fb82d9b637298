//! One bank or song of a catalogue.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use bankshot_clips::{Clip, Options};
use bankshot_formats::bank::{Bank, Chunks};
use bankshot_formats::song::{Family, Song, musixx, musyx};

use super::Location;
use super::raw_set::RawSet;
use crate::{Error, Result};

/// A MusyX bank that has been found, but not yet read.
#[derive(Clone, Debug)]
pub struct BankEntry {
    /// Printable, never empty, and unique in its catalogue.
    pub name: String,
    /// From a pak's table, or from the end of a loose file's name.
    pub asset_id: Option<u32>,
    pub location: Location,
    pub(super) raw_set: Option<Arc<RawSet>>,
    /// Read when first asked for, so that matching many songs does not decode the bank for each.
    pub(super) group_ids: Arc<OnceLock<Vec<u16>>>,
}

/// A bank that has passed its checks.
#[derive(Clone, Debug)]
pub struct LoadedBank {
    /// An AGSC without padding, as the saved state holds it.
    pub agsc: Vec<u8>,
    /// Its warnings name the file.
    pub bank: Bank,
}

impl BankEntry {
    /// Reads and decodes the bank. Not for the audio or the interface thread.
    pub fn load(&self) -> Result<LoadedBank> {
        let (agsc, mut bank) = match &self.raw_set {
            Some(set) => set.load()?,
            None => {
                let agsc = self.bytes()?;
                let bank = Bank::from_agsc(&agsc).map_err(|cause| self.location.error(cause))?;
                (agsc, bank)
            }
        };
        for warning in &mut bank.warnings {
            *warning = self.location.error(&warning).to_string();
        }
        Ok(LoadedBank { agsc, bank })
    }

    /// The bank as an AGSC, which may be damaged.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        match &self.raw_set {
            Some(set) => set.load().map(|(agsc, _)| agsc),
            None => self.location.read().map(without_padding),
        }
    }

    pub(crate) fn has_group(&self, id: u16) -> bool {
        let read = || {
            let groups = self.load().map(|loaded| loaded.bank.groups).unwrap_or_default();
            groups.iter().map(|group| group.id).collect()
        };
        self.group_ids.get_or_init(read).contains(&id)
    }
}

fn without_padding(mut agsc: Vec<u8>) -> Vec<u8> {
    // Written afresh, a bank is as long as it was, unless its header is unusual.
    let length = Chunks::from_agsc(&agsc).map_or(agsc.len(), |chunks| chunks.to_agsc().len());
    if agsc.get(..length).is_some_and(|shorter| Chunks::from_agsc(shorter).is_ok()) {
        agsc.truncate(length);
        agsc.shrink_to_fit();
    }
    agsc
}

/// A song of any family. Songs are small, so they are read as they are found.
#[derive(Clone, Debug)]
pub struct SongEntry {
    /// Printable, never empty, and unique in its catalogue.
    pub name: String,
    /// From a pak's table, or from the end of a loose file's name.
    pub asset_id: Option<u32>,
    pub family: Family,
    pub location: Location,
    /// Each names the file. Of several songs in one file, the first carries them all.
    pub warnings: Vec<String>,
    /// Its place in a file of several songs, from 0.
    pub(super) number: Option<usize>,
    /// What the song calls itself.
    pub(super) title: Option<String>,
    pub(super) song: Result<Arc<Song>>,
}

impl SongEntry {
    /// The song, or why it cannot be read. This touches no file.
    pub fn load(&self) -> Result<Arc<Song>> {
        self.song.clone()
    }

    /// An error that names the file, and the song if the file holds several.
    pub fn error(&self, cause: impl Display) -> Error {
        match self.number {
            Some(number) => self.location.error(format_args!("song {number}: {cause}")),
            None => self.location.error(cause),
        }
    }

    /// The song as a clip, under its title if it has one.
    /// Its warnings include the file's, and name the file.
    pub fn clip(&self, options: &Options) -> Result<Clip> {
        let mut clip = Clip::from_song(&*self.load()?, options).map_err(|it| self.error(it))?;
        let own = clip.warnings.iter().map(|warning| self.error(warning).to_string());
        clip.warnings = self.warnings.iter().cloned().chain(own).collect();
        // Not the file's name: a renamed file has to give the same clip.
        clip.name = self.title.clone().unwrap_or_default();
        Ok(clip)
    }

    /// The bank, group and setup that a CSNG names.
    pub fn sound(&self) -> Option<musyx::Sound> {
        match self.song.as_deref() {
            Ok(Song::Musyx(song)) => song.sound,
            _ => None,
        }
    }

    /// The 48 named waves of an SCC-Musixx song.
    pub fn waves(&self) -> Option<&[musixx::Instrument]> {
        match self.song.as_deref() {
            Ok(Song::Musixx(song)) => Some(&song.instruments),
            _ => None,
        }
    }
}
