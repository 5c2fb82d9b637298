//! Writes the sample directory and the sample data.

use std::collections::BTreeMap;
use std::ops::Range;

use super::encoder::{self, EncodedSample};
use super::{END_MARK, size_field};
use crate::bank::SampleFormat;
use crate::bank::adpcm::FRAME_SAMPLES;
use crate::bank::sample::ENTRY_SIZE;

/// The console moves sample data in blocks of this many bytes.
const ALIGNMENT: usize = 32;

/// Mono audio, and how a bank should store it.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    pub pcm: Vec<i16>,
    pub rate_hz: u32,
    pub root_key: u8,
    pub format: SampleFormat,
    pub loop_range: Option<Range<usize>>,
}

impl Recording {
    /// A 16-bit one-shot that key 60 plays at 32 kHz.
    pub fn new(pcm: Vec<i16>) -> Self {
        Self { pcm, rate_hz: 32_000, root_key: 60, format: SampleFormat::Pcm16, loop_range: None }
    }

    /// Loops from `start` to the end.
    pub fn looped_from(self, start: usize) -> Self {
        Self { loop_range: Some(start..self.pcm.len()), ..self }
    }

    pub fn stored_as(self, format: SampleFormat) -> Self {
        Self { format, ..self }
    }

    /// The format's code, the sample data and, for ADPCM, what the decoder needs besides.
    fn encode(&self) -> (u8, Vec<u8>, Vec<u8>) {
        let bytes = self.pcm.iter().map(|sample| sample.to_be_bytes());
        match self.format {
            SampleFormat::Adpcm => self.encode_adpcm(0),
            SampleFormat::SeekableAdpcm => self.encode_adpcm(1),
            SampleFormat::Pcm16 => (2, bytes.flatten().collect(), Vec::new()),
            SampleFormat::Pcm8 => (3, bytes.map(|[high, _]| high).collect(), Vec::new()),
            SampleFormat::Streamed => self.encode_adpcm(5),
        }
    }

    fn encode_adpcm(&self, format_code: u8) -> (u8, Vec<u8>, Vec<u8>) {
        let encoded = encoder::encode(&self.pcm);
        let loop_start = self.loop_range.as_ref().map_or(0, |range| range.start);
        let mut block = vec![0, 8, encoded.header_at(0), encoded.header_at(loop_start)];
        let words = encoded.history_at(loop_start).into_iter().chain(encoded.predictors.concat());
        block.extend(words.flat_map(i16::to_be_bytes));
        if self.format == SampleFormat::SeekableAdpcm {
            block.extend(seek_table(&encoded, self.pcm.len()));
        }
        (format_code, encoded.frames.concat(), block)
    }
}

fn seek_table(encoded: &EncodedSample, length: usize) -> impl Iterator<Item = u8> {
    (0..=length).step_by(FRAME_SAMPLES).flat_map(|index| {
        let [older, newer] = encoded.history_at(index).map(i16::to_be_bytes);
        [older, newer, [encoded.header_at(index), 0]].concat()
    })
}

/// The directory and the data.
pub(super) fn write(samples: &BTreeMap<u16, Recording>) -> (Vec<u8>, Vec<u8>) {
    let mut directory = Vec::new();
    let mut blocks = Vec::new();
    let mut data = Vec::new();
    let first_block = samples.len() * ENTRY_SIZE + END_MARK.len();
    for (&id, sample) in samples {
        let (format_code, audio, block) = sample.encode();
        let loop_range = sample.loop_range.clone().unwrap_or_default();
        let fields = [
            usize::from(id) << 16,
            data.len(),
            0,
            usize::from(sample.root_key) << 24 | sample.rate_hz as usize,
            usize::from(format_code) << 24 | sample.pcm.len(),
            loop_range.start,
            loop_range.len(),
            if block.is_empty() { 0 } else { first_block + blocks.len() },
        ];
        directory.extend(fields.into_iter().flat_map(size_field));
        blocks.extend(block);
        data.extend(audio);
        // At least one silent sample follows, since a one-shot plays one past its length.
        data.resize((data.len() + 2).next_multiple_of(ALIGNMENT), 0);
    }
    directory.extend(END_MARK);
    directory.extend(blocks);
    (directory, data)
}
