//! Conversion of a whole bus from one fixed rate to another.
//!
//! Positions come from sample counts, not from running sums, so nothing drifts and a silent bus
//! can be skipped without leaving state behind.

use super::{Kernel, ONE_SAMPLE, Vector};

pub(crate) struct Resampler {
    kernel: Kernel,
    from_hz: u32,
    to_hz: u32,
}

impl Resampler {
    /// Flat to 0.45 of the lower rate, and 95 dB down from 0.55 of it. Between equal rates it
    /// changes nothing.
    pub(crate) fn new(from_hz: u32, to_hz: u32) -> Self {
        let stretch = (f64::from(from_hz) / f64::from(to_hz)).max(1.0);
        let kernel = Kernel::low_pass((64.0 * stretch) as usize, 7, 0.5 / stretch, 9.5);
        Self { kernel, from_hz, to_hz }
    }

    /// Fills `output`, whose first sample is number `output_start` of its stream, from `input`,
    /// whose first is number `input_start`. The input must cover the filter's reach.
    pub(crate) fn convert(
        &self,
        vector: Vector,
        input: &[f32],
        input_start: i64,
        output: &mut [f32],
        output_start: i64,
    ) {
        let in_input_samples = |samples: i64| {
            (i128::from(samples) * i128::from(self.from_hz) * i128::from(ONE_SAMPLE))
                .div_euclid(self.to_hz.into())
        };
        let origin = i128::from(input_start + self.kernel.reach() as i64) << 32;
        let position = (in_input_samples(output_start) - origin) as u64;
        vector.interpolate(&self.kernel, input, position, in_input_samples(1) as u64, output);
    }
}
