//! Conversion of whole buses from one fixed rate to another.
//!
//! Positions come from sample counts, not from running sums, so nothing drifts and a silent bus
//! can be skipped without leaving state behind.

use std::ops::Range;

use super::vector::{Abreast, BatchWeights, Course};
use super::{Kernel, LANES, ONE_SAMPLE, Vector};

pub(crate) struct Resampler {
    kernel: Kernel,
    vector: Vector,
    from_hz: u32,
    to_hz: u32,
}

/// Room for converting many stereo buses in one pass.
pub(crate) struct SideBySide {
    groups: Vec<Abreast>,
    weights: BatchWeights,
    /// Two buses on their way out.
    converted: [Vec<f32>; 4],
}

impl Resampler {
    /// Flat to 0.45 of the lower rate, and 95 dB down from 0.55 of it. Between equal rates it
    /// changes nothing.
    pub(crate) fn new(from_hz: u32, to_hz: u32) -> Self {
        let stretch = (f64::from(from_hz) / f64::from(to_hz)).max(1.0);
        let kernel = Kernel::low_pass((64.0 * stretch) as usize, 7, 0.5 / stretch, 9.5);
        Self { kernel, vector: Vector::detect(), from_hz, to_hz }
    }

    /// Down by a third. It is flat to 0.4 of the lower rate, and 85 dB down from 0.51 of it.
    pub(crate) fn without_aliases(from_hz: u32, to_hz: u32) -> Self {
        let cutoff = 0.455 * f64::from(to_hz) / f64::from(from_hz);
        let kernel = Kernel::low_pass(80, 7, cutoff, 8.7);
        Self { kernel, vector: Vector::detect(), from_hz, to_hz }
    }

    /// Fills `output`, whose first sample is number `output_start` of its stream, from `input`,
    /// whose first is number `input_start`. The input must cover the filter's reach.
    pub(crate) fn convert(
        &self,
        input: &[f32],
        input_start: i64,
        output: &mut [f32],
        output_start: i64,
    ) {
        let Course { position, speed, .. } = self.course(input_start, output_start..output_start);
        self.vector.interpolate(&self.kernel, input, position, speed, output);
    }

    /// For up to that many buses, and that many outputs of each.
    pub(crate) fn side_by_side(&self, buses: usize, outputs: usize) -> SideBySide {
        let speed = f64::from(self.from_hz) / f64::from(self.to_hz);
        let inputs = (outputs as f64 * speed) as usize + self.kernel.taps() + LANES;
        let batch_reach = self.kernel.taps() + (8.0 * speed) as usize + 2 * LANES;
        SideBySide {
            groups: (0..buses.div_ceil(LANES / 2)).map(|_| Abreast::new(inputs, outputs)).collect(),
            weights: std::array::from_fn(|_| vec![0.0; batch_reach]),
            converted: std::array::from_fn(|_| vec![0.0; outputs.next_multiple_of(LANES)]),
        }
    }

    /// As [`Self::convert`], for the `samples` of several buses. `take` gets each one's place
    /// among the inputs, and its left and right.
    pub(crate) fn convert_all(
        &self,
        inputs: &[[&[f32]; 2]],
        input_start: i64,
        samples: Range<i64>,
        room: &mut SideBySide,
        mut take: impl FnMut(usize, [&[f32]; 2]),
    ) {
        let mut course = self.course(input_start, samples);
        let first = (course.position >> 32) as usize;
        course.position %= ONE_SAMPLE;
        let passed = (course.position + course.speed * course.length as u64) >> 32;
        let read = first..first + (passed as usize + self.kernel.taps()).next_multiple_of(4);
        let groups = &mut room.groups[..inputs.len().div_ceil(LANES / 2)];
        for (index, pair) in inputs.chunks(2).enumerate() {
            let sides = std::array::from_fn(|at| &pair[at / 2 % pair.len()][at % 2][read.clone()]);
            self.vector.take_abreast(&mut groups[4 * index / LANES], 4 * index % LANES, sides);
        }
        self.vector.convert_abreast(&self.kernel, course, groups, &mut room.weights);
        for (index, pair) in inputs.chunks(2).enumerate() {
            let group = &groups[4 * index / LANES];
            self.vector.give_abreast(group, 4 * index % LANES, &mut room.converted);
            for (at, [left, right]) in room.converted.as_chunks().0[..pair.len()].iter().enumerate()
            {
                take(2 * index + at, [&left[..course.length], &right[..course.length]]);
            }
        }
    }

    fn course(&self, input_start: i64, samples: Range<i64>) -> Course {
        let in_input_samples = |samples: i64| {
            (i128::from(samples) * i128::from(self.from_hz) * i128::from(ONE_SAMPLE))
                .div_euclid(self.to_hz.into())
        };
        let origin = i128::from(input_start + self.kernel.reach() as i64) << 32;
        Course {
            position: (in_input_samples(samples.start) - origin) as u64,
            speed: in_input_samples(1) as u64,
            length: (samples.end - samples.start) as usize,
        }
    }
}
