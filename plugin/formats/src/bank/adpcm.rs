//! The GameCube's ADPCM: frames of one header byte and 14 four-bit codes.

use std::ops::Range;

use crate::Result;
use crate::reader::Reader;

const FRAME_SIZE: usize = 8;
pub(super) const FRAME_SAMPLES: usize = 14;

/// What a decoder needs in order to enter a sample at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EntryPoint {
    /// Stands in for the header byte of the frame that is entered.
    header: u8,
    /// The two samples before the point, the older first.
    history: [i16; 2],
}

pub(super) struct Codebook {
    predictors: [[i16; 2]; 8],
    pub(super) start: EntryPoint,
    pub(super) loop_start: EntryPoint,
}

pub(super) fn size_in_bytes(samples: usize) -> usize {
    // The last frame need only hold the codes that are used.
    let frames = samples / FRAME_SAMPLES;
    let codes = samples % FRAME_SAMPLES;
    frames * FRAME_SIZE + if codes == 0 { 0 } else { 1 + codes.div_ceil(2) }
}

impl EntryPoint {
    /// The state in which decoding from the start, which gave `pcm`, reaches `index`.
    pub(super) fn reached(data: &[u8], pcm: &[i16], index: usize) -> Option<Self> {
        let before = |distance| index.checked_sub(distance).and_then(|at| pcm.get(at)).copied();
        let header = *data.get(index / FRAME_SAMPLES * FRAME_SIZE)?;
        Some(Self { header, history: [before(2)?, before(1)?] })
    }
}

impl Codebook {
    pub(super) fn read(mut block: Reader<'_>, has_seek_table: bool) -> Result<Self> {
        let _pair_count = block.u16()?;
        let [first_header, loop_header] = block.array()?;
        let loop_start = EntryPoint { header: loop_header, history: [block.i16()?, block.i16()?] };
        let mut predictors = [[0; 2]; 8];
        for predictor in &mut predictors {
            *predictor = [block.i16()?, block.i16()?];
        }
        let start = if has_seek_table {
            EntryPoint { history: [block.i16()?, block.i16()?], header: block.u8()? }
        } else {
            EntryPoint { history: [0, 0], header: first_header }
        };
        Ok(Self { predictors, start, loop_start })
    }

    /// Decodes the samples in `range`. Codes past the end of `data` read as 0.
    pub(super) fn decode(&self, data: &[u8], range: Range<usize>, entry: EntryPoint) -> Vec<i16> {
        let mut pcm = Vec::with_capacity(range.len());
        let mut history = entry.history.map(i64::from);
        let mut first_header = Some(entry.header);
        while pcm.len() < range.len() {
            let index = range.start + pcm.len();
            let mut frame = frame_at(data, index / FRAME_SAMPLES);
            frame[0] = first_header.take().unwrap_or(frame[0]);
            let first = index % FRAME_SAMPLES;
            let codes = first..FRAME_SAMPLES.min(first + range.end - index);
            let [newer_weight, older_weight] =
                self.predictors[usize::from(frame[0] >> 4 & 7)].map(i64::from);
            pcm.extend(codes.map(|code| {
                let nibble = (frame[(1 + code / 2) % FRAME_SIZE] << (4 * (code % 2))) as i8 >> 4;
                let residue = (i64::from(nibble) << (frame[0] & 15)) * 2048 + 1024;
                let sum = residue + older_weight * history[0] + newer_weight * history[1];
                history = [history[1], (sum >> 11).clamp(i16::MIN.into(), i16::MAX.into())];
                history[1] as i16
            }));
        }
        pcm
    }
}

fn frame_at(data: &[u8], frame: usize) -> [u8; FRAME_SIZE] {
    let rest = data.get(frame * FRAME_SIZE..).unwrap_or_default();
    let padded = || std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
    rest.first_chunk().copied().unwrap_or_else(padded)
}
