//! Pitch, in the console's own single precision.

/// A step of 32768 plays a wave at its own pitch.
const HIGHEST_STEP: u32 = 65_534;

/// 2^(cents/1200), from repeated squares.
pub(super) fn ratio(cents: i32) -> f32 {
    let mut square: f32 = if cents >= 0 { 1.000_577_8 } else { 0.999_422_55 };
    let mut ratio = 1.0;
    let mut bits = cents.unsigned_abs();
    while bits != 0 {
        if bits & 1 == 1 {
            ratio *= square;
        }
        square *= square;
        bits >>= 1;
    }
    ratio
}

/// For the user's own tuning, which the console knows nothing of.
pub(super) fn exact_ratio(semitones: f64) -> f32 {
    (semitones / 12.0).exp2() as f32
}

/// What the resampler advances by in a frame, in 32768ths. It stops just short of an octave up.
pub(super) fn step(ratio: f32) -> u32 {
    ((32768.0 * ratio) as u32).min(HIGHEST_STEP)
}
