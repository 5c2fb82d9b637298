//! A sample while it plays. Its loop is unrolled into one endless line, of which each frame
//! copies a stretch, so that the inner loops never test for a loop point or an end.

use bankshot_formats::bank::Sample;

use crate::dsp::Vector;
use crate::musyx::pitch::{Speed, UPDATE_MS};
use crate::musyx::plan::Cue;
use crate::sound::Banks;

/// A position is wound back only this far past the first pass, beyond any filter's reach.
const LOOP_MARGIN: usize = 4096;

/// Turns the 15 ms staircase of pitch updates into a line.
#[derive(Clone, Copy, Debug)]
struct Glide {
    hz: f32,
    goal_hz: f32,
    steps_left: u32,
}

#[derive(Clone, Debug)]
pub(in crate::musyx) struct Stream {
    pub(in crate::musyx) cue: Cue,
    pub(in crate::musyx) play: u64,
    /// Not yet rendered.
    pub(in crate::musyx) is_new: bool,
    /// Along the unrolled line, in 32.32.
    pub(super) position: u64,
    pub(super) low_passed: f32,
    /// The ITD of the last frame, and its last sample before the bus gains.
    pub(super) left_delay: Option<u8>,
    pub(super) last_level: f32,
    glide: Option<Glide>,
}

impl Stream {
    pub(in crate::musyx) fn new(cue: Cue, play: u64) -> Self {
        let position = (cue.first_index as u64) << 32;
        Self {
            cue,
            play,
            is_new: true,
            position,
            low_passed: 0.0,
            left_delay: None,
            last_level: 0.0,
            glide: None,
        }
    }

    pub(super) fn index(&self) -> usize {
        (self.position >> 32) as usize
    }

    pub(in crate::musyx) fn advance(&mut self, speed: u64, samples: usize) {
        self.position += speed * samples as u64;
    }

    /// The next sample to be read, counted within the sample itself.
    pub(in crate::musyx) fn next_index(&self, banks: &Banks) -> Option<usize> {
        let sample = banks.sample_at(self.cue.sample);
        let index = self.index();
        match sample.loop_range() {
            Some(range) if index >= range.end => {
                Some(range.start + (index - range.end) % range.len())
            }
            Some(_) => Some(index),
            None => (index <= sample.pcm().len()).then_some(index),
        }
    }

    pub(in crate::musyx) fn has_run_out(&self, banks: &Banks) -> bool {
        let sample = banks.sample_at(self.cue.sample);
        sample.loop_range().is_none() && self.index() >= sample.pcm().len()
    }

    pub(in crate::musyx) fn restart_glide(&mut self) {
        self.glide = None;
    }

    /// The smoothed speed for the next step, in source samples per second.
    pub(super) fn glide_to(&mut self, speed: Speed) -> f32 {
        let goal_hz = speed.true_hz;
        let glide = match &mut self.glide {
            Some(glide) if !speed.is_jump => glide,
            glide => glide.insert(Glide { hz: goal_hz, goal_hz, steps_left: 0 }),
        };
        if glide.goal_hz != goal_hz {
            glide.goal_hz = goal_hz;
            glide.steps_left = UPDATE_MS;
        }
        glide.steps_left = glide.steps_left.saturating_sub(1);
        glide.hz = match glide.steps_left {
            0 => goal_hz,
            left => glide.hz + (goal_hz - glide.hz) / (left + 1) as f32,
        };
        glide.hz
    }

    /// Moves a looping position back by whole passes, so that it can run for ever.
    pub(super) fn wind_back(&mut self, line: &Line<'_>) {
        let beyond = self.index().saturating_sub(line.once.len() + LOOP_MARGIN);
        if beyond >= line.repeated.len() && !line.repeated.is_empty() {
            self.position -= ((beyond - beyond % line.repeated.len()) as u64) << 32;
            self.cue.first_index = 0;
        }
    }
}

/// A sample as an endless line: silence, the first pass, then its loop or more silence.
pub(super) struct Line<'a> {
    first_index: usize,
    once: &'a [i16],
    repeated: &'a [i16],
}

impl<'a> Line<'a> {
    pub(super) fn new(sample: &'a Sample, first_index: usize, overruns: bool) -> Self {
        let (once, repeated) = sample.passes(overruns);
        Self { first_index, once, repeated }
    }

    pub(super) fn copy(&self, vector: Vector, start: isize, mut window: &mut [f32]) {
        let mut index = start.max(self.first_index as isize) as usize;
        if index as isize > start {
            let silence;
            (silence, window) =
                window.split_at_mut(((index as isize - start) as usize).min(window.len()));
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
            index = index + length;
            window = &mut window[length..];
        }
    }
}
