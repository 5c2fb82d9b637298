//! The pool chunk: macros, tables, keymaps and layers.

use std::collections::BTreeMap;

use super::{Command, Damage, Table};
use crate::reader::Reader;
use crate::{Result, limits};

const END_OF_LIST: usize = 0xFFFF_FFFF;
const RECORD_HEADER_SIZE: usize = 8;

/// Names a macro, a keymap or a layer. The top two bits say which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObjectId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    Macro,
    Keymap,
    Layer,
    Nothing,
}

impl ObjectId {
    pub fn kind(self) -> ObjectKind {
        match self.0 >> 14 {
            0 => ObjectKind::Macro,
            1 => ObjectKind::Keymap,
            2 => ObjectKind::Layer,
            _ => ObjectKind::Nothing,
        }
    }
}

/// What one key of a keymap plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeymapEntry {
    pub object: ObjectId,
    pub transpose: i8,
    /// An offset from 64. From 128 up it asks for the surround channel, and plays hard right.
    pub pan: u8,
    pub priority_offset: i16,
}

/// One of the objects that a layer plays together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayerEntry {
    pub object: ObjectId,
    pub lowest_key: u8,
    pub highest_key: u8,
    pub transpose: i8,
    /// Scales the velocity; 127 leaves it as it is.
    pub volume: u8,
    pub priority_offset: i16,
    /// As in a keymap.
    pub pan: u8,
}

/// A bank's instrument logic, by ID.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pool {
    pub macros: BTreeMap<u16, Vec<Command>>,
    pub tables: BTreeMap<u16, Table>,
    /// Each has 128 entries. Its ID includes the kind bits, as a layer's does.
    pub keymaps: BTreeMap<u16, Vec<KeymapEntry>>,
    pub layers: BTreeMap<u16, Vec<LayerEntry>>,
}

pub(super) fn read(chunk: Reader<'_>, damage: &mut Damage) -> Result<Pool> {
    if chunk.rest().is_empty() {
        return Ok(Pool::default());
    }
    let mut header = chunk;
    let starts = [header.size()?, header.size()?, header.size()?, header.size()?];
    let list = |index: usize, kind| {
        let start = starts[index];
        let next_list = starts.into_iter().filter(|&other| other > start).min();
        RecordChain {
            chunk,
            start,
            end: next_list.unwrap_or(usize::MAX).min(chunk.rest().len()),
            kind,
        }
    };
    Ok(Pool {
        macros: list(0, "macro").read(read_macro, damage)?,
        tables: list(1, "table").read(|body| Ok(Table(body.rest().to_vec())), damage)?,
        keymaps: list(2, "keymap").read(read_keymap, damage)?,
        layers: list(3, "layer").read(read_layer, damage)?,
    })
}

/// A chain of records, each of which begins with its own size.
struct RecordChain<'a> {
    chunk: Reader<'a>,
    start: usize,
    /// Where the next list or the chunk's end follows.
    end: usize,
    kind: &'static str,
}

impl<'a> RecordChain<'a> {
    fn read<T>(
        &self,
        read_body: impl Fn(Reader<'a>) -> Result<T>,
        damage: &mut Damage,
    ) -> Result<BTreeMap<u16, T>> {
        let mut objects = BTreeMap::new();
        let mut position = Some(self.start).filter(|&start| start != 0);
        let mut records = 0;
        let mut may_resume = true;
        while let Some(start) = position {
            records += 1;
            limits::BANK_ENTRIES.check(records)?;
            position = match self.record(start) {
                Ok(None) => None,
                Ok(Some((id, body))) => {
                    match read_body(body) {
                        Ok(object) => _ = objects.entry(id).or_insert(object),
                        Err(error) => damage.skip(format_args!("{} {id}", self.kind), &error),
                    }
                    Some(start + RECORD_HEADER_SIZE + body.rest().len())
                }
                Err(error) => {
                    damage.skip(format_args!("a {}", self.kind), &error);
                    std::mem::take(&mut may_resume).then(|| self.resume_after(start)).flatten()
                }
            };
        }
        Ok(objects)
    }

    /// The ID and body of the record at `start`, or `None` at the end of the list.
    fn record(&self, start: usize) -> Result<Option<(u16, Reader<'a>)>> {
        let mut record = self.chunk.at(start);
        let size = record.size()?;
        if size == END_OF_LIST {
            return Ok(None);
        }
        let room = self.chunk.rest().len() - start;
        if !(RECORD_HEADER_SIZE..=room).contains(&size) {
            return Err(self.chunk.at(start).malformed(format!("impossible record size {size}")));
        }
        let id = record.u16()?;
        let _unused = record.u16()?;
        Ok(Some((id, record.part(size - RECORD_HEADER_SIZE, "its record")?)))
    }

    /// A broken size hides where the next record starts. The best guess is the position from
    /// which the longest chain of records leads to an end mark.
    fn resume_after(&self, broken: usize) -> Option<usize> {
        let bytes = self.chunk.rest().get(broken..self.end)?;
        let words = bytes.as_chunks::<4>().0;
        let mut chain_lengths = vec![0u32; words.len()];
        for (index, word) in words.iter().enumerate().rev() {
            let size = u32::from_be_bytes(*word) as usize;
            chain_lengths[index] = match chain_lengths.get(index + size / 4) {
                _ if size == END_OF_LIST => 1,
                Some(&rest) if rest > 0 && size >= RECORD_HEADER_SIZE => rest + 1,
                _ => 0,
            };
        }
        let (index, &length) = chain_lengths.iter().enumerate().max_by_key(|chain| chain.1)?;
        (length > 1).then_some(broken + 4 * index)
    }
}

fn read_macro(mut body: Reader<'_>) -> Result<Vec<Command>> {
    let count = body.rest().len() / size_of::<Command>();
    let command = |_| {
        let [a, b, c, d] = body.number()?;
        let [e, f, g, h] = body.number()?;
        Ok(Command::from_file([a, b, c, d, e, f, g, h]))
    };
    (0..count).map(command).collect()
}

fn read_keymap(mut body: Reader<'_>) -> Result<Vec<KeymapEntry>> {
    let entry = |_| {
        let object = ObjectId(body.u16()?);
        let [transpose, pan] = body.array()?;
        let priority_offset = body.i16()?;
        let _unused = body.u16()?;
        Ok(KeymapEntry { object, transpose: transpose as i8, pan, priority_offset })
    };
    (0..128).map(entry).collect()
}

fn read_layer(mut body: Reader<'_>) -> Result<Vec<LayerEntry>> {
    let count = body.u32()? as u16;
    let entry = |_| {
        let object = ObjectId(body.u16()?);
        let [lowest_key, highest_key, transpose, volume] = body.array()?;
        let transpose = transpose as i8;
        let priority_offset = body.i16()?;
        let [pan, ..] = body.array::<4>()?;
        Ok(LayerEntry { object, lowest_key, highest_key, transpose, volume, priority_offset, pan })
    };
    (0..count).map(entry).collect()
}
