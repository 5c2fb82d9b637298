//! Unpitched sounds: drum hits, and loops of noise and metal for envelopes to shape.

use std::f64::consts::{PI, TAU};

use bankshot_formats::bank::SampleFormat;
use bankshot_formats::bank::writer::Recording;

use super::random::Random;
use super::tones::{formant, normalise};

const RATE_HZ: f64 = 32_000.0;

pub(super) fn kick() -> Recording {
    let mut beater = NoiseBand::new(2500.0, 0.8);
    hit(0.32, |time| {
        let thump = gliding_sine(time, 190.0, 50.0, 0.022) * decay(time, 0.095);
        (1.6 * thump).tanh() + 0.5 * beater.next() * decay(time, 0.005)
    })
}

pub(super) fn snare() -> Recording {
    let mut wires = NoiseBand::new(4200.0, 0.45);
    hit(0.26, |time| {
        let head = gliding_sine(time, 260.0, 185.0, 0.012) + 0.5 * (TAU * 330.0 * time).sin();
        (0.7 * head * decay(time, 0.035) + 1.5 * wires.next() * decay(time, 0.055)).tanh()
    })
}

/// Three hands just ahead of the rest.
pub(super) fn clap() -> Recording {
    let mut hands = NoiseBand::new(1300.0, 1.3);
    hit(0.22, |time| {
        let level = if time < 0.03 { decay(time % 0.01, 0.004) } else { decay(time - 0.03, 0.04) };
        (4.0 * hands.next() * level).tanh()
    })
}

/// A drum head tuned to middle C, for toms and hand drums.
pub(super) fn skin() -> Recording {
    let mut stick = NoiseBand::new(3500.0, 0.7);
    hit(0.3, |time| {
        let mode = |ratio: f64| gliding_sine(time, 340.0 * ratio, 261.6 * ratio, 0.03);
        let overtones = (0.4 * mode(1.59) + 0.25 * mode(2.14)) * decay(time, 0.03);
        mode(1.0) * decay(time, 0.075) + overtones + 0.6 * stick.next() * decay(time, 0.006)
    })
}

pub(super) fn wood() -> Recording {
    ringing(0.09, &[(1047.0, 1.0, 0.016), (1730.0, 0.5, 0.008), (2890.0, 0.4, 0.004)])
}

pub(super) fn cowbell() -> Recording {
    let modes = [(545.0, 0.7, 0.07), (815.0, 1.0, 0.06), (1630.0, 0.4, 0.03), (2460.0, 0.4, 0.02)];
    ringing(0.25, &modes)
}

/// A loop of soft-edged white noise.
pub(super) fn noise() -> Recording {
    cloud(12_000, 3000, |hz| formant(hz, 0.0, 9000.0))
}

/// A loop of dense, high partials.
pub(super) fn cymbal() -> Recording {
    cloud(14_000, 900, |hz| formant(hz, 8500.0, 3200.0) * (hz / 4000.0).min(1.0))
}

/// A loop of a few ringing partials.
pub(super) fn chime() -> Recording {
    cloud(6000, 48, |hz| formant(hz, 5500.0, 3000.0) * (hz / 3000.0).min(1.0))
}

/// A one-shot that fades to exactly nothing.
fn hit(seconds: f64, mut level: impl FnMut(f64) -> f64) -> Recording {
    let times = (0..(seconds * RATE_HZ) as usize).map(|index| index as f64 / RATE_HZ);
    let faded = times.map(|time| level(time) * (1.0 - (time / seconds).powi(3)).powi(2));
    record(&faded.collect::<Vec<f64>>())
}

/// Each mode is a frequency, a strength and a decay time.
fn ringing(seconds: f64, modes: &[(f64, f64, f64)]) -> Recording {
    hit(seconds, |time| {
        let mode = |&(hz, strength, fall): &(f64, f64, f64)| {
            strength * (TAU * hz * time).sin() * decay(time, fall)
        };
        modes.iter().map(mode).sum()
    })
}

/// Random partials that each fit the loop a whole number of times, so that it has no seam.
fn cloud(length: usize, partials: usize, strength: impl Fn(f64) -> f64) -> Recording {
    let sine: Vec<f64> = (0..length).map(|at| (TAU * at as f64 / length as f64).sin()).collect();
    let mut levels = vec![0.0; length];
    let mut random = Random::new(partials as u32);
    for _ in 0..partials {
        let cycles = 8 + (random.next().abs() * 0.44 * length as f64) as usize;
        let phase = (random.next().abs() * length as f64) as usize;
        let strength = strength(cycles as f64 * RATE_HZ / length as f64);
        for (index, level) in levels.iter_mut().enumerate() {
            *level += strength * sine[(phase + index * cycles) % length];
        }
    }
    record(&levels).looped_from(0)
}

fn record(levels: &[f64]) -> Recording {
    Recording::new(normalise(levels, 0.9)).stored_as(SampleFormat::Adpcm)
}

fn decay(time: f64, seconds: f64) -> f64 {
    (-time / seconds).exp()
}

fn gliding_sine(time: f64, from_hz: f64, to_hz: f64, seconds: f64) -> f64 {
    (TAU * (to_hz * time + (from_hz - to_hz) * seconds * (1.0 - decay(time, seconds)))).sin()
}

/// Noise through a band-pass filter.
struct NoiseBand {
    random: Random,
    tuning: f64,
    damping: f64,
    state: [f64; 2],
}

impl NoiseBand {
    fn new(centre_hz: f64, q: f64) -> Self {
        let random = Random::new(centre_hz as u32);
        let tuning = (PI * centre_hz / RATE_HZ).tan();
        Self { random, tuning, damping: 1.0 / q, state: [0.0; 2] }
    }

    fn next(&mut self) -> f64 {
        let tuning = self.tuning;
        let [band_state, low_state] = self.state;
        let band = (band_state + tuning * (self.random.next() - low_state))
            / (1.0 + tuning * (tuning + self.damping));
        self.state = [2.0 * band - band_state, low_state + 2.0 * tuning * band];
        band * self.damping
    }
}
