//! The inner loops, compiled for several instruction sets and chosen at run time.
//!
//! Each works on whole blocks of [`LANES`] samples: callers pad their buffers to a multiple.

mod abreast;
mod filtering;
mod interpolator;
mod readers;
mod shuffles;
mod swell;

use fearless_simd::prelude::{Simd, SimdBase, SimdCombine, SimdFloat, SimdInt, SimdWiden};
use fearless_simd::{Level, dispatch, f32x16, i16x16};

use super::LANES;
use super::eight_tap::EightTapTable;
use super::four_tap::FourTapTable;
use super::kernel::Kernel;
use super::step::BandLimitedStep;
pub(super) use abreast::{Abreast, BatchWeights, Course};
use interpolator::Interpolator;
pub(crate) use swell::Swell;

/// The source samples of one frame at the console's top speed, with room for its four taps.
pub(crate) const FOUR_TAP_WINDOW: usize = 1024 + 4;
const LANE_NUMBERS: [f32; LANES] =
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0, 14.0, 15.0];

/// A factor that moves in a straight line for `length` samples, and then holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    pub(crate) start: f32,
    pub(crate) slope: f32,
    pub(crate) length: f32,
}

impl Ramp {
    pub(crate) fn steady(start: f32) -> Self {
        Self { start, slope: 0.0, length: 0.0 }
    }

    pub(crate) fn between(start: f32, end: f32, length: usize) -> Self {
        if start == end {
            return Self::steady(start);
        }
        let length = length.max(1) as f32;
        Self { start, slope: (end - start) / length, length }
    }

    pub(crate) fn is_silent(self) -> bool {
        self.start == 0.0 && self.slope == 0.0
    }

    pub(crate) fn at(self, index: usize) -> f32 {
        self.start + self.slope * self.length.min(index as f32)
    }

    #[inline(always)]
    fn block<S: Simd>(self, simd: S, block: usize) -> f32x16<S> {
        let index = load(simd, &LANE_NUMBERS) + (block * LANES) as f32;
        index.min(self.length).mul_add(self.slope, self.start)
    }
}

/// The best instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector(Level);

impl Vector {
    pub(crate) fn detect() -> Self {
        Self(Level::new())
    }

    pub(crate) fn widen(self, pcm: &[i16], output: &mut [f32]) {
        dispatch!(self.0, simd => widen(simd, pcm, output));
    }

    /// The consoles' converter. `position` is that of the first output's first tap. It and
    /// `speed` are in 16.16.
    pub(crate) fn four_tap(
        self,
        table: &FourTapTable,
        pcm: &[i16],
        position: u32,
        speed: u32,
        output: &mut [f32],
    ) {
        dispatch!(self.0, simd => readers::four_tap(simd, table, pcm, position, speed, output));
    }

    /// The same through the bell of eight taps, times `gain`, and in 32.32.
    pub(crate) fn eight_tap(
        self,
        entries: &[i16],
        gain: f32,
        position: u64,
        speed: u64,
        output: &mut [f32],
    ) {
        let table = EightTapTable::shared();
        dispatch!(self.0, simd => {
            readers::eight_tap(simd, table, entries, gain, position, speed, output)
        });
    }

    /// Reads one cycle of a wave through a cubic B-spline, times 6. `cycle` has a power of two of
    /// entries, and its first three again. A whole cycle of `phase` is 2³².
    pub(crate) fn spline(self, cycle: &[f32], phase: u32, speed: u32, output: &mut [f32]) {
        dispatch!(self.0, simd => readers::spline(simd, cycle, phase, speed, output));
    }

    /// Reads `input` through `kernel`, from `position` on. Position and speed are in 32.32.
    pub(crate) fn interpolate(
        self,
        kernel: &Kernel,
        input: &[f32],
        position: u64,
        speed: u64,
        output: &mut [f32],
    ) {
        let reader = Interpolator { kernel, input, position, speed };
        // Constants let the compiler unroll the common cases.
        match (kernel.blocks, reader.stays_on_rows()) {
            (2, false) => dispatch!(self.0, simd => reader.run::<_, true>(simd, 2, output)),
            (3, false) => dispatch!(self.0, simd => reader.run::<_, true>(simd, 3, output)),
            (4, false) => dispatch!(self.0, simd => reader.run::<_, true>(simd, 4, output)),
            (blocks, false) => {
                dispatch!(self.0, simd => reader.run::<_, true>(simd, blocks, output))
            }
            (blocks, true) => {
                dispatch!(self.0, simd => reader.run::<_, false>(simd, blocks, output))
            }
        }
    }

    /// Adds a band-limited step to `changes` for each position, in 32.32, and height.
    pub(crate) fn add_steps(self, edges: &[(u64, f32)], changes: &mut [f32]) {
        let step = BandLimitedStep::shared();
        dispatch!(self.0, simd => add_steps(simd, step, edges, changes));
    }

    /// The running sum of `changes` from `sum` on, which is multiplied by `leak` at each sample.
    pub(crate) fn leaky_sum(self, changes: &[f32], sum: f32, leak: f32, output: &mut [f32]) {
        dispatch!(self.0, simd => leaky_sum(simd, changes, sum, leak, output));
    }

    pub(crate) fn write_ramp(self, ramp: Ramp, output: &mut [f32]) {
        dispatch!(self.0, simd => write_ramp(simd, ramp, output));
    }

    /// Moves `signal` over to `next` within `length` samples.
    pub(crate) fn crossfade(self, signal: &mut [f32], next: &[f32], length: usize) {
        dispatch!(self.0, simd => crossfade(simd, signal, next, Ramp::between(0.0, 1.0, length)));
    }

    pub(crate) fn multiply(self, factors: &[f32], signal: &mut [f32]) {
        dispatch!(self.0, simd => multiply(simd, factors, signal));
    }

    /// `output` becomes `signal` times the coming gains of `swell`.
    pub(crate) fn swell(self, swell: &mut Swell, signal: &[f32], output: &mut [f32]) {
        dispatch!(self.0, simd => swell.apply(simd, signal, output));
    }

    /// Adds `signal` to a left and a right side.
    #[inline]
    pub(crate) fn mix_both(self, signal: &[f32], gains: [Ramp; 2], sides: [&mut [f32]; 2]) {
        dispatch!(self.0, simd => mix_both(simd, signal, gains, sides));
    }

    pub(crate) fn mix(self, signal: &[f32], gain: Ramp, bus: &mut [f32]) {
        dispatch!(self.0, simd => mix(simd, signal, gain, bus));
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, block: &[f32; LANES]) -> f32x16<S> {
    f32x16::from_slice(simd, block)
}

/// The sums of neighbouring lanes: those of `first`, then those of `second`.
#[inline(always)]
fn pair_sums<S: Simd>(first: f32x16<S>, second: f32x16<S>) -> f32x16<S> {
    first.unzip_low(second) + first.unzip_high(second)
}

#[inline(always)]
fn widen<S: Simd>(simd: S, pcm: &[i16], output: &mut [f32]) {
    let output = &mut output[..pcm.len()];
    let Some(last) = pcm.len().checked_sub(LANES) else {
        return output.iter_mut().zip(pcm).for_each(|(output, &pcm)| *output = pcm.into());
    };
    for (pcm, output) in pcm.chunks_exact(LANES).zip(output.chunks_exact_mut(LANES)) {
        widened(simd, pcm).store_slice(output);
    }
    // One block that overlaps the others saves a slow loop over what is left.
    widened(simd, &pcm[last..]).store_slice(&mut output[last..]);
}

#[inline(always)]
fn widened<S: Simd>(simd: S, block: &[i16]) -> f32x16<S> {
    let (low, high) = i16x16::from_slice(simd, block).widen();
    low.combine(high).to_float()
}

/// Each step is added to whole blocks. Loads that straddle the last step's stores would stall.
#[inline(always)]
fn add_steps<S: Simd>(simd: S, step: &BandLimitedStep, edges: &[(u64, f32)], changes: &mut [f32]) {
    let changes = changes.as_chunks_mut::<LANES>().0;
    for &(position, height) in edges {
        let (first, [this, next], between) = step.rows(position);
        let of_this = height * (1.0 - between);
        let of_next = height * between;
        let rows = this.as_chunks().0.iter().zip(next.as_chunks().0);
        for ((this, next), changes) in
            rows.zip(&mut changes[first..first + BandLimitedStep::ROW / LANES])
        {
            let weights = load(simd, this).mul_add(of_this, load(simd, next) * of_next);
            (weights + load(simd, changes)).store_slice(changes);
        }
    }
}

/// Only one addition in each block has to wait for the block before.
#[inline(always)]
fn leaky_sum<S: Simd>(simd: S, changes: &[f32], mut sum: f32, leak: f32, output: &mut [f32]) {
    let leaks =
        leaky_sums(simd, f32x16::from_fn(simd, |lane| if lane == 0 { leak } else { 0.0 }), leak);
    for (changes, output) in changes.as_chunks().0.iter().zip(output.as_chunks_mut::<LANES>().0) {
        let sums = leaks.mul_add(sum, leaky_sums(simd, load(simd, changes), leak));
        sums.store_slice(output);
        sum = sums[LANES - 1];
    }
}

/// The running sum within one block, by four shifted additions.
#[inline(always)]
fn leaky_sums<S: Simd>(simd: S, changes: f32x16<S>, leak: f32) -> f32x16<S> {
    let zeros = f32x16::splat(simd, 0.0);
    let sums = zeros.slide::<15>(changes).mul_add(leak, changes);
    let sums = zeros.slide::<14>(sums).mul_add(leak.powi(2), sums);
    let sums = zeros.slide::<12>(sums).mul_add(leak.powi(4), sums);
    zeros.slide::<8>(sums).mul_add(leak.powi(8), sums)
}

#[inline(always)]
fn write_ramp<S: Simd>(simd: S, ramp: Ramp, output: &mut [f32]) {
    for (index, block) in output.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        ramp.block(simd, index).store_slice(block);
    }
}

#[inline(always)]
fn crossfade<S: Simd>(simd: S, signal: &mut [f32], next: &[f32], share: Ramp) {
    let blocks = signal.as_chunks_mut().0.iter_mut().zip(next.as_chunks().0);
    for (index, (signal, next)) in blocks.enumerate() {
        let old = load(simd, signal);
        (load(simd, next) - old).mul_add(share.block(simd, index), old).store_slice(signal);
    }
}

#[inline(always)]
fn multiply<S: Simd>(simd: S, factors: &[f32], signal: &mut [f32]) {
    for (factors, signal) in factors.as_chunks().0.iter().zip(signal.as_chunks_mut().0) {
        (load(simd, factors) * load(simd, signal)).store_slice(signal);
    }
}

#[inline(always)]
fn mix<S: Simd>(simd: S, signal: &[f32], gain: Ramp, bus: &mut [f32]) {
    let blocks = signal.as_chunks().0.iter().zip(bus.as_chunks_mut().0);
    if gain.slope == 0.0 {
        for (signal, bus) in blocks {
            load(simd, signal).mul_add(gain.start, load(simd, bus)).store_slice(bus);
        }
    } else {
        for (index, (signal, bus)) in blocks.enumerate() {
            load(simd, signal).mul_add(gain.block(simd, index), load(simd, bus)).store_slice(bus);
        }
    }
}

#[inline(always)]
fn mix_both<S: Simd>(simd: S, signal: &[f32], gains: [Ramp; 2], [left, right]: [&mut [f32]; 2]) {
    if gains[0].slope != 0.0 || gains[1].slope != 0.0 {
        mix(simd, signal, gains[0], left);
        return mix(simd, signal, gains[1], right);
    }
    let sides = left.as_chunks_mut().0.iter_mut().zip(right.as_chunks_mut().0);
    for (signal, (left, right)) in signal.as_chunks().0.iter().zip(sides) {
        let signal = load(simd, signal);
        signal.mul_add(gains[0].start, load(simd, left)).store_slice(left);
        signal.mul_add(gains[1].start, load(simd, right)).store_slice(right);
    }
}

#[cfg(test)]
mod tests;
