//! A sample with its loop unrolled into one endless line, of which a converter copies a stretch.
//! So the inner loops never test for a loop point or an end.

use crate::dsp::Vector;

/// A position is wound back only this far past the first pass, beyond any filter's reach.
const LOOP_MARGIN: usize = 4096;

pub(crate) trait Unrolled {
    /// Fills `window` with the line from `start` on.
    fn copy(&self, vector: Vector, start: isize, window: &mut [f32]);
}

/// Silence, the first pass, then the loop or more silence.
pub(crate) struct UnrolledSample<'a> {
    /// What lies before this reads as silence.
    pub(crate) first_index: usize,
    pub(crate) once: &'a [i16],
    pub(crate) repeated: &'a [i16],
}

impl Unrolled for UnrolledSample<'_> {
    fn copy(&self, vector: Vector, start: isize, window: &mut [f32]) {
        let mut index = start.max(self.first_index as isize) as usize;
        let early = ((index as isize - start) as usize).min(window.len());
        let (silence, mut window) = window.split_at_mut(early);
        if early > 0 {
            silence.fill(0.0);
        }
        while !window.is_empty() {
            let run = match index.checked_sub(self.once.len()) {
                None => &self.once[index..],
                Some(_) if self.repeated.is_empty() => return window.fill(0.0),
                Some(beyond) => &self.repeated[beyond % self.repeated.len()..],
            };
            let length = run.len().min(window.len());
            vector.widen(&run[..length], window);
            index += length;
            window = &mut window[length..];
        }
    }
}

impl UnrolledSample<'_> {
    /// The same place, whole passes of the loop earlier, so that a voice can run for ever.
    pub(crate) fn wound_back(&self, position: u64) -> Option<u64> {
        let beyond = ((position >> 32) as usize).saturating_sub(self.once.len() + LOOP_MARGIN);
        (beyond >= self.repeated.len() && !self.repeated.is_empty())
            .then(|| position - (((beyond - beyond % self.repeated.len()) as u64) << 32))
    }
}
