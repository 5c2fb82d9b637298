//! Songs of four families, told apart by content.

pub mod korg;
pub mod musixx;
pub mod musyx;
pub mod n64;
pub mod score;

use std::fmt;
use std::ops::Range;

use crate::{Error, Result, foreign, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Musyx,
    Musixx,
    N64,
    Korg,
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Musyx => "MusyX",
            Self::Musixx => "SCC-Musixx",
            Self::N64 => "N64",
            Self::Korg => "Korg",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Song {
    Musyx(musyx::Song),
    Musixx(musixx::Song),
    N64(n64::Song),
    Korg(korg::Song),
    /// A standard MIDI file from inside an N64 bank or a Korg dump, not yet checked.
    Midi(Vec<u8>),
}

impl Song {
    /// About how many bytes of memory it takes, which can be far more than its file had.
    pub fn footprint(&self) -> usize {
        match self {
            Self::Musyx(song) => song.footprint(),
            Self::Musixx(song) => song.footprint(),
            Self::N64(song) => song.footprint(),
            Self::Korg(song) => song.tracks.iter().map(|it| size_of_val(&it.events[..])).sum(),
            Self::Midi(bytes) => bytes.len(),
        }
    }
}

/// One song of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// Its number in the file, from 0. A damaged member leaves a gap.
    pub number: usize,
    /// Printable and never empty, but not yet safe as a file name.
    pub name: Option<String>,
    pub song: Song,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SongFile {
    pub family: Family,
    /// At least one.
    pub songs: Vec<Member>,
    /// What was skipped or guessed, in plain words.
    pub warnings: Vec<String>,
}

/// The family that `bytes` belong to, even if they are damaged or cut short.
pub fn recognise(bytes: &[u8]) -> Option<Family> {
    if korg::is_song(bytes) {
        Some(Family::Korg)
    } else if musyx::is_song(bytes) {
        Some(Family::Musyx)
    } else if n64::is_song(bytes) {
        Some(Family::N64)
    } else if musixx::is_song(bytes) {
        Some(Family::Musixx)
    } else {
        None
    }
}

/// Reads every song in a file of any family.
pub fn read(bytes: &[u8]) -> Result<SongFile> {
    let damaged_wrapper = || n64::has_rare_wrapper(bytes).then_some(Family::N64);
    let family = recognise(bytes).or_else(damaged_wrapper).ok_or_else(|| refusal(bytes))?;
    let mut warnings = Vec::new();
    let only = |song: Song| vec![(0, Ok((None, song)))];
    let attempts = match family {
        Family::Musyx if let songs @ [_, _, ..] = &musyx::songs_in(bytes)[..] => {
            limits::SONGS.check(songs.len())?;
            let read = |place: &Range<usize>| musyx::Song::read(&bytes[place.clone()]);
            songs.iter().map(|place| Ok((None, Song::Musyx(read(place)?)))).enumerate().collect()
        }
        Family::Musyx => {
            let song = musyx::Song::read(bytes)?;
            let guess =
                "this song was taken for the older MusyX revision, of early N64 and PC games";
            warnings.extend(song.is_older_revision.then(|| guess.into()));
            only(Song::Musyx(song))
        }
        Family::Musixx => only(Song::Musixx(musixx::Song::read(bytes, &mut warnings)?)),
        Family::N64 => n64::read(bytes)?,
        Family::Korg => korg::read(bytes, &mut warnings)?,
    };
    Ok(SongFile { family, songs: keep_readable(attempts, &mut warnings)?, warnings })
}

/// A song's number, with its name and itself or with why it cannot be read.
type SongAttempt = (usize, Result<NamedSong>);
type NamedSong = (Option<String>, Song);

fn keep_readable(attempts: Vec<SongAttempt>, warnings: &mut Vec<String>) -> Result<Vec<Member>> {
    let mut songs = Vec::new();
    let mut first_error = None;
    for (number, attempt) in attempts {
        match attempt {
            Ok((name, song)) => songs.push(Member { number, name, song }),
            Err(error) => {
                warnings.push(format!("song {number} was skipped: {error}"));
                first_error.get_or_insert(error);
            }
        }
    }
    if songs.is_empty() {
        return Err(first_error.unwrap_or(Error::Unsupported("the file holds no songs".into())));
    }
    Ok(songs)
}

fn refusal(bytes: &[u8]) -> Error {
    let families = "a MusyX, SCC-Musixx, N64 or Korg song";
    Error::Unsupported(match foreign::lookalike(bytes) {
        Some(what) => format!("this seems to be {what}, not {families}"),
        None if bytes.is_empty() => "the file is empty".into(),
        None => format!("this is not {families}"),
    })
}

/// Whether `bytes` are only what copying tools pad a file with.
pub(crate) fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0 || byte == 0xFF)
}

/// A fixed-width name without control characters, so that it cannot steer a terminal. It is taken
/// for Shift-JIS if all of it is valid as that, since MSX and Korg names can also be mere noise.
fn text(field: &[u8]) -> String {
    let bytes = field.split(|&byte| byte == 0).next().unwrap_or_default();
    let japanese =
        encoding_rs::SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    let printable = |&byte: &u8| if matches!(byte, 32..127) { char::from(byte) } else { '?' };
    match japanese.filter(|name| !name.contains(char::is_control)) {
        Some(name) => name.trim_end().to_owned(),
        None => bytes.iter().map(printable).collect::<String>().trim_end().to_owned(),
    }
}
