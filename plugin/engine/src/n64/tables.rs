//! The constants of the console's mixer.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::dsp::FourTapTable;

/// The microcode's resampler in 32768ths, for the first 32 of its 64 phases. The others are these
/// backwards.
const TAPS: [[i16; 4]; 32] = [
    [3129, 26285, 3398, -33],
    [2873, 26262, 3679, -40],
    [2628, 26217, 3971, -48],
    [2394, 26150, 4276, -56],
    [2173, 26061, 4592, -65],
    [1963, 25950, 4920, -74],
    [1764, 25817, 5260, -84],
    [1576, 25663, 5611, -95],
    [1399, 25487, 5974, -106],
    [1233, 25291, 6347, -118],
    [1077, 25075, 6732, -130],
    [932, 24838, 7127, -143],
    [796, 24583, 7532, -156],
    [671, 24309, 7947, -170],
    [554, 24016, 8371, -184],
    [446, 23706, 8804, -198],
    [347, 23379, 9246, -212],
    [257, 23036, 9696, -226],
    [174, 22678, 10153, -240],
    [99, 22304, 10618, -254],
    [31, 21917, 11088, -268],
    [-30, 21517, 11564, -280],
    [-84, 21104, 12045, -293],
    [-132, 20679, 12531, -304],
    [-173, 20244, 13020, -314],
    [-210, 19799, 13512, -323],
    [-241, 19345, 14006, -330],
    [-267, 18882, 14501, -336],
    [-289, 18413, 14997, -340],
    [-306, 17937, 15493, -341],
    [-320, 17456, 15988, -340],
    [-330, 16970, 16480, -337],
];

pub(super) struct Tables {
    /// The shared converter has twice the phases, so each is there twice.
    pub(super) resampler: FourTapTable,
    /// A quarter of a cosine in 32768ths, from 32767 down to 0.
    equal_power: [i32; 128],
}

impl Tables {
    /// Builds them on first use, so call it before the audio thread does.
    pub(super) fn shared() -> &'static Self {
        static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
            resampler: FourTapTable(std::array::from_fn(|phase| taps(phase / 2))),
            equal_power: std::array::from_fn(|index| {
                (32767.0 * (PI * index as f64 / 254.0).cos()).round() as i32
            }),
        });
        &TABLES
    }

    /// The left and right share of a pan, or the dry and wet share of a mix, in 32768ths.
    pub(super) fn shares(&self, position: u8) -> [i32; 2] {
        let position = usize::from(position.min(127));
        [self.equal_power[position], self.equal_power[127 - position]]
    }
}

fn taps(phase: usize) -> [i16; 4] {
    let mut taps = TAPS[phase.min(63 - phase)];
    if phase >= TAPS.len() {
        taps.reverse();
    }
    taps
}
