//! Telling a GameCube bank's chunks by their structure alone, and finding where they end.
//!
//! Each test starts at the first of its bytes, and adds the steps that it took to `work`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::sample::ENTRY_SIZE;
use crate::reader::{half_at, word_at};

const END_MARK: usize = 0xFFFF_FFFF;
const KEYMAP_SIZE: usize = 0x408;
const ADPCM_BLOCK_SIZE: usize = 0x28;

/// A chunk that has passed its test.
pub(crate) struct Chunk<T> {
    pub(crate) length: usize,
    pub(crate) content: T,
}

/// What a project says that its groups need.
#[derive(Default)]
pub(crate) struct ProjectNeeds {
    pub(crate) macros: Vec<RangeInclusive<u16>>,
    pub(crate) samples: Vec<RangeInclusive<u16>>,
}

/// What a sample directory holds, and says about its sample data.
#[derive(Default)]
pub(crate) struct Directory {
    pub(crate) samples: BTreeSet<u16>,
    /// Bytes that the data must have, each with its offset.
    pub(crate) predicted: Vec<(usize, u8)>,
    pub(crate) data_length: usize,
}

/// Whether the bytes open with a project's first group. The rest may be damaged.
pub(crate) fn opens_as_project(bytes: &[u8]) -> bool {
    half_at(bytes, 6).is_some_and(|kind| kind <= 1)
        && word_at(bytes, 8).is_some_and(|first_list| (0x20..=0x28).contains(&first_list))
}

/// The same for a pool, whose first list follows its header.
pub(crate) fn opens_as_pool(bytes: &[u8]) -> bool {
    (0..4).filter_map(|list| word_at(bytes, 4 * list)).find(|&offset| offset != 0) == Some(16)
}

pub(crate) fn opens_as_directory(bytes: &[u8]) -> bool {
    Entry::read(bytes).is_some()
}

pub(crate) fn project(bytes: &[u8], work: &mut usize) -> Option<Chunk<ProjectNeeds>> {
    let mut listed = ProjectNeeds::default();
    let mut start = 0;
    loop {
        let next = word_at(bytes, start)?;
        if next == END_MARK {
            return (start > 0).then_some(Chunk { length: start + 4, content: listed });
        }
        let first_list = word_at(bytes, start + 8)?.checked_sub(start)?;
        if half_at(bytes, start + 6)? > 1 || !(0x20..=0x28).contains(&first_list) {
            return None;
        }
        let mut offsets = [next; 7];
        for (index, offset) in offsets[..6].iter_mut().enumerate() {
            *offset = word_at(bytes, start + 8 + 4 * index)?;
        }
        if !offsets.is_sorted() || offsets[5] == next {
            return None;
        }
        *work += 1 + (offsets[2] - offsets[0]).min(bytes.len()) / 2;
        listed.macros.extend(id_list(bytes.get(offsets[0]..offsets[1])?)?);
        listed.samples.extend(id_list(bytes.get(offsets[1]..offsets[2])?)?);
        start = next;
    }
}

fn id_list(bytes: &[u8]) -> Option<Vec<RangeInclusive<u16>>> {
    let mut values = bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes);
    let mut ranges = Vec::new();
    loop {
        match values.next()? {
            0xFFFF => return Some(ranges),
            first @ 0x8000.. => ranges.push(first & 0x3FFF..=values.next()?),
            only => ranges.push(only..=only),
        }
    }
}

/// Its content is the IDs of its macros.
pub(crate) fn pool(bytes: &[u8], work: &mut usize) -> Option<Chunk<BTreeSet<u16>>> {
    let mut macros = BTreeSet::new();
    let mut has_record = false;
    let mut end = None;
    for (list, kind_bits) in [0, 0, 1, 2].into_iter().enumerate() {
        let mut position = word_at(bytes, 4 * list)?;
        if position == 0 {
            continue;
        }
        if !end.map_or(16..=16, |end| end..=end + 32).contains(&position) {
            return None;
        }
        while let size @ ..END_MARK = word_at(bytes, position)? {
            let id = half_at(bytes, position + 4)?;
            let has_its_size = match list {
                0 => size.is_multiple_of(8),
                2 => size == KEYMAP_SIZE,
                _ => size.is_multiple_of(4),
            };
            if size < 8 || !has_its_size || (list != 1 && id >> 14 != kind_bits) {
                return None;
            }
            macros.extend((list == 0).then_some(id));
            has_record = true;
            position = position.checked_add(size)?;
            *work += 1;
        }
        end = Some(position + 4);
    }
    has_record.then_some(Chunk { length: end?, content: macros })
}

pub(super) fn is_likely_sample(root_key: u8, rate_hz: u32, length: usize) -> bool {
    root_key < 128 && (1000..=96_000).contains(&rate_hz) && length > 0
}

pub(crate) fn directory(bytes: &[u8], work: &mut usize) -> Option<Chunk<Directory>> {
    let mut directory = Directory::default();
    let mut first_block = usize::MAX;
    let mut length = 0;
    loop {
        let start = ENTRY_SIZE * directory.samples.len();
        if half_at(bytes, start)? == 0xFFFF {
            let is_sound = start > 0 && first_block >= start + 2;
            let length = length.max(start + 4).min(bytes.len());
            return is_sound.then_some(Chunk { length, content: directory });
        }
        let entry = Entry::read(bytes.get(start..)?)?;
        if directory.samples.last().is_some_and(|&last| last >= entry.id) {
            return None;
        }
        *work += 1;
        directory.samples.insert(entry.id);
        directory.data_length = directory.data_length.max(entry.data_end());
        if entry.format <= 1 {
            let block = bytes.get(entry.block..)?.get(..entry.block_size())?;
            let [0, 8, first_header, loop_header, ..] = *block else { return None };
            directory.predicted.push((entry.offset, first_header));
            let loop_frame = entry.loop_start.map(|it| entry.offset.saturating_add(it / 14 * 8));
            directory.predicted.extend(loop_frame.map(|offset| (offset, loop_header)));
            first_block = first_block.min(entry.block);
            length = length.max(entry.block + block.len());
        }
    }
}

struct Entry {
    id: u16,
    offset: usize,
    format: usize,
    length: usize,
    loop_start: Option<usize>,
    block: usize,
}

impl Entry {
    /// `None` unless it looks like one.
    fn read(row: &[u8]) -> Option<Self> {
        if half_at(row, 2)? != 0 || word_at(row, 8)? != 0 {
            return None;
        }
        let root_and_rate = word_at(row, 0xC)? as u32;
        let format = word_at(row, 0x10)? >> 24;
        let length = word_at(row, 0x10)? & 0xFF_FFFF;
        if format > 6
            || !is_likely_sample((root_and_rate >> 24) as u8, root_and_rate & 0xFF_FFFF, length)
        {
            return None;
        }
        let loops = word_at(row, 0x18)? != 0;
        Some(Self {
            id: half_at(row, 0)?,
            offset: word_at(row, 4)?,
            format,
            length,
            loop_start: word_at(row, 0x14).filter(|&start| loops && start < length),
            block: word_at(row, 0x1C)?,
        })
    }

    fn block_size(&self) -> usize {
        ADPCM_BLOCK_SIZE + if self.format == 1 { 6 * self.length.div_ceil(14) } else { 0 }
    }

    fn data_end(&self) -> usize {
        self.offset.saturating_add(match self.format {
            0 | 1 => super::adpcm::size_in_bytes(self.length),
            2 => 2 * self.length,
            3 => self.length,
            _ => 0,
        })
    }
}
