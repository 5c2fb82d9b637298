//! A band-limited converter that reads a sample as it is. Its filter grows with the speed.

use super::unrolled::Unrolled;
use crate::clock::Clock;
use crate::dsp::{LANES, ONE_SAMPLE, Vector, VoiceKernels};

/// Far above what can be heard, and low enough that a frame cannot overflow the position.
const TOP_SPEED: u64 = 4096 * ONE_SAMPLE;

pub(crate) struct SincConverter {
    vector: Vector,
    kernels: &'static VoiceKernels,
    speed_per_hz: f64,
    /// The stretch of a sample that one run of output reads.
    window: Vec<f32>,
}

impl SincConverter {
    pub(crate) fn new(clock: Clock) -> Self {
        let kernels = VoiceKernels::shared();
        let longest_run = clock.longest_frame().next_multiple_of(LANES);
        Self {
            vector: Vector::detect(),
            kernels,
            speed_per_hz: ONE_SAMPLE as f64 / f64::from(clock.rate_hz),
            window: vec![0.0; (longest_run + 1) * VoiceKernels::TOP_SPEED + kernels.most_taps()],
        }
    }

    /// The speed that takes so many source samples a second.
    pub(crate) fn speed(&self, rate_hz: f32) -> u64 {
        ((f64::from(rate_hz) * self.speed_per_hz) as u64).min(TOP_SPEED)
    }

    /// `output` is whole blocks, and no more than cover a frame.
    pub(crate) fn convert(
        &mut self,
        sample: &impl Unrolled,
        position: u64,
        speed: u64,
        output: &mut [f32],
    ) {
        let Some(kernel) = self.kernels.at_speed(speed as f32 / ONE_SAMPLE as f32) else {
            return output.fill(0.0);
        };
        let fraction = position % ONE_SAMPLE;
        let passed = (fraction + speed * output.len() as u64) >> 32;
        let window = &mut self.window[..passed as usize + kernel.taps()];
        sample.copy(self.vector, (position >> 32) as isize - kernel.reach() as isize, window);
        self.vector.interpolate(kernel, window, fraction, speed, output);
    }
}
