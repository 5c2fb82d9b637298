//! Cutting banks down to what some instruments need, without touching a sample's audio.

use std::collections::{BTreeMap, BTreeSet};

use super::adpcm::FRAME_SAMPLES;
use super::sample::ENTRY_SIZE;
use super::writer::BankWriter;
use super::{Chunks, Damage, Group, ObjectId, ObjectKind, Opcode, Pool, pool};
use crate::Result;
use crate::limits::DECOMPRESSED_SIZE;
use crate::reader::{Reader, half_at, word_at};

/// One AGSC that holds `group` and all that its pages lead to in `banks`, of which the first to
/// define an ID wins. It has the runtime of the last.
pub fn trimmed_agsc(name: &str, banks: &[Chunks<'_>], group: Group) -> Result<Vec<u8>> {
    let mut whole = Pool::default();
    for bank in banks {
        whole.add_missing(pool::read(bank.pool, &mut Damage::default())?);
    }
    let pages =
        group.song().into_iter().flat_map(|it| it.pages.values().chain(it.drum_pages.values()));
    let (pool, sample_ids) = needed(whole, pages.map(|page| page.object).collect());
    let (directory, data) = copy_samples(banks, &sample_ids)?;
    let writer = BankWriter { pool, groups: vec![group], ..BankWriter::default() };
    let [pool, project] = writer.to_pool_and_project(&sample_ids);
    let chunks = Chunks::from_raw_set(name, [&pool, &project, &directory, &data]);
    Ok(chunks.for_runtime(banks.last().map(|it| it.runtime).unwrap_or_default()).to_agsc())
}

/// What the objects lead to, and the samples that it starts. Tables are small, so all stay.
fn needed(mut whole: Pool, mut waiting: Vec<ObjectId>) -> (Pool, BTreeSet<u16>) {
    let mut kept = Pool { tables: std::mem::take(&mut whole.tables), ..Pool::default() };
    let mut samples = BTreeSet::new();
    while let Some(object @ ObjectId(id)) = waiting.pop() {
        match object.kind() {
            ObjectKind::Macro => {
                for &command in transfer(id, &mut whole.macros, &mut kept.macros) {
                    waiting.extend(command.macro_led_to().map(ObjectId));
                    let starts_sample = command.opcode() == Some(Opcode::StartSample);
                    samples.extend(starts_sample.then(|| command.word(1)));
                }
            }
            ObjectKind::Keymap => {
                let entries = transfer(id, &mut whole.keymaps, &mut kept.keymaps);
                waiting.extend(entries.iter().map(|entry| entry.object));
            }
            ObjectKind::Layer => {
                let entries = transfer(id, &mut whole.layers, &mut kept.layers);
                waiting.extend(entries.iter().map(|entry| entry.object));
            }
            ObjectKind::Nothing => {}
        }
    }
    (kept, samples)
}

/// Moves an object over. It is empty if it is missing, or has been moved before.
fn transfer<'a, T>(
    id: u16,
    from: &mut BTreeMap<u16, Vec<T>>,
    to: &'a mut BTreeMap<u16, Vec<T>>,
) -> &'a [T] {
    from.remove(&id).map_or(&[], |object| to.entry(id).or_insert(object))
}

/// A sample as its bank stores it.
struct StoredSample<'a> {
    row: [u8; ENTRY_SIZE],
    block: &'a [u8],
    audio: &'a [u8],
}

impl<'a> StoredSample<'a> {
    /// With the one sample past its length that the console can play.
    fn of(row: [u8; ENTRY_SIZE], bank: &Chunks<'a>) -> Option<Self> {
        let length = (word_at(&row, 0x10)? & 0xFF_FFFF) + 1;
        let frames = length.div_ceil(FRAME_SAMPLES);
        let (block_size, audio_size) = match row[0x10] {
            0 => (0x28, 8 * frames),
            1 => (0x28 + 6 * frames, 8 * frames),
            2 => (0, 2 * length),
            3 => (0, length),
            _ => (0, 0),
        };
        let at_most = |chunk: Reader<'a>, field: usize, size: usize| {
            let rest = chunk.rest().get(word_at(&row, field)?..)?;
            Some(&rest[..size.min(rest.len())])
        };
        let block = at_most(bank.directory, 0x1C, block_size)?;
        Some(Self { row, block, audio: at_most(bank.samples, 4, audio_size)? })
    }
}

/// A sample directory and its data.
fn copy_samples(banks: &[Chunks<'_>], ids: &BTreeSet<u16>) -> Result<(Vec<u8>, Vec<u8>)> {
    let mut samples = BTreeMap::new();
    for bank in banks {
        let rows = bank.directory.rest().as_chunks::<ENTRY_SIZE>().0.iter();
        let rows = rows.map_while(|&row| Some((half_at(&row, 0).filter(|&id| id != 0xFFFF)?, row)));
        for (id, row) in rows.filter(|(id, _)| ids.contains(id)) {
            if let Some(stored) = StoredSample::of(row, bank) {
                samples.entry(id).or_insert(stored);
            }
        }
    }
    // Samples can share their audio, and each gets a copy here.
    DECOMPRESSED_SIZE.check(samples.values().map(|it| it.audio.len() + it.block.len()).sum())?;
    let first_block = ENTRY_SIZE * samples.len() + 4;
    let mut directory = Vec::new();
    let mut blocks = Vec::new();
    let mut data = Vec::new();
    for StoredSample { mut row, block, audio } in samples.into_values() {
        let block_offset = if block.is_empty() { 0 } else { first_block + blocks.len() };
        row[4..8].copy_from_slice(&(data.len() as u32).to_be_bytes());
        row[0x1C..].copy_from_slice(&(block_offset as u32).to_be_bytes());
        directory.extend(row);
        blocks.extend(block);
        data.extend(audio);
        data.resize((data.len() + 2).next_multiple_of(32), 0);
    }
    Ok(([directory, vec![0xFF; 4], blocks].concat(), data))
}
