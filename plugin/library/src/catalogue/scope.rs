//! From the user's paths to the trees that are searched.
//!
//! A game's files belong together, so a tree also has those that lie around what was named.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_formats::game::Role;
use bankshot_formats::limits::NESTING;

use super::files::visible_entries;
use super::folder::FolderTree;
use crate::Error;
use crate::input::open_file;
use crate::output::{FileIdentity, folder_of};

/// How far above a path an extracted disc's root is looked for.
const DEEPEST_IN_DISC: usize = 6;
/// Of the files around what was named. A disc has fewer.
const MOST_NEARBY: usize = 20_000;

/// A file that the user has asked for.
pub(super) struct WantedFile {
    pub(super) path: PathBuf,
    inner_path: PathBuf,
    pub(super) role: Role,
    /// Its place in the order of the paths given, and of the names within a folder.
    pub(super) rank: usize,
}

/// One tree to be.
pub(super) struct Scope {
    root: PathBuf,
    /// How many levels of the root's folders hold files that could matter. `None` if none do.
    nearby_depth: Option<usize>,
    pub(super) wanted: Vec<WantedFile>,
}

pub(super) struct FolderWalk<'a> {
    cancel: &'a AtomicBool,
    /// Links can lead to a folder for ever.
    folders: HashSet<FileIdentity>,
    ranks: usize,
    pub(super) scopes: Vec<Scope>,
    pub(super) failures: Vec<Error>,
}

/// Where a folder lies in a scope.
struct FolderPlace {
    scope: usize,
    inner_path: PathBuf,
    role: Role,
}

fn is_extracted_disc(folder: &Path) -> bool {
    ["sys/main.dol", "sys/boot.bin"].iter().any(|file| folder.join(file).is_file())
}

/// The root of the extracted disc that a folder lies in, and the way from there.
fn disc_around(folder: &Path) -> Option<(PathBuf, PathBuf)> {
    let real = folder.canonicalize().ok()?;
    let root = real.ancestors().take(DEEPEST_IN_DISC).find(|it| is_extracted_disc(it))?;
    Some((root.to_owned(), real.strip_prefix(root).ok()?.to_owned()))
}

impl<'a> FolderWalk<'a> {
    pub(super) fn new(paths: &[&Path], cancel: &'a AtomicBool) -> Self {
        let (scopes, failures) = Default::default();
        let mut walk = Self { cancel, folders: HashSet::new(), ranks: 0, scopes, failures };
        for path in paths {
            if path.is_dir() {
                let spot = walk.spot_of(path, None);
                walk.add_folder(path, &spot, 0);
            } else if let Err(error) = open_file(path) {
                walk.failures.push(error);
            } else {
                let spot = walk.spot_of(folder_of(path), Some(1));
                walk.add_file(path, &FolderPlace { role: Role::Given, ..spot });
            }
        }
        walk
    }

    /// `nearby_depth` holds unless the folder is in an extracted disc.
    fn spot_of(&mut self, folder: &Path, nearby_depth: Option<usize>) -> FolderPlace {
        let (root, inner_path, nearby_depth) = match disc_around(folder) {
            Some((root, inner_path)) => (root, inner_path, Some(NESTING.most)),
            None => (folder.to_owned(), PathBuf::new(), nearby_depth),
        };
        let is_same = |scope: &Scope| scope.root == root && scope.nearby_depth == nearby_depth;
        let scope = self.scopes.iter().position(is_same).unwrap_or_else(|| {
            self.scopes.push(Scope { root, nearby_depth, wanted: Vec::new() });
            self.scopes.len() - 1
        });
        FolderPlace { scope, inner_path, role: Role::InFolder }
    }

    fn add_file(&mut self, path: &Path, spot: &FolderPlace) {
        let inner_path = spot.inner_path.join(path.file_name().unwrap_or_default());
        let wanted =
            WantedFile { path: path.to_owned(), inner_path, role: spot.role, rank: self.ranks };
        self.scopes[spot.scope].wanted.push(wanted);
        self.ranks += 1;
    }

    fn add_folder(&mut self, folder: &Path, spot: &FolderPlace, depth: usize) {
        let is_new = FileIdentity::of(folder).is_none_or(|identity| self.folders.insert(identity));
        if self.cancel.load(Ordering::Relaxed) || !is_new {
            return;
        }
        let within_limit = NESTING.check(depth).map_err(|cause| Error::in_file(folder, cause));
        let entries = within_limit.and_then(|()| visible_entries(folder));
        let is_in_disc = self.scopes[spot.scope].nearby_depth.is_some();
        let is_discs_own =
            is_in_disc && ["files", "sys"].iter().any(|it| spot.inner_path == Path::new(it));
        let role = if is_discs_own { Role::OnDisc } else { spot.role };
        let here = FolderPlace { role, scope: spot.scope, inner_path: spot.inner_path.clone() };
        for path in entries.map_err(|error| self.failures.push(error)).unwrap_or_default() {
            if path.is_file() {
                self.add_file(&path, &here);
            } else if path.is_dir() {
                let inner_path = here.inner_path.join(path.file_name().unwrap_or_default());
                let inside = match is_extracted_disc(&path) {
                    true => self.spot_of(&path, None),
                    false => FolderPlace { inner_path, ..here },
                };
                self.add_folder(&path, &inside, depth + 1);
            }
        }
    }
}

impl Scope {
    /// The wanted files come first, and in their order.
    pub(super) fn tree(&self) -> FolderTree {
        let mut tree = FolderTree::default();
        for WantedFile { path, inner_path, .. } in &self.wanted {
            tree.add(path.clone(), inner_path);
        }
        let wanted: HashSet<&Path> = self.wanted.iter().map(|it| it.inner_path.as_path()).collect();
        for path in self.files_around() {
            let inner_path = path.strip_prefix(&self.root).unwrap_or(&path).to_owned();
            if !wanted.contains(inner_path.as_path()) {
                tree.add(path, &inner_path);
            }
        }
        tree
    }

    /// The nearest first. What cannot be read here is nobody's fault.
    fn files_around(&self) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let mut folders = vec![self.root.clone()];
        let mut seen = 0;
        for _ in self.nearby_depth.into_iter().flat_map(|depth| 0..=depth) {
            let level = std::mem::take(&mut folders);
            let entries = level.iter().flat_map(|it| visible_entries(it).unwrap_or_default());
            for path in entries.take(MOST_NEARBY - seen) {
                seen += 1;
                match path.metadata() {
                    Ok(metadata) if metadata.is_dir() => folders.push(path),
                    Ok(metadata) if metadata.is_file() => files.push(path),
                    _ => {}
                }
            }
        }
        files
    }
}
