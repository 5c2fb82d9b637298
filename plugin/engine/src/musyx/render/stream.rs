//! A sample while it plays.

use std::ops::Range;

use crate::capacity::STEP_SAMPLES;
use crate::mixer::MixRate;
use crate::musyx::pitch::UPDATE_MS;
use crate::musyx::plan::SampleCue;
use crate::sampler::UnrolledSample;
use crate::sound::Banks;

/// Turns the 15 ms staircase of pitch updates into a line.
#[derive(Clone, Copy, Debug)]
struct Glide {
    hz: f32,
    goal_hz: f32,
    steps_left: u32,
}

#[derive(Clone, Debug)]
pub(in crate::musyx) struct SampleStream {
    pub(in crate::musyx) cue: SampleCue,
    pub(in crate::musyx) play: u64,
    /// Not yet rendered.
    pub(in crate::musyx) is_new: bool,
    /// That of its last frame. When the next differs, the two are crossfaded.
    pub(in crate::musyx) rate: MixRate,
    /// The copy of the sample that Clean quality read last.
    pub(super) octave: Option<usize>,
    /// Along the unrolled line, in 32.32.
    pub(super) position: u64,
    pub(super) low_passed: f32,
    /// The ITD that the last frame ended on, and its last samples before the bus gains.
    pub(super) left_delay: Option<u8>,
    pub(super) last_levels: [f32; 2],
    glide: Option<Glide>,
}

impl SampleStream {
    pub(in crate::musyx) fn new(cue: SampleCue, play: u64) -> Self {
        let position = (cue.first_index as u64) << 32;
        Self {
            cue,
            play,
            is_new: true,
            rate: MixRate::Console,
            octave: None,
            position,
            low_passed: 0.0,
            left_delay: None,
            last_levels: [0.0; 2],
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

    /// The console stops a one-shot after the step that reads the last of its samples.
    pub(super) fn stopping_step(
        &self,
        length: usize,
        speeds: &[u64],
        steps: Range<usize>,
    ) -> usize {
        let mut position = self.position;
        let is_over = |step: &usize| {
            let taken = (position >> 32) as usize;
            position += speeds[*step] * STEP_SAMPLES as u64;
            taken >= length
        };
        steps.clone().find(is_over).unwrap_or(steps.end)
    }

    pub(in crate::musyx) fn move_to(&mut self, rate: MixRate) {
        self.glide.take_if(|_| self.rate == MixRate::Console);
        self.octave = None;
        self.left_delay = None;
        self.rate = rate;
    }

    /// Whether a frame at that speed has no glide in it.
    pub(super) fn rests_at(&self, hz: f32) -> bool {
        self.glide.is_some_and(|glide| glide.hz == hz && glide.goal_hz == hz)
    }

    /// The smoothed speed for the next step, in source samples per second.
    pub(super) fn glide_to(&mut self, goal_hz: f32, is_jump: bool) -> f32 {
        let glide = match &mut self.glide {
            Some(glide) if !is_jump => glide,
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

    pub(super) fn wind_back(&mut self, sample: &UnrolledSample<'_>) {
        if let Some(position) = sample.wound_back(self.position) {
            self.position = position;
            self.cue.first_index = 0;
        }
    }
}
