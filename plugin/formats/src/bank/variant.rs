//! Banks of Factor 5's N64 and PC games, which are converted to the GameCube's form when read.

use std::collections::BTreeMap;

use super::project::{self, ProjectLayout};
use super::writer::{BankWriter, Recording};
use super::{Damage, Group, pool, structure, vadpcm};
use crate::reader::Reader;
use crate::{Result, limits};

const VADPCM: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variant {
    /// As in Rogue Squadron, and not as in the games after it.
    pub(crate) is_early: bool,
    /// Little-endian, and with plain samples.
    pub(crate) is_pc: bool,
}

/// A row of the sample directory.
struct DirectoryRow {
    id: u16,
    offset: usize,
    root_key: u8,
    rate_hz: u32,
    format: u8,
    length: usize,
    loop_start: usize,
    loop_length: usize,
}

impl Variant {
    /// `None` for a GameCube's sample directory, even a damaged one.
    pub(crate) fn of_directory(directory: &[u8]) -> Option<Self> {
        if structure::directory(directory, &mut 0).is_some() {
            return None;
        }
        let variants = [false, true]
            .into_iter()
            .flat_map(|is_pc| [true, false].map(|is_early| Self { is_early, is_pc }));
        let is_likely =
            |it: &DirectoryRow| structure::is_likely_sample(it.root_key, it.rate_hz, it.length);
        variants.into_iter().find(|variant| {
            variant.entries(directory).is_ok_and(|all| !all.is_empty() && all.iter().all(is_likely))
        })
    }

    pub(super) fn groups(self, project: &[u8], damage: &mut Damage) -> Result<Vec<Group>> {
        let layout = if self.is_early { ProjectLayout::Early } else { ProjectLayout::LaterN64 };
        project::read(self.reader(project, "the project"), layout, damage)
    }

    /// The bank as an AGSC with 16-bit samples, and a warning for each object that was left out.
    pub(crate) fn convert(self, name: &str, chunks: [&[u8]; 4]) -> Result<(Vec<u8>, Vec<String>)> {
        let [pool, project, directory, data] = chunks;
        let mut damage = Damage::default();
        let bank = BankWriter {
            groups: self.groups(project, &mut damage)?,
            pool: pool::read(self.reader(pool, "the pool"), &mut damage)?,
            samples: self.samples(directory, data, &mut damage)?,
            ..BankWriter::new(name)
        };
        Ok((bank.to_agsc(), damage.into_warnings()))
    }

    fn reader<'a>(self, bytes: &'a [u8], name: &'static str) -> Reader<'a> {
        Reader::new(bytes, name).little_endian(self.is_pc)
    }

    fn entries(self, directory: &[u8]) -> Result<Vec<DirectoryRow>> {
        let mut rows = self.reader(directory, "the sample directory");
        let mut entries = Vec::new();
        while !directory.is_empty() && !rows.rest().starts_with(&[0xFF, 0xFF]) {
            limits::BANK_ENTRIES.check(entries.len())?;
            let id = rows.u16()?;
            rows.take(2)?;
            let offset = rows.size()?;
            rows.take(if self.is_early { 0 } else { 4 })?;
            let [root_key, _, rate @ ..] = rows.u32()?.to_be_bytes();
            let format_and_length = rows.size()?;
            entries.push(DirectoryRow {
                id,
                offset,
                root_key,
                rate_hz: u16::from_be_bytes(rate).into(),
                format: (format_and_length >> 24) as u8,
                length: format_and_length & 0xFF_FFFF,
                loop_start: rows.size()?,
                loop_length: rows.size()?,
            });
        }
        Ok(entries)
    }

    fn samples(
        self,
        directory: &[u8],
        data: &[u8],
        damage: &mut Damage,
    ) -> Result<BTreeMap<u16, Recording>> {
        let entries = self.entries(directory)?;
        // Two bytes for each sample have to fit into a saved bank.
        let total = entries.iter().map(|entry| 2 * entry.length).fold(0, usize::saturating_add);
        limits::DECOMPRESSED_SIZE.check(total)?;
        let mut samples = BTreeMap::new();
        for entry in &entries {
            match self.recording(entry, self.reader(data, "the sample data").at(entry.offset)) {
                Ok(recording) => _ = samples.entry(entry.id).or_insert(recording),
                Err(error) => damage.skip(format_args!("sample {}", entry.id), &error),
            }
        }
        Ok(samples)
    }

    fn recording(self, entry: &DirectoryRow, mut data: Reader<'_>) -> Result<Recording> {
        let pcm = match entry.format {
            VADPCM if !self.is_pc => vadpcm::decode(data, entry.length)?,
            0 | 2 => (0..entry.length).map(|_| data.i16()).collect::<Result<_>>()?,
            format => return Err(data.malformed(format!("unknown sample format {format}"))),
        };
        let loop_end = entry.loop_start.saturating_add(entry.loop_length).min(entry.length);
        Ok(Recording {
            rate_hz: entry.rate_hz,
            root_key: entry.root_key,
            loop_range: Some(entry.loop_start..loop_end).filter(|range| !range.is_empty()),
            ..Recording::new(pcm)
        })
    }
}
