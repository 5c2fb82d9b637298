//! A stereo bus, as a window that slides along in time.

use std::ops::Range;

use crate::dsp::AlignedSamples;

pub(crate) struct Bus {
    sides: [AlignedSamples; 2],
    /// From here on it holds only silence. At 0 it costs nothing.
    used: usize,
}

impl Bus {
    pub(crate) fn new(length: usize) -> Self {
        Self { sides: [length; 2].map(AlignedSamples::zeros), used: 0 }
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.used == 0
    }

    /// Whether anything has been written at that place or after it.
    pub(crate) fn reaches(&self, place: usize) -> bool {
        self.used > place
    }

    pub(crate) fn side(&self, side: usize) -> &[f32] {
        &self.sides[side]
    }

    /// Left and right.
    #[inline]
    pub(crate) fn write(&mut self, place: Range<usize>) -> [&mut [f32]; 2] {
        self.used = self.used.max(place.end);
        let [left, right] = &mut self.sides;
        [&mut left[place.clone()], &mut right[place]]
    }

    pub(crate) fn slide(&mut self, frames: usize) {
        if self.is_silent() {
            return;
        }
        let kept = self.used.saturating_sub(frames);
        for side in &mut self.sides {
            side.copy_within(self.used - kept..self.used, 0);
            side[kept..self.used].fill(0.0);
        }
        self.used = kept;
    }

    pub(crate) fn clear(&mut self) {
        self.slide(self.used);
    }
}
