//! The curves that filters are designed from.

use std::f64::consts::PI;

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
