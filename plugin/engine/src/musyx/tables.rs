//! The console's look-up tables, rebuilt from the curves that they follow.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::dsp::FourTapTable;
use crate::dsp::window::{hamming, kaiser, sinc};

/// The DLS envelope falls through this many half-decibels.
pub(super) const TOP_INDEX: i32 = 193;

/// First used when a rack is built, so that the audio thread never has to fill it.
pub(super) static TABLES: LazyLock<Tables> = LazyLock::new(Tables::new);

pub(super) struct Tables {
    /// A quarter of a cycle, with 4096 as 1.
    pub(super) sine: [i16; 1024],
    /// The level of each half-decibel step, with 32767 as 1.
    pub(super) level_of_index: [u16; TOP_INDEX as usize + 1],
    /// The way back, from a level with 1023 as 1.
    pub(super) index_of_level: [u8; 1024],
    /// The standard volume law, then the DLS one. The last knot is doubled for interpolation.
    pub(super) volume_laws: [[f32; 129]; 2],
    /// From 128 semitones down to 127 up.
    pub(super) semitones: [f32; 256],
    /// From the dullest filter to the brightest.
    pub(super) converters: [FourTapTable; 3],
}

impl Tables {
    fn new() -> Self {
        let knot = |index: usize| index.min(127) as f64 / 127.0;
        Self {
            sine: std::array::from_fn(|at| (4096.0 * (PI * at as f64 / 2048.0).sin()) as i16),
            level_of_index: std::array::from_fn(|index| {
                (32767.0 * 10f64.powf((index as f64 - f64::from(TOP_INDEX)) / 40.0)) as u16
            }),
            index_of_level: std::array::from_fn(index_of_level),
            volume_laws: [
                std::array::from_fn(|index| standard_volume_law(knot(index))),
                std::array::from_fn(|index| knot(index).powi(2) as f32),
            ],
            semitones: std::array::from_fn(|at| ((at as f64 - 128.0) / 12.0).exp2() as f32),
            converters: [
                converter(0.5, hamming, 1.0),
                converter(0.751, kaiser(7.04), 1.00053),
                converter(1.0, hamming, 1.0),
            ],
        }
    }
}

fn index_of_level(level: usize) -> u8 {
    // These five lie just at a rounding boundary, and the console's table falls on its far side.
    let is_one_lower = [333, 444, 559, 886, 994].contains(&level);
    let fall = (-40.0 * (level as f64 / 1023.0).log10()).round();
    (f64::from(TOP_INDEX) - fall) as u8 - u8::from(is_one_lower)
}

fn standard_volume_law(x: f64) -> f32 {
    let level = x * x * (0.729454 + x * (0.192555 + x * (0.055358 + x * 0.022633)));
    if x == 1.0 { 1.0 } else { ((32767.0 * level).floor() / 32767.0) as f32 }
}

/// A 512-point windowed sinc, dealt out as 128 phases of four taps.
fn converter(bandwidth: f64, window: impl Fn(f64) -> f64, gain: f64) -> FourTapTable {
    let weights: [[f64; 4]; 128] = std::array::from_fn(|phase| {
        std::array::from_fn(|tap| {
            let x = (128 * tap + 127 - phase) as f64 / 255.5 - 1.0;
            sinc(2.0 * bandwidth * x) * window(x)
        })
    });
    let largest_sum = weights.iter().map(|taps| taps.iter().sum()).fold(0.0, f64::max);
    FourTapTable(weights.map(|taps| taps.map(|weight| (gain * weight / largest_sum) as f32)))
}

/// The filter that voices use unless a macro chooses another. The chorus uses it too.
pub(crate) fn default_converter_table() -> &'static FourTapTable {
    &TABLES.converters[1]
}
