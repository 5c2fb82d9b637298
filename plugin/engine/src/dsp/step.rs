//! A band-limited step, as its differences from one sample to the next.
//!
//! Summed up again, such steps give a staircase with its own harmonics up to 0.42 of the rate,
//! and with nothing from 0.54 on.

use std::sync::OnceLock;

use super::LANES;
use super::window::{kaiser, sinc};

const TAPS: usize = 48;
const PHASE_BITS: u32 = 7;
const PHASES: usize = 1 << PHASE_BITS;

/// A row for each fraction of a sample: a block of zeros, then the taps. With the zeros of the
/// next row behind it, a row can be read at any shift within a block.
pub(crate) struct BandLimitedStep(Vec<f32>);

impl BandLimitedStep {
    pub(crate) const ROW: usize = LANES + TAPS;
    /// How many samples after its position a step reaches half its height.
    pub(crate) const DELAY: usize = TAPS / 2 - 1;

    /// Builds the table on first use, so call it before the audio thread does.
    pub(crate) fn shared() -> &'static Self {
        static STEP: OnceLock<BandLimitedStep> = OnceLock::new();
        STEP.get_or_init(|| {
            let window = kaiser(9.5);
            let impulse = |slice: usize| {
                let distance = (slice as f64 + 0.5) / PHASES as f64 - (TAPS / 2 + 1) as f64;
                sinc(0.96 * distance) * window(distance / Self::DELAY as f64)
            };
            let slices: Vec<f64> = (0..(TAPS + 2) * PHASES).map(impulse).collect();
            let area: f64 = slices.iter().sum();
            let row = |phase: usize| {
                let taps = slices[PHASES - phase..].chunks(PHASES).take(TAPS);
                [0.0; LANES]
                    .into_iter()
                    .chain(taps.map(|tap| (tap.iter().sum::<f64>() / area) as f32))
            };
            Self((0..=PHASES).flat_map(row).chain([0.0; LANES]).collect())
        })
    }

    /// For a position in 32.32: the first block that it reaches, the rows on either side of its
    /// fraction as seen from that block's start, and how far it is from one to the other.
    #[inline(always)]
    pub(super) fn rows(&self, position: u64) -> (usize, [&[f32]; 2], f32) {
        let index = (position >> 32) as usize;
        let fraction = position as u32;
        let start = (fraction >> (32 - PHASE_BITS)) as usize * Self::ROW + LANES - index % LANES;
        let (this, next) = self.0[start..start + 2 * Self::ROW].split_at(Self::ROW);
        (index / LANES, [this, next], (fraction << PHASE_BITS >> 8) as i32 as f32 / 16_777_216.0)
    }
}
