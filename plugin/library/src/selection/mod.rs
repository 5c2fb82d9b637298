//! The sound that plays a song: what the user has asked for, completed by what the song names.

mod offer;

use std::path::PathBuf;

use bankshot_engine::{Banks, Settings, Source};
use bankshot_formats::bank::{Group, Totals};
use bankshot_formats::song::{Song, musyx};

use crate::catalogue::{BankEntry, Catalogue, Location, SongEntry};
use crate::patch::Patch;
use crate::wording::{asset_name, list};
use crate::{Error, Result};
use offer::{Offer, Sources};

/// What the user has asked for. The default leaves everything to the song.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Banks, SCC songs, or archives and folders of them.
    pub paths: Vec<PathBuf>,
    /// Names or asset IDs that narrow down `paths`, or else the song's own archive.
    pub bank_names: Vec<String>,
    pub group: Option<u16>,
    pub setup: Option<u16>,
    /// SCC waves overrule the parts' sources, and an SCC song turns the chip's limits on.
    pub settings: Settings,
}

/// All that a rack or a preset needs.
#[derive(Clone, Debug)]
pub struct Selection {
    pub patch: Patch,
    pub settings: Settings,
}

/// A song, and the catalogue in which its bank may be.
pub type SongInCatalogue<'a> = (&'a SongEntry, &'a Catalogue);

/// Answers one request for any number of songs. Not for the interface thread.
#[derive(Debug, Default)]
pub struct Selector {
    request: Request,
    offer: Offer,
    /// The banks that were loaded last. A game's songs mostly share theirs.
    latest: Option<(Vec<Location>, Patch)>,
    warnings: Vec<String>,
}

impl Selector {
    /// Lists the request's paths. Fails if one of them offers neither a bank nor waves.
    pub fn new(request: Request) -> Result<Self> {
        Ok(Self { offer: Offer::new(&request.paths)?, request, ..Self::default() })
    }

    /// The files behind the request, which no output may replace.
    pub fn files(&self) -> &[PathBuf] {
        self.offer.files()
    }

    /// What has been skipped or replaced since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The sound of a song's clip, if it is known. A bank that nobody asked for cannot fail it.
    pub fn select_for_export(&mut self, song: SongInCatalogue<'_>) -> Result<Option<Selection>> {
        let sources = self.offer.sources(&self.request, Some(song))?;
        if sources.is_empty() {
            return Ok(None);
        }
        let Request { paths, bank_names, group, setup, .. } = &self.request;
        let is_unasked = paths.is_empty() && bank_names.is_empty() && group.or(*setup).is_none();
        match self.select(&sources, Some(song.0)) {
            Err(error) if is_unasked => {
                self.warnings.push(format!("{} gets no preset: {error}", song.0.name));
                Ok(None)
            }
            selected => selected.map(Some),
        }
    }

    /// The sound to play on, which is the built-in bank if nothing else is at hand.
    pub fn select_or_built_in(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<Selection> {
        let sources = self.offer.sources(&self.request, song)?;
        let song = song.map(|(song, _)| song);
        if let Some((song, sound)) = song.zip(song.and_then(SongEntry::sound))
            && sources.is_empty()
        {
            let cause = format!("its bank {} was not found", asset_name(sound.bank_id));
            self.warnings.push(format!("{}; the built-in bank plays", song.error(cause)));
        }
        self.select(&sources, song)
    }

    fn select(&mut self, sources: &Sources, song: Option<&SongEntry>) -> Result<Selection> {
        let (mut patch, mut settings) = (self.load(&sources.banks)?, self.request.settings);
        let is_scc_song = song.is_some_and(|song| song.waves().is_some());
        // In a batch, the group and setup that were asked for are meant for the other songs.
        let request = if is_scc_song { &Request::default() } else { &self.request };
        // A song's group and setup mean nothing in the built-in bank.
        let named = song.and_then(SongEntry::sound).filter(|_| !sources.banks.is_empty());
        (patch.group, patch.setup) = group_and_setup(patch.banks(), request, named)
            .map_err(|cause| cause.within(sources.describe_banks()))?;
        if let Some(Song::Musixx(waves)) = sources.waves.as_deref() {
            patch.set_waves_from(waves);
            settings.parts.iter_mut().for_each(|part| part.source = Source::Wave);
        }
        settings.chip_limits |= is_scc_song;
        Ok(Selection { patch, settings })
    }

    fn load(&mut self, entries: &[BankEntry]) -> Result<Patch> {
        let places: Vec<Location> = entries.iter().map(|entry| entry.location.clone()).collect();
        if let Some((_, patch)) = self.latest.as_ref().filter(|(latest, _)| *latest == places) {
            return Ok(patch.clone());
        }
        let (mut banks, mut totals) = (Vec::new(), Totals::default());
        for entry in entries {
            let loaded = entry.load()?;
            totals.add(&loaded.bank, loaded.agsc.len()).map_err(|cause| {
                entry.location.error(format_args!("{cause}; choose fewer banks"))
            })?;
            banks.push(loaded);
        }
        let patch = Patch::with_banks(&banks)?;
        self.warnings.extend_from_slice(patch.warnings());
        self.latest = Some((places, patch.clone()));
        Ok(patch)
    }
}

/// From the request, or else from the song, or else the first ones.
fn group_and_setup(
    banks: &Banks,
    request: &Request,
    song: Option<musyx::Sound>,
) -> Result<(Option<u16>, Option<u16>)> {
    let group = match request.group.or(song.map(|song| song.group)) {
        Some(id) => Some(banks.groups().find(|group| group.id == id).ok_or_else(|| {
            let known = list(banks.groups().map(describe));
            Error::new(format_args!("there is no group {id}; the groups are: {known}"))
        })?),
        None => banks.groups().find(|group| group.song().is_some()),
    };
    let group_id = group.map(|group| group.id);
    let setups = group.and_then(Group::song).map_or(&[][..], |song| &song.setups);
    let mut setup_ids = setups.iter().map(|setup| setup.id);
    let songs_own = song.filter(|song| Some(song.group) == group_id).map(|song| song.setup);
    match request.setup.or(songs_own) {
        Some(id) if setups.iter().all(|setup| setup.id != id) => {
            let known = list(setup_ids);
            Err(Error::new(format_args!("there is no MIDI setup {id}; the setups are: {known}")))
        }
        wanted => Ok((group_id, wanted.or(setup_ids.next()))),
    }
}

fn describe(group: &Group) -> String {
    format!("{} ({})", group.id, if group.song().is_some() { "songs" } else { "effects" })
}
