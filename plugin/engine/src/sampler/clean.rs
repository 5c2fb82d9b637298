//! The converter of Clean quality, whose cost does not depend on the pitch.
//!
//! Up to a speed of 1 its output is band-limited. Beyond, it may reach two thirds of its own
//! rate, and so is only clean in the lower third: such a voice belongs on the raised buses.

use super::octaves::Octaves;
use super::sinc::SincConverter;
use super::unrolled::UnrolledSample;
use crate::clock::Clock;
use crate::dsp::{EightTapTable, LANES, Vector};

pub(crate) struct CleanSample<'a> {
    pub(crate) line: &'a UnrolledSample<'a>,
    pub(crate) octaves: Option<&'a Octaves>,
}

pub(crate) struct CleanConverter {
    vector: Vector,
    /// For a sample that has no copy for its speed.
    sinc: SincConverter,
    next: Vec<f32>,
}

impl CleanConverter {
    pub(crate) fn new(clock: Clock) -> Self {
        EightTapTable::shared();
        Self {
            vector: Vector::detect(),
            sinc: SincConverter::new(clock),
            next: vec![0.0; clock.longest_frame().next_multiple_of(LANES)],
        }
    }

    /// The speed that takes so many source samples a second.
    pub(crate) fn speed(&self, rate_hz: f32) -> u64 {
        self.sinc.speed(rate_hz)
    }

    /// `output` is whole blocks, and no more than cover a frame. `octave` is the copy that the
    /// voice read last.
    pub(crate) fn convert(
        &mut self,
        sample: &CleanSample<'_>,
        octave: &mut Option<usize>,
        position: u64,
        speed: u64,
        output: &mut [f32],
    ) {
        let before = std::mem::replace(octave, Octaves::octave_for(speed));
        let (Some(octaves), Some(octave)) = (sample.octaves, *octave) else {
            return self.sinc.convert(sample.line, position, speed, output);
        };
        // Two copies differ only above hearing, but a jump from one to the other would be heard.
        let Some(before) = before.filter(|before| before.abs_diff(octave) == 1) else {
            return octaves.read(self.vector, octave, position, speed, output);
        };
        let next = &mut self.next[..output.len()];
        octaves.read(self.vector, before, position, speed, output);
        octaves.read(self.vector, octave, position, speed, next);
        self.vector.crossfade(output, next, output.len() + 1 - LANES);
    }
}
