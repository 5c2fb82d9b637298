//! A gain that grows or shrinks from block to block, up to a bound.

use fearless_simd::prelude::{Simd, SimdBase, SimdFloat};

use super::load;
use crate::dsp::LANES;

#[derive(Clone, Debug)]
pub(crate) struct Swell {
    /// Those of the next block. Each is multiplied and increased for the block after it.
    pub(crate) gains: [f32; LANES],
    pub(crate) factor: f32,
    pub(crate) increment: f32,
    pub(crate) least: f32,
    pub(crate) most: f32,
    /// Whether only the whole part of a gain is used.
    pub(crate) is_whole: bool,
}

impl Swell {
    pub(crate) fn next_gain(&self) -> f32 {
        self.gains[0].max(self.least).min(self.most)
    }

    #[inline(always)]
    pub(super) fn apply<S: Simd>(&mut self, simd: S, signal: &[f32], output: &mut [f32]) {
        let mut gains = load(simd, &self.gains);
        for (signal, output) in signal.as_chunks().0.iter().zip(output.as_chunks_mut::<LANES>().0) {
            let bounded = gains.max(self.least).min(self.most);
            let used = if self.is_whole { bounded.floor() } else { bounded };
            (load(simd, signal) * used).store_slice(output);
            // No fused operation, so that every instruction set comes to the same whole part.
            gains = bounded * self.factor + self.increment;
        }
        gains.store_slice(&mut self.gains);
    }
}
