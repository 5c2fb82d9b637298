//! The banks and songs in whatever files, folders and disc images a user has.

mod archives;
mod choice;
mod disc;
mod entry;
mod files;
mod location;
mod raw_set;
mod scan;
mod songs;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

pub use entry::{BankEntry, LoadedBank, SongEntry};
pub use files::{identify, read_file};
pub use location::Location;

use crate::{Error, Result};

/// What was found, in the order of the paths given, and of the names within a folder.
///
/// It holds no samples, so it is cheap to clone and to send between threads.
#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    pub banks: Vec<BankEntry>,
    /// Damaged songs are listed too, and say what is wrong when they are loaded.
    pub songs: Vec<SongEntry>,
    /// One for each file that could not be listed. A folder's unrelated files are not failures.
    pub failures: Vec<Error>,
    /// Banks that songs name, found beside the paths given.
    nearby_banks: Vec<BankEntry>,
    files: Vec<PathBuf>,
}

/// How far a scan has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    /// The file that is about to be read.
    pub path: &'a Path,
    pub done: usize,
    pub total: usize,
}

impl Catalogue {
    /// Lists files, raw sets, paks, folders and GameCube images. Not for the interface thread.
    pub fn scan(paths: &[impl AsRef<Path>]) -> Self {
        Self::scan_with(paths, |_| (), &AtomicBool::new(false)).unwrap_or_default()
    }

    /// As [`Self::scan`], but tells its progress, and gives `None` soon after `cancel` is set.
    pub fn scan_with(
        paths: &[impl AsRef<Path>],
        mut progress: impl FnMut(Progress<'_>),
        cancel: &AtomicBool,
    ) -> Option<Self> {
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        scan::run(&paths, &mut progress, cancel)
    }

    /// The catalogue, unless a file could not be listed.
    pub fn complete(self) -> Result<Self> {
        self.failures.first().cloned().map_or(Ok(self), Err)
    }

    /// The songs that bring SCC waves with them.
    pub fn wave_sets(&self) -> impl Iterator<Item = &SongEntry> {
        self.songs.iter().filter(|song| song.waves().is_some())
    }

    /// The bank that a CSNG names by its asset ID or, failing that, one that holds its group.
    /// Among equals, the one that lies closest to the song. The second search reads banks.
    pub fn bank_of(&self, song: &SongEntry) -> Option<&BankEntry> {
        let sound = song.sound()?;
        let banks = || self.banks.iter().chain(&self.nearby_banks);
        let distance = |bank: &&BankEntry| {
            let steps = bank.location.path().iter().zip(song.location.path());
            Reverse(steps.take_while(|(ours, theirs)| ours == theirs).count())
        };
        let named = banks().filter(|bank| bank.asset_id == Some(sound.bank_id));
        let holders = banks().filter(|bank| bank.has_group(sound.group));
        named.min_by_key(distance).or_else(|| holders.min_by_key(distance))
    }

    /// Every file that was named or that holds an entry. No output may replace one.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
