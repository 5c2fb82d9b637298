//! Which of the banks and waves at hand are the ones to use.

use std::path::PathBuf;
use std::sync::Arc;

use bankshot_formats::song::{Family, Song};

use super::{Request, SongInCatalogue};
use crate::catalogue::{BankEntry, Catalogue, Location, SongEntry};
use crate::wording::list;
use crate::{Error, Result};

/// What the paths of a request hold.
#[derive(Debug, Default)]
pub(super) struct Offer(Catalogue);

/// Banks that are yet to be read, and an SCC song whose waves every part is to play.
#[derive(Default)]
pub(super) struct Sources {
    pub(super) banks: Vec<BankEntry>,
    pub(super) waves: Option<Arc<Song>>,
}

impl Sources {
    pub(super) fn is_empty(&self) -> bool {
        self.banks.is_empty() && self.waves.is_none()
    }

    pub(super) fn describe_banks(&self) -> String {
        match &self.banks[..] {
            [] => "the built-in bank".to_owned(),
            [only] => only.location.to_string(),
            several => list(several.iter().map(|bank| &bank.name)),
        }
    }

    fn named(catalogue: &Catalogue, names: &[String]) -> Result<Self> {
        let mut sources = Self::default();
        for name in names {
            let wave_set = catalogue.song_named(name).ok().filter(|song| song.waves().is_some());
            match (catalogue.bank_named(name), wave_set) {
                (Err(_), Some(song)) => sources.waves = Some(song.load()?),
                (bank, _) => sources.banks.push(bank?.clone()),
            }
        }
        Ok(sources)
    }
}

impl Offer {
    pub(super) fn new(paths: &[PathBuf]) -> Result<Self> {
        let catalogue = Catalogue::scan(paths).complete()?;
        for song in catalogue.songs.iter().filter(|song| is_given(&song.location, paths)) {
            if song.family != Family::Musixx {
                let cause = format!("is a {} song, with no bank and no SCC waves", song.family);
                return Err(song.location.error(cause));
            }
            song.load()?;
        }
        match paths.first() {
            Some(path) if catalogue.banks.is_empty() && catalogue.wave_sets().next().is_none() => {
                Err(Error::in_file(path, "holds songs, but no bank and no SCC waves"))
            }
            _ => Ok(Self(catalogue)),
        }
    }

    pub(super) fn files(&self) -> &[PathBuf] {
        self.0.files()
    }

    pub(super) fn sources(
        &self,
        request: &Request,
        song: Option<SongInCatalogue<'_>>,
    ) -> Result<Sources> {
        let own_catalogue =
            song.map(|(_, catalogue)| catalogue).filter(|_| request.paths.is_empty());
        let song = song.map(|(song, _)| song);
        if let Some(song) = song.filter(|song| song.family == Family::Musixx) {
            return Ok(Sources { banks: Vec::new(), waves: Some(song.load()?) });
        }
        if !request.bank_names.is_empty() {
            return Sources::named(own_catalogue.unwrap_or(&self.0), &request.bank_names);
        }
        if let Some((song, catalogue)) = song.zip(own_catalogue) {
            return Ok(Sources {
                banks: Vec::from_iter(catalogue.bank_of(song).cloned()),
                waves: None,
            });
        }
        Ok(Sources { banks: self.banks(request, song), waves: self.waves(&request.paths)? })
    }

    /// Every bank that was given by itself. Of those in archives and folders, the one that is
    /// called for if there is one, and otherwise all.
    fn banks(&self, request: &Request, song: Option<&SongEntry>) -> Vec<BankEntry> {
        let own = song.and_then(|song| self.0.bank_of(song));
        let called_for = match request.group {
            Some(group) => own.into_iter().chain(&self.0.banks).find(|bank| bank.has_group(group)),
            None => own,
        };
        let is_wanted = |bank: &&BankEntry| {
            called_for.is_none_or(|called_for| called_for.location == bank.location)
                || is_given(&bank.location, &request.paths)
        };
        self.0.banks.iter().filter(is_wanted).cloned().collect()
    }

    /// An SCC song that was given by itself, or the only one in a folder without banks.
    fn waves(&self, paths: &[PathBuf]) -> Result<Option<Arc<Song>>> {
        let is_wanted =
            |song: &&SongEntry| self.0.banks.is_empty() || is_given(&song.location, paths);
        match &self.0.wave_sets().filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => only.load().map(Some),
            several => {
                let names = list(several.iter().map(|song| &song.name));
                Err(Error::new(format_args!(
                    "only one song's waves can play; choose among: {names}"
                )))
            }
        }
    }
}

fn is_given(location: &Location, paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| location.is_file(path))
}
