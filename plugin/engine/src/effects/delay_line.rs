//! A delay line that is read and written in runs.

pub(super) struct DelayLine {
    samples: Vec<f32>,
    next: usize,
    /// How much has been written since the line was cleared. Anything older reads as silence,
    /// which makes clearing five seconds of memory free.
    filled: usize,
}

impl DelayLine {
    pub(super) fn new(longest_delay: usize) -> Self {
        Self { samples: vec![0.0; longest_delay], next: 0, filled: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.filled = 0;
    }

    /// Reads on from `delay` samples before the next write. The run must not be longer than that.
    pub(super) fn read(&self, delay: usize, run: &mut [f32]) {
        let unwritten = delay.saturating_sub(self.filled).min(run.len());
        let (silence, run) = run.split_at_mut(unwritten);
        silence.fill(0.0);
        let start = (self.next + self.samples.len() - delay + unwritten) % self.samples.len();
        let (before_wrap, after) = run.split_at_mut(run.len().min(self.samples.len() - start));
        before_wrap.copy_from_slice(&self.samples[start..start + before_wrap.len()]);
        after.copy_from_slice(&self.samples[..after.len()]);
    }

    pub(super) fn write(&mut self, run: &[f32]) {
        let (before_wrap, after) = run.split_at(run.len().min(self.samples.len() - self.next));
        self.samples[self.next..self.next + before_wrap.len()].copy_from_slice(before_wrap);
        self.samples[..after.len()].copy_from_slice(after);
        self.next = (self.next + run.len()) % self.samples.len();
        self.filled = self.filled.saturating_add(run.len());
    }
}
