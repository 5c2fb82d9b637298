//! Where a wave lies in the sample data, and how it is coded.

use std::ops::Range;
use std::sync::Arc;

pub(super) const BLOCK_BYTES: usize = 9;
pub(super) const BLOCK_SAMPLES: usize = 16;
/// No encoder writes a larger one.
pub(super) const LARGEST_SHIFT: u8 = 12;

/// The weights of the older and of the newer sample before a half block, for each place in it.
pub(super) type Predictor = [[i16; 8]; 2];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wave {
    /// In the sample data. A saved bank keeps it, as it is the only name that a wave has.
    pub offset: usize,
    /// In samples.
    pub length: usize,
    pub looped: Option<Loop>,
    /// `None` for PCM16.
    pub(super) codebook: Option<Arc<[Predictor]>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    /// Never empty, and within the wave.
    pub samples: Range<usize>,
    /// How often playing jumps back: at least once, or with `None` for ever.
    pub repeats: Option<u32>,
    /// After a jump, these stand for the VADPCM block that holds the loop's start.
    pub(super) state: [i16; BLOCK_SAMPLES],
}

impl Wave {
    pub fn format_name(&self) -> &'static str {
        if self.codebook.is_some() { "VADPCM" } else { "PCM16" }
    }

    /// Its place in the sample data.
    pub(super) fn bytes(&self) -> Range<usize> {
        let size = match self.codebook {
            Some(_) => self.length / BLOCK_SAMPLES * BLOCK_BYTES,
            None => 2 * self.length,
        };
        self.offset..self.offset.saturating_add(size)
    }
}

/// Decodes one half of a block, given the two samples before it.
pub(super) fn decode_half(
    predictor: &Predictor,
    shift: u8,
    codes: &[u8],
    before: [i16; 2],
) -> [i16; 8] {
    let [older_weights, newer_weights] = predictor;
    let mut sums: [i64; 8] = std::array::from_fn(|place| {
        i64::from(older_weights[place]) * i64::from(before[0])
            + i64::from(newer_weights[place]) * i64::from(before[1])
    });
    for place in 0..8 {
        let nibble = (codes[place / 2] << (4 * (place % 2))) as i8 >> 4;
        let residual = i64::from(nibble) << shift.min(LARGEST_SHIFT);
        sums[place] += 2048 * residual;
        for (sum, &weight) in sums[place + 1..].iter_mut().zip(newer_weights) {
            *sum += i64::from(weight) * residual;
        }
    }
    sums.map(|sum| (sum >> 11).clamp(i16::MIN.into(), i16::MAX.into()) as i16)
}
