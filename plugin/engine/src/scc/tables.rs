//! A wave as band-limited tables, which cost the same at every pitch.
//!
//! Each table is one cycle with a certain number of harmonics. A note reads the one whose highest
//! harmonic lies between 0.42 and 0.5 of the host's rate.

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::LazyLock;

use super::staircase::{DC_CUTOFF_HZ, WAVE_LENGTH, centred_levels};
use crate::capacity::PARTS;
use crate::clock::Clock;
use crate::dsp::{Ramp, Vector, sinc};
use crate::sound::Wave;

const TABLES: usize = 25;
/// The harmonics of each table. The first is for notes above the Nyquist limit.
const HARMONICS: [usize; TABLES] = [
    0, 1, 2, 3, 4, 5, 7, 9, 11, 14, 17, 21, 26, 32, 39, 47, 57, 69, 83, 99, 119, 142, 170, 203, 242,
];
const LEAST_TOP: f64 = 0.42;
/// With these the spline's images are 100 dB down. In the longest tables the highest harmonics
/// get fewer, but are weak by more than that.
const ENTRIES_PER_HARMONIC: usize = 20;
const MOST_ENTRIES: usize = 4096;
/// The spline reads this far past a cycle's end.
const OVERLAP: usize = 3;

pub(super) struct WaveTables {
    vector: Vector,
    /// For each table, one step of a wave as it sounds after the DC blocker: two cycles of it.
    pulses: Vec<Vec<f32>>,
    places: [Range<usize>; TABLES],
    parts: [PartTables; PARTS],
}

struct PartTables {
    wave: Wave,
    /// Tables are made when a note first needs them, which takes a few microseconds.
    is_made: [bool; TABLES],
    entries: Vec<f32>,
}

impl WaveTables {
    pub(super) fn new(clock: Clock) -> Self {
        static PULSES: LazyLock<[Vec<f64>; TABLES]> = LazyLock::new(|| HARMONICS.map(pulse));
        let pulses = PULSES.iter().zip(HARMONICS).map(|(pulse, harmonics)| {
            let usual_hz = 0.46 * f64::from(clock.rate_hz) / harmonics.max(1) as f64;
            without_dc(pulse, f64::from(DC_CUTOFF_HZ) / usual_hz).repeat(2)
        });
        let mut end = 0;
        let places = HARMONICS.map(|harmonics| {
            let start = end;
            end += entries_for(harmonics) + OVERLAP;
            start..end
        });
        let part = |_| PartTables {
            wave: Wave::default(),
            is_made: [false; TABLES],
            entries: vec![0.0; end],
        };
        let parts = std::array::from_fn(part);
        Self { vector: Vector::detect(), pulses: pulses.collect(), places, parts }
    }

    /// The table for a speed in cycles per sample, or `None` for a note too low for any.
    pub(super) fn table_for(speed: f64) -> Option<usize> {
        let fitting = HARMONICS.partition_point(|&harmonics| harmonics as f64 * speed <= 0.5);
        ((HARMONICS[TABLES - 1] + 1) as f64 * speed >= LEAST_TOP).then(|| fitting - 1)
    }

    pub(super) fn wave(&self, part: usize) -> Wave {
        self.parts[part].wave
    }

    pub(super) fn follow_wave(&mut self, part: usize, wave: Wave) {
        let own = &mut self.parts[part];
        if own.wave != wave {
            own.wave = wave;
            own.is_made = [false; TABLES];
        }
    }

    /// One cycle of a part's wave, for [`Vector::spline`].
    pub(super) fn cycle(&mut self, part: usize, table: usize) -> &[f32] {
        let own = &mut self.parts[part];
        let cycle = &mut own.entries[self.places[table].clone()];
        if !std::mem::replace(&mut own.is_made[table], true) {
            let length = cycle.len() - OVERLAP;
            cycle.fill(0.0);
            for (step, level) in centred_levels(own.wave).into_iter().enumerate() {
                let pulse = &self.pulses[table][length - step * length / WAVE_LENGTH..][..length];
                self.vector.mix(pulse, Ramp::steady(level), cycle);
            }
            cycle.copy_within(..OVERLAP, length);
        }
        cycle
    }
}

fn entries_for(harmonics: usize) -> usize {
    (ENTRIES_PER_HARMONIC * harmonics).next_power_of_two().clamp(WAVE_LENGTH, MOST_ENTRIES)
}

/// The first step of a wave, from its harmonics. They are raised by what the spline takes away,
/// and the spline's first tap lies one entry before its position.
fn pulse(harmonics: usize) -> Vec<f64> {
    let length = entries_for(harmonics);
    let halves = 2 * length;
    let cosines: Vec<f64> = (0..halves).map(|at| (TAU * at as f64 / halves as f64).cos()).collect();
    let amplitude = |number: usize| {
        let of_step = 2.0 / WAVE_LENGTH as f64 * sinc(number as f64 / WAVE_LENGTH as f64);
        of_step / (6.0 * sinc(number as f64 / length as f64).powi(4))
    };
    // In half entries, since the shortest step has its middle between two.
    let middle = 2 + length / WAVE_LENGTH;
    let mut pulse = vec![0.0; length];
    for number in 1..=harmonics {
        let amplitude = amplitude(number);
        let angles = (number * (halves - middle)..).step_by(2 * number);
        for (level, angle) in pulse.iter_mut().zip(angles) {
            *level += amplitude * cosines[angle & (halves - 1)];
        }
    }
    pulse
}

/// A cycle after a high-pass has settled on it. `corner` is in harmonics.
fn without_dc(cycle: &[f64], corner: f64) -> Vec<f32> {
    let leak = (-TAU * corner / cycle.len() as f64).exp();
    let next = |low: f64, level: f64| level + leak * (low - level);
    let from_rest = cycle.iter().copied().fold(0.0, next);
    let mut low = from_rest / (1.0 - leak.powi(cycle.len() as i32));
    let high = |&level: &f64| {
        let before = low;
        low = next(low, level);
        (level - (before + low) / 2.0) as f32
    };
    cycle.iter().map(high).collect()
}
