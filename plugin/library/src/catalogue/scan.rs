//! Walking folders, and listing the loose files in them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_formats::archive::ResourceKind;
use bankshot_formats::detect::Kind;
use bankshot_formats::limits;

use super::archives::ArchiveCost;
use super::files::{identify, identify_head, visible_entries};
use super::raw_set::{RawSet, chunk_by_ending};
use super::{BankEntry, Catalogue, Location, Progress};
use crate::names::{UniqueNames, printable};
use crate::output::{FileIdentity, folder_of};
use crate::{Error, Result};

/// A catalogue in the making.
pub(super) struct Scan<'a> {
    pub(super) catalogue: Catalogue,
    cancel: &'a AtomicBool,
    /// Links can lead to a file twice, and to a folder for ever.
    visited: HashSet<FileIdentity>,
    /// The disc or the user's folder that is being listed.
    pub(super) collection: PathBuf,
    /// Within a collection, resources of one kind, ID and size are copies of each other.
    pub(super) resources: HashSet<(PathBuf, ResourceKind, u32, usize)>,
    /// Set while looking round for particular banks, when nothing else is worth reading.
    pub(super) wanted_banks: Option<HashSet<u32>>,
    pub(super) archive_cost: ArchiveCost,
    /// The bytes that the songs listed so far take up.
    pub(super) song_memory: usize,
}

/// A file to list, and the user's folder if it was found in one.
type Candidate<'a> = (PathBuf, Option<&'a Path>);

pub(super) fn run(
    paths: &[&Path],
    progress: &mut dyn FnMut(Progress<'_>),
    cancel: &AtomicBool,
) -> Option<Catalogue> {
    let mut scan = Scan::new(cancel);
    let mut candidates: Vec<Candidate<'_>> = Vec::new();
    for &path in paths {
        if path.is_dir() {
            let files = scan.files_under(path, 0);
            candidates.extend(files.into_iter().map(|file| (file, Some(path))));
        } else {
            candidates.push((path.to_owned(), None));
        }
    }
    for (done, (path, folder)) in candidates.iter().enumerate() {
        progress(Progress { path, done, total: candidates.len() });
        if scan.is_cancelled() {
            return None;
        }
        scan.list(path, *folder);
    }
    scan.report_barren_folders(paths);
    scan.look_round_for_banks(paths);
    (!scan.is_cancelled()).then(|| scan.finish())
}

impl<'a> Scan<'a> {
    fn new(cancel: &'a AtomicBool) -> Self {
        Self {
            catalogue: Catalogue::default(),
            cancel,
            visited: HashSet::new(),
            collection: PathBuf::new(),
            resources: HashSet::new(),
            wanted_banks: None,
            archive_cost: ArchiveCost::default(),
            song_memory: 0,
        }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    fn is_first_visit(&mut self, path: &Path) -> bool {
        FileIdentity::of(path).is_none_or(|identity| self.visited.insert(identity))
    }

    fn files_under(&mut self, folder: &Path, depth: usize) -> Vec<PathBuf> {
        if self.is_cancelled() || !self.is_first_visit(folder) {
            return Vec::new();
        }
        let within_limit = limits::NESTING.check(depth).map_err(|it| Error::in_file(folder, it));
        let entries = within_limit.and_then(|()| visible_entries(folder)).unwrap_or_else(|error| {
            self.catalogue.failures.push(error);
            Vec::new()
        });
        let mut files = Vec::new();
        for path in entries {
            if path.is_dir() {
                files.extend(self.files_under(&path, depth + 1));
            } else if path.is_file() {
                files.push(path);
            }
        }
        files
    }

    fn list(&mut self, path: &Path, folder: Option<&Path>) {
        if !self.is_first_visit(path) {
            return;
        }
        self.collection = folder.unwrap_or(folder_of(path)).to_owned();
        self.archive_cost = ArchiveCost::default();
        match self.list_file(path) {
            Ok(None) => {}
            Ok(Some(_)) if folder.is_some() => return,
            Ok(Some(error)) | Err(error) => self.catalogue.failures.push(error),
        }
        self.catalogue.files.push(path.to_owned());
    }

    /// Gives the reason if the file simply is no bank or song, and fails if it is a damaged one.
    fn list_file(&mut self, path: &Path) -> Result<Option<Error>> {
        let location = Location::of_file(path);
        let (verdict, bytes) = identify(path)?;
        // Sample data can look like anything, so a whole set outranks the content.
        let raw_set = chunk_by_ending(path).map(|chunk| RawSet::find(path, chunk));
        match (verdict, raw_set) {
            (_, Some(Ok(set))) => self.add_raw_set(location, set),
            (Ok(Kind::RawChunk(chunk)), _) => {
                self.add_raw_set(location, RawSet::find(path, chunk)?)
            }
            (Ok(Kind::Agsc), _) => self.add_bank(loose_name(path), location),
            (Ok(Kind::Song(family)), _) => {
                self.add_songs(loose_name(path), family, &location, Ok(bytes))?;
            }
            (Ok(Kind::Pak), _) => return self.list_loose_pak(location),
            (Ok(Kind::Disc), _) => return self.list_disc(location),
            (Ok(Kind::Midi), _) => return Ok(Some(location.error(NOT_FROM_A_GAME[0]))),
            (Ok(Kind::EventList), _) => return Ok(Some(location.error(NOT_FROM_A_GAME[1]))),
            (Err(_), Some(Err(missing))) if !bytes.is_empty() => return Ok(Some(missing)),
            (Err(cause), _) => return Ok(Some(location.error(cause))),
        }
        Ok(None)
    }

    fn add_raw_set(&mut self, location: Location, set: RawSet) {
        self.visited.extend(set.files.iter().filter_map(|file| FileIdentity::of(file)));
        self.catalogue.files.extend_from_slice(&set.files);
        self.add_bank(loose_name(location.path()), location);
        if let Some(bank) = self.catalogue.banks.last_mut() {
            bank.raw_set = Some(Arc::new(set));
        }
    }

    pub(super) fn add_bank(&mut self, (name, asset_id): Identity, location: Location) {
        let bank = BankEntry { name, asset_id, location, raw_set: None, group_ids: Arc::default() };
        self.catalogue.banks.push(bank);
    }

    fn report_barren_folders(&mut self, paths: &[&Path]) {
        for folder in paths.iter().filter(|path| path.is_dir()) {
            if !self.catalogue.files.iter().any(|file| file.starts_with(folder)) {
                let error = Error::in_file(folder, "this folder holds no banks or songs");
                self.catalogue.failures.push(error);
            }
        }
    }

    /// A song's bank is usually in another pak, or in another file that `extract` wrote.
    fn look_round_for_banks(&mut self, paths: &[&Path]) {
        let Catalogue { banks, songs, .. } = &self.catalogue;
        let mut wanted: HashSet<u32> =
            songs.iter().filter_map(|it| Some(it.sound()?.bank_id)).collect();
        banks.iter().filter_map(|bank| bank.asset_id).for_each(|id| _ = wanted.remove(&id));
        if wanted.is_empty() {
            return;
        }
        let mut round = Scan { wanted_banks: Some(wanted.clone()), ..Scan::new(self.cancel) };
        for folder in paths.iter().filter(|path| path.is_file()).map(|path| folder_of(path)) {
            if !round.is_first_visit(folder) {
                continue;
            }
            for file in visible_entries(folder).unwrap_or_default() {
                let is_named = loose_name(&file).1.is_some_and(|id| wanted.contains(&id));
                let is_pak = || matches!(identify_head(&file), Ok(Some(Ok(Kind::Pak))));
                if !self.is_cancelled() && (is_named || is_pak()) {
                    round.list(&file, Some(folder));
                }
            }
        }
        self.catalogue.nearby_banks = round.catalogue.banks;
        self.catalogue.files.extend(round.catalogue.files);
    }

    fn finish(self) -> Catalogue {
        let mut catalogue = self.catalogue;
        let (mut bank_names, mut song_names) = (UniqueNames::default(), UniqueNames::default());
        for bank in catalogue.banks.iter_mut().chain(&mut catalogue.nearby_banks) {
            bank.name = bank_names.claim(&printable(&bank.name));
        }
        for song in &mut catalogue.songs {
            song.name = song_names.claim(&printable(&song.name));
        }
        catalogue
    }
}

const NOT_FROM_A_GAME: [&str; 2] = [
    "is a standard MIDI file already, not a game's bank or song",
    "is an event list, not a game's bank or song",
];

/// A name, and an asset ID if there is one.
pub(super) type Identity = (String, Option<u32>);

/// `extract`, like other pak tools, ends a file's name with the asset ID in eight hex digits.
fn loose_name(path: &Path) -> Identity {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let last_word = stem.rsplit(|letter: char| !letter.is_ascii_alphanumeric()).next();
    let digits = last_word.map(|word| word.trim_start_matches("0x")).filter(|it| it.len() == 8);
    let asset_id = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let before_id =
        stem.rsplit_once('.').filter(|(name, id)| !name.is_empty() && Some(*id) == digits);
    let name = before_id.filter(|_| asset_id.is_some()).map_or(&*stem, |(name, _)| name);
    (name.to_owned(), asset_id)
}
