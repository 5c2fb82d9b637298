//! What a file holds, as text for people and as JSON for scripts.

mod bank;
mod n64_bank;
mod pairing;
mod song;

use std::fmt;
use std::path::Path;

use bankshot_formats::detect::Kind;
use serde::Serialize;

use crate::catalogue::{Catalogue, Location, identify};
use crate::names::{path_text, printable, sort_key};
use crate::performance::{Input, PerformanceFile};
use crate::wording::{asset_name, count};
use crate::{Error, Result};
use bank::BankFacts;
use n64_bank::N64BankFacts;
use song::{PerformanceFacts, SongFacts};

/// The contents of one file or folder. Its text form is safe to print.
#[derive(Debug, Serialize)]
pub struct Report {
    file: String,
    kind: &'static str,
    games: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<String>,
    banks: Vec<ListedEntry<AnyBankFacts>>,
    songs: Vec<ListedEntry<SongFacts>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    performance: Option<PerformanceFacts>,
    pub warnings: Vec<String>,
    /// The members of an archive or a folder that cannot be read.
    pub errors: Vec<String>,
}

/// A bank or a song. A damaged one has no facts.
#[derive(Debug, Serialize)]
struct ListedEntry<T> {
    name: String,
    asset_id: Option<String>,
    location: String,
    damaged: bool,
    #[serde(flatten)]
    facts: Option<T>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum AnyBankFacts {
    Musyx(BankFacts),
    N64(N64BankFacts),
}

impl Report {
    /// With `macros`, banks bring a listing of every macro.
    pub fn new(path: &Path, macros: bool) -> Result<Self> {
        Self::listing_with(path, macros, |path| Catalogue::scan(&[path]))
    }

    /// As [`Self::new`], for a caller that lists the path itself, to show progress.
    pub fn listing_with(
        path: &Path,
        macros: bool,
        list: impl FnOnce(&Path) -> Catalogue,
    ) -> Result<Self> {
        let mut report = Self {
            file: printable(&path_text(path)),
            kind: "folder",
            games: Vec::new(),
            remark: None,
            banks: Vec::new(),
            songs: Vec::new(),
            performance: None,
            warnings: Vec::new(),
            errors: Vec::new(),
        };
        if let Some(file) = PerformanceFile::open(path)? {
            return Ok(report.of_performance(file));
        }
        let catalogue = list(path);
        if !path.is_dir() {
            if let ([], [], [only]) =
                (&catalogue.banks[..], &catalogue.songs[..], catalogue.performances())
            {
                return Ok(report.of_performance(PerformanceFile::at(only)?));
            }
            report.kind = match catalogue.container().or(n64_kind(&catalogue)) {
                Some(kind) => kind,
                None => kind_name(identify(path)?.0.as_ref().ok()),
            };
        }
        report.add(&catalogue, macros)?;
        Ok(report)
    }

    fn of_performance(self, file: PerformanceFile) -> Self {
        let is_midi = matches!(file.input(), Input::Midi(_));
        Self {
            kind: kind_name(Some(if is_midi { &Kind::Midi } else { &Kind::EventList })),
            performance: PerformanceFacts::new(file.input()),
            warnings: file.warnings,
            ..self
        }
    }

    pub fn has_banks(&self) -> bool {
        !self.banks.is_empty()
    }

    /// Fails if there is nothing to show but one failure.
    fn add(&mut self, catalogue: &Catalogue, macros: bool) -> Result<()> {
        let mut errors = catalogue.failures.clone();
        let mut probe = None;
        self.games = catalogue.games();
        self.remark = catalogue.remark();
        self.warnings.extend_from_slice(&catalogue.warnings);
        if matches!(self.kind, RAW_SET | SONG_FILE) && is_games_own(catalogue) {
            self.kind = "game file";
        }
        for entry in &catalogue.banks {
            let facts = match entry.n64() {
                Some(n64) => {
                    N64BankFacts::new(entry, n64, &mut self.warnings).map(AnyBankFacts::N64)
                }
                None => entry.load().map(|loaded| {
                    self.warnings.extend_from_slice(&loaded.bank.warnings);
                    AnyBankFacts::Musyx(BankFacts::new(entry, loaded, macros, &mut probe))
                }),
            };
            let facts = facts.map_err(|error| errors.push(error)).ok();
            self.banks.push(ListedEntry::new(&entry.name, entry.asset_id, &entry.location, facts));
        }
        for entry in &catalogue.songs {
            let facts = SongFacts::new(entry, &mut self.warnings);
            let facts = facts.map_err(|error| errors.push(error)).ok();
            self.songs.push(ListedEntry::new(&entry.name, entry.asset_id, &entry.location, facts));
        }
        match &errors[..] {
            [only] if self.banks.len() + self.songs.len() + catalogue.failures.len() == 1 => {
                return Err(only.clone());
            }
            _ => self.errors = errors.iter().map(Error::to_string).collect(),
        }
        Ok(())
    }

    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string_pretty(self).map_err(Error::new)
    }
}

impl<T> ListedEntry<T> {
    fn new(name: &str, asset_id: Option<u32>, location: &Location, facts: Option<T>) -> Self {
        let name = name.to_owned();
        let location = location.to_string();
        Self { name, asset_id: asset_id.map(asset_name), location, damaged: facts.is_none(), facts }
    }

    fn heading(&self, kind: &str, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let id = self.asset_id.as_ref().map(|id| format!(" (ID {id})")).unwrap_or_default();
        writeln!(text, "\n{kind} {}{id}{}", self.name, if self.damaged { ": damaged" } else { "" })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(performance) = &self.performance {
            return writeln!(text, "{}: {}\n  {performance}", self.file, self.kind);
        }
        let banks = count(self.banks.len(), "bank");
        let songs = count(self.songs.len(), "song");
        writeln!(text, "{}: {} with {banks} and {songs}", self.file, self.kind)?;
        self.games.iter().try_for_each(|game| writeln!(text, "Game: {game}"))?;
        self.remark.iter().try_for_each(|remark| writeln!(text, "{remark}"))?;
        // The tables of a whole disc would bury its list of banks.
        let in_full = self.banks.len() + self.songs.len() == 1;
        let mut banks = Vec::from_iter(&self.banks);
        banks.sort_by_cached_key(|bank| sort_key(&bank.name));
        for bank in banks {
            bank.heading("Bank", text)?;
            match &bank.facts {
                Some(AnyBankFacts::Musyx(facts)) => facts.write(text, in_full)?,
                Some(AnyBankFacts::N64(facts)) => facts.write(text, in_full)?,
                None => {}
            }
        }
        for song in &self.songs {
            song.heading("Song", text)?;
            song.facts.iter().try_for_each(|facts| facts.write(text, in_full))?;
        }
        Ok(())
    }
}

const RAW_SET: &str = "raw MusyX set";
const SONG_FILE: &str = "song file";

/// What one file is, if it holds N64 banks or is a ROM with N64 songs.
fn n64_kind(catalogue: &Catalogue) -> Option<&'static str> {
    let banks = catalogue.banks.iter().filter_map(|bank| Some(bank.n64()?.rom_position.is_some()));
    let songs = catalogue.songs.iter().filter_map(|song| song.rom_position().map(|_| true));
    banks.chain(songs).next().map(|is_rom| if is_rom { "N64 ROM" } else { "N64 control file" })
}

/// Whether what one file holds is more than a raw set, or than songs end to end.
fn is_games_own(catalogue: &Catalogue) -> bool {
    match (&catalogue.banks[..], &catalogue.songs[..]) {
        ([only], []) => !only.location.is_whole_file(),
        (banks, songs) => {
            !banks.is_empty() || songs.iter().any(|song| !song.location.is_whole_file())
        }
    }
}

/// Of the loose files that list at all, only a raw set's sample data has no recognisable content.
fn kind_name(kind: Option<&Kind>) -> &'static str {
    match kind {
        Some(Kind::Agsc) => "AGSC file",
        Some(Kind::RawChunk(_)) | None => RAW_SET,
        Some(Kind::Pak) => "pak",
        Some(Kind::Disc) => "GameCube disc",
        Some(Kind::Song(_)) => SONG_FILE,
        Some(Kind::Midi) => "standard MIDI file",
        Some(Kind::EventList) => "event list",
    }
}
