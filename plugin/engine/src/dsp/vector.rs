//! The inner loops, compiled for several instruction sets and chosen at run time.
//!
//! Each works on whole blocks of [`LANES`] samples: callers pad their buffers to a multiple.

use fearless_simd::prelude::{Simd, SimdBase, SimdCombine, SimdFloat};
use fearless_simd::{Level, dispatch, f32x4, f32x16};

use super::kernel::{Kernel, Taps};

pub(crate) const LANES: usize = 16;
/// The source samples of one frame at the console's top speed, with room for its four taps.
pub(crate) const FOUR_TAP_WINDOW: usize = 1024 + 4;
const LANE_NUMBERS: [f32; LANES] =
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0, 12.0, 13.0, 14.0, 15.0];

/// The console converter's weights for each of 128 fractions of a sample.
#[repr(align(64))]
pub(crate) struct FourTapTable(pub(crate) [[f32; 4]; 128]);

/// A factor that moves in a straight line for `length` samples, and then holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    pub(crate) start: f32,
    pub(crate) slope: f32,
    pub(crate) length: f32,
}

impl Ramp {
    pub(crate) fn between(start: f32, end: f32, length: usize) -> Self {
        let length = length.max(1) as f32;
        Self { start, slope: (end - start) / length, length }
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

    /// The console's converter. `position` and `speed` are in 16.16; the position moves first.
    pub(crate) fn four_tap(
        self,
        table: &FourTapTable,
        window: &[f32; FOUR_TAP_WINDOW],
        (position, speed): (u32, u32),
        output: &mut [f32],
    ) {
        dispatch!(self.0, simd => four_tap(simd, table, window, position, speed, output));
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
        let reader = Interpolator { kernel, blocks: kernel.blocks, input, position, speed };
        // Most voices use two blocks, and a constant lets the compiler unroll that case.
        dispatch!(self.0, simd => match kernel.blocks {
            2 => Interpolator { blocks: 2, ..reader }.run(simd, output),
            _ => reader.run(simd, output),
        });
    }

    /// Adds `height` times the kernel to `output`, at a position in 32.32.
    pub(crate) fn add_kernels(self, kernel: &Kernel, edges: &[(u64, f32)], output: &mut [f32]) {
        dispatch!(self.0, simd => add_kernels(simd, kernel, edges, output));
    }

    pub(crate) fn write_ramp(self, ramp: Ramp, output: &mut [f32]) {
        dispatch!(self.0, simd => write_ramp(simd, ramp, output));
    }

    pub(crate) fn multiply(self, factors: &[f32], signal: &mut [f32]) {
        dispatch!(self.0, simd => multiply(simd, factors, signal));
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
fn widen<S: Simd>(_: S, pcm: &[i16], output: &mut [f32]) {
    let widen_block = |pcm: &[i16; LANES], output: &mut [f32; LANES]| *output = pcm.map(f32::from);
    let output = &mut output[..pcm.len()];
    for (pcm, output) in pcm.as_chunks().0.iter().zip(output.as_chunks_mut().0) {
        widen_block(pcm, output);
    }
    match (pcm.last_chunk(), output.last_chunk_mut()) {
        (Some(pcm), Some(output)) => widen_block(pcm, output),
        _ => output.iter_mut().zip(pcm).for_each(|(output, &pcm)| *output = pcm.into()),
    }
}

#[inline(always)]
fn four_tap<S: Simd>(
    simd: S,
    table: &FourTapTable,
    window: &[f32; FOUR_TAP_WINDOW],
    mut position: u32,
    speed: u32,
    output: &mut [f32],
) {
    for block in output.as_chunks_mut::<LANES>().0 {
        let mut products = [f32x16::splat(simd, 0.0); 4];
        for product in &mut products {
            let (mut samples, mut weights) =
                ([f32x4::splat(simd, 0.0); 4], [f32x4::splat(simd, 0.0); 4]);
            for (samples, weights) in samples.iter_mut().zip(&mut weights) {
                position = position.wrapping_add(speed);
                // The masks change nothing, but let the compiler drop its bounds checks.
                let index = (position >> 16) as usize & 1023;
                *samples = f32x4::from_slice(simd, &window[index..index + 4]);
                *weights = f32x4::from_slice(simd, &table.0[(position >> 9) as usize & 127]);
            }
            *product = joined(samples) * joined(weights);
        }
        let [a, b, c, d] = products;
        pair_sums(pair_sums(a, b), pair_sums(c, d)).store_slice(block);
    }
}

#[inline(always)]
fn joined<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> f32x16<S> {
    a.combine(b).combine(c.combine(d))
}

/// The kernel's row for the fraction of `position`, and how far it is to the next row.
#[inline(always)]
fn row(kernel: &Kernel, blocks: usize, position: u64) -> (&[[Taps; 2]], f32) {
    let scaled = u64::from(position as u32) << kernel.phase_bits;
    let start = (scaled >> 32) as usize * blocks;
    (&kernel.rows[start..start + blocks], (scaled as u32) as f32 / 4_294_967_296.0)
}

#[derive(Clone, Copy)]
struct Interpolator<'a> {
    kernel: &'a Kernel,
    blocks: usize,
    input: &'a [f32],
    position: u64,
    speed: u64,
}

impl Interpolator<'_> {
    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S, output: &mut [f32]) {
        for block in output.as_chunks_mut::<LANES>().0 {
            let first = pair_sums(self.four(simd), self.four(simd));
            let second = pair_sums(self.four(simd), self.four(simd));
            pair_sums(first, second).store_slice(block);
        }
    }

    /// Four outputs, each still spread over four lanes.
    #[inline(always)]
    fn four<S: Simd>(&mut self, simd: S) -> f32x16<S> {
        let first = pair_sums(self.one(simd), self.one(simd));
        pair_sums(first, pair_sums(self.one(simd), self.one(simd)))
    }

    #[inline(always)]
    fn one<S: Simd>(&mut self, simd: S) -> f32x16<S> {
        let (row, between) = row(self.kernel, self.blocks, self.position);
        let index = (self.position >> 32) as usize;
        let input = self.input[index..index + self.blocks * LANES].as_chunks().0;
        self.position += self.speed;
        let mut sum = f32x16::splat(simd, -0.0);
        for ([values, slopes], input) in row.iter().zip(input) {
            let weights = load(simd, &slopes.0).mul_add(between, load(simd, &values.0));
            sum = weights.mul_add(load(simd, input), sum);
        }
        sum
    }
}

#[inline(always)]
fn add_kernels<S: Simd>(simd: S, kernel: &Kernel, edges: &[(u64, f32)], output: &mut [f32]) {
    for &(position, height) in edges {
        let (row, between) = row(kernel, kernel.blocks, position);
        let output = output[(position >> 32) as usize..].as_chunks_mut().0;
        for ([values, slopes], output) in row.iter().zip(output) {
            let weights = load(simd, &slopes.0).mul_add(between, load(simd, &values.0));
            weights.mul_add(height, load(simd, output)).store_slice(output);
        }
    }
}

#[inline(always)]
fn write_ramp<S: Simd>(simd: S, ramp: Ramp, output: &mut [f32]) {
    for (index, block) in output.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        ramp.block(simd, index).store_slice(block);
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

#[cfg(test)]
mod tests;
