//! The console's three rate converters.

use crate::dsp::{FOUR_TAP_WINDOW, FourTapTable, Vector};
use crate::musyx::plan::Converter;
use crate::sampler::{Unrolled, UnrolledSample};

pub(super) struct ConsoleConverter {
    vector: Vector,
    /// The stretch of a sample that one run of output reads, if it spans a jump.
    window: [i16; FOUR_TAP_WINDOW],
}

impl ConsoleConverter {
    pub(super) fn new() -> Self {
        Self { vector: Vector::detect(), window: [0; FOUR_TAP_WINDOW] }
    }

    /// The console takes samples in first, and then weighs the last four that it has taken.
    /// Position and speed are in 32.32.
    #[inline]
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
        let pcm = sample.stretch(index - 4, &mut self.window[..taken as usize + 4]);
        if let Converter::FourTap(filter) = converter {
            let table = FourTapTable::of(filter);
            return self.vector.four_tap(table, pcm, fraction + speed, speed, output);
        }
        for (count, output) in (1..).zip(output) {
            let position = fraction + count * speed;
            let newest = (position >> 16) as usize + 3;
            let between = f32::from(position as u16) / 65536.0;
            // The console keeps the jump in 16 bits.
            let jump = pcm[newest].saturating_sub(pcm[newest - 1]);
            *output = f32::from(pcm[newest - 1]) + between * f32::from(jump);
        }
    }
}
