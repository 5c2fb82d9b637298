//! The inner loop of long filters: one filter row for each output.

use fearless_simd::prelude::{Bytes, Simd, SimdBase, SimdFloat, SimdInt};
use fearless_simd::{f32x16, i32x16, u32x16};

use super::{LANES, load, pair_sums};
use crate::dsp::Kernel;

/// Outputs are made this many blocks at a time, in three short passes. In one long pass the
/// compiler works out all positions first, and runs out of registers.
const RUN_BLOCKS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Interpolator<'a> {
    pub(super) kernel: &'a Kernel,
    pub(super) input: &'a [f32],
    /// Both in 32.32.
    pub(super) position: u64,
    pub(super) speed: u64,
}

#[allow(unsafe_code, reason = "two bounds checks for each output cost a third of the speed")]
impl Interpolator<'_> {
    /// Whether every output falls on a row, as between rates of a simple ratio.
    pub(super) fn stays_on_rows(&self) -> bool {
        ((self.position | self.speed) as u32) << self.kernel.phase_bits == 0
    }

    /// `blocks` is the kernel's own count, passed apart so that it can be a constant. `BETWEEN`
    /// is whether outputs fall between its rows.
    #[inline(always)]
    pub(super) fn run<S: Simd, const BETWEEN: bool>(
        mut self,
        simd: S,
        blocks: usize,
        output: &mut [f32],
    ) {
        let output = output.as_chunks_mut::<LANES>().0;
        assert!(self.stays_in_bounds(blocks, output.len() * LANES), "the input is too short");
        let mut betweens = [[0.0; LANES]; RUN_BLOCKS];
        let mut quarters = [f32x16::splat(simd, 0.0); 4 * RUN_BLOCKS];
        for run in output.chunks_mut(RUN_BLOCKS) {
            self.place_between_rows(simd, &mut betweens);
            let fours = betweens[..run.len()].as_flattened().as_chunks().0;
            for (&[a, b, c, d], quarter) in fours.iter().zip(&mut quarters) {
                // SAFETY: this makes one call for each output, all of which were checked above.
                *quarter = unsafe {
                    let first = pair_sums(
                        self.next::<S, BETWEEN>(simd, blocks, a),
                        self.next::<S, BETWEEN>(simd, blocks, b),
                    );
                    let second = pair_sums(
                        self.next::<S, BETWEEN>(simd, blocks, c),
                        self.next::<S, BETWEEN>(simd, blocks, d),
                    );
                    pair_sums(first, second)
                };
            }
            for (block, &[a, b, c, d]) in run.iter_mut().zip(quarters.as_chunks().0) {
                pair_sums(pair_sums(a, b), pair_sums(c, d)).store_slice(block);
            }
        }
    }

    /// Whether that many outputs read only what the input and the kernel hold.
    #[inline(always)]
    fn stays_in_bounds(&self, blocks: usize, outputs: usize) -> bool {
        let Kernel { rows, phase_bits, .. } = self.kernel;
        let at = |count: usize| u128::from(self.position) + count as u128 * u128::from(self.speed);
        let end = (at(outputs.saturating_sub(1)) >> 32) + (blocks * LANES) as u128;
        at(outputs) <= u64::MAX.into()
            && end <= self.input.len() as u128
            && (1..32).contains(phase_bits)
            && blocks <= rows.len() >> phase_bits
    }

    /// For each of the next outputs, how far it lies from its row to the next.
    #[inline(always)]
    fn place_between_rows<S: Simd>(&self, simd: S, betweens: &mut [[f32; LANES]; RUN_BLOCKS]) {
        let [start, step] =
            [self.position, self.speed].map(|it| (it as u32) << self.kernel.phase_bits);
        let mut fractions = u32x16::from_fn(simd, |lane| lane as u32) * step + start;
        for between in betweens {
            let top_bits: f32x16<S> = (fractions >> 8).bitcast::<i32x16<S>>().to_float();
            (top_bits * (1.0 / 16_777_216.0)).store_slice(between);
            fractions += step.wrapping_mul(LANES as u32);
        }
    }

    /// The next output, still spread over all lanes.
    ///
    /// # Safety
    ///
    /// [`Self::stays_in_bounds`] must hold for `blocks` and at least one output.
    #[inline(always)]
    unsafe fn next<S: Simd, const BETWEEN: bool>(
        &mut self,
        simd: S,
        blocks: usize,
        between: f32,
    ) -> f32x16<S> {
        let index = (self.position >> 32) as usize;
        let row = (self.position as u32 >> (32 - self.kernel.phase_bits)) as usize * blocks;
        // SAFETY: the caller vouches for the input, and for a row at every phase.
        let (input, row) = unsafe {
            let input = self.input.get_unchecked(index..index + blocks * LANES);
            (input, self.kernel.rows.get_unchecked(row..row + blocks))
        };
        self.position += self.speed;
        let mut sum = f32x16::splat(simd, -0.0);
        for ([values, slopes], input) in row.iter().zip(input.as_chunks().0) {
            let values = load(simd, &values.0);
            let weights =
                if BETWEEN { load(simd, &slopes.0).mul_add(between, values) } else { values };
            sum = weights.mul_add(load(simd, input), sum);
        }
        sum
    }
}
