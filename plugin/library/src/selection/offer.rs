//! Which of the banks and waves at hand are the ones to use.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use bankshot_formats::game::PairingRule;
use bankshot_formats::song::{Family, Song};

use super::n64::keep_one_kind;
use super::{Request, SongInCatalogue};
use crate::catalogue::{BankEntry, Catalogue, SongEntry};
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
    pub(super) cue: Cue,
    /// What was left out.
    pub(super) warning: Option<String>,
}

/// What a song asks of those banks.
#[derive(Clone, Copy, Default)]
pub(super) struct Cue {
    pub(super) group: Option<u16>,
    pub(super) setup: Option<u16>,
}

impl Cue {
    fn paired(song: &SongEntry) -> Option<Self> {
        let sound = song.pairing()?.sound();
        Some(Self { group: Some(sound.group), setup: Some(sound.setup) })
    }

    /// For banks that the user has chosen. A guess holds only if it has some ground, and fits.
    fn within(song: &SongEntry, banks: &[BankEntry]) -> Self {
        let (group, setup) = song.named_setup();
        let fits = |cue: &Self| {
            let has_ground = song.pairing().is_some_and(|it| it.rule != PairingRule::Ranked);
            has_ground
                && banks
                    .iter()
                    .any(|bank| cue.setup.is_some_and(|it| bank.has_setup(cue.group, it)))
        };
        let named = Some(Self { group, setup }).filter(|_| !banks.is_empty());
        Self::paired(song).filter(fits).or(named).unwrap_or_default()
    }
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
                (bank, _) => sources.banks.extend(bank?.with_needs()),
            }
        }
        sources.banks = without_repeats(sources.banks);
        Ok(sources)
    }
}

impl Offer {
    pub(super) fn new(paths: &[PathBuf]) -> Result<Self> {
        let catalogue = Catalogue::scan(paths).complete()?;
        for song in catalogue.songs.iter().filter(|song| song.is_given()) {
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

    pub(super) fn all_banks(&self) -> impl Iterator<Item = &BankEntry> {
        self.0.all_banks()
    }

    pub(super) fn warnings(&self) -> &[String] {
        &self.0.warnings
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
            return Ok(Sources { waves: Some(song.load()?), ..Sources::default() });
        }
        let mut sources = match (song.zip(own_catalogue), &request.bank_names[..]) {
            (Some((song, catalogue)), []) => return Ok(own_sources(song, catalogue, request)),
            (None, []) => Sources {
                banks: self.banks(request, song),
                waves: self.waves()?,
                ..Sources::default()
            },
            (_, names) => Sources::named(own_catalogue.unwrap_or(&self.0), names)?,
        };
        sources.warning = keep_one_kind(&mut sources.banks, song);
        sources.cue = song.map(|song| Cue::within(song, &sources.banks)).unwrap_or_default();
        Ok(sources)
    }

    /// Every bank that was given by itself. Of those in archives and folders, the one that is
    /// called for if there is one, and otherwise all.
    fn banks(&self, request: &Request, song: Option<&SongEntry>) -> Vec<BankEntry> {
        let own = song.and_then(|song| self.0.bank_of(song));
        let listed = own.filter(|own| self.0.banks.iter().any(|it| it.location == own.location));
        let called_for = called_for(listed, self.0.banks.iter(), request);
        let is_wanted = |bank: &&BankEntry| {
            called_for.is_none_or(|called_for| called_for.location == bank.location)
                || bank.is_given()
        };
        without_repeats(self.0.banks.iter().filter(is_wanted).flat_map(BankEntry::with_needs))
    }

    /// An SCC song that was given by itself, or the only one in a folder without banks.
    fn waves(&self) -> Result<Option<Arc<Song>>> {
        let is_wanted = |song: &&SongEntry| self.0.banks.is_empty() || song.is_given();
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

/// A song's own banks, unless the request names a group or a setup that only another has.
fn own_sources(song: &SongEntry, catalogue: &Catalogue, request: &Request) -> Sources {
    let own = song.pairing().and_then(|pairing| pairing.sound().banks.last());
    let others =
        catalogue.all_banks().filter(|bank| song.musyx().is_some() && bank.n64_outline().is_none());
    let bank = called_for(own, others, request).or(own);
    let banks = bank.map(BankEntry::with_needs).unwrap_or_default();
    Sources { banks, cue: Cue::paired(song).unwrap_or_default(), ..Sources::default() }
}

/// The bank with the group and the setup that were asked for, which is `own` if it has them.
fn called_for<'a>(
    own: Option<&'a BankEntry>,
    others: impl Iterator<Item = &'a BankEntry>,
    request: &Request,
) -> Option<&'a BankEntry> {
    let mut banks = own.into_iter().chain(others);
    match (request.group, request.setup) {
        (Some(group), _) => banks.find(|bank| bank.has_group(group)),
        (None, Some(setup)) => banks.find(|bank| bank.has_setup(None, setup)).or(own),
        (None, None) => own,
    }
}

/// Names are unique in a catalogue.
fn without_repeats(banks: impl IntoIterator<Item = BankEntry>) -> Vec<BankEntry> {
    let mut seen = HashSet::new();
    banks.into_iter().filter(|bank| seen.insert(bank.name.clone())).collect()
}
