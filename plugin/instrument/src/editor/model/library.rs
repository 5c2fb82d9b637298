//! The file or folder that is open, and as much of it as has been read.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, Weak};
use std::time::Duration;

use bankshot_engine::Banks;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::catalogue::{Catalogue, SongEntry};
use bankshot_library::names::sort_key;
use bankshot_library::patch::Patch;
use bankshot_library::{Error, Result};

use super::fit::{Fit, fit_of, holds};
use super::item::Origin;
use crate::editor::work::source::Source;
use crate::editor::work::worker::{Task, Worker};

/// The arrow keys can run through hundreds of banks, so only the last few stay in memory.
const MOST_KEPT: usize = 4;

#[derive(Default)]
pub(crate) struct Library {
    /// Empty until something has been opened.
    pub(crate) name: String,
    pub(crate) catalogue: Arc<Catalogue>,
    /// What not to expect of it.
    pub(crate) remark: Option<String>,
    /// Places among the catalogue's banks.
    pub(super) banks_by_name: Vec<usize>,
    reading: BTreeMap<Origin, Task<Source>>,
    read: BTreeMap<Origin, Result<Arc<Source>>>,
    /// The latest last.
    wanted: VecDeque<Origin>,
    /// These outlast what was read, for as long as the project keeps its banks.
    fits: BTreeMap<Origin, Fit>,
    /// The first set of the project that holds it.
    holders: BTreeMap<Origin, usize>,
    fitted_to: Vec<Weak<Banks>>,
    silent_effects: BTreeMap<Origin, BTreeSet<u16>>,
    /// By song: which of its guessed sounds the user has stepped to.
    guesses: BTreeMap<usize, usize>,
}

impl Library {
    pub(super) fn new(name: String, catalogue: Catalogue) -> Self {
        let mut banks_by_name = Vec::from_iter(0..catalogue.banks.len());
        banks_by_name.sort_by_cached_key(|&index| sort_key(&catalogue.banks[index].name));
        let remark = catalogue.remark();
        Self { name, catalogue: Arc::new(catalogue), remark, banks_by_name, ..Self::default() }
    }

    /// Whether it has songs, and is no game that streams its music.
    pub(crate) fn has_soundtrack(&self) -> bool {
        !self.catalogue.songs.is_empty() && self.remark.is_none()
    }

    /// `None` until it has been read.
    pub(crate) fn source(&self, origin: Origin) -> Option<&Result<Arc<Source>>> {
        self.read.get(&origin)
    }

    pub(crate) fn ready(&self, origin: Origin) -> Option<&Arc<Source>> {
        self.source(origin)?.as_ref().ok()
    }

    /// `None` unless a bank has been read from there.
    pub(crate) fn fit(&self, origin: Origin) -> Option<Fit> {
        self.fits.get(&origin).copied()
    }

    pub(super) fn holder(&self, origin: Origin) -> Option<usize> {
        self.holders.get(&origin).copied()
    }

    pub(super) fn silent_effects(&self, origin: Origin) -> Option<&BTreeSet<u16>> {
        self.silent_effects.get(&origin)
    }

    pub(crate) fn name_of(&self, origin: Origin) -> &str {
        match origin {
            Origin::Project(_) => Some("this project"),
            Origin::BuiltIn => Some("the built-in sounds"),
            Origin::Bank(index) => self.catalogue.banks.get(index).map(|it| it.name.as_str()),
            Origin::Song(index) => self.catalogue.songs.get(index).map(|it| it.name.as_str()),
        }
        .unwrap_or_default()
    }

    /// With the sound that the user has chosen for it.
    pub(super) fn song(&self, index: usize) -> Option<SongEntry> {
        Some(self.catalogue.songs.get(index)?.with_sound(self.guess(index)))
    }

    pub(crate) fn guess(&self, song: usize) -> usize {
        self.guesses.get(&song).copied().unwrap_or(0)
    }

    /// What was read of the song stays in view until the new reading takes its place.
    pub(super) fn set_guess(
        &mut self,
        song: usize,
        guess: usize,
        rate: TickRate,
        worker: &mut Worker,
    ) {
        self.guesses.insert(song, guess);
        self.start_reading(Origin::Song(song), rate, worker);
    }

    pub(super) fn is_reading(&self, origin: Origin) -> bool {
        self.reading.contains_key(&origin)
    }

    /// The work of reading it, for another thread.
    pub(super) fn reader(
        &self,
        origin: Origin,
        rate: TickRate,
    ) -> impl FnOnce() -> Result<Source> + Send + use<> {
        let at_hand =
            Vec::from_iter(self.read.values().flatten().filter_map(|it| it.banks.clone()));
        let (bank, song) = match origin {
            Origin::Project(_) | Origin::BuiltIn => (None, None),
            Origin::Bank(index) => (self.catalogue.banks.get(index).cloned(), None),
            Origin::Song(index) => (None, self.song(index)),
        };
        move || match (bank, song) {
            (Some(bank), _) => Source::of_bank(&bank, &at_hand),
            (_, Some(song)) => Source::of_song(&song, rate, &at_hand),
            _ if origin == Origin::BuiltIn => Ok(Source::of_patch(Patch::default())),
            _ => Err(Error::new("it is no longer open")),
        }
    }

    pub(super) fn request(&mut self, origin: Origin, rate: TickRate, worker: &mut Worker) {
        if let Origin::Project(_) = origin {
            return;
        }
        self.wanted.retain(|&other| other != origin);
        self.wanted.push_back(origin);
        if self.wanted.len() > MOST_KEPT {
            self.wanted.pop_front().inspect(|oldest| _ = self.reading.remove(oldest));
        }
        if !self.read.contains_key(&origin) && !self.is_reading(origin) {
            self.start_reading(origin, rate, worker);
        }
    }

    /// Reads a bank only to learn how it fits and which of its effects are silent.
    pub(super) fn survey(&mut self, origin: Origin, worker: &mut Worker) {
        let is_known = self.fits.contains_key(&origin) || self.read.contains_key(&origin);
        if !is_known && self.reading.is_empty() {
            self.start_reading(origin, TickRate::default(), worker);
        }
    }

    fn start_reading(&mut self, origin: Origin, rate: TickRate, worker: &mut Worker) {
        let read = self.reader(origin, rate);
        self.reading.insert(origin, worker.run(move |_| read()));
    }

    /// Returns whether anything has arrived.
    pub(super) fn receive(&mut self, project: &Patch) -> bool {
        let waiting = self.reading.len();
        self.reading.retain(|&origin, task| {
            let Some(result) = task.wait(Duration::ZERO) else { return true };
            self.fits.remove(&origin);
            self.holders.remove(&origin);
            self.read.insert(origin, result.map(Arc::new));
            false
        });
        let has_news = self.reading.len() < waiting;
        if has_news {
            self.refit(project);
            self.read.retain(|origin, source| source.is_err() || self.wanted.contains(origin));
        }
        has_news
    }

    pub(super) fn refit(&mut self, project: &Patch) {
        let banks = Vec::from_iter(project.sets().map(|set| Arc::downgrade(set.banks())));
        let earlier = std::mem::replace(&mut self.fitted_to, banks);
        if !earlier.iter().map(Weak::as_ptr).eq(self.fitted_to.iter().map(Weak::as_ptr)) {
            self.fits.clear();
            self.holders.clear();
        }
        for (&origin, source) in &self.read {
            let Ok(source) = source else { continue };
            let Some(set) = &source.banks else { continue };
            self.fits.entry(origin).or_insert_with(|| {
                let holder = project.sets().position(|held| holds(held, source));
                self.holders.extend(holder.map(|holder| (origin, holder)));
                fit_of(set, project)
            });
            if let (Origin::Bank(_), Some(silent)) = (origin, set.patch.silent_effects()) {
                self.silent_effects.entry(origin).or_insert_with(|| silent.clone());
            }
        }
    }

    /// Frees what is not `wanted`. It is read again when it is next asked for.
    pub(super) fn keep(&mut self, wanted: impl Fn(Origin) -> bool) {
        self.reading.retain(|&origin, _| wanted(origin));
        self.read.retain(|&origin, _| wanted(origin));
    }
}
