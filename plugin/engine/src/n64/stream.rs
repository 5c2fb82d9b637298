//! A wave while it plays, and its way to the rate of the mix.

use bankshot_formats::n64::Sample;

use super::pitch;
use super::tables::Tables;
use super::timeline::Timeline;
use crate::clock::Clock;
use crate::dsp::{FOUR_TAP_WINDOW, ONE_SAMPLE, Vector};
use crate::sampler::{SincConverter, Unrolled};
use crate::settings::Quality;

/// The most frames that are converted at once.
pub(super) const LONGEST_RUN: usize = 256;
/// No converter reads further back than this.
const LONGEST_REACH: u64 = 2048;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stream {
    /// A place among its bank's samples.
    pub(super) wave: usize,
    pub(super) pitch_ratio: f32,
    /// Along the wave as played, with its loops unrolled.
    index: u64,
    fraction: u32,
}

pub(super) struct Converters {
    vector: Vector,
    console_window: Box<[i16; FOUR_TAP_WINDOW]>,
    clean: SincConverter,
}

/// A sample as played, counted from the stream's present place.
struct Played<'a> {
    sample: &'a Sample,
    origin: u64,
}

impl Unrolled for Played<'_> {
    fn silence_from(&self, index: isize) -> usize {
        (-(self.origin as i64 + index as i64)).max(0) as usize
    }

    fn run_from(&self, index: isize) -> &[i16] {
        self.sample.run_from(self.origin.saturating_add_signed(index as i64))
    }
}

impl Stream {
    pub(super) fn new(wave: usize, pitch_ratio: f32) -> Self {
        Self { wave, pitch_ratio, index: 0, fraction: 0 }
    }

    /// Whether nothing but zeros can follow.
    pub(super) fn has_run_out(&self, sample: &Sample) -> bool {
        let oldest = self.index.saturating_sub(LONGEST_REACH);
        !sample.is_endless() && sample.run_from(oldest).is_empty()
    }

    fn advance(&mut self, speed: u64, frames: usize) {
        let position = u64::from(self.fraction) + speed * frames as u64;
        self.index += position / ONE_SAMPLE;
        self.fraction = position as u32;
    }
}

impl Converters {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            vector: Vector::detect(),
            console_window: Box::new([0; FOUR_TAP_WINDOW]),
            clean: SincConverter::new(clock),
        }
    }

    /// Fills `output`, which is whole blocks and no longer than a run or a glide.
    pub(super) fn convert(
        &mut self,
        stream: &mut Stream,
        sample: &Sample,
        timeline: Timeline,
        output: &mut [f32],
    ) {
        let played = Played { sample, origin: stream.index };
        let speed = match timeline.quality {
            Quality::Console => self.console(&played, stream, output),
            Quality::Clean => {
                let speed = self.clean.speed(stream.pitch_ratio * timeline.bank_rate_hz as f32);
                self.clean.convert(&played, stream.fraction.into(), speed, output);
                speed
            }
        };
        stream.advance(speed, output.len());
    }

    /// Weighs the four samples before the position. Gives the speed, in 32.32.
    fn console(&mut self, played: &Played<'_>, stream: &Stream, output: &mut [f32]) -> u64 {
        let speed = 2 * pitch::step(stream.pitch_ratio);
        let fraction = stream.fraction >> 16;
        let passed = (fraction + speed * output.len() as u32) >> 16;
        let pcm = played.stretch(-4, &mut self.console_window[..passed as usize + 4]);
        self.vector.four_tap(&Tables::shared().resampler, pcm, fraction, speed, output);
        u64::from(speed) << 16
    }
}
