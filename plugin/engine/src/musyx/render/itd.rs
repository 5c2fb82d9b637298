//! Interaural time difference: a voice reaches one ear up to a millisecond after the other.

use std::ops::Range;

use crate::capacity::{FRAME_SAMPLES, MOST_VOICES, STEP_SAMPLES};
use crate::dsp::LANES;

pub(super) struct Itd {
    /// For each slot, the last millisecond of its last frame.
    histories: Vec<f32>,
    history_length: usize,
    /// A history, followed by the frame.
    joined: Vec<f32>,
    delayed: Vec<f32>,
}

impl Itd {
    pub(super) fn new(step_length: usize, frame_length: usize) -> Self {
        Self {
            histories: vec![0.0; MOST_VOICES * step_length],
            history_length: step_length,
            joined: vec![0.0; step_length + frame_length],
            delayed: vec![0.0; frame_length.next_multiple_of(LANES)],
        }
    }

    /// Takes in a slot's frame. A sample that has just started has silence behind it.
    pub(super) fn load(&mut self, slot: usize, is_continued: bool, frame: &[f32]) {
        let length = self.history_length;
        let history = &mut self.histories[slot * length..][..length];
        if !is_continued {
            history.fill(0.0);
        }
        self.joined[..length].copy_from_slice(history);
        self.joined[length..][..frame.len()].copy_from_slice(frame);
        history.copy_from_slice(&self.joined[frame.len()..][..length]);
    }

    /// The loaded frame, late by a number of 32 kHz samples, and padded to whole blocks.
    /// A delay that changes is crossfaded over the frame.
    pub(super) fn crossfaded(&mut self, length: usize, delays: [u8; 2]) -> &[f32] {
        let [from, to] = delays.map(|delay| {
            let late = (usize::from(delay) * self.history_length + STEP_SAMPLES / 2) / STEP_SAMPLES;
            &self.joined[self.history_length - late..]
        });
        let delayed = &mut self.delayed[..length.next_multiple_of(LANES)];
        for (index, output) in delayed[..length].iter_mut().enumerate() {
            *output = from[index] + (to[index] - from[index]) * index as f32 / length as f32;
        }
        delayed[length..].fill(0.0);
        delayed
    }

    /// The same on the console, whose delay moves by a sample after each step. What the line
    /// holds when the last of `steps` ends is lost.
    pub(super) fn stepped(&mut self, steps: Range<usize>, [from, to]: [u8; 2]) -> &[f32] {
        let delayed = &mut self.delayed[..FRAME_SAMPLES];
        delayed.fill(0.0);
        for (passed, step) in steps.enumerate() {
            let late = usize::from(moved_delay(from, to, passed));
            let source = &self.joined[(step + 1) * STEP_SAMPLES - late..][..STEP_SAMPLES];
            delayed[step * STEP_SAMPLES..][..STEP_SAMPLES].copy_from_slice(source);
        }
        delayed
    }
}

/// The console's delay after that many steps on its way.
pub(super) fn moved_delay(from: u8, to: u8, steps: usize) -> u8 {
    to.clamp(from.saturating_sub(steps as u8), from + steps as u8)
}
