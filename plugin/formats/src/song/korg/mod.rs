//! Korg OASYS and KRONOS songs, from .SNG files and SysEx dumps.
//!
//! No real file was at hand. Where a file leaves a choice open, the guess becomes a warning.

mod file;
mod master;
mod packets;
mod record;
mod settings;
mod sysex;
mod track;

use std::collections::BTreeSet;

use super::score::{Meter, Tempo, Track};
use super::{NamedSong, SongAttempt};
use crate::limits::EVENTS;
use crate::{Error, Result};
use master::Measures;
use record::Record;
use settings::Settings;
use track::Arranger;

const KRONOS: u8 = 0x68;
const OASYS: u8 = 0x70;
const NAUTILUS: u8 = 0xDD;

/// A song with its ties joined and its patterns and track loops written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Song {
    pub ticks_per_beat: u16,
    pub tempos: Vec<Tempo>,
    pub meters: Vec<Meter>,
    /// Only those that hold events.
    pub tracks: Vec<Track>,
    pub end_tick: u32,
}

/// A song as either carrier holds it.
#[derive(Default)]
struct StoredSong {
    settings: Settings,
    master: Vec<Record>,
    /// Both with their numbers, from 0.
    tracks: Vec<(usize, Vec<Record>)>,
    patterns: Vec<(usize, Vec<Record>)>,
}

/// What the songs of one file have in common.
#[derive(Default)]
struct FileReading {
    guesses: BTreeSet<String>,
    events: usize,
    /// The song that is being arranged, if its file has several.
    song_number: Option<usize>,
}

impl FileReading {
    fn warn(&mut self, guess: impl Into<String>) {
        self.guesses.insert(guess.into());
    }

    /// Tracks of different songs often have the same name.
    fn warn_of_track(&mut self, guess: String) {
        let song = self.song_number.map(|number| format!("song {number}: ")).unwrap_or_default();
        self.warn(song + &guess);
    }

    fn count(&mut self, events: usize) -> Result<()> {
        self.events = self.events.saturating_add(events);
        EVENTS.check(self.events)
    }
}

pub(super) fn is_song(bytes: &[u8]) -> bool {
    file::is_song_file(bytes) || sysex::is_dump(bytes)
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Vec<SongAttempt>> {
    let mut reading = FileReading::default();
    let songs = match file::is_song_file(bytes) {
        true => file::read(bytes, &mut reading)?,
        false => sysex::read(bytes, &mut reading)?,
    };
    if songs.is_empty() {
        return Err(Error::Unsupported("this Korg file holds no song events".into()));
    }
    warnings.extend(reading.guesses);
    Ok(songs)
}

impl StoredSong {
    fn arrange(&self, reading: &mut FileReading) -> Result<NamedSong> {
        let master = record::bars(&self.master)?;
        let tracks =
            self.tracks.iter().map(|(number, records)| Ok((*number, record::bars(records)?)));
        let tracks = tracks.collect::<Result<Vec<_>>>()?;
        let bars = tracks.iter().flat_map(|(_, bars)| bars);
        let measures = Measures::new(&master, bars, &self.settings, reading)?;
        let arranger = Arranger::new(&measures, &self.patterns)?;
        let mut arranged = Vec::new();
        for (number, bars) in &tracks {
            let settings = self.settings.track(*number);
            arranged.extend(arranger.arrange(bars, &settings, reading)?);
        }
        warn_of_shared_channels(&arranged, reading);
        let song = Song {
            ticks_per_beat: self.settings.ticks_per_beat(),
            tempos: measures.tempos(&master, &self.settings, reading),
            end_tick: measures.end_tick(),
            meters: measures.meters,
            tracks: arranged,
        };
        Ok((self.settings.song_name(), super::Song::Korg(song)))
    }
}

fn warn_of_shared_channels(tracks: &[Track], reading: &mut FileReading) {
    for channel in 0..16 {
        let sharers = tracks.iter().filter(|track| track.channel == channel);
        let names: Vec<String> = sharers.map(|track| format!("\"{}\"", track.name)).collect();
        if names.len() > 1 {
            reading.warn_of_track(format!(
                "{} share channel {}, where the last one's program and controllers win; split \
                 the clip to keep them apart",
                names.join(" and "),
                channel + 1
            ));
        }
    }
}
