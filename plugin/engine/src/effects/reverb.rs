//! The two reverbs: parallel combs into a chain of all-passes and a low-pass.

use bankshot_formats::bank::Runtime;

use super::Frame;
use super::delay_line::DelayLine;
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_SAMPLES, STEP_SAMPLES};
use crate::dsp::flushed;
use crate::settings::{ReverbSettings, limited};

const COMB_LENGTHS: [usize; 3] = [1789, 1999, 2333];
const LONGEST_PRE_DELAY: usize = 100 * STEP_SAMPLES;
/// The pre-delay, the longest comb and all the all-passes.
pub(super) const LONGEST_PATH: usize = LONGEST_PRE_DELAY + 2333 + 433 + 149 + 73;

pub(super) struct Reverb {
    sides: [ReverbSide; 2],
}

/// The settings as the filters use them.
struct ReverbFactors {
    comb_feedback: [f32; 3],
    coloration: f32,
    low_pass_feedback: f32,
    wet: f32,
    dry: f32,
    pre_delay: usize,
}

impl ReverbFactors {
    fn new(settings: &ReverbSettings) -> Self {
        let decay_samples = CONSOLE_RATE_HZ as f32 * limited(settings.time_s, 0.01, 10.0);
        let mix = limited(settings.mix, 0.0, 1.0);
        let pre_delay = limited(settings.pre_delay_ms, 0.0, 100.0) * STEP_SAMPLES as f32;
        Self {
            comb_feedback: COMB_LENGTHS
                .map(|length| flushed(10f32.powf(-3.0 * length as f32 / decay_samples))),
            coloration: limited(settings.coloration, 0.0, 1.0),
            low_pass_feedback: 0.95 - 0.8 * limited(settings.damping, 0.05, 1.0),
            wet: 0.6 * mix,
            dry: 0.6 * (1.0 - mix),
            pre_delay: (pre_delay as usize).saturating_sub(1),
        }
    }
}

impl Reverb {
    pub(super) fn new() -> Self {
        Self { sides: [ReverbSide::new(47), ReverbSide::new(73)] }
    }

    pub(super) fn clear(&mut self) {
        self.sides.iter_mut().for_each(ReverbSide::clear);
    }

    pub(super) fn process_standard(&mut self, frames: &mut [Frame; 2], settings: &ReverbSettings) {
        let factors = ReverbFactors::new(settings);
        for (side, frame) in self.sides.iter_mut().zip(frames) {
            let mut wet = side.combs(frame, factors.pre_delay, &factors.comb_feedback[..2]);
            side.all_passes[0].process(&mut wet, factors.coloration);
            side.low_pass(&mut wet, factors.low_pass_feedback);
            side.all_passes[1].process(&mut wet, factors.coloration);
            blend(frame, &wet, &factors);
        }
    }

    pub(super) fn process_hi(
        &mut self,
        frames: &mut [Frame; 2],
        settings: &ReverbSettings,
        runtime: Runtime,
    ) {
        let factors = ReverbFactors::new(settings);
        cross_sides(frames, limited(settings.crosstalk, 0.0, 1.0), runtime);
        for (side, frame) in self.sides.iter_mut().zip(frames) {
            // On the console this pre-delay never moves on, so any length acts as one sample.
            let mut wet = side.combs(frame, factors.pre_delay.min(1), &factors.comb_feedback);
            side.all_passes[0].process(&mut wet, factors.coloration);
            side.all_passes[1].process(&mut wet, factors.coloration);
            side.low_pass(&mut wet, factors.low_pass_feedback);
            side.all_passes[2].process(&mut wet, factors.coloration);
            blend(frame, &wet, &factors);
        }
    }
}

fn cross_sides([left, right]: &mut [Frame; 2], crosstalk: f32, runtime: Runtime) {
    if crosstalk == 0.0 {
        return;
    }
    let right_level = if runtime == Runtime::Prime1 { 0.6 } else { 1.0 };
    for (left, right) in left.iter_mut().zip(right) {
        let exchanged = 0.5 * crosstalk * (*right - *left);
        *left += exchanged;
        *right = right_level * (*right - exchanged);
    }
}

fn blend(frame: &mut Frame, wet: &Frame, factors: &ReverbFactors) {
    frame.iter_mut().zip(wet).for_each(|(dry, wet)| *dry = factors.wet * wet + factors.dry * *dry);
}

struct ReverbSide {
    pre_delay: DelayLine,
    combs: [DelayLine; 3],
    all_passes: [AllPass; 3],
    low_passed: f32,
}

impl ReverbSide {
    fn new(last_all_pass_length: usize) -> Self {
        Self {
            pre_delay: DelayLine::new(LONGEST_PRE_DELAY + FRAME_SAMPLES),
            combs: COMB_LENGTHS.map(|length| DelayLine::new(length + 1)),
            all_passes: [433, 149, last_all_pass_length].map(AllPass::new),
            low_passed: 0.0,
        }
    }

    fn clear(&mut self) {
        self.pre_delay.clear();
        self.combs.iter_mut().for_each(DelayLine::clear);
        self.all_passes.iter_mut().for_each(|all_pass| all_pass.line.clear());
        self.low_passed = 0.0;
    }

    /// The sum of as many combs as there are feedback factors.
    fn combs(&mut self, frame: &Frame, pre_delay: usize, feedback: &[f32]) -> Frame {
        let mut input = [0.0; FRAME_SAMPLES];
        let mut sum = [0.0; FRAME_SAMPLES];
        self.pre_delay.write(frame);
        self.pre_delay.read(pre_delay + FRAME_SAMPLES, &mut input);
        for ((line, length), feedback) in self.combs.iter_mut().zip(COMB_LENGTHS).zip(feedback) {
            // The feedback is taken one sample later than the output.
            let mut delayed = [0.0; FRAME_SAMPLES + 1];
            line.read(length + 1, &mut delayed);
            sum.iter_mut().zip(&delayed[1..]).for_each(|(sum, delayed)| *sum += delayed);
            let fed: Frame = std::array::from_fn(|at| flushed(input[at] + feedback * delayed[at]));
            line.write(&fed);
        }
        sum
    }

    fn low_pass(&mut self, frame: &mut Frame, feedback: f32) {
        for run in frame.as_chunks_mut::<16>().0 {
            for sample in run {
                self.low_passed = 0.3 * *sample + feedback * self.low_passed;
                *sample = self.low_passed;
            }
            self.low_passed = flushed(self.low_passed);
        }
    }
}

struct AllPass {
    line: DelayLine,
    delay: usize,
}

impl AllPass {
    fn new(length: usize) -> Self {
        Self { line: DelayLine::new(length + 1), delay: length + 1 }
    }

    fn process(&mut self, frame: &mut Frame, coloration: f32) {
        let mut stored = [0.0; FRAME_SAMPLES];
        for run in frame.chunks_mut(self.delay) {
            let stored = &mut stored[..run.len()];
            self.line.read(self.delay, stored);
            for (sample, stored) in run.iter_mut().zip(stored.iter_mut()) {
                let fed = flushed(*sample + coloration * *stored);
                *sample = *stored - coloration * fed;
                *stored = fed;
            }
            self.line.write(stored);
        }
    }
}
