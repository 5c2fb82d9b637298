//! A sample with its loop unrolled into one endless line, of which a converter reads a stretch.
//! So the inner loops never test for a loop point or an end.

use crate::dsp::Vector;

/// A position is wound back only this far past the first pass, beyond any filter's reach.
const LOOP_MARGIN: usize = 4096;

pub(crate) trait Unrolled {
    /// How many samples from `index` on lie before the line begins.
    fn silence_from(&self, index: isize) -> usize;

    /// From `index`, which is not before the beginning, up to the next jump. Empty once it is over.
    fn run_from(&self, index: isize) -> &[i16];

    /// As much of the line from `start` on as `scratch` holds. Mostly that needs no copy.
    #[inline]
    fn stretch<'a>(&'a self, start: isize, scratch: &'a mut [i16]) -> &'a [i16] {
        if self.silence_from(start) == 0
            && let Some(run) = self.run_from(start).get(..scratch.len())
        {
            return run;
        }
        self.transfer(start, scratch, |run, window| window.copy_from_slice(run));
        scratch
    }

    /// Fills `window` with the line from `start` on.
    fn copy(&self, vector: Vector, start: isize, window: &mut [f32]) {
        self.transfer(start, window, |run, window| vector.widen(run, window));
    }

    /// The same, with `put` for each run that is not silence.
    fn transfer<T: Copy + Default>(
        &self,
        start: isize,
        window: &mut [T],
        put: impl Fn(&[i16], &mut [T]),
    ) {
        let mut done = self.silence_from(start).min(window.len());
        window[..done].fill(T::default());
        while done < window.len() {
            let run = self.run_from(start + done as isize);
            if run.is_empty() {
                return window[done..].fill(T::default());
            }
            let length = run.len().min(window.len() - done);
            put(&run[..length], &mut window[done..done + length]);
            done += length;
        }
    }
}

/// Silence, the first pass, then the loop or more silence.
pub(crate) struct UnrolledSample<'a> {
    /// What lies before this reads as silence.
    pub(crate) first_index: usize,
    pub(crate) once: &'a [i16],
    pub(crate) repeated: &'a [i16],
}

impl Unrolled for UnrolledSample<'_> {
    fn silence_from(&self, index: isize) -> usize {
        (self.first_index as isize - index).max(0) as usize
    }

    fn run_from(&self, index: isize) -> &[i16] {
        match (index as usize).checked_sub(self.once.len()) {
            None => &self.once[index as usize..],
            Some(beyond) => &self.repeated[beyond.checked_rem(self.repeated.len()).unwrap_or(0)..],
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
