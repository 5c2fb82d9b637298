//! The buses of a rate other than the host's, and their way to it.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::bus::Bus;
use crate::capacity::{AUX_BUSES, FRAME_STEPS, MULTI_OUTPUTS};
use crate::clock::Clock;
use crate::dsp::{LANES, Resampler, SideBySide};

/// Up to this many sounding outputs are quicker to convert one by one.
const FEW_OUTPUTS: usize = 2;

pub(super) struct ConvertedBuses {
    clock: Clock,
    /// Those of the outputs, then the aux sends.
    pub(super) buses: Vec<Bus>,
    /// The sample that the buses begin with.
    pub(super) start: i64,
    to_host: Resampler,
    converted: [Vec<f32>; 2],
    side_by_side: SideBySide,
}

impl ConvertedBuses {
    pub(super) fn new(clock: Clock, host: Clock, outputs: usize, to_host: Resampler) -> Self {
        let length = Self::history(clock) + 2 * clock.longest_frame() + 4 * LANES;
        let host_length = (host.longest_frame() + 1).next_multiple_of(LANES);
        let together = if outputs > FEW_OUTPUTS { outputs } else { 0 };
        Self {
            clock,
            buses: (0..outputs + AUX_BUSES).map(|_| Bus::new(length)).collect(),
            start: 0,
            side_by_side: to_host.side_by_side(together, host_length),
            to_host,
            converted: [vec![0.0; host_length], vec![0.0; host_length]],
        }
    }

    /// What is kept from before the present frame, for the converters and the late aux return.
    fn history(clock: Clock) -> usize {
        (2 * clock.longest_frame()).next_multiple_of(LANES)
    }

    pub(super) fn reset(&mut self) {
        self.buses.iter_mut().for_each(Bus::clear);
        self.start = -(Self::history(self.clock) as i64);
    }

    pub(super) fn is_silent(&self) -> bool {
        self.buses.iter().all(Bus::is_silent)
    }

    #[inline]
    pub(super) fn write(&mut self, bus: usize, first: i64, length: usize) -> [&mut [f32]; 2] {
        let place = (first - self.start) as usize;
        self.buses[bus].write(place..place + length)
    }

    /// Hands `take` the host's `samples` of each output that sounds.
    pub(super) fn convert(
        &mut self,
        samples: Range<i64>,
        mut take: impl FnMut(usize, [&[f32]; 2]),
    ) {
        let outputs = self.buses[..self.buses.len() - AUX_BUSES].iter().enumerate();
        let (numbers, inputs): (ArrayVec<_, MULTI_OUTPUTS>, ArrayVec<_, MULTI_OUTPUTS>) = outputs
            .filter(|(_, bus)| !bus.is_silent())
            .map(|(number, bus)| (number, [bus.side(0), bus.side(1)]))
            .unzip();
        if inputs.len() > FEW_OUTPUTS {
            let take = |index: usize, sides: [&[f32]; 2]| take(numbers[index], sides);
            let room = &mut self.side_by_side;
            return self.to_host.convert_all(&inputs, self.start, samples, room, take);
        }
        let length = (samples.end - samples.start) as usize;
        for (number, sides) in numbers.into_iter().zip(inputs) {
            for (input, output) in sides.into_iter().zip(&mut self.converted) {
                let output = &mut output[..length.next_multiple_of(LANES)];
                self.to_host.convert(input, self.start, output, samples.start);
            }
            take(number, self.converted.each_ref().map(|side| &side[..length]));
        }
    }

    pub(super) fn slide_to(&mut self, frame: u64) {
        let first = self.clock.step_start(frame * FRAME_STEPS as u64) as i64;
        let passed = first - Self::history(self.clock) as i64 - self.start;
        self.buses.iter_mut().for_each(|bus| bus.slide(passed as usize));
        self.start += passed;
    }
}
