//! The way to some bytes of a tree, to be followed when they are wanted.

use std::fmt;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;

use super::{ByteOrder, File, Packing, Stream, Tree};
use crate::reader::word_at;
use crate::{Error, Result, limits};

/// A file, or a member of one, which may be packed. Making one reads nothing and cannot fail.
#[derive(Clone)]
pub struct Span {
    tree: Arc<dyn Tree>,
    file: usize,
    /// What the file calls it.
    member: Option<Arc<str>>,
    /// What is read from the file, and where the part that holds it ends.
    range: Range<u64>,
    bound: u64,
    steps: Vec<ReadingStep>,
}

// Released types hold spans and were unwind safe. A tree only reads, so a panic breaks nothing.
impl UnwindSafe for Span {}
impl RefUnwindSafe for Span {}

#[derive(Clone, Debug, PartialEq, Eq)]
enum ReadingStep {
    Unpack(Packing),
    Cut(Range<u64>),
}

impl Span {
    /// The whole of a file.
    pub fn of_file(tree: &Arc<dyn Tree>, file: usize) -> Self {
        let bound = tree.files()[file].size;
        Self { tree: Arc::clone(tree), file, member: None, range: 0..bound, bound, steps: vec![] }
    }

    pub fn file(&self) -> &File {
        &self.tree.files()[self.file]
    }

    pub fn disk_path(&self) -> &Path {
        self.tree.disk_path(self.file)
    }

    /// The whole of its file.
    pub fn stream(&self) -> Stream {
        Stream { tree: Arc::clone(&self.tree), file: self.file, position: 0 }
    }

    pub fn is_whole_file(&self) -> bool {
        self.range == (0..self.file().size) && self.steps.is_empty() && self.member.is_none()
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        check_within(&self.range, self.bound)?;
        limits::FILE_SIZE.check(narrow(self.stored_size()))?;
        let mut bytes = self.tree.read(self.file, self.range.clone())?;
        for step in &self.steps {
            bytes = match step {
                ReadingStep::Unpack(packing) => {
                    packing.unpack(bytes).map_err(|it| self.in_file(it))?
                }
                ReadingStep::Cut(range) => {
                    check_within(range, bytes.len() as u64)?;
                    bytes[narrow(range.start)..narrow(range.end)].to_vec()
                }
            };
        }
        Ok(bytes)
    }

    /// At most `count` bytes from the start.
    pub fn read_head(&self, count: usize) -> Result<Vec<u8>> {
        if self.is_packed() {
            return self.read().map(|bytes| bytes[..count.min(bytes.len())].to_vec());
        }
        let present = self.range.end.min(self.bound).saturating_sub(self.range.start);
        self.part(0, present.min(count as u64)).read()
    }

    pub(crate) fn part(&self, offset: u64, size: u64) -> Self {
        let after = |start: u64| {
            let start = start.saturating_add(offset);
            start..start.saturating_add(size)
        };
        if self.is_packed() {
            return self.clone().then(ReadingStep::Cut(after(0)));
        }
        let bound = self.range.end.min(self.bound);
        Self { range: after(self.range.start), bound, ..self.clone() }
    }

    /// A part of an N64 ROM, in the console's byte order.
    pub(crate) fn rom_part(&self, order: ByteOrder, offset: u64, size: u64) -> Self {
        if order == ByteOrder::Original {
            return self.part(offset, size);
        }
        let first_word = offset - offset % 4;
        let end = offset + size;
        let words_end = end.next_multiple_of(4).min(self.stored_size()).max(end);
        let words = self.part(first_word, words_end - first_word);
        words.unpacked(Packing::Rom(order)).part(offset % 4, size)
    }

    /// The part whose 32-bit offset and size stand at `field` of a table.
    pub(crate) fn part_at(&self, table: &[u8], field: usize) -> Self {
        let word = |field| word_at(table, field).map_or(u32::MAX.into(), |word| word as u64);
        self.part(word(field), word(field + 4))
    }

    /// Whether its first bytes pass a test.
    pub(crate) fn opens(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        self.read_head(0x200).is_ok_and(|head| test(&head))
    }

    pub(crate) fn unpacked(self, packing: Packing) -> Self {
        self.then(ReadingStep::Unpack(packing))
    }

    pub(crate) fn named(self, member: &str) -> Self {
        Self { member: Some(member.into()), ..self }
    }

    pub(crate) fn is_packed(&self) -> bool {
        !self.steps.is_empty()
    }

    pub(crate) fn start(&self) -> u64 {
        self.range.start
    }

    pub(crate) fn stored_size(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// Its file's place in its tree.
    pub fn index(&self) -> usize {
        self.file
    }

    pub(crate) fn shares_tree(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.tree, &other.tree)
    }

    pub(crate) fn shares_file(&self, other: &Self) -> bool {
        self.shares_tree(other) && self.file == other.file
    }

    pub(crate) fn shares_folder(&self, other: &Self) -> bool {
        self.shares_tree(other) && self.file().folder() == other.file().folder()
    }

    /// Sorts spans so that those of each folder come together.
    pub(crate) fn folder_key(&self) -> (usize, &str) {
        (Arc::as_ptr(&self.tree).addr(), self.file().folder())
    }

    /// 0 within one file. Then come the same stem, the same folder, the same tree, and the rest.
    pub(crate) fn remoteness(&self, other: &Self) -> u8 {
        let has_same_stem = self.file().stem().eq_ignore_ascii_case(other.file().stem());
        match (has_same_stem, self.shares_folder(other)) {
            _ if self.shares_file(other) => 0,
            _ if !self.shares_tree(other) => 5,
            (true, true) => 1,
            (true, false) => 2,
            (false, true) => 3,
            (false, false) => 4,
        }
    }

    /// How many leading folders the two have in common.
    pub(crate) fn shared_depth(&self, other: &Self) -> usize {
        let on_disk = self.disk_path().iter().zip(other.disk_path());
        let inside = self.file().folder().split('/').zip(other.file().folder().split('/'));
        let inside = inside.take_while(|(ours, theirs)| ours == theirs && self.shares_tree(other));
        on_disk.take_while(|(ours, theirs)| ours == theirs).count() + inside.count()
    }

    fn then(mut self, step: ReadingStep) -> Self {
        self.steps.push(step);
        self
    }

    fn in_file(&self, error: Error) -> Error {
        match error {
            Error::Malformed { cause, offset } => {
                Error::malformed(cause, offset.saturating_add(narrow(self.range.start)))
            }
            other => other,
        }
    }
}

fn narrow(size: u64) -> usize {
    usize::try_from(size).unwrap_or(usize::MAX)
}

fn check_within(range: &Range<u64>, bound: u64) -> Result<()> {
    if range.end <= bound {
        return Ok(());
    }
    let size = range.end - range.start;
    let left = bound.saturating_sub(range.start);
    let cause = format!("the resource needs {size} bytes, but only {left} are left");
    Err(Error::malformed(cause, narrow(range.start)))
}

/// The file, and the member if it has a name. Names are not yet safe to print.
impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.tree.label(self.file))?;
        self.member.iter().try_for_each(|member| write!(formatter, ": {member}"))
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self} {:?} {:?}", self.range, self.steps)
    }
}

/// The same place is equal to itself from one listing to the next.
impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range
            && self.steps == other.steps
            && self.member == other.member
            && self.disk_path() == other.disk_path()
            && self.tree.label(self.file) == other.tree.label(other.file)
    }
}

impl Eq for Span {}
