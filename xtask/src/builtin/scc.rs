//! The built-in SCC waves.

use std::f64::consts::{PI, TAU};

use bankshot_library::builtin::WAVE_NAMES;

use super::random::Random;
use super::tones::{formant, listed, peak};

const STEPS: usize = 32;

type Shape = [f64; STEPS];

/// The signed samples of all the waves, in the order of their names.
pub(super) fn waves() -> Vec<u8> {
    let shapes: [[Shape; 4]; WAVE_NAMES.len() / 4] = [
        [shape(saw), pulse(16), shape(triangle), harmonics(&[1.0])],
        [12, 8, 4, 2].map(pulse),
        [
            spectrum(|harmonic| 0.75_f64.powf(harmonic) / harmonic),
            shape(|phase| (2.5 * sine(phase)).tanh()),
            shape(|phase| saw(phase) + saw(2.0 * phase)),
            shape(|phase| saw(phase) + saw(2.0 * phase) + saw(3.0 * phase)),
        ],
        organs(),
        [vowel(3.0, 5.0), vowel(2.0, 8.0), vowel(1.0, 10.0), vowel(2.0, 3.3)],
        bells(),
        winds_and_bows(),
        [plucked(0.4, 2.0), plucked(0.22, 1.4), plucked(0.12, 0.8), plucked(0.06, 0.5)],
        [
            harmonics(&[1.0, 0.45, 0.12]),
            harmonics(&[1.0, 0.7, 0.5, 0.15, 0.25, 0.1, 0.12]),
            shape(|phase| sine(phase + 0.25 * sine(phase))),
            shape(|phase| (3.0 * sine(phase + 0.3 * sine(2.0 * phase))).tanh()),
        ],
        [3.0, 5.0, 7.0, 10.0].map(|ring| shape(|phase| (1.0 - phase) * sine(ring * phase))),
        [
            shape(|phase| saw(1.6 * phase)),
            shape(|phase| saw(3.4 * phase)),
            shape(|phase| sine(0.45 * sine(phase))),
            shape(|phase| sine(0.95 * sine(phase))),
        ],
        [shape(|phase| sine(phase).max(0.0)), stairs(4.0), stairs(8.0), grit()],
    ];
    shapes.as_flattened().iter().flat_map(quantise).map(i8::cast_unsigned).collect()
}

fn organs() -> [Shape; 4] {
    [
        harmonics(&[1.0, 0.5, 0.0, 0.25]),
        harmonics(&[1.0, 0.9, 0.9]),
        harmonics(&[1.0, 0.9, 0.8, 0.7, 0.5, 0.5, 0.0, 0.5]),
        harmonics(&[1.0, 0.7, 0.2, 0.6, 0.0, 0.25, 0.0, 0.45, 0.0, 0.0, 0.0, 0.25]),
    ]
}

fn bells() -> [Shape; 4] {
    [
        harmonics(&[1.0, 0.0, 0.5, 0.0, 0.0, 0.0, 0.6, 0.0, 0.0, 0.0, 0.35]),
        harmonics(&[1.0, 0.0, 0.0, 0.4, 0.0, 0.0, 0.0, 0.0, 0.0, 0.3]),
        harmonics(&[0.7, 0.3, 0.0, 0.0, 0.8, 0.0, 0.0, 0.0, 0.6, 0.0, 0.0, 0.0, 0.0, 0.4]),
        shape(|phase| sine(phase + 0.1 * sine(phase)) + 0.2 * sine(7.0 * phase)),
    ]
}

fn winds_and_bows() -> [Shape; 4] {
    [
        harmonics(&[1.0, 0.04, 0.7, 0.05, 0.45, 0.03, 0.15, 0.0, 0.1]),
        harmonics(&[0.5, 0.6, 1.0, 0.7, 0.3, 0.35, 0.15, 0.08]),
        harmonics(&[0.8, 1.0, 0.9, 0.75, 0.6, 0.45, 0.3, 0.2, 0.12, 0.08]),
        spectrum(|harmonic| (1.0 + 1.5 * formant(harmonic, 6.0, 1.5)) / harmonic),
    ]
}

/// The two resonances lie at these harmonics, which suits notes around middle C.
fn vowel(first: f64, second: f64) -> Shape {
    spectrum(|harmonic| {
        0.4 / harmonic.powi(2)
            + formant(harmonic, first, 0.6)
            + 0.5 * formant(harmonic, second, 0.7)
    })
}

/// A string plucked at some share of its length, whose harmonics fall off with a power.
fn plucked(position: f64, dullness: f64) -> Shape {
    spectrum(|harmonic| (PI * position * harmonic).sin() / harmonic.powf(dullness))
}

fn pulse(width: usize) -> Shape {
    std::array::from_fn(|step| f64::from(step < width))
}

fn stairs(count: f64) -> Shape {
    shape(|phase| (phase * count).floor())
}

fn grit() -> Shape {
    let mut random = Random::new(7);
    shape(|phase| 0.6 * sine(phase) + random.next())
}

fn harmonics(strengths: &[f64]) -> Shape {
    spectrum(|harmonic| listed(harmonic, strengths))
}

fn spectrum(strength: impl Fn(f64) -> f64) -> Shape {
    shape(|phase| {
        (1..16).map(f64::from).map(|number| strength(number) * sine(number * phase)).sum()
    })
}

/// Phases here run from 0 to 1.
fn shape(mut level: impl FnMut(f64) -> f64) -> Shape {
    std::array::from_fn(|step| level(step as f64 / STEPS as f64))
}

fn sine(phase: f64) -> f64 {
    (TAU * phase).sin()
}

fn saw(phase: f64) -> f64 {
    phase.fract()
}

fn triangle(phase: f64) -> f64 {
    (saw(phase + 0.75) - 0.5).abs()
}

/// Centres a shape and scales it to full height. Its sum comes out as exactly 0.
fn quantise(shape: &Shape) -> [i8; STEPS] {
    let mean = shape.iter().sum::<f64>() / STEPS as f64;
    let centred = shape.map(|level| level - mean);
    let gain = f64::from(i8::MAX) / peak(&centred);
    // The nudge keeps simple fractions clear of ties, which platforms could round apart.
    let mut wave = centred.map(|level| (level * gain + 0.01).round() as i8);
    let excess: i32 = wave.into_iter().map(i32::from).sum();
    let below_the_peaks = wave.iter_mut().filter(|level| level.abs() < i8::MAX);
    for level in below_the_peaks.take(excess.unsigned_abs() as usize) {
        *level -= excess.signum() as i8;
    }
    wave
}
