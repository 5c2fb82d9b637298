//! The console's look-up tables, rebuilt from the curves that they follow.

use std::f64::consts::PI;
use std::sync::LazyLock;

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
    /// From 128 semitones down to 127 up.
    pub(super) semitones: [f32; 256],
}

impl Tables {
    fn new() -> Self {
        Self {
            sine: std::array::from_fn(|at| (4096.0 * (PI * at as f64 / 2048.0).sin()) as i16),
            level_of_index: std::array::from_fn(level_of_index),
            index_of_level: std::array::from_fn(index_of_level),
            semitones: std::array::from_fn(|at| semitone_ratio(at as i32 - 128)),
        }
    }
}

fn index_of_level(level: usize) -> u8 {
    // These five lie just at a rounding boundary, and the console's table falls on its far side.
    let is_one_lower = [333, 444, 559, 886, 994].contains(&level);
    let fall = (-40.0 * (level as f64 / 1023.0).log10()).round();
    (f64::from(TOP_INDEX) - fall) as u8 - u8::from(is_one_lower)
}

fn level_of_index(index: usize) -> u16 {
    let level = 32767.0 * 10f64.powf((index as f64 - f64::from(TOP_INDEX)) / 40.0);
    level as u16 + u16::from(index == 150)
}

/// Downward the console's table has 20 bits of fraction, and four of its entries are one short.
fn semitone_ratio(semitones: i32) -> f32 {
    const ONE: f64 = (1 << 20) as f64;
    let ratio = (f64::from(semitones) / 12.0).exp2();
    match semitones {
        0.. => ratio as f32,
        -7 | -14 | -18 | -21 => (((ONE * ratio).round() - 1.0) / ONE) as f32,
        _ => ((ONE * ratio).round() / ONE) as f32,
    }
}
