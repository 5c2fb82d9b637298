//! The curves that filters are designed from.

use std::f64::consts::{PI, TAU};

pub(crate) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// `x` runs from -1 to 1, here and below.
pub(crate) fn hamming(x: f64) -> f64 {
    0.54 + 0.46 * (PI * x).cos()
}

pub(crate) fn kaiser(beta: f64) -> impl Fn(f64) -> f64 {
    let peak = bessel_i0(beta * beta);
    move |x| if x.abs() > 1.0 { 0.0 } else { bessel_i0(beta * beta * (1.0 - x * x)) / peak }
}

/// The weights of a low-pass that has `gain` up to `cutoff`, a fraction of the rate, and 1 at DC.
/// Its window reaches one sample less than half the taps to either side of `centre`.
pub(crate) fn shaped_low_pass(
    taps: usize,
    centre: f64,
    cutoff: f64,
    beta: f64,
    gain: impl Fn(f64) -> f64,
) -> Vec<f32> {
    const SLICES: usize = 256;
    let half = (taps / 2 - 1) as f64;
    // The window blurs the gain by about this much, so the curve is sharpened beforehand.
    let blur = (beta - 0.5).sqrt() / (TAU * half);
    let slice = |index: usize| {
        let at = cutoff * (index as f64 + 0.5) / SLICES as f64;
        (at, 2.0 * gain(at) - (gain(at - blur) + gain(at + blur)) / 2.0)
    };
    let slices: Vec<(f64, f64)> = (0..SLICES).map(slice).collect();
    let window = kaiser(beta);
    let weight = |tap: usize| {
        let distance = tap as f64 - centre;
        let ideal: f64 = slices.iter().map(|(at, gain)| gain * (TAU * at * distance).cos()).sum();
        ideal * window(distance / half)
    };
    let weights: Vec<f64> = (0..taps).map(weight).collect();
    let sum: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| (weight / sum) as f32).collect()
}

/// The modified Bessel function of order 0, from its argument's square.
fn bessel_i0(squared: f64) -> f64 {
    let mut sum = 1.0;
    let mut term = 1.0;
    let mut order = 1.0;
    while term > 1e-10 * sum {
        term *= squared / (4.0 * order * order);
        sum += term;
        order += 1.0;
    }
    sum
}
