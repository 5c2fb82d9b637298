//! The console's four aux effects. All run at 32 kHz, a frame at a time, in place.

mod chorus;
mod delay;
mod delay_line;
mod reverb;

use bankshot_formats::bank::Runtime;

use crate::capacity::FRAME_SAMPLES;
use crate::settings::{AuxEffect, AuxSettings, Quality};
use chorus::Chorus;
use delay::Delay;
use reverb::Reverb;

pub(crate) type Frame = [f32; FRAME_SAMPLES];
/// 140 dB below full scale. An effect that stays under it has died away.
const INAUDIBLE: f32 = 1e-7;

/// One aux bus. It holds all the effects, so that switching allocates nothing.
pub(crate) struct Aux {
    settings: AuxSettings,
    quality: Quality,
    /// Lags one frame behind the settings, while the old effect fades out.
    running: AuxEffect,
    reverb: Reverb,
    chorus: Chorus,
    delay: Delay,
    /// How long the effect's memory may still hold sound. At 0 it is clear, and is not run.
    frames_to_rest: usize,
    /// Frames before this one are faded out and forgotten.
    hushed_until_frame: u64,
}

impl Aux {
    pub(crate) fn new() -> Self {
        Self {
            settings: AuxSettings::default(),
            quality: Quality::Console,
            running: AuxEffect::Off,
            reverb: Reverb::new(),
            chorus: Chorus::new(),
            delay: Delay::new(),
            frames_to_rest: 0,
            hushed_until_frame: 0,
        }
    }

    /// Unlike the console, this keeps the tail, so that settings can be automated.
    pub(crate) fn set(&mut self, settings: AuxSettings, quality: Quality) {
        self.quality = quality;
        self.settings = settings;
    }

    pub(crate) fn is_on(&self) -> bool {
        self.settings.effect != AuxEffect::Off
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.frames_to_rest == 0
    }

    /// Fades the tail out, and ignores what is sent before a frame.
    pub(crate) fn hush_until(&mut self, frame: u64) {
        self.hushed_until_frame = frame;
    }

    pub(crate) fn reset(&mut self) {
        self.clear();
        self.hushed_until_frame = 0;
    }

    fn clear(&mut self) {
        self.reverb.clear();
        self.chorus.clear();
        self.delay.clear();
        self.frames_to_rest = 0;
    }

    /// Replaces frame number `frame` of the send with the effect's output.
    pub(crate) fn process(&mut self, sides: &mut [Frame; 2], frame: u64, runtime: Runtime) {
        let is_hushed = frame < self.hushed_until_frame;
        if self.is_at_rest() {
            self.running = if is_hushed { AuxEffect::Off } else { self.settings.effect };
        }
        let was_fed = is_audible(sides);
        let AuxSettings { reverb, chorus, delay, .. } = &self.settings;
        match self.running {
            AuxEffect::Off => *sides = [[0.0; FRAME_SAMPLES]; 2],
            AuxEffect::Reverb => self.reverb.process_standard(sides, reverb),
            AuxEffect::HiReverb => self.reverb.process_hi(sides, reverb, runtime),
            AuxEffect::Chorus => self.chorus.process(sides, chorus, frame, self.quality),
            AuxEffect::Delay => self.delay.process(sides, delay),
        }
        let is_ending = is_hushed || self.running != self.settings.effect;
        if is_ending {
            for (index, sample) in sides.iter_mut().flat_map(|side| side.iter_mut().enumerate()) {
                *sample *= 1.0 - index as f32 / FRAME_SAMPLES as f32;
            }
        }
        if is_ending || (self.frames_to_rest == 1 && !was_fed && !is_audible(sides)) {
            self.clear();
        } else if was_fed || is_audible(sides) {
            self.frames_to_rest = self.longest_silence_frames();
        } else {
            self.frames_to_rest = self.frames_to_rest.saturating_sub(1);
        }
    }

    /// The longest that sound can stay inside the effect without coming out.
    fn longest_silence_frames(&self) -> usize {
        let samples = match self.running {
            AuxEffect::Delay => {
                delay::lengths(&self.settings.delay).into_iter().fold(0, usize::max)
            }
            _ => reverb::LONGEST_PATH,
        };
        samples / FRAME_SAMPLES + 2
    }
}

fn is_audible(sides: &[Frame; 2]) -> bool {
    sides.as_flattened().iter().fold(false, |found, sample| found | (sample.abs() > INAUDIBLE))
}

#[cfg(test)]
mod tests;
