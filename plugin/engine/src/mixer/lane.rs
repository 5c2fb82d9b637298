//! One side of one bus, as a window that slides along in time.

/// After this many frames, whatever was written to a lane has passed out of it.
const LANE_FRAMES: u8 = 6;

pub(super) struct Lane {
    pub(super) samples: Vec<f32>,
    /// At 0 the lane holds only silence, and costs nothing.
    frames_left: u8,
}

impl Lane {
    pub(super) fn new(length: usize) -> Self {
        Self { samples: vec![0.0; length], frames_left: 0 }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.frames_left == 0
    }

    pub(super) fn write_from(&mut self, start: usize) -> &mut [f32] {
        self.frames_left = LANE_FRAMES;
        &mut self.samples[start..]
    }

    pub(super) fn slide(&mut self, length: usize) {
        if !self.is_silent() {
            self.frames_left -= 1;
            self.samples.copy_within(length.., 0);
            let kept = if self.is_silent() { 0 } else { self.samples.len() - length };
            self.samples[kept..].fill(0.0);
        }
    }

    pub(super) fn clear(&mut self) {
        self.frames_left = self.frames_left.min(1);
        self.slide(0);
    }
}
