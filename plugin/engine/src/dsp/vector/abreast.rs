//! Converting many signals at once. They lie side by side in a vector's lanes, so that they share
//! each output's weights, and no sum has to cross lanes.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x4, f32x16};

use super::shuffles::{by_tap, four_by_four};
use super::{LANES, Vector, load};
use crate::dsp::Kernel;
use crate::dsp::kernel::Block;

/// So many outputs are made in one pass over their input.
const BATCH: usize = 4;
/// In 32.32. A position this near to a sample is on it, but for the rounding of the speed.
const HAIR: u32 = 1 << 10;

/// Up to sixteen signals, with one block for each sample.
pub(crate) struct Abreast {
    input: Vec<Block>,
    output: Vec<Block>,
}

/// Room for the weights of one batch.
pub(crate) type BatchWeights = [Vec<f32>; BATCH];

/// Where a run of outputs lies in the input. Position and speed are in 32.32.
#[derive(Clone, Copy)]
pub(crate) struct Course {
    pub(crate) position: u64,
    pub(crate) speed: u64,
    pub(crate) length: usize,
}

impl Vector {
    pub(in crate::dsp) fn take_abreast(
        self,
        group: &mut Abreast,
        first: usize,
        sides: [&[f32]; 4],
    ) {
        dispatch!(self.0, simd => group.take(simd, first, sides));
    }

    pub(in crate::dsp) fn convert_abreast(
        self,
        kernel: &Kernel,
        course: Course,
        groups: &mut [Abreast],
        weights: &mut BatchWeights,
    ) {
        dispatch!(self.0, simd => convert(simd, kernel, course, groups, weights));
    }

    pub(in crate::dsp) fn give_abreast(
        self,
        group: &Abreast,
        first: usize,
        sides: &mut [Vec<f32>; 4],
    ) {
        dispatch!(self.0, simd => group.give(simd, first, sides));
    }
}

impl Abreast {
    pub(crate) fn new(inputs: usize, outputs: usize) -> Self {
        let blocks = |length: usize| vec![Block::default(); length.next_multiple_of(8)];
        Self { input: blocks(inputs), output: blocks(outputs) }
    }

    /// Takes in four signals, from lane `first` on. Each is a multiple of 4 samples long.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, first: usize, signals: [&[f32]; 4]) {
        let [a, b, c, d] = signals.map(|signal| signal.as_chunks::<4>().0);
        let fours = a.iter().zip(b).zip(c).zip(d);
        for ((((a, b), c), d), blocks) in fours.zip(self.input.as_chunks_mut::<4>().0) {
            let columns = four_by_four(four(simd, a), four(simd, b), four(simd, c), four(simd, d));
            for (column, block) in columns.into_iter().zip(blocks) {
                column.store_slice(&mut block.0[first..first + 4]);
            }
        }
    }

    /// Writes four converted signals, from lane `first` on.
    #[inline(always)]
    fn give<S: Simd>(&self, simd: S, first: usize, signals: &mut [Vec<f32>; 4]) {
        let [a, b, c, d] = signals.each_mut().map(|signal| signal.as_chunks_mut::<8>().0);
        let eights = a.iter_mut().zip(b).zip(c).zip(d);
        for ((((a, b), c), d), blocks) in eights.zip(self.output.as_chunks::<8>().0) {
            let mut fours = [f32x4::splat(simd, 0.0); 8];
            for (four, block) in fours.iter_mut().zip(blocks) {
                *four = f32x4::from_slice(simd, &block.0[first..first + 4]);
            }
            for (samples, signal) in by_tap(fours).into_iter().zip([a, b, c, d]) {
                samples.store_slice(signal);
            }
        }
    }
}

#[inline(always)]
fn four<S: Simd>(simd: S, samples: &[f32; 4]) -> f32x4<S> {
    f32x4::from_slice(simd, samples)
}

#[inline(always)]
fn convert<S: Simd>(
    simd: S,
    kernel: &Kernel,
    course: Course,
    groups: &mut [Abreast],
    weights: &mut BatchWeights,
) {
    let position_of = |output: usize| course.position + output as u64 * course.speed;
    let mut batch = [0; BATCH];
    let mut waiting = 0;
    for output in 0..course.length {
        let nudged = position_of(output) + u64::from(HAIR);
        if kernel.keeps_samples && (nudged as u32) < 2 * HAIR {
            for group in &mut *groups {
                group.output[output] = group.input[(nudged >> 32) as usize + kernel.reach()];
            }
        } else {
            // A last batch that is not full makes its last output several times.
            batch[waiting..].fill(output);
            waiting += 1;
        }
        if waiting == BATCH || (waiting > 0 && output + 1 == course.length) {
            let span = write_weights(simd, kernel, batch.map(position_of), weights);
            for group in &mut *groups {
                let sums = weighed(simd, &group.input[span.clone()], weights);
                for (sum, output) in sums.into_iter().zip(batch) {
                    sum.store_slice(&mut group.output[output].0);
                }
            }
            waiting = 0;
        }
    }
}

/// Gives the inputs that a batch reads. Each output's weights are padded to all of them.
#[inline(always)]
fn write_weights<S: Simd>(
    simd: S,
    kernel: &Kernel,
    positions: [u64; BATCH],
    weights: &mut BatchWeights,
) -> std::ops::Range<usize> {
    let first = (positions[0] >> 32) as usize;
    let spread = (positions[BATCH - 1] >> 32) as usize - first;
    for (position, weights) in positions.into_iter().zip(weights) {
        for start in (0..spread).step_by(LANES) {
            weights[start..][..LANES].fill(0.0);
            weights[kernel.taps() + start..][..LANES].fill(0.0);
        }
        let (row, between) = kernel.row(position as u32);
        let own = weights[(position >> 32) as usize - first..].as_chunks_mut::<LANES>().0;
        for ([values, slopes], own) in row.iter().zip(own) {
            load(simd, &slopes.0).mul_add(between, load(simd, &values.0)).store_slice(own);
        }
    }
    first..first + spread + kernel.taps()
}

#[inline(always)]
fn weighed<S: Simd>(simd: S, input: &[Block], weights: &BatchWeights) -> [f32x16<S>; BATCH] {
    let [a, b, c, d] = weights;
    let mut sums = [f32x16::splat(simd, 0.0); BATCH];
    for ((((samples, a), b), c), d) in input.iter().zip(a).zip(b).zip(c).zip(d) {
        let samples = load(simd, &samples.0);
        for (sum, weight) in sums.iter_mut().zip([a, b, c, d]) {
            *sum = samples.mul_add(*weight, *sum);
        }
    }
    sums
}
