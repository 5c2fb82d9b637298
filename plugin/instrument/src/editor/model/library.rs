//! The file or folder that is open, and as much of it as has been read.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::time::Duration;

use bankshot_engine::Banks;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::catalogue::Catalogue;
use bankshot_library::patch::Patch;
use bankshot_library::{Error, Result};

use super::fit::Fit;
use super::item::Origin;
use crate::editor::work::source::Source;
use crate::editor::work::worker::{Task, Worker};

#[derive(Default)]
pub(crate) struct Library {
    /// Empty until something has been opened.
    pub(crate) name: String,
    pub(crate) catalogue: Arc<Catalogue>,
    reading: BTreeMap<Origin, Task<Source>>,
    read: BTreeMap<Origin, Result<Arc<Source>>>,
    /// These outlast what was read, for as long as the project keeps its banks.
    fits: BTreeMap<Origin, Fit>,
    fitted_to: Weak<Banks>,
}

pub(super) fn read(catalogue: &Catalogue, origin: Origin, rate: TickRate) -> Result<Source> {
    let source = match origin {
        Origin::Project => None,
        Origin::Bank(index) => catalogue.banks.get(index).map(Source::of_bank),
        Origin::Song(index) => {
            catalogue.songs.get(index).map(|song| Source::of_song(song, catalogue, rate))
        }
    };
    source.unwrap_or_else(|| Err(Error::new("it is no longer open")))
}

impl Library {
    pub(super) fn new(name: String, catalogue: Catalogue) -> Self {
        Self { name, catalogue: Arc::new(catalogue), ..Self::default() }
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

    pub(crate) fn name_of(&self, origin: Origin) -> &str {
        match origin {
            Origin::Project => Some("this project"),
            Origin::Bank(index) => self.catalogue.banks.get(index).map(|it| it.name.as_str()),
            Origin::Song(index) => self.catalogue.songs.get(index).map(|it| it.name.as_str()),
        }
        .unwrap_or_default()
    }

    pub(super) fn request(&mut self, origin: Origin, rate: TickRate, worker: &mut Worker) {
        let is_known = self.read.contains_key(&origin) || self.reading.contains_key(&origin);
        if origin != Origin::Project && !is_known {
            let catalogue = Arc::clone(&self.catalogue);
            self.reading.insert(origin, worker.run(move |_| read(&catalogue, origin, rate)));
        }
    }

    /// Returns whether anything has arrived.
    pub(super) fn receive(&mut self, project: &Patch) -> bool {
        let waiting = self.reading.len();
        self.reading.retain(|&origin, task| {
            let result = task.wait(Duration::ZERO);
            result.map(|it| self.read.insert(origin, it.map(Arc::new))).is_none()
        });
        let has_news = self.reading.len() < waiting;
        if has_news {
            self.refit(project);
        }
        has_news
    }

    pub(super) fn refit(&mut self, project: &Patch) {
        let banks = Arc::downgrade(project.banks());
        if !std::mem::replace(&mut self.fitted_to, banks).ptr_eq(&self.fitted_to) {
            self.fits.clear();
        }
        for (&origin, source) in &self.read {
            if let Some(loaded) = source.as_ref().ok().and_then(|source| source.bank.as_ref()) {
                self.fits.entry(origin).or_insert_with(|| Fit::of(&loaded.bank, project));
            }
        }
    }

    /// Frees what is not `wanted`. It is read again when it is next asked for.
    pub(super) fn keep(&mut self, wanted: impl Fn(Origin) -> bool) {
        self.reading.retain(|&origin, _| wanted(origin));
        self.read.retain(|&origin, _| wanted(origin));
    }
}
