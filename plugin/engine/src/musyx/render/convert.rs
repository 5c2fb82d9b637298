//! The console's three rate converters.

use crate::dsp::{FOUR_TAP_WINDOW, FourTapTable, Vector};
use crate::musyx::plan::Converter;
use crate::sampler::{Unrolled, UnrolledSample};

pub(super) struct ConsoleConverter {
    vector: Vector,
    /// The stretch of a sample that one run of output reads.
    window: [f32; FOUR_TAP_WINDOW],
}

impl ConsoleConverter {
    pub(super) fn new() -> Self {
        Self { vector: Vector::detect(), window: [0.0; FOUR_TAP_WINDOW] }
    }

    /// The console takes samples in first, and then weighs the last four that it has taken.
    /// Position and speed are in 32.32.
    pub(super) fn convert(
        &mut self,
        converter: Converter,
        sample: &UnrolledSample<'_>,
        position: u64,
        speed: u64,
        output: &mut [f32],
    ) {
        let index = (position >> 32) as isize;
        if converter == Converter::None {
            return sample.copy(self.vector, index, output);
        }
        let fraction = position as u32 >> 16;
        let speed = (speed >> 16) as u32;
        let taken = (fraction + speed * output.len() as u32) >> 16;
        let window = &mut self.window;
        sample.copy(self.vector, index - 4, &mut window[..taken as usize + 4]);
        if let Converter::FourTap(filter) = converter {
            return self.vector.four_tap(FourTapTable::of(filter), window, fraction, speed, output);
        }
        for (count, output) in (1..).zip(output) {
            let position = fraction + count * speed;
            let newest = (position >> 16) as usize + 3;
            let between = f32::from(position as u16) / 65536.0;
            // The console keeps the jump in 16 bits.
            let jump = (window[newest] - window[newest - 1]).clamp(-32768.0, 32767.0);
            *output = window[newest - 1] + between * jump;
        }
    }
}
