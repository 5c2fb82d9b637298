//! The gain of one side of a voice, in 32768ths, on its way to a target.

use bankshot_formats::n64::Mixer;

use super::timeline::Timeline;
use crate::dsp::{LANES, Swell};
use crate::settings::Quality;

const HIGHEST_GAIN: f64 = 32_767.0;
/// An exponential ramp multiplies its gain once in so many frames.
const GROUP_FRAMES: f64 = 8.0;
/// The slope of a linear ramp that is to take no time.
const STEEPEST_SLOPE: f64 = 4096.0;
/// A falling exponential ramp has arrived once it is this close.
const CLOSE_ENOUGH: f32 = 0.01;

/// What both sides of a voice have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct RampTime {
    pub(super) mixer: Mixer,
    /// Both in the console's frames. Only a change of volume sets them anew.
    pub(super) length: f64,
    pub(super) elapsed: f64,
}

#[derive(Clone, Debug)]
pub(super) struct SideRamp {
    start: f64,
    target: f64,
    /// The factor of a group of frames, or in a linear mixer the slope of one frame.
    rate: f64,
    course: Course,
}

#[derive(Clone, Debug)]
enum Course {
    /// To be worked out before the next frame.
    Stale,
    Moving(Swell),
    Arrived,
}

impl RampTime {
    fn is_curved(self) -> bool {
        self.mixer == Mixer::Curved
    }
}

impl SideRamp {
    pub(super) fn new(target: i32, time: RampTime) -> Self {
        let target = f64::from(target);
        let start = if time.length == 0.0 { target.max(1.0) } else { 1.0 };
        Self { start, target, rate: 0.0, course: Course::Stale }
    }

    /// The console does not read the gain back from its signal processor, but works out where it
    /// should be. That overshoots where the coarse factor has arrived early.
    pub(super) fn aim(&mut self, target: i32, time: RampTime, quality: Quality) {
        let reckoned = match time.is_curved() {
            _ if time.elapsed >= time.length => self.target,
            true => self.start * self.rate.powf((time.elapsed / GROUP_FRAMES).floor()),
            false => self.start + self.rate * time.elapsed,
        };
        let start = match (quality, &self.course) {
            (Quality::Clean, Course::Moving(_) | Course::Arrived) => f64::from(self.gain()),
            _ => reckoned.trunc(),
        };
        self.start = start.clamp(1.0, HIGHEST_GAIN);
        self.target = target.into();
        self.course = Course::Stale;
    }

    pub(super) fn gain(&self) -> f32 {
        match &self.course {
            Course::Stale => self.start as f32,
            Course::Moving(swell) => swell.next_gain(),
            Course::Arrived => self.target as f32,
        }
    }

    pub(super) fn steady_gain(&self) -> Option<f32> {
        matches!(self.course, Course::Arrived).then_some(self.target as f32)
    }

    /// The gains of the coming frames, or `None` if they are all [`Self::gain`].
    pub(super) fn swell(&mut self, time: RampTime, timeline: Timeline) -> Option<&mut Swell> {
        if matches!(self.course, Course::Stale) {
            let swell = match time.is_curved() {
                true => self.curve(time.length, timeline),
                false => self.line(time.length, timeline),
            };
            self.course = Course::Moving(swell);
        }
        if (self.gain() - self.target as f32).abs() < CLOSE_ENOUGH {
            self.course = Course::Arrived;
        }
        match &mut self.course {
            Course::Moving(swell) => Some(swell),
            _ => None,
        }
    }

    fn curve(&mut self, length: f64, timeline: Timeline) -> Swell {
        self.rate = coarse_factor(self.start, self.target, length);
        let per_frame = match timeline.quality {
            Quality::Console => None,
            Quality::Clean => Some(self.rate.powf(timeline.pace() / GROUP_FRAMES).min(16.0)),
        };
        let gain = |lane: usize| match per_frame {
            Some(factor) => self.start * factor.powi(lane as i32 + 1),
            // The microcode draws a line through each group.
            None => {
                let end = (self.start * self.rate).min(HIGHEST_GAIN + 1.0);
                let first = self.start + (end - self.start) * (lane % 8 + 1) as f64 / GROUP_FRAMES;
                if lane < 8 { first } else { first * self.rate }
            }
        };
        let factor = per_frame.map_or(self.rate.powi(2), |factor| factor.powi(LANES as i32));
        Swell { factor: factor as f32, ..self.bounded(gain, self.rate >= 1.0, timeline) }
    }

    fn line(&mut self, length: f64, timeline: Timeline) -> Swell {
        let distance = self.target - self.start;
        self.rate =
            if length == 0.0 { STEEPEST_SLOPE.copysign(distance) } else { distance / length };
        let slope = self.rate * timeline.pace();
        let gain = |lane: usize| self.start + slope * (lane + 1) as f64;
        Swell {
            increment: (slope * LANES as f64) as f32,
            ..self.bounded(gain, slope >= 0.0, timeline)
        }
    }

    fn bounded(&self, gain: impl Fn(usize) -> f64, rises: bool, timeline: Timeline) -> Swell {
        let target = self.target as f32;
        Swell {
            gains: std::array::from_fn(|lane| gain(lane) as f32),
            factor: 1.0,
            increment: 0.0,
            least: if rises { 0.0 } else { target },
            most: if rises { target } else { HIGHEST_GAIN as f32 },
            is_whole: timeline.quality == Quality::Console,
        }
    }
}

/// What takes a gain from `start` to `target` in `length` frames, by a logarithm of four bits and
/// in 65536ths. Banks were tuned by ear to these errors, so Clean quality keeps them too.
fn coarse_factor(start: f64, target: f64, length: f64) -> f64 {
    if length == 0.0 {
        return if target >= start { HIGHEST_GAIN + 1.0 } else { 0.0 };
    }
    let ratio = target.max(1.0) / start;
    let exponent = ratio.log2().floor() + 1.0;
    let mantissa = ratio / exponent.exp2();
    let logarithm = exponent + (((16.0 * mantissa).floor() + 0.5) / 16.0).log2();
    let factor = (GROUP_FRAMES * logarithm / length).exp2();
    factor.floor() + (65_535.0 * factor.fract()).floor() / 65_536.0
}
