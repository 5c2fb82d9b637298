//! The inner loops of voices: a few neighbouring samples, weighed for each output.
//!
//! Samples and weights are 16 bits wide, so that one instruction makes sixteen products. Their
//! sum is exact, and becomes a float unrounded.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, f64x4, i16x8, i16x16, i32x8, u32x8};

use super::shuffles::{by_tap, half_pair_sums, quarter_sums};
use crate::dsp::{EightTapTable, FourTapTable, UNIT};

/// Outputs are made this many at a time.
const GROUP: usize = 8;

/// A group's indices. They are worked out in vectors and pass through memory, since a load for each
/// is quicker than its arithmetic. Aligned, because a store that spans two pages stalls the loads.
#[repr(align(64))]
struct Indices<const N: usize>([[u32; GROUP]; N]);

impl<const N: usize> Indices<N> {
    /// Keeps the compiler from taking them out of the vectors one by one instead.
    #[inline(always)]
    fn in_memory(&mut self) -> &[[u32; GROUP]; N] {
        black_box(&mut *self);
        &self.0
    }
}

/// Where each output of a group lies.
#[inline(always)]
fn spaced<S: Simd>(simd: S, first: u32, step: u32) -> u32x8<S> {
    u32x8::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7]) * step + first
}

/// The consoles' converter. Position and speed are in 16.16.
#[inline(always)]
#[allow(unsafe_code, reason = "bounds checks for each output would cost a third of the speed")]
pub(super) fn four_tap<S: Simd>(
    simd: S,
    table: &FourTapTable,
    pcm: &[i16],
    position: u32,
    speed: u32,
    output: &mut [f32],
) {
    let last = u64::from(position) + u64::from(speed) * output.len().saturating_sub(1) as u64;
    assert!((last >> 16) + 4 <= pcm.len().min(1 << 16) as u64, "the input is too short");
    let mut positions = spaced(simd, position, speed);
    for group in output.as_chunks_mut::<GROUP>().0 {
        let mut indices =
            Indices([(positions >> 16).to_array(), ((positions >> 9) & 127).to_array()]);
        let [firsts, phases] = indices.in_memory();
        let mut samples = [0.0; GROUP];
        let mut weights = [0.0; GROUP];
        for at in 0..GROUP {
            // SAFETY: positions only grow, the last one was checked above, and the table has 128
            // phases. Any bits make an f64, which here only carries four values.
            unsafe {
                samples[at] = pcm.as_ptr().add(firsts[at] as usize).cast::<f64>().read_unaligned();
                weights[at] = table.0.as_ptr().add(phases[at] as usize).cast::<f64>().read();
            }
        }
        let early = fours(simd, samples, 0).pairwise_dot_product(fours(simd, weights, 0));
        let late = fours(simd, samples, 2).pairwise_dot_product(fours(simd, weights, 2));
        let sums: f32x8<S> = half_pair_sums(simd, early, late).to_float();
        (sums * UNIT).store_slice(group);
        positions += speed.wrapping_mul(GROUP as u32);
    }
}

/// Two outputs' taps for each half of a vector.
#[inline(always)]
fn fours<S: Simd>(simd: S, taps: [f64; GROUP], first: usize) -> i16x16<S> {
    let chosen = [taps[first], taps[first + 1], taps[first + 4], taps[first + 5]];
    f64x4::from_slice(simd, &chosen).bitcast()
}

/// Clean's converter. Position and speed are in 32.32, and the speed is under 16.
#[inline(always)]
#[allow(unsafe_code, reason = "bounds checks for each output would cost a third of the speed")]
pub(super) fn eight_tap<S: Simd>(
    simd: S,
    table: &EightTapTable,
    entries: &[i16],
    gain: f32,
    mut position: u64,
    speed: u64,
    output: &mut [f32],
) {
    const PHASE_SHIFT: u32 = 24 - EightTapTable::PHASE_BITS;
    let last = u128::from(position) + u128::from(speed) * output.len().saturating_sub(1) as u128;
    assert!((last >> 32) + 8 <= entries.len().min(1 << 31) as u128, "the input is too short");
    assert!(speed >> 32 < 16, "the speed is too high");
    // Within a group, places count from its first entry, in 8.24.
    let offsets = spaced(simd, 0, (speed >> 8) as u32);
    let mut fraction = u32x8::splat(simd, position as u32);
    for group in output.as_chunks_mut::<GROUP>().0 {
        let places = (fraction >> 8) + offsets;
        let rows = (places & 0xFF_FFFF) >> PHASE_SHIFT << 4;
        let mut indices = Indices([(places >> 24).to_array(), rows.to_array()]);
        let [firsts, rows] = indices.in_memory();
        // One half of each holds an output's products with the weights, the other with their slopes.
        let mut products = [i32x8::splat(simd, 0); GROUP];
        for (at, product) in products.iter_mut().enumerate() {
            // SAFETY: no place lies past its exact position, and the last of those was checked
            // above. The table has a row of 16 for each phase.
            let (taps, row) = unsafe {
                let first = entries.as_ptr().add((position >> 32) as usize);
                let row = table.0.as_flattened().as_ptr().add(rows[at] as usize);
                (&*first.add(firsts[at] as usize).cast::<[i16; 8]>(), &*row.cast::<[i16; 16]>())
            };
            let taps = i16x8::from_slice(simd, taps);
            *product = taps.combine(taps).pairwise_dot_product(i16x16::from_slice(simd, row));
        }
        let [a, b, c, d, e, f, g, h] = products;
        let early = quarter_sums(simd, [a, b, c, d]).split();
        let late = quarter_sums(simd, [e, f, g, h]).split();
        let values: f32x8<S> = early.0.combine(late.0).to_float();
        let slopes: f32x8<S> = early.1.combine(late.1).to_float();
        let betweens = fractions(places << (32 - PHASE_SHIFT));
        (slopes.mul_add(betweens, values) * gain).store_slice(group);
        position += speed * GROUP as u64;
        fraction += (speed * GROUP as u64) as u32;
    }
}

/// From 0 to 1.
#[inline(always)]
fn fractions<S: Simd>(bits: u32x8<S>) -> f32x8<S> {
    ((bits >> 9) | 1f32.to_bits()).bitcast::<f32x8<S>>() - 1.0
}

#[inline(always)]
#[allow(unsafe_code, reason = "bounds checks for each output would cost a third of the speed")]
pub(super) fn spline<S: Simd>(simd: S, cycle: &[f32], phase: u32, speed: u32, output: &mut [f32]) {
    assert!((5..1 << 24).contains(&cycle.len()), "that is no cycle");
    let bits = (cycle.len() - 3).ilog2();
    let mut phases = spaced(simd, phase, speed);
    for group in output.as_chunks_mut::<GROUP>().0 {
        let mut indices = Indices([(phases >> (32 - bits)).to_array()]);
        let [firsts] = indices.in_memory();
        let mut taps = [f32x4::splat(simd, 0.0); GROUP];
        for (taps, &first) in taps.iter_mut().zip(firsts) {
            // SAFETY: an index has only `bits` bits, and three entries follow the last of those.
            let four = unsafe { &*cycle.as_ptr().add(first as usize).cast::<[f32; 4]>() };
            *taps = f32x4::from_slice(simd, four);
        }
        let [a, b, c, d] = by_tap(taps);
        let t = fractions(phases << bits);
        let cubic = (b - c).mul_add(3.0, d - a);
        let square = b.mul_add(-2.0, a + c);
        let slope = square.mul_add(t, c - a).mul_add(3.0, cubic * (t * t));
        slope.mul_add(t, b.mul_add(4.0, a + c)).store_slice(group);
        phases += speed.wrapping_mul(GROUP as u32);
    }
}
