//! The pieces of music that an input holds.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bankshot_formats::song::Song;
use bankshot_library::catalogue::{Catalogue, Location, SongEntry};
use bankshot_library::names::printable;
use bankshot_library::performance::{Input, PerformanceFile};
use bankshot_library::selection::SongInCatalogue;
use bankshot_library::wording::list;
use bankshot_library::{Error, Result};

use crate::arguments::Music;
use crate::console;

/// What an input holds.
pub(crate) enum Repertoire {
    File(PerformanceFile),
    Listed(Box<Catalogue>),
}

/// A piece that has not been read yet.
#[derive(Clone, Copy)]
pub(crate) enum UnreadPiece<'a> {
    File(&'a PerformanceFile),
    /// A MIDI file or an event list in an archive or a folder that has no songs.
    Member(&'a Location),
    Song(&'a SongEntry, &'a Catalogue),
}

pub(crate) enum Piece<'a> {
    File(PerformanceFile),
    Song(Arc<Song>, SongInCatalogue<'a>),
}

impl Repertoire {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        if let Some(file) = PerformanceFile::open(path)? {
            return Ok(Self::File(file));
        }
        let mut catalogue = console::scan(&[path]);
        if catalogue.songs.is_empty() {
            if catalogue.performances().is_empty() {
                let cause = "holds no song; to play MIDI on a bank, give it with --bank";
                return Err(catalogue
                    .failures
                    .into_iter()
                    .next()
                    .unwrap_or(Error::in_file(path, cause)));
            }
            // They are about the banks and songs that it lacks.
            catalogue.failures.clear();
        }
        Ok(Self::Listed(Box::new(catalogue)))
    }

    pub(crate) fn catalogue(&self) -> Option<&Catalogue> {
        match self {
            Self::File(_) => None,
            Self::Listed(catalogue) => Some(catalogue),
        }
    }

    /// The files that it was read from.
    pub(crate) fn files(&self) -> &[PathBuf] {
        self.catalogue().map_or(&[], Catalogue::files)
    }

    /// The piece that `--song` names, or else all. There is at least one.
    pub(crate) fn entries(&self, music: &Music) -> Result<Vec<UnreadPiece<'_>>> {
        let catalogue = match self {
            Self::File(file) => return Ok(vec![UnreadPiece::File(file)]),
            Self::Listed(catalogue) => &**catalogue,
        };
        let members = catalogue.performances().iter().map(UnreadPiece::Member);
        match (&music.song, &catalogue.songs[..]) {
            (None, []) => Ok(members.collect()),
            (None, songs) => {
                Ok(songs.iter().map(|song| UnreadPiece::Song(song, catalogue)).collect())
            }
            (Some(name), []) => {
                let all = Vec::from_iter(members);
                let named = all.iter().find(|it| it.name().to_lowercase() == name.to_lowercase());
                Ok(vec![*named.ok_or_else(|| choice_needed(music, &all))?])
            }
            (Some(name), _) => {
                let song =
                    catalogue.song_named(name).map_err(|it| Error::in_file(&music.input, it))?;
                console::warn(catalogue.warnings_carried_for(&[song]));
                Ok(vec![UnreadPiece::Song(song, catalogue)])
            }
        }
    }
}

pub(crate) fn choice_needed(music: &Music, entries: &[UnreadPiece<'_>]) -> Error {
    let names = list(entries.iter().map(|entry| entry.name()));
    Error::in_file(&music.input, format_args!("choose one of its songs with --song: {names}"))
}

impl<'a> UnreadPiece<'a> {
    pub(crate) fn name(self) -> String {
        match self {
            Self::File(file) => file.name.clone(),
            Self::Member(location) => printable(location.stem()),
            Self::Song(song, _) => song.name.clone(),
        }
    }

    pub(crate) fn read(self) -> Result<Piece<'a>> {
        Ok(match self {
            Self::File(file) => Piece::File(file.clone()),
            Self::Member(location) => Piece::File(PerformanceFile::at(location)?),
            Self::Song(song, catalogue) => Piece::Song(song.load()?, (song, catalogue)),
        })
    }
}

impl Piece<'_> {
    pub(crate) fn input(&self) -> Input<'_> {
        match self {
            Self::File(file) => file.input(),
            Self::Song(song, _) => Input::Song(song),
        }
    }

    pub(crate) fn song(&self) -> Option<&Song> {
        match self {
            Self::File(_) => None,
            Self::Song(song, _) => Some(song),
        }
    }

    pub(crate) fn warnings(&self) -> &[String] {
        match self {
            Self::File(file) => &file.warnings,
            Self::Song(_, (entry, _)) => &entry.warnings,
        }
    }

    pub(crate) fn error(&self, cause: impl Display) -> Error {
        match self {
            Self::File(file) => file.error(cause),
            Self::Song(_, (entry, _)) => entry.error(cause),
        }
    }
}
