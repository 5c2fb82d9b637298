//! The echo: a feedback delay for each side, wet only.

use super::Frame;
use super::delay_line::DelayLine;
use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS};
use crate::dsp::flushed;
use crate::settings::DelaySettings;

const LONGEST_MS: u32 = 5000;

pub(super) struct Delay {
    lines: [DelayLine; 2],
}

/// Whole frames, and one fewer than asked for: the aux bus itself comes back late.
pub(super) fn lengths(settings: &DelaySettings) -> [usize; 2] {
    let frames = |time_ms: u32| (time_ms.clamp(10, LONGEST_MS) as usize).div_ceil(FRAME_STEPS) - 1;
    settings.time_ms.map(|time_ms| frames(time_ms) * FRAME_SAMPLES)
}

/// The console keeps these factors in 128ths.
fn factor(percent: u32) -> f32 {
    (percent.min(100) * 128 / 100) as f32 / 128.0
}

impl Delay {
    pub(super) fn new() -> Self {
        let longest = LONGEST_MS as usize / FRAME_STEPS * FRAME_SAMPLES;
        Self { lines: [DelayLine::new(longest), DelayLine::new(longest)] }
    }

    pub(super) fn clear(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
    }

    pub(super) fn process(&mut self, sides: &mut [Frame; 2], settings: &DelaySettings) {
        let feedback = factor(settings.feedback_percent);
        let output = factor(settings.output_percent);
        for ((side, line), length) in sides.iter_mut().zip(&mut self.lines).zip(lengths(settings)) {
            let mut echo = [0.0; FRAME_SAMPLES];
            line.read(length, &mut echo);
            side.iter_mut().zip(&echo).for_each(|(x, echo)| *x = flushed(*x + feedback * echo));
            line.write(side);
            *side = echo.map(|echo| output * echo);
        }
    }
}
