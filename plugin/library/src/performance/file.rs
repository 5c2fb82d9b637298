//! MIDI files and event lists, wherever they lie.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use bankshot_clips::Playback;
use bankshot_formats::detect::{self, Kind};

use super::Input;
use crate::catalogue::{Location, identify};
use crate::event_list::EventList;
use crate::names::{path_text, printable};
use crate::{Error, Result};

/// A file that plays as it is, on whatever sound it is given.
#[derive(Clone, Debug)]
pub struct PerformanceFile {
    /// Its file's name without the ending.
    pub name: String,
    /// What was repaired or will be ignored. Each names the file.
    pub warnings: Vec<String>,
    /// The file on the user's disk, and the place as a message names it.
    path: PathBuf,
    place: String,
    content: FileMusic,
}

#[derive(Clone, Debug)]
enum FileMusic {
    Midi(Playback),
    Events(EventList),
}

impl PerformanceFile {
    /// `None` for a folder, and for a file of any other kind.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        if path.is_dir() {
            return Ok(None);
        }
        let (Ok(kind @ (Kind::Midi | Kind::EventList)), bytes) = identify(path)? else {
            return Ok(None);
        };
        let name = path_text(Path::new(path.file_stem().unwrap_or_default()));
        Self::read(kind, &bytes, &name, path, path_text(path)).map(Some)
    }

    /// One of a catalogue's [`performances`](crate::catalogue::Catalogue::performances).
    pub fn at(location: &Location) -> Result<Self> {
        let bytes = location.read()?;
        let kind = detect::identify(&bytes).map_err(|cause| location.error(cause))?;
        Self::read(kind, &bytes, location.stem(), location.path(), location.to_string())
    }

    fn read(kind: Kind, bytes: &[u8], name: &str, path: &Path, place: String) -> Result<Self> {
        let read = match kind {
            Kind::EventList => EventList::read_with_warnings(bytes)
                .map(|(it, warnings)| (FileMusic::Events(it), warnings)),
            _ => Playback::read_with_warnings(bytes)
                .map(|(it, warnings)| (FileMusic::Midi(it), warnings))
                .map_err(Error::from),
        };
        let (content, warnings) = read.map_err(|error| error.within(&place))?;
        let warnings =
            warnings.iter().map(|it| Error::new(it).within(&place).to_string()).collect();
        Ok(Self { name: printable(name), warnings, path: path.to_owned(), place, content })
    }

    pub fn input(&self) -> Input<'_> {
        match &self.content {
            FileMusic::Midi(playback) => Input::Midi(playback),
            FileMusic::Events(list) => Input::Events(list),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// An error that names the file.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(cause).within(&self.place)
    }
}
