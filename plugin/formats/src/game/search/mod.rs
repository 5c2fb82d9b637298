//! One tree while the games look at it: what they may ask, and what it may cost.

mod listing;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Findings, FoundBank, Mixing, Problem, Watch};
use crate::archive::program::Program;
use crate::limits::{
    DISC_CONTENT, DISC_READING, LISTED_GROUPS, LISTED_SONGS, Limit, PAK_RESOURCES,
};
use crate::tree::{File, Span, Tree};
use crate::{Error, Result};

/// Enough for every header, and for a song's table of tracks.
const HEAD_SIZE: usize = 0x240;
const SHARED_LIMITS: [Limit; 2] = [LISTED_SONGS, LISTED_GROUPS];

/// Why a file is in a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The user named it. It is a failure if it holds nothing.
    Given,
    /// It is among the user's own files, and is told by its content.
    InFolder,
    /// It is a file of a disc, which may be extracted. Only MusyX is looked for.
    OnDisc,
    /// It is read only for the sake of the others.
    Nearby,
}

/// What listing one disc, or one of the user's files, has taken so far.
#[derive(Default)]
struct ListingCost {
    members: usize,
    unpacked_bytes: usize,
    read_bytes: u64,
}

#[derive(Clone, Default)]
struct FileState {
    is_claimed: bool,
    head: Option<Arc<[u8]>>,
    excuse: Option<Excuse>,
}

/// Why a file holds nothing, should no later game claim it.
#[derive(Clone)]
struct Excuse {
    cause: Error,
    is_damage: bool,
}

pub(super) struct Search<'a> {
    tree: &'a Arc<dyn Tree>,
    roles: &'a [Role],
    pub(super) findings: &'a mut Findings,
    watch: &'a mut dyn Watch,
    states: Vec<FileState>,
    by_path: HashMap<String, usize>,
    programs: HashMap<usize, Arc<Program>>,
    spent: ListingCost,
    /// Where this tree's findings begin.
    pub(super) first_bank: usize,
    pub(super) first_song: usize,
    has_hit_limit: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        tree: &'a Arc<dyn Tree>,
        roles: &'a [Role],
        findings: &'a mut Findings,
        watch: &'a mut dyn Watch,
    ) -> Self {
        let paths = tree.files().iter().map(|file| file.path.to_lowercase());
        Self {
            tree,
            roles,
            first_bank: findings.banks.len(),
            first_song: findings.songs.len(),
            findings,
            watch,
            states: vec![FileState::default(); tree.files().len()],
            by_path: paths.enumerate().rev().map(|(file, path)| (path, file)).collect(),
            programs: HashMap::new(),
            spent: ListingCost::default(),
            has_hit_limit: false,
        }
    }

    pub(super) fn file(&self, file: usize) -> &'a File {
        &self.tree.files()[file]
    }

    pub(super) fn span(&self, file: usize) -> Span {
        Span::of_file(self.tree, file)
    }

    pub(super) fn role(&self, file: usize) -> Role {
        self.roles.get(file).copied().unwrap_or(Role::Nearby)
    }

    /// Whether the user may have renamed it, so that only its content counts.
    pub(super) fn is_users(&self, file: usize) -> bool {
        matches!(self.role(file), Role::Given | Role::InFolder)
    }

    pub(super) fn is_over(&self) -> bool {
        self.has_hit_limit || self.watch.is_cancelled()
    }

    pub(super) fn report(&mut self, file: usize, done: usize, total: usize) {
        let file = self.span(file);
        self.watch.step(&file, done, total);
    }

    /// Whether a known game has been found in this tree.
    pub(super) fn has_game(&self) -> bool {
        self.banks().any(|bank| self.bank(bank).mixing.game.is_some())
            || self.findings.songs[self.first_song..].iter().any(|it| it.mixing.game.is_some())
    }

    /// The unclaimed files that pass a test.
    pub(super) fn files(&self, test: impl Fn(usize, &File) -> bool) -> Vec<usize> {
        let files = self.tree.files().iter().enumerate();
        let open = files.filter(|&(index, file)| !self.is_claimed(index) && test(index, file));
        open.map(|(index, _)| index).collect()
    }

    /// The unclaimed files with a game's usual name, and all that could have been renamed.
    pub(super) fn suspects(&self, has_usual_name: impl Fn(&File) -> bool) -> Vec<usize> {
        self.files(|index, file| self.is_users(index) || has_usual_name(file))
    }

    /// The unclaimed files that lie beside one that was named.
    pub(super) fn neighbours(&self) -> Vec<usize> {
        let given = (0..self.states.len()).filter(|&file| self.role(file) == Role::Given);
        let folders: HashSet<&str> = given.map(|file| self.file(file).folder()).collect();
        self.files(|file, it| self.role(file) == Role::Nearby && folders.contains(it.folder()))
    }

    /// The file at a path from the folder of another, in any case. It may begin with `../`.
    pub(super) fn beside(&self, other: usize, path: &str) -> Option<usize> {
        let mut folder = self.file(other).folder();
        let mut path = path;
        while let Some(rest) = path.strip_prefix("../") {
            let trimmed = folder.strip_suffix('/')?;
            folder = &trimmed[..trimmed.rfind('/').map_or(0, |slash| slash + 1)];
            path = rest;
        }
        self.by_path.get(&format!("{folder}{path}").to_lowercase()).copied()
    }

    /// The file with the same stem as another.
    pub(super) fn sibling(&self, other: usize, ending: &str) -> Option<usize> {
        self.beside(other, &format!("{}.{ending}", self.file(other).stem()))
    }

    /// Its first bytes, or none if it cannot be read.
    pub(super) fn head(&mut self, file: usize) -> Arc<[u8]> {
        let span = self.span(file);
        let read = || span.read_head(HEAD_SIZE).unwrap_or_default().into();
        Arc::clone(self.states[file].head.get_or_insert_with(read))
    }

    /// Members can overlap and packing multiplies them, so their file's size is no bound on this.
    pub(super) fn read(&mut self, span: &Span) -> Result<Vec<u8>> {
        self.check_spending()?;
        let bytes = span.read();
        let size = bytes.as_ref().map_or(0, Vec::len);
        self.spent.read_bytes += span.stored_size().min(span.file().size).max(size as u64);
        bytes
    }

    /// Reads a file of names or tables. The sound plays without it, so damage is only a warning.
    pub(super) fn read_table(&mut self, file: usize) -> Option<Vec<u8>> {
        let span = self.span(file);
        self.claim(file);
        self.findings.tables.push(span.clone());
        self.read(&span).map_err(|cause| self.warn(&span, cause)).ok()
    }

    /// The program that lies closest to a file. It is empty if there is none.
    pub(super) fn program(&mut self, near: usize) -> Arc<Program> {
        let places = (0..8).flat_map(|depth| {
            ["sys/main.dol", "main.dol", "&&systemdata/start.dol"]
                .map(|it| "../".repeat(depth) + it)
        });
        let Some(file) = places.into_iter().find_map(|path| self.beside(near, &path)) else {
            return Arc::default();
        };
        if !self.programs.contains_key(&file) {
            let program = Program::new(self.read_table(file).unwrap_or_default());
            self.programs.insert(file, Arc::new(program));
        }
        Arc::clone(&self.programs[&file])
    }

    /// Lets a game look at each of the files. An error is the file's own, and hides no other.
    pub(super) fn each(
        &mut self,
        files: Vec<usize>,
        mut look: impl FnMut(&mut Self, usize) -> Result<()>,
    ) {
        self.each_even_if_claimed(files, |search, file| {
            if search.is_claimed(file) { Ok(()) } else { look(search, file) }
        });
    }

    pub(super) fn each_even_if_claimed(
        &mut self,
        files: Vec<usize>,
        mut look: impl FnMut(&mut Self, usize) -> Result<()>,
    ) {
        for file in files {
            if self.is_over() {
                return;
            }
            if self.role(file) != Role::OnDisc {
                self.spent = ListingCost::default();
            }
            let looked = look(self, file).and(self.tree.check_effort());
            looked.unwrap_or_else(|cause| self.fail(file, cause));
        }
    }

    fn fail(&mut self, file: usize, cause: Error) {
        let spent = self.tree.check_effort().and(self.check_spending());
        let is_shared = matches!(cause, Error::OverLimit(limit) if SHARED_LIMITS.contains(&limit));
        self.has_hit_limit = is_shared || (spent.is_err() && self.role(file) == Role::OnDisc);
        self.claim(file);
        if self.role(file) != Role::Nearby {
            self.findings
                .failures
                .push(Problem::new(&self.span(file), spent.err().unwrap_or(cause)));
        }
    }

    pub(super) fn warn(&mut self, place: &Span, cause: Error) {
        self.findings.warnings.push(Problem::new(place, cause));
    }

    pub(super) fn note(&mut self, file: usize, text: impl Into<String>) {
        self.warn(&self.span(file), Error::Unsupported(text.into()));
    }

    pub(super) fn claim(&mut self, file: usize) {
        self.states[file].is_claimed = true;
    }

    pub(super) fn is_claimed(&self, file: usize) -> bool {
        self.states[file].is_claimed
    }

    /// The first reason stands. Damage is reported even in a folder.
    pub(super) fn excuse(&mut self, file: usize, cause: Error, is_damage: bool) {
        self.states[file].excuse.get_or_insert(Excuse { cause, is_damage });
    }

    /// Says what a file lacks: as its excuse if it was named and gave nothing, else as a warning.
    pub(super) fn explain(&mut self, file: usize, cause: Error) {
        if self.states[file].excuse.as_ref().is_some_and(|excuse| excuse.is_damage) {
            return;
        }
        if self.role(file) == Role::Given && !self.is_claimed(file) {
            self.states[file].excuse = Some(Excuse { cause, is_damage: false });
        } else {
            self.warn(&self.span(file), cause);
        }
    }

    /// Names the files that lie among a game's banks with their ending, and were none.
    pub(super) fn warn_of_others(&mut self, ending: &str, mixing: Mixing) {
        let banks =
            self.banks().map(|bank| self.bank(bank)).filter(|it| it.mixing.game == mixing.game);
        let folders: HashSet<&str> = banks.map(|it| self.file(it.place.index()).folder()).collect();
        for file in self.files(|_, file| file.has_ending(ending) && folders.contains(file.folder()))
        {
            self.note(file, "was passed over, as its header or its project is damaged");
        }
    }

    /// Counts what listing a member is about to unpack.
    pub(super) fn charge_unpacking(&mut self, bytes: usize) -> Result<()> {
        self.spent.unpacked_bytes = self.spent.unpacked_bytes.saturating_add(bytes);
        self.check_spending()
    }

    fn count_member(&mut self) -> Result<()> {
        self.spent.members += 1;
        self.check_spending()
    }

    fn check_spending(&self) -> Result<()> {
        PAK_RESOURCES.check(self.spent.members)?;
        DISC_CONTENT.check(self.spent.unpacked_bytes)?;
        DISC_READING.check(usize::try_from(self.spent.read_bytes >> 20).unwrap_or(usize::MAX))
    }

    /// This tree's banks, by their places among the findings.
    pub(super) fn banks(&self) -> std::ops::Range<usize> {
        self.first_bank..self.findings.banks.len()
    }

    pub(super) fn bank(&self, bank: usize) -> &FoundBank {
        &self.findings.banks[bank]
    }

    pub(super) fn bank_mut(&mut self, bank: usize) -> &mut FoundBank {
        &mut self.findings.banks[bank]
    }

    /// Reports the files that nothing came of, where the user would want to know.
    pub(super) fn finish(mut self) {
        self.mark_given_banks();
        for (file, state) in std::mem::take(&mut self.states).into_iter().enumerate() {
            let Some(Excuse { cause, is_damage }) = state.excuse.filter(|_| !state.is_claimed)
            else {
                continue;
            };
            if self.role(file) == Role::Given || (is_damage && self.role(file) != Role::Nearby) {
                self.findings.failures.push(Problem::new(&self.span(file), cause));
            }
        }
    }
}
