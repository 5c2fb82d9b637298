//! Signal processing that knows nothing of notes or banks.

mod aligned;
mod eight_tap;
mod four_tap;
mod kernel;
mod resampler;
mod step;
mod vector;
mod window;

pub(crate) use aligned::AlignedSamples;
pub(crate) use eight_tap::EightTapTable;
pub(crate) use four_tap::FourTapTable;
pub(crate) use kernel::{Kernel, VoiceKernels};
pub(crate) use resampler::{Resampler, SideBySide};
pub(crate) use step::BandLimitedStep;
pub(crate) use vector::{FOUR_TAP_WINDOW, Ramp, Swell, Vector};
pub(crate) use window::{shaped_low_pass, sinc};

/// The samples of one block of the inner loops.
pub(crate) const LANES: usize = 16;
/// One in 32.32 fixed point, the unit of positions within a sample.
pub(crate) const ONE_SAMPLE: u64 = 1 << 32;
/// One step of the console's 16-bit values.
pub(crate) const UNIT: f32 = 1.0 / 32768.0;

/// Feedback that dies away would reach denormal numbers, which are slow on many processors.
pub(crate) fn flushed(value: f32) -> f32 {
    if value.abs() < 1e-15 { 0.0 } else { value }
}
