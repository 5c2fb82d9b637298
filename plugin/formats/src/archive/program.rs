//! A game's program, `main.dol`, and finding the tables in it wherever a release has put them.

use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

use crate::reader::word_at;

const SECTIONS: usize = 18;
pub(super) const HEADER_SIZE: usize = 0x100;
const LONGEST_TEXT: usize = 127;
/// Fewer rows than this could be chance.
const FEWEST_ROWS: usize = 3;

#[derive(Default)]
pub(crate) struct Program {
    bytes: Vec<u8>,
    sections: Vec<Section>,
}

struct Section {
    address: usize,
    range: Range<usize>,
}

/// Where the US release has a table, and how wide its rows are.
#[derive(Clone, Copy)]
pub(crate) struct TablePlace {
    pub(crate) address: usize,
    pub(crate) row_size: usize,
}

/// A run of rows that pass a test.
pub(crate) struct RowRun<T> {
    /// An address in a program, or else an offset.
    pub(crate) start: usize,
    pub(crate) rows: Vec<T>,
}

fn sections(header: &[u8]) -> impl Iterator<Item = Section> {
    (0..SECTIONS).filter_map(|index| {
        let [offset, address, size] = [0, 0x48, 0x90].map(|list| word_at(header, list + 4 * index));
        let range = offset?..offset?.checked_add(size?)?;
        (!range.is_empty() && range.start >= HEADER_SIZE)
            .then_some(Section { address: address?, range })
    })
}

/// How long the program is that has this header.
pub(super) fn size_by_header(header: &[u8]) -> Option<usize> {
    sections(header).map(|section| section.range.end).max()
}

impl Program {
    pub(crate) fn new(bytes: Vec<u8>) -> Self {
        let present = |Section { address, range }| Section {
            address,
            range: range.start.min(bytes.len())..range.end.min(bytes.len()),
        };
        Self { sections: sections(&bytes).map(present).collect(), bytes }
    }

    /// Each section's address and bytes.
    pub(crate) fn sections(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.sections.iter().map(|it| (it.address, &self.bytes[it.range.clone()]))
    }

    /// From an address to the end of its section.
    pub(crate) fn at(&self, address: usize) -> Option<&[u8]> {
        self.sections().find_map(|(start, bytes)| {
            bytes.get(address.checked_sub(start)?..).filter(|rest| !rest.is_empty())
        })
    }

    /// The bytes before the next zero, if they could be a name.
    pub(crate) fn string(&self, address: usize) -> Option<&[u8]> {
        let bytes = self.at(address)?;
        let length = bytes.iter().take(LONGEST_TEXT + 1).position(|&byte| byte < b' ')?;
        (length > 0 && bytes[length] == 0).then(|| &bytes[..length])
    }

    /// The printable ASCII to which a field of a row points.
    pub(crate) fn text(&self, row: &[u8], field: usize) -> Option<&str> {
        let bytes = self.string(word_at(row, field)?)?;
        str::from_utf8(bytes).ok().filter(|text| text.bytes().all(|byte| byte < 0x7F))
    }

    /// The programs that lie inside this one, with that at `address` first.
    pub(crate) fn inner_programs(&self, address: usize) -> impl Iterator<Item = Self> {
        const MOST: usize = 4;
        let is_header = |bytes: &&[u8]| {
            word_at(bytes, 0) == Some(HEADER_SIZE)
                && word_at(bytes, 0x48).is_some_and(|address| address >= 0x7000_0000)
                && size_by_header(bytes).is_some_and(|size| size <= bytes.len())
        };
        let anywhere = self
            .sections()
            .flat_map(|(_, bytes)| (0..bytes.len()).step_by(4).map(move |offset| &bytes[offset..]));
        let found = self.at(address).into_iter().chain(anywhere.filter(is_header));
        found.take(MOST).map(|bytes| Self::new(bytes.to_vec()))
    }

    /// The rows that `read` accepts, at the usual place or else wherever most of them stand.
    pub(crate) fn table<T: Eq + Hash>(
        &self,
        place: TablePlace,
        read: impl Fn(&[u8]) -> Option<T>,
    ) -> Vec<T> {
        self.table_where(place, read, |_| true).map(|run| run.rows).unwrap_or_default()
    }

    /// As [`Self::table`], for one with rows that mean nothing here. Only those that `count` do.
    pub(crate) fn table_where<T: Eq + Hash>(
        &self,
        place: TablePlace,
        read: impl Fn(&[u8]) -> Option<T>,
        counts: impl Fn(&T) -> bool,
    ) -> Option<RowRun<T>> {
        let score = |run: &RowRun<T>| distinct(run.rows.iter().filter(|row| counts(row)));
        let placed = |start: usize, run: RowRun<T>| RowRun { start: start + run.start, ..run };
        let usual = self.sections().find_map(|(start, bytes)| {
            let run = run_around(bytes, place.address.checked_sub(start)?, place.row_size, &read)?;
            Some(placed(start, run))
        });
        if usual.as_ref().is_some_and(|run| score(run) >= FEWEST_ROWS) {
            return usual;
        }
        let runs = self.sections().flat_map(|(start, bytes)| {
            runs(bytes, place.row_size, &read).map(move |run| placed(start, run))
        });
        best(runs, score).filter(|run| score(run) >= FEWEST_ROWS).or(usual)
    }
}

pub(crate) fn distinct<T: Eq + Hash>(rows: impl IntoIterator<Item = T>) -> usize {
    HashSet::<T>::from_iter(rows).len()
}

/// The first of the runs with the highest score.
pub(crate) fn best<T>(
    runs: impl Iterator<Item = RowRun<T>>,
    score: impl Fn(&RowRun<T>) -> usize,
) -> Option<RowRun<T>> {
    runs.min_by_key(|run| std::cmp::Reverse(score(run)))
}

/// The run that has a row at `offset`. Another release's table may begin before that.
pub(crate) fn run_around<T>(
    bytes: &[u8],
    offset: usize,
    row_size: usize,
    read: impl Fn(&[u8]) -> Option<T>,
) -> Option<RowRun<T>> {
    read(bytes.get(offset..)?.get(..row_size)?)?;
    let earlier = bytes[..offset].rchunks_exact(row_size).take_while(|row| read(row).is_some());
    let start = offset - row_size * earlier.count();
    Some(RowRun { start, rows: bytes[start..].chunks_exact(row_size).map_while(read).collect() })
}

/// Every run of rows that begins at a multiple of 4.
pub(crate) fn runs<T>(
    bytes: &[u8],
    row_size: usize,
    read: &impl Fn(&[u8]) -> Option<T>,
) -> impl Iterator<Item = RowRun<T>> {
    (0..row_size).step_by(4).flat_map(move |phase| {
        let rows = bytes.get(phase..).unwrap_or_default().chunks_exact(row_size);
        let mut rows = rows.map(read).enumerate();
        std::iter::from_fn(move || {
            let (index, first) = rows.find_map(|(index, row)| Some((index, row?)))?;
            let rows = [first].into_iter().chain(rows.by_ref().map_while(|(_, row)| row));
            Some(RowRun { start: phase + index * row_size, rows: rows.collect() })
        })
    })
}
