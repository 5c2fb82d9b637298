//! The loops that filter whole samples when a bank is loaded. The plain ones are here so that
//! the compiler may use the widest vectors for them.

use fearless_simd::prelude::{Simd, SimdBase, SimdFloat};
use fearless_simd::{dispatch, f32x16};

use super::{LANES, Vector, load};

/// So many blocks of outputs are made in one pass over the weights.
const BLOCKS: usize = 4;
const RUN: usize = BLOCKS * LANES;

impl Vector {
    /// The outputs of [`Self::convolve`] are a multiple of this.
    pub(crate) const CONVOLVED: usize = RUN;

    /// Adds to each output the weighed inputs from its own place on.
    pub(crate) fn convolve(self, weights: &[f32], input: &[f32], output: &mut [f32]) {
        dispatch!(self.0, simd => convolve(simd, weights, input, output));
    }

    /// Deals `pcm` out into its even and its odd samples.
    pub(crate) fn deal(self, pcm: &[i16], [evens, odds]: [&mut [f32]; 2]) {
        dispatch!(self.0, _simd => {
            for ((pair, even), odd) in pcm.as_chunks::<2>().0.iter().zip(evens).zip(odds) {
                *even = pair[0].into();
                *odd = pair[1].into();
            }
        });
    }

    /// Takes one value from each of three in turn.
    pub(crate) fn braid(self, [a, b, c]: [&[f32]; 3], output: &mut [f32]) {
        dispatch!(self.0, _simd => {
            for (((three, a), b), c) in output.as_chunks_mut().0.iter_mut().zip(a).zip(b).zip(c) {
                *three = [*a, *b, *c];
            }
        });
    }

    pub(crate) fn peak(self, values: &[f32]) -> f32 {
        dispatch!(self.0, _simd => {
            // Without their signs, floats are in the order of their bits.
            let mut peak = 0;
            for value in values {
                peak = value.abs().to_bits().max(peak);
            }
            f32::from_bits(peak)
        })
    }

    /// Rounds `values` times `factor`, which must fit into 16 bits.
    pub(crate) fn narrow(self, values: &[f32], factor: f32, pcm: &mut [i16]) {
        /// Adding this leaves the nearest whole number in a float's low bits.
        const ROUNDER: f32 = 12_582_912.0;
        dispatch!(self.0, _simd => {
            for (value, pcm) in values.iter().zip(pcm) {
                *pcm = (value * factor + ROUNDER).to_bits() as i16;
            }
        });
    }
}

#[inline(always)]
fn convolve<S: Simd>(simd: S, weights: &[f32], input: &[f32], output: &mut [f32]) {
    let (stretches, rest) = weights.as_chunks::<RUN>();
    for (index, run) in output.as_chunks_mut::<RUN>().0.iter_mut().enumerate() {
        let mut sums = [f32x16::splat(simd, 0.0); BLOCKS];
        let mut input = &input[index * RUN..];
        for weights in stretches {
            add_stretch(simd, weights, &input[..2 * RUN - 1], &mut sums);
            input = &input[RUN..];
        }
        for (&weight, input) in rest.iter().zip(input.windows(RUN)) {
            for (sum, input) in sums.iter_mut().zip(input.as_chunks().0) {
                *sum = load(simd, input).mul_add(weight, *sum);
            }
        }
        for (sum, block) in sums.into_iter().zip(run.as_chunks_mut::<LANES>().0) {
            (sum + load(simd, block)).store_slice(block);
        }
    }
}

/// Weights that lie a block apart meet the same inputs, so each load serves up to four of them.
#[inline(always)]
fn add_stretch<S: Simd>(
    simd: S,
    weights: &[f32; RUN],
    input: &[f32],
    sums: &mut [f32x16<S>; BLOCKS],
) {
    for shift in 0..LANES {
        for place in 0..2 * BLOCKS - 1 {
            let samples = f32x16::from_slice(simd, &input[shift + place * LANES..][..LANES]);
            for (block, sum) in sums.iter_mut().enumerate() {
                if (block..block + BLOCKS).contains(&place) {
                    *sum = samples.mul_add(weights[shift + (place - block) * LANES], *sum);
                }
            }
        }
    }
}
