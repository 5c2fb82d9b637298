//! The rate converters: the console's three, and the band-limited one of Clean quality.

use std::ops::Range;

use super::stream::{Line, Stream};
use crate::capacity::{CONSOLE_RATE_HZ, FRAME_STEPS};
use crate::clock::Clock;
use crate::dsp::{FOUR_TAP_WINDOW, LANES, ONE_SAMPLE, Vector, VoiceKernels};
use crate::musyx::plan::{Converter, Plan};
use crate::musyx::tables::TABLES;

/// Far above what can be heard, and low enough that a frame cannot overflow the position.
const TOP_SPEED: u64 = 4096 * ONE_SAMPLE;

pub(super) struct Converters {
    vector: Vector,
    kernels: &'static VoiceKernels,
    /// One hertz as a speed at the host's rate, in 32.32.
    speed_per_hz: f64,
    /// The stretch of a sample that one run of output reads.
    console_window: [f32; FOUR_TAP_WINDOW],
    clean_window: Vec<f32>,
}

/// Neighbouring steps that have the same speed, and so can be converted in one go.
pub(super) fn runs(
    speeds: [u64; FRAME_STEPS],
    steps: Range<usize>,
) -> impl Iterator<Item = (u64, Range<usize>)> {
    let mut start = steps.start;
    std::iter::from_fn(move || {
        let speed = *speeds[..steps.end].get(start)?;
        let length = speeds[start..steps.end].iter().take_while(|&&next| next == speed).count();
        start += length;
        Some((speed, start - length..start))
    })
}

impl Converters {
    pub(super) fn new(clock: Clock) -> Self {
        let kernels = VoiceKernels::shared();
        let longest_run = clock.longest_frame().next_multiple_of(LANES);
        Self {
            vector: Vector::detect(),
            kernels,
            speed_per_hz: ONE_SAMPLE as f64 / f64::from(clock.rate_hz),
            console_window: [0.0; FOUR_TAP_WINDOW],
            clean_window: vec![
                0.0;
                (longest_run + 1) * VoiceKernels::TOP_SPEED + kernels.most_taps()
            ],
        }
    }

    /// Each step's speed at the host's rate, in 32.32.
    pub(super) fn clean_speeds(&self, plan: &Plan, stream: &mut Stream) -> [u64; FRAME_STEPS] {
        let mut speeds = [0; FRAME_STEPS];
        for step in plan.steps.clone() {
            let hz = stream.glide_to(plan.speeds[step]);
            let hz = if plan.converter == Converter::None { CONSOLE_RATE_HZ as f32 } else { hz };
            speeds[step] = ((f64::from(hz) * self.speed_per_hz) as u64).min(TOP_SPEED);
        }
        speeds
    }

    /// The console takes samples in first, and then weighs the last four that it has taken.
    pub(super) fn console(
        &mut self,
        converter: Converter,
        line: &Line<'_>,
        (position, speed): (u64, u64),
        output: &mut [f32],
    ) {
        let index = (position >> 32) as isize;
        let fraction = position as u32 >> 16;
        let speed = (speed >> 16) as u32;
        if converter == Converter::None {
            return line.copy(self.vector, index, output);
        }
        let taken = (fraction + speed * output.len() as u32) >> 16;
        let window = &mut self.console_window;
        line.copy(self.vector, index - 4, &mut window[..taken as usize + 4]);
        if let Converter::FourTap(filter) = converter {
            let table = &TABLES.converters[usize::from(filter)];
            return self.vector.four_tap(table, window, (fraction, speed), output);
        }
        for (count, output) in (1..).zip(output) {
            let position = fraction + count * speed;
            let oldest = (position >> 16) as usize;
            let between = f32::from(position as u16) / 65536.0;
            *output = window[oldest] + between * (window[oldest + 1] - window[oldest]);
        }
    }

    pub(super) fn clean(
        &mut self,
        line: &Line<'_>,
        (position, speed): (u64, u64),
        output: &mut [f32],
    ) {
        let Some(kernel) = self.kernels.at_speed(speed as f32 / ONE_SAMPLE as f32) else {
            return output.fill(0.0);
        };
        let fraction = position % ONE_SAMPLE;
        let passed = (fraction + speed * output.len() as u64) >> 32;
        let window = &mut self.clean_window[..passed as usize + kernel.taps()];
        line.copy(self.vector, (position >> 32) as isize - kernel.reach() as isize, window);
        self.vector.interpolate(kernel, window, fraction, speed, output);
    }
}
