//! How a level and a pan become gains. These are MusyX's laws, which wave parts share.

use std::sync::LazyLock;

/// The standard law, then the DLS one. The last knot is doubled for interpolation.
/// First used when a mixer is built, so that the audio thread never has to fill it.
pub(super) static VOLUME_KNOTS: LazyLock<[[f32; 129]; 2]> = LazyLock::new(|| {
    let knot = |index: usize| index.min(127) as f64 / 127.0;
    [
        std::array::from_fn(|index| standard_volume_law(knot(index))),
        std::array::from_fn(|index| knot(index).powi(2) as f32),
    ]
});

fn standard_volume_law(x: f64) -> f32 {
    let level = x * x * (0.729454 + x * (0.192555 + x * (0.055358 + x * 0.022633)));
    if x == 1.0 { 1.0 } else { ((32767.0 * level).floor() / 32767.0) as f32 }
}

/// Roughly a square. `level` runs from 0 to 1.
pub(crate) fn volume_law(level: f32, is_dls: bool) -> f32 {
    let knots = &VOLUME_KNOTS[usize::from(is_dls)];
    let position = 127.0 * level.clamp(0.0, 1.0);
    let index = position as usize;
    let between = position.fract();
    (1.0 - between) * knots[index] + between * knots[index + 1]
}

/// Left and right for a pan from 0 to 127. With ITD the delay does part of the work.
pub(crate) fn pan_law(pan: f32, has_itd: bool) -> [f32; 2] {
    const MIDDLE: f32 = 0.7079;
    let right = (pan - 1.0).max(0.0) / 63.0;
    let right = if has_itd { 1.0 + 0.76604 * (right - 1.0) } else { right };
    [2.0 - right, right]
        .map(|x| if x < 1.0 { MIDDLE * x } else { MIDDLE + (1.0 - MIDDLE) * (x - 1.0) })
}
