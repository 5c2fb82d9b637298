//! Four-tap filters for reading between samples, as the GameCube's voices and chorus use.

use std::sync::LazyLock;

use super::window::{hamming, kaiser, sinc};

/// The weights for each of 128 fractions of a sample, with 32768 as 1.
#[repr(align(64))]
pub(crate) struct FourTapTable(pub(crate) [[i16; 4]; 128]);

impl FourTapTable {
    /// The filter that is used unless a macro chooses another.
    pub(crate) const USUAL: u8 = 1;

    /// From the dullest filter, 0, to the brightest, 2. Builds the tables on first use, so call
    /// it before the audio thread does.
    pub(crate) fn of(filter: u8) -> &'static Self {
        static TABLES: LazyLock<[FourTapTable; 3]> = LazyLock::new(|| {
            [
                FourTapTable::new(0.5, hamming, 1.0),
                FourTapTable::new(0.751, kaiser(7.04), 1.00053),
                FourTapTable::new(1.0, hamming, 1.0),
            ]
        });
        &TABLES[usize::from(filter)]
    }

    /// A 512-point windowed sinc, dealt out as 128 phases of four taps.
    fn new(bandwidth: f64, window: impl Fn(f64) -> f64, gain: f64) -> Self {
        let weights: [[f64; 4]; 128] = std::array::from_fn(|phase| {
            std::array::from_fn(|tap| {
                let x = (128 * tap + 127 - phase) as f64 / 255.5 - 1.0;
                sinc(2.0 * bandwidth * x) * window(x)
            })
        });
        let largest_sum = weights.iter().map(|taps| taps.iter().sum()).fold(0.0, f64::max);
        let in_16_bits = |weight: f64| (32768.0 * weight).round().min(32767.0) as i16;
        Self(weights.map(|taps| taps.map(|weight| in_16_bits(gain * weight / largest_sum))))
    }
}
