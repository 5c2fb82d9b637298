//! Zip archives, gzip files and floppy images. Each gives way to its files, as if the user had
//! unpacked it where it lies, so that all that is known about folders holds for them too.

mod floppy;
mod gzip;
mod packed;
mod spool;
mod zip;

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_formats::archive::is_floppy;
use bankshot_formats::detect::{self, Kind};
use bankshot_formats::game::Role;
use bankshot_formats::limits::{
    CONTAINER_NESTING, FILE_SIZE, UNPACKED_DISCS, UNPACKED_FILES, UNPACKED_SIZE,
};
use bankshot_formats::song;
use bankshot_formats::tree::{File, Span, Tree};
use bankshot_formats::{Error, Result};

use super::Location;
use packed::PackedTree;
use spool::Spool;

/// Holds both allocation tables of a floppy.
const HEAD_SIZE: usize = 8 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Zip,
    Gzip,
    Floppy,
}

impl Container {
    fn of(head: &[u8], size: u64) -> Option<Self> {
        match head {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            // Some N64 games keep their songs so, but without gzip's closing checksum.
            [0x1F, 0x8B, 8, ..] => song::recognise(head).is_none().then_some(Self::Gzip),
            _ => is_floppy(head, size).then_some(Self::Floppy),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip archive",
            Self::Gzip => "gzip file",
            Self::Floppy => "floppy disk image",
        }
    }
}

/// Something that may hold sound, and was not looked into.
pub(super) struct ClosedContainer {
    place: Span,
    cause: Error,
    /// Whether the user has named it, or a gzip file that holds it.
    pub(super) is_given: bool,
}

impl ClosedContainer {
    pub(super) fn error(&self) -> crate::Error {
        let advice =
            if matches!(self.cause, Error::OverLimit(_)) { "; unpack it first" } else { "" };
        Location::new(&self.place).error(format_args!("{}{advice}", self.cause))
    }
}

/// A tree in which containers have given way to their files.
#[derive(Default)]
pub(super) struct Unpacked {
    files: Vec<File>,
    sources: Vec<(Arc<dyn Tree>, usize)>,
    pub(super) roles: Vec<Role>,
}

/// Unpacks for one whole scan, within one set of limits.
pub(super) struct Unpacker<'a> {
    cancel: &'a AtomicBool,
    spool: Arc<Spool>,
    file_count: usize,
    /// What has been or may yet be unpacked.
    disc_bytes: u64,
    other_bytes: u64,
    /// The files on the user's disk that have been opened.
    opened: HashMap<PathBuf, Container>,
    pub(super) closed: Vec<ClosedContainer>,
}

/// A file on its way into an [`Unpacked`] tree.
struct Member {
    tree: Arc<dyn Tree>,
    file: usize,
    path: String,
    role: Role,
    /// Of containers.
    depth: usize,
}

impl<'a> Unpacker<'a> {
    pub(super) fn new(cancel: &'a AtomicBool) -> Self {
        Self {
            cancel,
            spool: Arc::default(),
            file_count: 0,
            disc_bytes: 0,
            other_bytes: 0,
            opened: HashMap::new(),
            closed: Vec::new(),
        }
    }

    /// Files beyond the end of `roles` only lie nearby, and stay as they are.
    pub(super) fn unpack(&mut self, tree: &Arc<dyn Tree>, roles: &[Role]) -> Unpacked {
        let mut unpacked = Unpacked::default();
        for (file, File { path, .. }) in tree.files().iter().enumerate() {
            let role = roles.get(file).copied().unwrap_or(Role::Nearby);
            let member =
                Member { tree: Arc::clone(tree), file, path: path.clone(), role, depth: 0 };
            self.add(member, &mut unpacked);
        }
        unpacked
    }

    pub(super) fn container_at(&self, path: &Path) -> Option<Container> {
        self.opened.get(path).copied()
    }

    /// Whether a file on the user's disk is a container, opened or not.
    pub(super) fn has_met(&self, path: &Path) -> bool {
        self.opened.contains_key(path) || self.closed.iter().any(|it| it.place.disk_path() == path)
    }

    /// What has stayed closed in a file or a folder.
    pub(super) fn take_closed(&mut self, path: &Path) -> Vec<ClosedContainer> {
        self.closed.extract_if(.., |closed| closed.place.disk_path().starts_with(path)).collect()
    }

    fn add(&mut self, member: Member, unpacked: &mut Unpacked) {
        let is_users = matches!(member.role, Role::Given | Role::InFolder);
        if !is_users || self.is_cancelled() {
            return unpacked.push(member);
        }
        let place = Span::of_file(&member.tree, member.file);
        let is_given = member.role == Role::Given;
        let head = place.read_head(HEAD_SIZE).unwrap_or_default();
        let is_too_large = FILE_SIZE.check(narrow(place.file().size)).is_err();
        let opened = match (Container::of(&head, place.file().size), detect::closed_archive(&head))
        {
            (Some(container), _) => self.open(container, &place, &member),
            (None, Some(what)) => Err(seems(what)),
            (None, None) if member.depth > 0 && is_too_large && !is_disc_or_pak(&head) => {
                Err(Error::OverLimit(FILE_SIZE))
            }
            (None, None) => return unpacked.push(member),
        };
        match opened {
            Ok(members) => members.into_iter().for_each(|member| self.add(member, unpacked)),
            Err(cause) => self.closed.push(ClosedContainer { place, cause, is_given }),
        }
    }

    fn open(&mut self, container: Container, place: &Span, outer: &Member) -> Result<Vec<Member>> {
        CONTAINER_NESTING.check(outer.depth + 1)?;
        let listing = match container {
            Container::Zip => zip::open(place, self)?,
            Container::Gzip => gzip::open(place, self)?,
            Container::Floppy => floppy::open(place, self)?,
        };
        let tree: Arc<dyn Tree> = Arc::new(PackedTree::new(place, listing, &self.spool));
        self.file_count += tree.files().len();
        UNPACKED_FILES.check(self.file_count)?;
        self.opened.entry(place.disk_path().to_owned()).or_insert(container);
        let disc_roots = disc_roots(tree.files());
        let folder = File::new(&outer.path, 0).folder().to_owned();
        let member = |(file, File { path, .. }): (usize, &File)| {
            let (path, role) = match container {
                Container::Gzip => (format!("{folder}{path}"), outer.role),
                _ if is_on_disc(path, &disc_roots) => {
                    (format!("{}/{path}", outer.path), Role::OnDisc)
                }
                _ => (format!("{}/{path}", outer.path), Role::InFolder),
            };
            Member { tree: Arc::clone(&tree), file, path, role, depth: outer.depth + 1 }
        };
        Ok(tree.files().iter().enumerate().map(member).collect())
    }

    /// Counts bytes that may come to be unpacked, unless they pass the limit.
    fn reserve(&mut self, bytes: u64, is_disc: bool) -> Result<()> {
        let (reserved, limit) = match is_disc {
            true => (&mut self.disc_bytes, UNPACKED_DISCS),
            false => (&mut self.other_bytes, UNPACKED_SIZE),
        };
        limit.check(narrow(reserved.saturating_add(bytes).div_ceil(1 << 20)))?;
        *reserved += bytes;
        Ok(())
    }

    fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

fn narrow(amount: u64) -> usize {
    usize::try_from(amount).unwrap_or(usize::MAX)
}

fn seems(what: &str) -> Error {
    Error::Unsupported(format!("seems to be {what}"))
}

/// Whether a file with this opening is read piece by piece, and so may pass the limit on file size.
fn is_disc_or_pak(head: &[u8]) -> bool {
    matches!(detect::identify_head(head, u64::MAX), Some(Ok(Kind::Disc | Kind::Pak)))
}

/// The folders of extracted discs, each with its last slash. An archive has few, if any.
fn disc_roots(files: &[File]) -> Vec<&str> {
    const MOST_DISCS: usize = 64;
    let roots = files.iter().filter_map(|file| {
        ["sys/main.dol", "sys/boot.bin"].iter().find_map(|mark| file.path.strip_suffix(mark))
    });
    roots.take(MOST_DISCS).collect()
}

fn is_on_disc(path: &str, disc_roots: &[&str]) -> bool {
    let mut inner_paths = disc_roots.iter().filter_map(|root| path.strip_prefix(root));
    inner_paths.any(|path| path.starts_with("files/") || path.starts_with("sys/"))
}

impl Unpacked {
    fn push(&mut self, Member { tree, file, path, role, .. }: Member) {
        self.files.push(File::new(path, tree.files()[file].size));
        self.sources.push((tree, file));
        self.roles.push(role);
    }
}

impl Tree for Unpacked {
    fn files(&self) -> &[File] {
        &self.files
    }

    fn read(&self, file: usize, range: Range<u64>) -> Result<Vec<u8>> {
        let (tree, file) = &self.sources[file];
        tree.read(*file, range)
    }

    fn label(&self, file: usize) -> String {
        let (tree, file) = &self.sources[file];
        tree.label(*file)
    }

    fn disk_path(&self, file: usize) -> &Path {
        let (tree, file) = &self.sources[file];
        tree.disk_path(*file)
    }
}
