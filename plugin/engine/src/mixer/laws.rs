//! How a level and a pan become gains. These are MusyX's laws, which wave parts share.

use std::sync::LazyLock;

/// The standard law, then the DLS one. The last knot is doubled for interpolation.
/// First used when a mixer is built, so that the audio thread never has to fill it.
pub(super) static VOLUME_KNOTS: LazyLock<[[f32; 129]; 2]> = LazyLock::new(|| {
    [
        std::array::from_fn(|index| standard_knot(index.min(127))),
        std::array::from_fn(|index| rounded((index.min(127) as f64 / 127.0).powi(2), 6)),
    ]
});

/// A fitted curve, put right where it misses the console's table, which has six digits.
fn standard_knot(index: usize) -> f32 {
    let x = index as f64 / 127.0;
    let fit = x * x * (0.729454 + x * (0.192555 + x * (0.055358 + x * 0.022633)));
    let correction = match index {
        0 => return 0.0,
        127 => return 1.0,
        27 | 31 | 39 | 95 => 1.0,
        49 | 51 | 56 | 63 | 70 | 105 | 119 | 122 | 125 => -1.0,
        _ => 0.0,
    };
    let level = ((32767.0 * fit).floor() + correction) / 32767.0;
    rounded(level, 5 - level.log10().floor() as i32)
}

fn rounded(value: f64, decimals: i32) -> f32 {
    let scale = 10f64.powi(decimals);
    ((value * scale).round() / scale) as f32
}

/// In the console's order of operations, which decides the last bit of a gain.
fn between_knots(knots: &[f32], position: f32) -> f32 {
    let index = position as usize;
    let between = position - index as f32;
    (1.0 - between) * knots[index] + between * knots[index + 1]
}

/// Roughly a square. `level` runs from 0 to 1.
pub(crate) fn volume_law(level: f32, is_dls: bool) -> f32 {
    between_knots(&VOLUME_KNOTS[usize::from(is_dls)], 127.0 * level.clamp(0.0, 1.0))
}

/// Left and right for a pan from 0 to 127. With ITD the delay does part of the work.
pub(crate) fn pan_law(pan: f32, has_itd: bool) -> [f32; 2] {
    const KNOTS: [f32; 4] = [0.0, 0.7079, 1.0, 1.0];
    let right = 65536.0 * (pan - 1.0).clamp(0.0, 126.0) * (1.0 / (63.0 * 65536.0));
    let right = if has_itd { 1.0 + 0.76604 * (right - 1.0) } else { right };
    [2.0 - right, right].map(|position| between_knots(&KNOTS, position))
}
