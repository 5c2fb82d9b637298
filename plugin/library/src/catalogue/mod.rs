//! The banks and songs in whatever files, folders and disc images a user has.

mod bank;
mod choice;
mod container;
mod disc;
mod entries;
mod files;
mod folder;
mod image;
mod location;
mod pairing;
mod scan;
mod scope;
mod song;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

pub use crate::input::read_file;
pub use bank::BankEntry;
use bankshot_formats::game::Mixing;
pub use files::identify;
pub use location::Location;
pub(crate) use pairing::describe_doubt;
pub use pairing::{Pairing, SongSound};
pub use song::SongEntry;

pub use crate::loaded_bank::LoadedBank;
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
    /// What was passed over or guessed while listing. Each names its file.
    pub warnings: Vec<String>,
    /// Banks that songs may need, found beside the paths given.
    nearby_banks: Vec<BankEntry>,
    files: Vec<PathBuf>,
    performances: Vec<Location>,
    /// What the file that was named last is, if it is a container.
    container: Option<&'static str>,
}

/// How far a scan has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    /// The file that is about to be read.
    pub path: &'a Path,
    /// Of one stage of the work. Files, a disc and the search of unknown files each have theirs.
    pub done: usize,
    pub total: usize,
}

impl Catalogue {
    /// Lists files, folders, GameCube images, N64 ROMs, zip archives, gzip files and floppy images.
    /// Not for the interface thread.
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

    /// The bank that holds a song's group. For a song of another catalogue, that is one
    /// with the setup that its game names: by asset ID first, and then the closest.
    pub fn bank_of(&self, song: &SongEntry) -> Option<&BankEntry> {
        let own = song.pairing().and_then(|pairing| pairing.sound().banks.last());
        let paired = own.and_then(|own| self.all_banks().find(|it| it.location == own.location));
        let (group, setup) = song.named_setup();
        let is_named =
            |bank: &BankEntry| song.sound().is_some_and(|it| Some(it.bank_id) == bank.asset_id);
        let rank = |bank: &&BankEntry| {
            let steps = bank.location.path().iter().zip(song.location.path());
            (!is_named(bank), Reverse(steps.take_while(|(ours, theirs)| ours == theirs).count()))
        };
        let holders =
            self.banks.iter().filter(|bank| setup.is_some_and(|it| bank.has_setup(group, it)));
        paired.or_else(|| holders.min_by_key(rank))
    }

    pub(crate) fn all_banks(&self) -> impl Iterator<Item = &BankEntry> {
        self.banks.iter().chain(&self.nearby_banks)
    }

    /// The known games among the entries.
    pub fn games(&self) -> Vec<&'static str> {
        self.games_where(|_| true)
    }

    /// Says so if a game's soundtrack is not among its songs.
    pub fn remark(&self) -> Option<String> {
        let games = self.games_where(|mixing| mixing.streams_music);
        let outcome = "so expect sound effects and at most short cues, not the soundtrack";
        (!games.is_empty())
            .then(|| format!("The music of {} is streamed, {outcome}.", games.join(" and ")))
    }

    fn games_where(&self, test: impl Fn(&Mixing) -> bool) -> Vec<&'static str> {
        let of_banks = self.banks.iter().map(|bank| &bank.found.mixing);
        let all = of_banks.chain(self.songs.iter().map(SongEntry::mixing));
        let mut games: Vec<&str> = all.filter(|it| test(it)).filter_map(|it| it.game).collect();
        games.sort_unstable();
        games.dedup();
        games
    }

    /// The MIDI files and event lists that were come across, which are neither banks nor songs.
    pub fn performances(&self) -> &[Location] {
        &self.performances
    }

    pub(crate) fn container(&self) -> Option<&'static str> {
        self.container
    }

    /// Every file that was named or that holds an entry. No output may replace one.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
