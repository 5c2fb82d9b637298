//! The way from paths to a catalogue: scopes, then their trees, the games in those, and pairings.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_formats::game::{Findings, Role, Watch};
use bankshot_formats::tree::{Span, Tree};

use super::container::{ClosedContainer, Container, Unpacker};
use super::disc::DiscTree;
use super::entries::{self, Ranks};
use super::location::error_of;
use super::scope::{FolderWalk, Scope};
use super::{Catalogue, Location, Progress};
use crate::Error;
use crate::output::FileIdentity;
use crate::wording::list;

const BARREN_DISC: &str = "no MusyX bank or song was found on this GameCube disc; \
                           a game that packs its files in a way of its own stays hidden";
const BARREN_EXTRACTED_DISC: &str = ", unless the game packs them in a way of its own";
const ONLY_TABLES: &str = "holds a game's tables, but no banks or songs; open the game's folder";

struct Watcher<'a> {
    progress: &'a mut dyn FnMut(Progress<'_>),
    cancel: &'a AtomicBool,
}

impl Watch for Watcher<'_> {
    fn step(&mut self, file: &Span, done: usize, total: usize) {
        (self.progress)(Progress { path: file.disk_path(), done, total });
    }

    fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

/// A catalogue in the making.
struct Scan<'a> {
    watcher: Watcher<'a>,
    unpacker: Unpacker<'a>,
    findings: Findings,
    ranks: Ranks,
    /// Links and repeated paths can lead to a file twice.
    visited: HashSet<FileIdentity>,
    catalogue: Catalogue,
}

pub(super) fn run(
    paths: &[&Path],
    progress: &mut dyn FnMut(Progress<'_>),
    cancel: &AtomicBool,
) -> Option<Catalogue> {
    let FolderWalk { scopes, failures, .. } = FolderWalk::new(paths, cancel);
    let mut scan = Scan {
        watcher: Watcher { progress, cancel },
        unpacker: Unpacker::new(cancel),
        findings: Findings::default(),
        ranks: Ranks::default(),
        visited: HashSet::new(),
        catalogue: Catalogue { failures, ..Catalogue::default() },
    };
    scopes.iter().for_each(|scope| scan.search(scope));
    scan.report_barren_folders(paths);
    let passed_over =
        scan.unpacker.closed.iter().map(|closed| format!("{} (passed over)", closed.error()));
    scan.catalogue.warnings.extend(passed_over);
    scan.catalogue.performances = scan.findings.performances.iter().map(Location::new).collect();
    scan.findings.pair(&scan.watcher);
    let Scan { findings, ranks, mut catalogue, watcher, .. } = scan;
    catalogue.warnings.extend(findings.warnings.iter().map(|it| error_of(it).to_string()));
    entries::fill(&mut catalogue, findings, &ranks);
    (!watcher.is_cancelled()).then_some(catalogue)
}

impl Scan<'_> {
    fn search(&mut self, scope: &Scope) {
        if self.watcher.is_cancelled() {
            return;
        }
        let mut ranks: HashMap<&Path, usize> = HashMap::new();
        let mut roles = Vec::new();
        for file in &scope.wanted {
            let is_new = FileIdentity::of(&file.path).is_none_or(|it| self.visited.insert(it));
            roles.push(if is_new { file.role } else { Role::Nearby });
            ranks.extend(is_new.then_some((file.path.as_path(), file.rank)));
        }
        if ranks.is_empty() {
            return;
        }
        let mut unpacked = self.unpacker.unpack(&(Arc::new(scope.tree()) as Arc<dyn Tree>), &roles);
        let roles = std::mem::take(&mut unpacked.roles);
        let tree: Arc<dyn Tree> = Arc::new(unpacked);
        self.findings.search(&tree, &roles, &mut self.watcher);
        for image in std::mem::take(&mut self.findings.discs) {
            self.search_disc(&image, roles[..].get(image.index()) == Some(&Role::Given));
        }
        let holders = self.take_stock(&ranks);
        let tables =
            Vec::from_iter(self.findings.tables.drain(..).map(|it| it.disk_path().to_owned()));
        for file in scope.wanted.iter().filter(|file| file.role == Role::Given) {
            self.catalogue.container = self.unpacker.container_at(&file.path).map(Container::name);
            if tables.contains(&file.path) && !holders.contains(&file.path) {
                self.catalogue.failures.push(Error::in_file(&file.path, ONLY_TABLES));
            } else if self.unpacker.has_met(&file.path)
                && !self.catalogue.files.contains(&file.path)
            {
                self.report_barren_container(&file.path);
            }
            self.catalogue.files.push(file.path.clone());
        }
        self.catalogue.files.extend(tables);
    }

    /// For a file that was named and gave nothing, unless its own reason has been reported.
    fn report_barren_container(&mut self, path: &Path) {
        let closed = self.unpacker.take_closed(path);
        let failure = match (self.unpacker.container_at(path), &closed[..]) {
            (_, [only]) if only.is_given => only.error(),
            (Some(container), _) => self.barren(path, container.name(), "", &closed),
            (None, _) => return,
        };
        self.catalogue.failures.push(failure);
    }

    fn barren(&self, path: &Path, what: &str, unless: &str, closed: &[ClosedContainer]) -> Error {
        let mut cause = format!("this {what} holds no banks or songs{unless}");
        if self.findings.performances.iter().any(|file| file.disk_path().starts_with(path)) {
            cause += ", only MIDI files or event lists";
        }
        if !closed.is_empty() {
            cause += &format!("; passed over: {}", list(closed.iter().map(ClosedContainer::error)));
        }
        Error::in_file(path, cause)
    }

    fn search_disc(&mut self, image: &Span, is_given: bool) {
        let count = |it: &Findings| it.banks.len() + it.songs.len() + it.failures.len();
        let before = count(&self.findings);
        let failure = match DiscTree::open(image) {
            Ok(disc) => {
                let disc = Arc::new(disc);
                let roles = vec![Role::OnDisc; disc.files().len()];
                self.findings.search(&(disc.clone() as Arc<dyn Tree>), &roles, &mut self.watcher);
                disc.end_listing();
                let is_barren = is_given && count(&self.findings) == before;
                is_barren.then(|| Location::new(image).error(BARREN_DISC))
            }
            Err(error) => Some(error),
        };
        self.catalogue.files.extend(failure.as_ref().map(|_| image.disk_path().to_owned()));
        self.catalogue.failures.extend(failure);
    }

    /// Ranks what the latest scope has brought, and gives the files that hold what was wanted.
    fn take_stock(&mut self, ranks: &HashMap<&Path, usize>) -> HashSet<PathBuf> {
        let rank_of = |span: &Span| ranks.get(span.disk_path()).copied();
        let mut holders = HashSet::new();
        let mut others = HashSet::new();
        let mut note = |spans: &[Span]| {
            let rank = spans.iter().filter_map(rank_of).min();
            let files = if rank.is_some() { &mut holders } else { &mut others };
            files.extend(spans.iter().map(|span| span.disk_path().to_owned()));
            rank
        };
        let Findings { banks, n64_banks, songs, failures, warnings, .. } = &mut self.findings;
        let banks = &banks[self.ranks.banks.len()..];
        let songs = &songs[self.ranks.songs.len()..];
        self.ranks.banks.extend(banks.iter().map(|bank| note(bank.spans())));
        let n64_banks = &n64_banks[self.ranks.n64_banks.len()..];
        self.ranks.n64_banks.extend(n64_banks.iter().map(|bank| note(&bank.spans())));
        self.ranks.songs.extend(songs.iter().map(|song| note(std::slice::from_ref(&song.place))));
        for failure in failures.drain(..) {
            note(std::slice::from_ref(&failure.place));
            self.catalogue.failures.push(error_of(&failure));
        }
        let wanted = warnings.drain(..).filter(|warning| rank_of(&warning.place).is_some());
        self.catalogue.warnings.extend(wanted.map(|warning| error_of(&warning).to_string()));
        self.visited.extend(holders.iter().filter_map(|path| FileIdentity::of(path)));
        let mut files = Vec::from_iter(holders.union(&others).cloned());
        files.sort();
        self.catalogue.files.extend(files);
        holders
    }

    fn report_barren_folders(&mut self, paths: &[&Path]) {
        for folder in paths.iter().filter(|path| path.is_dir()) {
            if !self.catalogue.files.iter().any(|file| file.starts_with(folder)) {
                let unless = if folder.join("sys").is_dir() { BARREN_EXTRACTED_DISC } else { "" };
                let closed = self.unpacker.take_closed(folder);
                self.catalogue.failures.push(self.barren(folder, "folder", unless, &closed));
            }
        }
    }
}
