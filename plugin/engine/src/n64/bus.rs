//! A stereo bus at the rate of the mix, as a window that slides along in time.

use std::ops::Range;

pub(super) struct Bus {
    sides: [Vec<f32>; 2],
    /// From here on it holds only silence. At 0 it costs nothing.
    used: usize,
}

impl Bus {
    pub(super) fn new(length: usize) -> Self {
        Self { sides: [vec![0.0; length], vec![0.0; length]], used: 0 }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.used == 0
    }

    pub(super) fn side(&self, side: usize) -> &[f32] {
        &self.sides[side]
    }

    /// Left and right.
    pub(super) fn write(&mut self, place: Range<usize>) -> [&mut [f32]; 2] {
        self.used = self.used.max(place.end);
        let [left, right] = &mut self.sides;
        [&mut left[place.clone()], &mut right[place]]
    }

    pub(super) fn slide(&mut self, frames: usize) {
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

    pub(super) fn clear(&mut self) {
        self.slide(self.used);
    }
}
