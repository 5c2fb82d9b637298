//! What one sample does in one frame: all that either renderer needs to know.

use std::ops::Range;

use super::envelope::Slope;
use super::pitch::Speed;
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_SAMPLES, FRAME_STEPS, SENDS, STEP_SAMPLES};
use crate::dsp::{FourTapTable, ONE_SAMPLE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Converter {
    /// With the number of its filter.
    FourTap(u8),
    Linear,
    /// Plays at 32 kHz whatever the pitch.
    None,
}

impl Default for Converter {
    fn default() -> Self {
        Self::FourTap(FourTapTable::USUAL)
    }
}

/// A sample to be started, with what the renderers and the trace need to know of its voice.
#[derive(Clone, Copy, Debug)]
pub(super) struct SampleCue {
    /// Its position among the banks' samples.
    pub(super) sample: usize,
    pub(super) first_index: usize,
    pub(super) voice_handle: u32,
    pub(super) part: usize,
    pub(super) delay: i32,
    pub(super) is_effect: bool,
    pub(super) key: u8,
    pub(super) macro_id: u16,
}

/// A gain's course through a frame, with 32767 as 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct GainRamp {
    pub(super) start: i16,
    pub(super) per_sample: i16,
    pub(super) samples: i16,
}

impl GainRamp {
    pub(super) fn steady(start: i16) -> Self {
        Self { start, per_sample: 0, samples: 0 }
    }

    pub(super) fn is_steady(self) -> bool {
        self.per_sample == 0 || self.samples == 0
    }

    pub(super) fn after(self, samples: usize) -> i16 {
        self.start + self.per_sample * self.samples.min(samples as i16)
    }

    /// Ramps move by whole units per sample. What that leaves over is closed a frame later, in
    /// whole steps, and the last 31 units stay unless the target is silence.
    pub(super) fn toward(start: i16, target: i16, is_new: bool) -> Self {
        let distance = target - start;
        let step = STEP_SAMPLES as i16;
        match distance.abs() {
            far if is_new || far >= FRAME_SAMPLES as i16 => {
                let samples = FRAME_SAMPLES as i16;
                Self { start, per_sample: distance / samples, samples }
            }
            near if near < step && target == 0 => Self::steady(0),
            near => Self { start, per_sample: distance.signum(), samples: near / step * step },
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct FramePlan {
    /// The steps in which it sounds.
    pub(super) steps: Range<usize>,
    pub(super) speeds: [Speed; FRAME_STEPS],
    pub(super) envelope: [Slope; FRAME_STEPS],
    pub(super) gains: [GainRamp; SENDS],
    /// The gain of the part's own attack and release, at the frame's start and at its end.
    pub(super) contour: [f32; 2],
    pub(super) converter: Converter,
    pub(super) cutoff_hz: Option<f32>,
    /// With ITD: how many 32 kHz samples late the left side is to be. The right has the rest of 32.
    pub(super) left_delay: Option<u8>,
    /// All five steps sound alike, with no low-pass or ITD. Most frames of a held note do.
    pub(super) is_steady: bool,
}

impl FramePlan {
    /// The speed of the console's converter in a step, in 32.32.
    pub(super) fn console_speed(&self, step: usize) -> u64 {
        match self.converter {
            Converter::None => ONE_SAMPLE,
            _ => u64::from(self.speeds[step].in_16_16()) << 16,
        }
    }

    /// The source samples per second that Clean quality makes for in a step.
    pub(super) fn true_hz(&self, step: usize) -> f32 {
        match self.converter {
            Converter::None => CONSOLE_RATE_HZ as f32,
            _ => self.speeds[step].true_hz,
        }
    }

    /// Whether that speed is to be taken at once.
    pub(super) fn jumps_in(&self, step: usize) -> bool {
        self.speeds[step].is_jump || self.converter == Converter::None
    }

    /// What a full-scale sample would reach on the louder side.
    pub(super) fn level(&self) -> f32 {
        let envelope = self.envelope[self.steps.end.saturating_sub(1)].level;
        self.contour[1]
            * f32::from(envelope)
            * f32::from(self.gains[0].start.max(self.gains[1].start))
            / (32768.0 * 32768.0)
    }

    /// One more frame that holds where this one ended, for a fade-out.
    pub(super) fn held(&self) -> Self {
        let last = self.steps.end.saturating_sub(1);
        let Slope { level, change, .. } = self.envelope[last];
        Self {
            steps: 0..FRAME_STEPS,
            speeds: [self.speeds[last]; FRAME_STEPS],
            envelope: [Slope::level_at(level.saturating_add(change)); FRAME_STEPS],
            gains: self.gains.map(|gain| GainRamp::steady(gain.after(FRAME_SAMPLES))),
            contour: [self.contour[1]; 2],
            ..*self
        }
    }
}
