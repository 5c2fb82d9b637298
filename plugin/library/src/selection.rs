//! Which banks, group, setup and waves play a song, given what the user has asked for.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use bankshot_formats::bank::{Bank, Group, Setup};
use bankshot_formats::limits;
use bankshot_formats::song::{Family, musixx, musyx};

use crate::catalogue::{BankEntry, Catalogue, LoadedBank, SongEntry, list};
use crate::{Error, Result, builtin};

/// What the user has asked for. The default leaves everything to the song.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    /// Banks, SCC songs, or archives and folders of them.
    pub paths: Vec<PathBuf>,
    /// Names or asset IDs that narrow down `paths`, or else the song's own archive.
    pub bank_names: Vec<String>,
    pub group: Option<u16>,
    pub setup: Option<u16>,
}

/// A sound, complete and checked.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// With none, the built-in bank plays.
    pub banks: Vec<Arc<LoadedBank>>,
    pub group: Option<u16>,
    pub setup: Option<Setup>,
    /// If there are any, every part plays them.
    pub waves: Option<Vec<musixx::Instrument>>,
    /// For an SCC song, which needs the chip's own voices, period steps and volumes.
    pub chip_limits: bool,
}

/// Answers one request for any number of songs, reading each bank once.
#[derive(Debug, Default)]
pub struct Selector {
    request: Request,
    offered: Catalogue,
    /// The banks of the latest selection, by location. Songs of one bank come together.
    loaded: HashMap<String, Arc<LoadedBank>>,
    warnings: Vec<String>,
}

/// A song, and the catalogue in which its bank may be.
pub type SongInCatalogue<'a> = (&'a SongEntry, &'a Catalogue);

impl Selector {
    /// Lists the request's paths. Fails if one of them offers neither a bank nor waves.
    pub fn new(request: Request) -> Result<Self> {
        let offered = Catalogue::scan(&request.paths).complete()?;
        let given = |song: &&SongEntry| request.paths.iter().any(|it| it == song.location.path());
        for song in offered.songs.iter().filter(given) {
            let path = song.location.path();
            if song.family == Family::Musixx {
                song.load()?;
            } else if !offered.banks.iter().any(|bank| bank.location.path() == path) {
                let cause = format!("holds {} songs, but no bank and no SCC waves", song.family);
                return Err(Error::in_file(path, cause));
            }
        }
        match request.paths.first() {
            Some(path) if offered.banks.is_empty() && offered.wave_sets().next().is_none() => {
                Err(Error::in_file(path, "holds no bank and no SCC waves"))
            }
            _ => Ok(Self { request, offered, ..Self::default() }),
        }
    }

    /// The files behind the request, which no output may replace.
    pub fn files(&self) -> &[PathBuf] {
        self.offered.files()
    }

    /// What has been skipped or replaced since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The sound that was asked for or that the song names, or `None` if neither is at hand.
    fn select(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<Option<Selection>> {
        if let Some(waves) = song.and_then(|(song, _)| song.waves()) {
            let waves = Some(waves.to_vec());
            return Ok(Some(Selection { waves, chip_limits: true, ..Selection::default() }));
        }
        let (entries, mut waves) = self.entries(song)?;
        if entries.is_empty() {
            return Ok(waves.map(|waves| Selection { waves: Some(waves), ..Selection::default() }));
        }
        waves.take_if(|_| song.is_some_and(|(song, _)| song.family == Family::Musyx));
        let banks = self.load(&entries)?;
        let groups: Vec<&Group> = banks.iter().flat_map(|loaded| &loaded.bank.groups).collect();
        let (group, setup) = self
            .group_and_setup(&groups, song.and_then(|(song, _)| song.sound()))
            .map_err(|cause| match &entries[..] {
                [only] => only.location.error(cause),
                _ => cause.within(list(entries.iter().map(|entry| &entry.name))),
            })?;
        Ok(Some(Selection { banks, group, setup, waves, chip_limits: false }))
    }

    /// The sound of a song's clip, if it is known. A bank that nobody asked for cannot fail it.
    pub fn select_for_export(&mut self, song: SongInCatalogue<'_>) -> Result<Option<Selection>> {
        match self.select(Some(song)) {
            Err(error) if self.request == Request::default() => {
                self.warnings.push(format!("{} gets no preset: {error}", song.0.name));
                Ok(None)
            }
            selected => selected,
        }
    }

    /// The sound to play on, which is the built-in bank if nothing else is at hand.
    pub fn select_or_built_in(&mut self, song: Option<SongInCatalogue<'_>>) -> Result<Selection> {
        if let Some(selection) = self.select(song)? {
            return Ok(selection);
        }
        if let Some((song, sound)) = song.and_then(|(song, _)| Some((song, song.sound()?))) {
            let cause =
                format!("its bank {:08X} was not found; the built-in bank plays", sound.bank_id);
            self.warnings.push(song.location.error(cause).to_string());
        }
        let bank = Bank::from_agsc(builtin::BANK)?;
        let chosen = self.group_and_setup(&Vec::from_iter(&bank.groups), None);
        let (group, setup) = chosen.map_err(|cause| cause.within("the built-in bank"))?;
        Ok(Selection { group, setup, ..Selection::default() })
    }

    fn entries(&self, song: Option<SongInCatalogue<'_>>) -> Result<Entries> {
        let Request { paths, bank_names, .. } = &self.request;
        if !bank_names.is_empty() {
            let own = song.map(|(_, catalogue)| catalogue).filter(|_| paths.is_empty());
            return named_entries(own.unwrap_or(&self.offered), bank_names);
        }
        if paths.is_empty() {
            let own = song.and_then(|(song, catalogue)| catalogue.bank_of(song));
            return Ok((Vec::from_iter(own.cloned()), None));
        }
        Ok((self.offered_banks(song.map(|(song, _)| song)), self.offered_waves()?))
    }

    /// Every bank that was given by itself. Of those in archives and folders, the one that is
    /// called for if there is one, and otherwise all.
    fn offered_banks(&self, song: Option<&SongEntry>) -> Vec<BankEntry> {
        let banks = &self.offered.banks;
        let own = song.and_then(|song| self.offered.bank_of(song));
        let called_for = match self.request.group {
            Some(group) => own.into_iter().chain(banks).find(|bank| bank.has_group(group)),
            None => own,
        };
        let is_wanted = |bank: &&BankEntry| {
            called_for.is_none_or(|called_for| called_for.location == bank.location)
                || self.request.paths.iter().any(|path| bank.location.is_file(path))
        };
        banks.iter().filter(is_wanted).cloned().collect()
    }

    /// The waves of an SCC song that was given by itself, or of the only one in a bankless folder.
    fn offered_waves(&self) -> Result<Option<Vec<musixx::Instrument>>> {
        let is_wanted = |song: &&SongEntry| {
            self.offered.banks.is_empty()
                || self.request.paths.iter().any(|path| song.location.is_file(path))
        };
        match self.offered.wave_sets().filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(only.waves().map(<[_]>::to_vec)),
            ref several => {
                let names = list(several.iter().map(|song| &song.name));
                Err(Error::new(format_args!(
                    "only one set of SCC waves can play; choose among: {names}"
                )))
            }
        }
    }

    fn load(&mut self, entries: &[BankEntry]) -> Result<Vec<Arc<LoadedBank>>> {
        let mut earlier = std::mem::take(&mut self.loaded);
        let (mut banks, mut decoded_samples, mut bytes) = (Vec::new(), 0, 0);
        for entry in entries {
            let place = format!("{} {:?}", entry.location, entry.asset_id);
            let loaded = match earlier.remove(&place) {
                Some(loaded) => loaded,
                None => {
                    let loaded = entry.load()?;
                    self.warnings.extend_from_slice(&loaded.bank.warnings);
                    Arc::new(loaded)
                }
            };
            decoded_samples += loaded.bank.decoded_samples();
            bytes += loaded.agsc.len();
            let fits =
                limits::DECODED_SAMPLES.check(decoded_samples).and(limits::FILE_SIZE.check(bytes));
            fits.map_err(|cause| {
                entry.location.error(format_args!("with this bank, {cause}; choose fewer banks"))
            })?;
            self.loaded.insert(place, Arc::clone(&loaded));
            banks.push(loaded);
        }
        Ok(banks)
    }

    /// From the request, or else from the song, or else the first ones.
    fn group_and_setup(
        &self,
        groups: &[&Group],
        song: Option<musyx::Sound>,
    ) -> Result<(Option<u16>, Option<Setup>)> {
        let group = match self.request.group.or(song.map(|song| song.group)) {
            Some(id) => Some(groups.iter().find(|group| group.id == id).ok_or_else(|| {
                let known = list(groups.iter().map(|group| describe(group)));
                Error::new(format_args!("there is no group {id}; the groups are: {known}"))
            })?),
            None => groups.iter().find(|group| group.song().is_some()),
        };
        let group_id = group.map(|group| group.id);
        let setups = group.and_then(|group| group.song()).map_or(&[][..], |song| &song.setups);
        let songs_own = song.filter(|song| Some(song.group) == group_id).map(|song| song.setup);
        let setup = match self.request.setup.or(songs_own) {
            Some(id) => Some(setups.iter().find(|setup| setup.id == id).ok_or_else(|| {
                let known = list(setups.iter().map(|setup| setup.id));
                Error::new(format_args!("there is no MIDI setup {id}; the setups are: {known}"))
            })?),
            None => setups.first(),
        };
        Ok((group_id, setup.cloned()))
    }
}

/// Banks that are yet to be read, and waves.
type Entries = (Vec<BankEntry>, Option<Vec<musixx::Instrument>>);

fn named_entries(catalogue: &Catalogue, names: &[String]) -> Result<Entries> {
    let (mut banks, mut waves) = (Vec::new(), None);
    for name in names {
        match (
            catalogue.bank_named(name),
            catalogue.song_named(name).ok().and_then(SongEntry::waves),
        ) {
            (Err(_), Some(named)) => waves = Some(named.to_vec()),
            (bank, _) => banks.push(bank?.clone()),
        }
    }
    Ok((banks, waves))
}

fn describe(group: &Group) -> String {
    format!("{} ({})", group.id, if group.song().is_some() { "songs" } else { "effects" })
}
