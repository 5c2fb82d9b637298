//! The Konami SCC: five channels, four waves, and the registers that drive them.

use bankshot_formats::song::musixx::{
    CHANNELS, LONGEST_PERIOD, Registers, SHORTEST_PERIOD, period_hz,
};

use super::staircase::{Staircase, StepSpan};
use crate::clock::Clock;
use crate::dsp::Vector;
use crate::event::ChipEvent;

/// The fifth channel has no wave of its own, and plays this one's.
pub(super) const SHARED_WAVE: usize = 3;

pub(super) struct Chip {
    registers: Registers,
    was_period_written: [bool; CHANNELS],
    pub(super) staircases: [Staircase; CHANNELS],
}

impl Chip {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            registers: Registers::default(),
            was_period_written: [false; CHANNELS],
            staircases: std::array::from_fn(|_| Staircase::new(clock)),
        }
    }

    pub(super) fn reset(&mut self) {
        self.registers = Registers::default();
        self.was_period_written = [false; CHANNELS];
        self.staircases.iter_mut().for_each(Staircase::reset);
    }

    /// Whether any period has been set. Until then there is nothing to run.
    pub(super) fn is_in_use(&self) -> bool {
        self.registers.periods != [0; CHANNELS] || !self.is_silent()
    }

    pub(super) fn is_silent(&self) -> bool {
        self.registers.volumes == [0; CHANNELS] && self.staircases.iter().all(Staircase::is_at_rest)
    }

    pub(super) fn volume(&self, channel: usize) -> u8 {
        self.registers.volumes[channel]
    }

    /// Like the replayer, this writes a period only if it differs from the last.
    pub(super) fn write(&mut self, event: ChipEvent) {
        let Registers { periods, volumes, waves, deformation } = &mut self.registers;
        let index = |channel: u8| usize::from(channel) % CHANNELS;
        match event {
            ChipEvent::Period { channel, period } => {
                let channel = index(channel);
                let period = period & LONGEST_PERIOD;
                self.was_period_written[channel] |=
                    std::mem::replace(&mut periods[channel], period) != period;
            }
            ChipEvent::Volume { channel, volume } => volumes[index(channel)] = volume & 15,
            ChipEvent::Wave { channel, wave } => waves[index(channel).min(SHARED_WAVE)] = wave,
            ChipEvent::Deformation(bits) => *deformation = bits,
        }
    }

    /// Runs one channel for a millisecond. Its phase moves on even at volume 0.
    pub(super) fn run(&mut self, channel: usize, vector: Vector, span: &StepSpan) {
        let registers = &self.registers;
        let staircase = &mut self.staircases[channel];
        // A period write restarts the timer of the present sample, and reloads the output.
        let reloads = std::mem::take(&mut self.was_period_written[channel]);
        if reloads {
            staircase.phase =
                if registers.restarts_waves() { 0.0 } else { staircase.phase.floor() };
        }
        let period = registers.sounding_period(channel);
        if period >= SHORTEST_PERIOD {
            let volume = i16::from(registers.volumes[channel]);
            let wave = registers.waves[channel.min(SHARED_WAVE)];
            let levels = wave.map(|sample| f32::from((i16::from(sample) * volume) >> 4));
            staircase.run(vector, span, &levels, period_hz(period), reloads);
        }
    }
}
