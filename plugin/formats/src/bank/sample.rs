//! The sample directory, and samples decoded to 16 bits.

use std::ops::Range;
use std::sync::Arc;

use super::Damage;
use super::adpcm::{self, Codebook, EntryPoint};
use crate::reader::Reader;
use crate::{Result, limits};

const END_OF_DIRECTORY: [u8; 2] = [0xFF, 0xFF];
pub(super) const ENTRY_SIZE: usize = 0x20;
const NO_LOOP: usize = 0xFFFF_FFFF;
/// Shorter loops are stored several times over, so that playback copies long runs.
const SHORTEST_STORED_LOOP: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SampleFormat {
    Adpcm,
    SeekableAdpcm,
    Pcm16,
    Pcm8,
    /// The game supplies the data while it runs, so the sample cannot be played.
    Streamed,
}

/// A mono sample, decoded.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub id: u16,
    pub root_key: u8,
    pub rate_hz: u32,
    pub format: SampleFormat,
    /// The stated length, and the one sample beyond it that the earlier runtime plays.
    /// Shared, so that copying a bank does not copy its audio.
    pcm: Arc<Vec<i16>>,
    loop_range: Option<Range<usize>>,
    /// Every pass of the loop but the first. Empty if `pcm` holds the same, at a good length.
    later_passes: Arc<Vec<i16>>,
}

impl Sample {
    /// One pass from start to end.
    pub fn pcm(&self) -> &[i16] {
        &self.pcm[..self.pcm.len() - 1]
    }

    pub fn loop_range(&self) -> Option<Range<usize>> {
        self.loop_range.clone()
    }

    /// Whether the two are copies of one recording. What lies past its length is the next
    /// sample's, and differs from bank to bank.
    pub fn sounds_like(&self, other: &Self) -> bool {
        let facts = |it: &Self| (it.root_key, it.rate_hz, it.format, it.loop_range());
        facts(self) == facts(other) && self.pcm() == other.pcm()
    }

    /// What plays once, and what then repeats for ever (nothing, for a one-shot).
    /// With `overrun`, a one-shot plays one sample more than its length.
    pub fn passes(&self, overrun: bool) -> (&[i16], &[i16]) {
        match &self.loop_range {
            None => (if overrun { &self.pcm } else { self.pcm() }, &[]),
            Some(range) if self.later_passes.is_empty() => {
                (&self.pcm[..range.end], &self.pcm[range.clone()])
            }
            Some(range) => (&self.pcm[..range.end], &self.later_passes),
        }
    }

    /// Where playback begins when a macro asks for `offset`.
    pub fn start_index(&self, offset: usize) -> usize {
        let offset = offset.min(self.pcm().len().saturating_sub(1));
        match self.format {
            SampleFormat::Adpcm | SampleFormat::Streamed => 0,
            SampleFormat::SeekableAdpcm => offset.next_multiple_of(adpcm::FRAME_SAMPLES),
            SampleFormat::Pcm16 | SampleFormat::Pcm8 => offset,
        }
    }

    pub(super) fn stored_length(&self) -> usize {
        self.pcm.len() + self.later_passes.len()
    }
}

/// A directory entry whose offsets have been checked.
struct SampleEntry<'a> {
    id: u16,
    root_key: u8,
    rate_hz: u32,
    format: SampleFormat,
    length: usize,
    loop_range: Option<Range<usize>>,
    /// From the sample's first byte to the end of the chunk.
    data: &'a [u8],
    codebook: Option<Codebook>,
}

pub(super) fn read(directory: Reader<'_>, data: &[u8], damage: &mut Damage) -> Result<Vec<Sample>> {
    let mut entries = Vec::new();
    let mut rows = directory;
    let mut decoded = 0;
    while !rows.rest().is_empty() && !rows.rest().starts_with(&END_OF_DIRECTORY) {
        limits::BANK_ENTRIES.check(rows.position() / ENTRY_SIZE)?;
        let id = rows.clone().u16().unwrap_or_default();
        match SampleEntry::read(rows, directory, data) {
            Ok(entry) => {
                decoded += entry.most_stored();
                limits::DECODED_SAMPLES.check(decoded)?;
                entries.push(entry);
            }
            Err(error) => damage.skip(format_args!("sample {id}"), &error),
        }
        rows = rows.at(rows.position() + ENTRY_SIZE);
    }
    Ok(entries.iter().map(SampleEntry::decode).collect())
}

impl<'a> SampleEntry<'a> {
    fn read(row: Reader<'_>, directory: Reader<'_>, data: &'a [u8]) -> Result<Self> {
        let mut fields = row;
        let id = fields.u16()?;
        let _users = fields.u16()?;
        let offset = fields.size()?;
        let _address = fields.u32()?;
        let (root_key, rate_hz) = top_byte_and_rest(fields.u32()?);
        let (format_code, length) = top_byte_and_rest(fields.u32()?);
        let loop_start = fields.size()?;
        let loop_length = fields.size()?;
        let block = fields.size()?;
        let length = length as usize;
        let (format, size) = match format_code {
            0 => (SampleFormat::Adpcm, adpcm::size_in_bytes(length)),
            1 => (SampleFormat::SeekableAdpcm, adpcm::size_in_bytes(length)),
            2 => (SampleFormat::Pcm16, 2 * length),
            3 => (SampleFormat::Pcm8, length),
            4..=6 => (SampleFormat::Streamed, 0),
            _ => return Err(row.malformed(format!("unknown sample format {format_code}"))),
        };
        let data = data.get(offset..).filter(|data| data.len() >= size);
        let data = data.ok_or_else(|| row.malformed("its audio lies outside the sample data"))?;
        let codebook = match format {
            SampleFormat::Adpcm | SampleFormat::SeekableAdpcm if block == 0 => {
                return Err(row.malformed("its ADPCM coefficients are missing"));
            }
            SampleFormat::Adpcm => Some(Codebook::read(directory.at(block), false)?),
            SampleFormat::SeekableAdpcm => Some(Codebook::read(directory.at(block), true)?),
            _ => None,
        };
        let length = if format == SampleFormat::Streamed { 0 } else { length };
        let loops = loop_length != 0 && loop_start != NO_LOOP && length != 0;
        if loops && loop_start >= length {
            return Err(row.malformed("its loop starts after its end"));
        }
        // Writers disagree by one on where a loop ends, and the console would play that sample.
        let loop_end = loop_start.saturating_add(loop_length).min(length + 1);
        let loop_range = loops.then_some(loop_start..loop_end);
        Ok(Self { id, root_key, rate_hz, format, length, loop_range, data, codebook })
    }

    fn most_stored(&self) -> usize {
        self.length + self.loop_range.as_ref().map_or(0, |range| range.len() + SHORTEST_STORED_LOOP)
    }

    fn decode(&self) -> Sample {
        let count = self.length + 1;
        let mut pcm: Vec<i16> = match (&self.codebook, self.format) {
            (Some(codebook), _) => codebook.decode(self.data, 0..count, codebook.start),
            (None, SampleFormat::Pcm8) => {
                self.data.iter().take(count).map(|&byte| i16::from_be_bytes([byte, 0])).collect()
            }
            (None, _) => {
                let pairs = self.data.as_chunks().0.iter().take(count);
                pairs.copied().map(i16::from_be_bytes).collect()
            }
        };
        pcm.reserve_exact(count - pcm.len());
        pcm.resize(count, 0);
        let later_passes = self.loop_range.clone().map(|range| self.later_passes(&pcm, range));
        Sample {
            id: self.id,
            root_key: self.root_key,
            rate_hz: self.rate_hz,
            format: self.format,
            pcm: pcm.into(),
            loop_range: self.loop_range.clone(),
            later_passes: later_passes.unwrap_or_default().into(),
        }
    }

    /// An ADPCM loop restarts from stored decoder state, which need not be the first pass's.
    fn later_passes(&self, pcm: &[i16], range: Range<usize>) -> Vec<i16> {
        let natural = EntryPoint::reached(self.data, pcm, range.start);
        let repeats = SHORTEST_STORED_LOOP.div_ceil(range.len());
        match &self.codebook {
            Some(codebook) if natural != Some(codebook.loop_start) => {
                codebook.decode(self.data, range, codebook.loop_start).repeat(repeats)
            }
            _ if repeats > 1 => pcm[range].repeat(repeats),
            _ => Vec::new(),
        }
    }
}

fn top_byte_and_rest(word: u32) -> (u8, u32) {
    ((word >> 24) as u8, word & 0xFF_FFFF)
}
