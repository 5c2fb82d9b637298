//! The short filter through which Clean voices read their oversampled copies.
//!
//! It is a plain bell. That rejects images far better than a sinc of its length does, but dulls
//! the highs, so whatever it is to read has them raised beforehand.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::window::kaiser;

const TAPS: usize = 8;
const PHASES: usize = 1 << EightTapTable::PHASE_BITS;
/// Puts the edge of the bell's main lobe at 0.65 of the rate, where the first images lie.
const BETA: f64 = 16.3;

/// For each fraction of a sample: the weights, then their change to the next.
#[repr(align(64))]
pub(crate) struct EightTapTable(pub(super) [[i16; 2 * TAPS]; PHASES]);

impl EightTapTable {
    pub(super) const PHASE_BITS: u32 = 7;
    /// An output belongs this many samples after the first that it reads.
    pub(crate) const REACH: usize = TAPS / 2 - 1;
    /// What the weights of a phase add up to. Any more, and a sum could pass 31 bits.
    pub(crate) const SUM: f64 = 65_000.0;

    /// Builds the table on first use, so call it before the audio thread does.
    pub(crate) fn shared() -> &'static Self {
        static TABLE: LazyLock<EightTapTable> = LazyLock::new(|| {
            let rows: Vec<[i16; TAPS]> = (0..=PHASES).map(weights).collect();
            EightTapTable(std::array::from_fn(|phase| {
                std::array::from_fn(|at| match at.checked_sub(TAPS) {
                    None => rows[phase][at],
                    Some(tap) => rows[phase + 1][tap] - rows[phase][tap],
                })
            }))
        });
        &TABLE
    }

    /// The gain that undoes the bell's at a frequency, which is a fraction of the rate.
    pub(crate) fn emphasis(frequency: f64) -> f64 {
        let response = |frequency: f64| {
            let root = (BETA.powi(2) - (PI * TAPS as f64 * frequency).powi(2)).sqrt();
            root.sinh() / root
        };
        response(0.0) / response(frequency)
    }
}

fn weights(phase: usize) -> [i16; TAPS] {
    let bell = kaiser(BETA);
    let centre = EightTapTable::REACH as f64 + phase as f64 / PHASES as f64;
    let exact: [f64; TAPS] = std::array::from_fn(|tap| bell((tap as f64 - centre) / 4.0));
    let scale = EightTapTable::SUM / exact.iter().sum::<f64>();
    exact.map(|weight| (scale * weight).round() as i16)
}
