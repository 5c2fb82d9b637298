//! Interaural time difference: a voice reaches one ear up to a millisecond after the other.
//!
//! Delays count 32 kHz samples. The right side has what the left leaves of 32.

use std::ops::Range;

use crate::capacity::{FRAME_SAMPLES, MOST_VOICES, STEP_SAMPLES};
use crate::dsp::LANES;

pub(super) struct ItdFrame<'a> {
    pub(super) slot: usize,
    pub(super) signal: &'a [f32],
    /// The delay that the left side moves to.
    pub(super) target: u8,
}

pub(super) struct Itd {
    /// For each slot, the last millisecond of its last frame.
    histories: Vec<f32>,
    history_length: usize,
    /// A history, followed by the frame.
    joined: Vec<f32>,
    delayed: [Vec<f32>; 2],
}

impl Itd {
    pub(super) fn new(step_length: usize, frame_length: usize) -> Self {
        Self {
            histories: vec![0.0; MOST_VOICES * step_length],
            history_length: step_length,
            joined: vec![0.0; step_length + frame_length],
            delayed: [(); 2].map(|()| vec![0.0; frame_length.next_multiple_of(LANES)]),
        }
    }

    /// Both sides, padded to whole blocks. A delay that changes is crossfaded over the frame.
    /// `left_delay` is the one that the last frame ended on, if it had any.
    pub(super) fn crossfaded(
        &mut self,
        frame: &ItdFrame<'_>,
        left_delay: &mut Option<u8>,
    ) -> [&[f32]; 2] {
        let lefts = [self.load(frame, left_delay.replace(frame.target)), frame.target];
        let length = frame.signal.len();
        let history = self.history_length;
        for (side, delayed) in self.delayed.iter_mut().enumerate() {
            let [from, to] = lefts.map(|left| {
                let late = (of_side(left, side) * history + STEP_SAMPLES / 2) / STEP_SAMPLES;
                &self.joined[history - late..]
            });
            for (index, output) in delayed[..length].iter_mut().enumerate() {
                *output = from[index] + (to[index] - from[index]) * index as f32 / length as f32;
            }
            delayed[length..].fill(0.0);
        }
        self.delayed.each_ref().map(|side| &side[..length.next_multiple_of(LANES)])
    }

    /// The same on the console, whose delay moves by a sample after each step. What the line
    /// holds when the last of `steps` ends is lost.
    pub(super) fn stepped(
        &mut self,
        frame: &ItdFrame<'_>,
        steps: Range<usize>,
        left_delay: &mut Option<u8>,
    ) -> [&[f32]; 2] {
        let mut left = self.load(frame, *left_delay);
        self.delayed.iter_mut().for_each(|side| side.fill(0.0));
        for step in steps {
            for (side, delayed) in self.delayed.iter_mut().enumerate() {
                let source = &self.joined[(step + 1) * STEP_SAMPLES - of_side(left, side)..];
                delayed[step * STEP_SAMPLES..][..STEP_SAMPLES]
                    .copy_from_slice(&source[..STEP_SAMPLES]);
            }
            left = frame.target.clamp(left.saturating_sub(1), left + 1);
        }
        *left_delay = Some(left);
        self.delayed.each_ref().map(|side| &side[..FRAME_SAMPLES])
    }

    /// Gives the delay that the frame begins with. Without one from before, there is silence
    /// behind it.
    fn load(&mut self, frame: &ItdFrame<'_>, left_delay: Option<u8>) -> u8 {
        let length = self.history_length;
        let history = &mut self.histories[frame.slot * length..][..length];
        if left_delay.is_none() {
            history.fill(0.0);
        }
        self.joined[..length].copy_from_slice(history);
        self.joined[length..][..frame.signal.len()].copy_from_slice(frame.signal);
        history.copy_from_slice(&self.joined[frame.signal.len()..][..length]);
        left_delay.unwrap_or(frame.target)
    }
}

fn of_side(left_delay: u8, side: usize) -> usize {
    if side == 0 { left_delay.into() } else { STEP_SAMPLES - usize::from(left_delay) }
}
