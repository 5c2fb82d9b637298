//! A buffer that begins on a cache line, so that no block of it spans two.

use std::ops::{Deref, DerefMut};

use super::LANES;

pub(crate) struct AlignedSamples {
    padded: Vec<f32>,
    first: usize,
}

impl AlignedSamples {
    /// At least that many.
    pub(crate) fn zeros(length: usize) -> Self {
        let padded = vec![0.0; length + LANES];
        let first = padded.as_ptr().align_offset(size_of::<[f32; LANES]>()).min(LANES);
        Self { padded, first }
    }
}

impl Deref for AlignedSamples {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.padded[self.first..]
    }
}

impl DerefMut for AlignedSamples {
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.padded[self.first..]
    }
}
