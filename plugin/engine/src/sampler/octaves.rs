//! A sample prepared for Clean quality: one copy for each octave that it may be played up by.
//!
//! Copy 0 has one and a half times the sample's rate, and each further one half the rate and half
//! the band of the one before. So eight taps can read them at any pitch, and together they take
//! three times the sample's memory.

use std::sync::LazyLock;

use super::unrolled::{Unrolled, UnrolledSample};
use crate::dsp::{EightTapTable, LANES, ONE_SAMPLE, Vector, shaped_low_pass};

const OCTAVES: usize = 6;
/// In 32.32 source samples for each output. Up to here copy 0 holds nothing above two thirds of
/// the output's rate.
const FIRST_TOP_SPEED: u64 = 10 * ONE_SAMPLE / 9;
/// In entries of a copy: how far all the filters before it have spread one sample.
const RINGING: usize = 64;
/// The entries of a copy that lie before the sample's start.
const LEAD: usize = RINGING + 8;
/// The entries past a loop's end, which one block of outputs may read.
const GUARD: usize = 2 * LANES + 8;
/// Outputs that are filtered at once, which bounds the memory for it.
const CHUNK: usize = 4096;
const FIRST_TAPS: usize = 34;
const HALVING_TAPS: usize = 2 * RINGING;

#[derive(Debug)]
pub(crate) struct Octaves {
    copies: Vec<OctaveCopy>,
    /// The source samples after which the line repeats, or 0 for a one-shot.
    period: usize,
}

#[derive(Debug)]
struct OctaveCopy {
    entries: Vec<i16>,
    /// From entries to the sample's own units.
    unit: f32,
    /// The source sample at which reading goes back by a period, or falls silent.
    end: usize,
}

impl Octaves {
    /// About how many source samples have to be filtered for it.
    pub(crate) fn effort(sample: &UnrolledSample<'_>) -> usize {
        2 * copy_lengths(settled_end(sample))[0] / 3
    }

    pub(crate) fn new(sample: &UnrolledSample<'_>) -> Self {
        let settled = settled_end(sample);
        let mut copies: Vec<OctaveCopy> = Vec::with_capacity(OCTAVES);
        for (octave, length) in copy_lengths(settled).into_iter().enumerate() {
            let mut copy = OctaveCopy::new(length, end_of_copy(settled, octave));
            match copies.last_mut() {
                None => copy.fill_from_sample(sample, length),
                Some(above) => {
                    copy.fill_from_copy(above, length);
                    above.entries.truncate(kept_length(settled, octave - 1));
                    above.entries.shrink_to_fit();
                }
            }
            copies.push(copy);
        }
        Self { copies, period: sample.repeated.len() }
    }

    /// The brightest copy that can be read at a speed, if any can.
    pub(super) fn octave_for(speed: u64) -> Option<usize> {
        (0..OCTAVES).find(|octave| speed <= FIRST_TOP_SPEED << octave)
    }

    /// `output` is whole blocks, and the speed at most twice the copy's own top.
    #[inline]
    pub(super) fn read(
        &self,
        vector: Vector,
        octave: usize,
        mut position: u64,
        speed: u64,
        mut output: &mut [f32],
    ) {
        let copy = &self.copies[octave];
        let gain = copy.unit / EightTapTable::SUM as f32;
        let end = (copy.end as u64) << 32;
        let in_entries = |position: u64| (3 * position) >> (octave + 1);
        while !output.is_empty() {
            if position >= end {
                let beyond = ((position - end) >> 32) as usize;
                let Some(periods) = beyond.checked_div(self.period) else {
                    return output.fill(0.0);
                };
                position -= (((periods + 1) * self.period) as u64) << 32;
            }
            let length = match position + speed * output.len() as u64 > end {
                true => ((end - position).div_ceil(speed) as usize).next_multiple_of(LANES),
                false => output.len(),
            };
            let (run, rest) = output.split_at_mut(length);
            let first = in_entries(position) + (LEAD - EightTapTable::REACH) as u64 * ONE_SAMPLE;
            vector.eight_tap(&copy.entries, gain, first, in_entries(speed), run);
            position += speed * length as u64;
            output = rest;
        }
    }
}

/// The end of the first period that is like all later ones, or of a one-shot.
fn settled_end(sample: &UnrolledSample<'_>) -> usize {
    let backwards = sample.once.iter().rev().zip(sample.repeated.iter().rev().cycle());
    let alike = backwards.take_while(|(first, later)| first == later).count();
    sample.once.len() - alike + sample.repeated.len()
}

fn end_of_copy(settled: usize, octave: usize) -> usize {
    settled + (LEAD << (octave + 1)).div_ceil(3)
}

fn kept_length(settled: usize, octave: usize) -> usize {
    LEAD + (3 * end_of_copy(settled, octave)).div_ceil(2 << octave) + 2 * GUARD
}

/// Each copy is first made long enough to make the next one from.
fn copy_lengths(settled: usize) -> [usize; OCTAVES] {
    let mut lengths = std::array::from_fn(|octave| kept_length(settled, octave));
    for octave in (1..OCTAVES).rev() {
        lengths[octave - 1] = lengths[octave - 1].max(2 * lengths[octave]);
    }
    lengths
}

impl OctaveCopy {
    fn new(length: usize, end: usize) -> Self {
        Self { entries: Vec::with_capacity(length), unit: 0.0, end }
    }

    /// Three entries for every two samples: flat to 0.4 of the sample's rate, and empty from 0.6.
    fn fill_from_sample(&mut self, sample: &UnrolledSample<'_>, length: usize) {
        static PHASES: LazyLock<[Vec<f32>; 3]> = LazyLock::new(|| {
            let gain = |frequency: f64| EightTapTable::emphasis(frequency / 1.5);
            let centres = [0.0, 2.0 / 3.0, 4.0 / 3.0].map(|shift| 15.0 + shift);
            centres.map(|centre| shaped_low_pass(FIRST_TAPS, centre, 0.5, 9.5, gain))
        });
        for first in (0..length).step_by(3 * CHUNK) {
            let count = (length - first).min(3 * CHUNK);
            let start = (first as isize - LEAD as isize) / 3 * 2 - 15;
            let halves = Halves::of(sample, start, count.div_ceil(3), FIRST_TAPS);
            let [a, b, c] = PHASES.each_ref().map(|weights| halves.filtered(weights));
            let mut entries = vec![0.0; 3 * a.len()];
            Vector::detect().braid([&a, &b, &c], &mut entries);
            self.push(&entries[..count], 1.0);
        }
    }

    /// Flat to 0.32 of its own rate, and empty from 0.4.
    fn fill_from_copy(&mut self, above: &Self, length: usize) {
        static HALVING: LazyLock<Vec<f32>> = LazyLock::new(|| {
            let gain = |at: f64| EightTapTable::emphasis(2.0 * at) / EightTapTable::emphasis(at);
            shaped_low_pass(HALVING_TAPS, RINGING as f64, 0.18, 9.0, gain)
        });
        let line = UnrolledSample { first_index: 0, once: &above.entries, repeated: &[] };
        for first in (0..length).step_by(CHUNK) {
            let count = (length - first).min(CHUNK);
            let start = (2 * first) as isize - (LEAD + RINGING) as isize;
            let entries = Halves::of(&line, start, count, HALVING_TAPS).filtered(&HALVING);
            self.push(&entries[..count], above.unit);
        }
    }

    /// The unit grows with the peak, so that quiet and loud samples alike use all 16 bits.
    fn push(&mut self, values: &[f32], unit_of_values: f32) {
        let vector = Vector::detect();
        let least_unit = (vector.peak(values) * unit_of_values / 32_767.0).max(1e-6);
        if least_unit > self.unit {
            // With room to spare, so that a long swell is not rounded again and again.
            let unit = least_unit.max(1.25 * self.unit);
            for entries in self.entries.chunks_mut(CHUNK) {
                let mut wide = vec![0.0; entries.len()];
                vector.widen(entries, &mut wide);
                vector.narrow(&wide, self.unit / unit, entries);
            }
            self.unit = unit;
        }
        let start = self.entries.len();
        self.entries.resize(start + values.len(), 0);
        vector.narrow(values, unit_of_values / self.unit, &mut self.entries[start..]);
    }
}

/// A stretch of a line as its even and its odd samples, to be filtered at half its rate.
struct Halves {
    halves: [Vec<f32>; 2],
    outputs: usize,
}

impl Halves {
    fn of(line: &UnrolledSample<'_>, start: isize, outputs: usize, taps: usize) -> Self {
        let outputs = outputs.next_multiple_of(Vector::CONVOLVED);
        let mut scratch = vec![0; 2 * outputs + taps];
        let mut halves = [(); 2].map(|()| vec![0.0; scratch.len() / 2]);
        let [evens, odds] = &mut halves;
        Vector::detect().deal(line.stretch(start, &mut scratch), [evens, odds]);
        Self { halves, outputs }
    }

    fn filtered(&self, weights: &[f32]) -> Vec<f32> {
        let mut output = vec![0.0; self.outputs];
        for (half, samples) in self.halves.iter().enumerate() {
            let own: Vec<f32> = weights.iter().skip(half).step_by(2).copied().collect();
            Vector::detect().convolve(&own, samples, &mut output);
        }
        output
    }
}
