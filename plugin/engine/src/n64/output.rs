//! From the rate of a mix to the host's.
//!
//! The rack knows the events of about a millisecond beyond what it plays. Where the filter and
//! the console's grid need more than that, the mix is heard so much later: half a millisecond for
//! a bank of 22050 Hz, and nothing from about 32 kHz on.

use std::ops::Range;

use super::timeline::GRID_FRAMES;
use crate::clock::Clock;
use crate::dsp::{Kernel, LANES, ONE_SAMPLE, Vector, VoiceKernels};

#[derive(Clone, Copy)]
pub(super) struct OutputConverter {
    /// `None` between equal rates.
    kernel: Option<&'static Kernel>,
    vector: Vector,
    mix_rate_hz: u32,
    host_rate_hz: u32,
    /// Both in frames of the mix. A bus keeps the history from before the frames that are new.
    delay: i64,
    pub(super) history: usize,
}

impl OutputConverter {
    pub(super) fn new(mix_rate_hz: u32, clock: Clock) -> Self {
        let speed = f64::from(mix_rate_hz) / f64::from(clock.rate_hz);
        let kernel = VoiceKernels::shared().at_speed(speed as f32).filter(|_| speed != 1.0);
        let taps = kernel.map_or(0, Kernel::taps);
        let known = (clock.latency() - clock.longest_frame()) as f64 * speed;
        let needed = (taps / 2) as f64 + GRID_FRAMES as f64 + 1.0;
        let delay = (needed - known).max(0.0).ceil();
        // In whole blocks, so that the voices write aligned ones.
        let history =
            (taps + (known + 3.0 * speed + delay) as usize + LANES).next_multiple_of(LANES);
        Self {
            kernel,
            vector: Vector::detect(),
            mix_rate_hz,
            host_rate_hz: clock.rate_hz,
            delay: delay as i64,
            history,
        }
    }

    /// Adds the host's `samples` to `lane`, from a side of a bus that begins with frame `origin`.
    pub(super) fn add(
        &self,
        bus: &[f32],
        origin: i64,
        samples: Range<i64>,
        scratch: &mut [f32],
        lane: &mut [f32],
    ) {
        let length = (samples.end - samples.start) as usize;
        if length == 0 {
            return;
        }
        let converted = match self.kernel {
            None => &bus[(samples.start - self.delay - origin) as usize..],
            Some(kernel) => {
                let first = i128::from(origin + self.delay + kernel.reach() as i64) << 32;
                let position = (self.in_frames(samples.start) - first) as u64;
                let output = &mut scratch[..length.next_multiple_of(LANES)];
                self.vector.interpolate(kernel, bus, position, self.in_frames(1) as u64, output);
                output
            }
        };
        lane[..length].iter_mut().zip(converted).for_each(|(lane, sample)| *lane += sample);
    }

    /// In 32.32.
    fn in_frames(&self, host_samples: i64) -> i128 {
        (i128::from(host_samples) * i128::from(self.mix_rate_hz) * i128::from(ONE_SAMPLE))
            .div_euclid(self.host_rate_hz.into())
    }
}
