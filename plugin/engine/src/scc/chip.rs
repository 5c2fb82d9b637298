//! The Konami SCC: five channels, four waves, and the registers that drive them.

use super::staircase::{Span, Staircase, WAVE_LENGTH};
use crate::clock::Clock;
use crate::dsp::Vector;
use crate::event::ChipEvent;
use crate::sound::Wave;

pub(super) const CHANNELS: usize = 5;
/// The fifth channel has no wave of its own, and plays this one's.
pub(super) const SHARED_WAVE: usize = 3;
const CLOCK_HZ: f64 = 3_579_545.0;
const LONGEST_PERIOD: u16 = 0xFFF;
/// Below this a channel halts, and holds its level.
const SHORTEST_PERIOD: u16 = 9;

/// Bits of the deformation register.
const TOP_BITS_ONLY: u8 = 1;
const LOW_BITS_ONLY: u8 = 1 << 1;
const RESTARTS_WAVE: u8 = 1 << 5;
const PROTECTS_ALL: u8 = 1 << 6;
const PROTECTS_SHARED: u8 = 1 << 7;

/// The running period that comes closest to a frequency.
pub(super) fn nearest_period(hz: f64) -> u16 {
    let period = (CLOCK_HZ / (WAVE_LENGTH as f64 * hz)).round() - 1.0;
    (period as u16).clamp(SHORTEST_PERIOD, LONGEST_PERIOD)
}

pub(super) struct ChipChannel {
    period: u16,
    pub(super) volume: u8,
    was_period_written: bool,
    pub(super) staircase: Staircase,
}

pub(super) struct Chip {
    pub(super) channels: [ChipChannel; CHANNELS],
    waves: [Wave; SHARED_WAVE + 1],
    deformation: u8,
}

impl Chip {
    pub(super) fn new(clock: Clock) -> Self {
        let channel = |_| ChipChannel {
            period: 0,
            volume: 0,
            was_period_written: false,
            staircase: Staircase::new(clock),
        };
        Self { channels: std::array::from_fn(channel), waves: Default::default(), deformation: 0 }
    }

    pub(super) fn reset(&mut self) {
        for channel in &mut self.channels {
            (channel.period, channel.volume, channel.was_period_written) = (0, 0, false);
            channel.staircase.reset();
        }
        (self.waves, self.deformation) = Default::default();
    }

    /// Whether any period has been set. Until then there is nothing to run.
    pub(super) fn is_in_use(&self) -> bool {
        self.channels.iter().any(|channel| channel.period != 0 || !channel.staircase.is_at_rest())
    }

    /// Like the replayer, this writes a period only if it differs from the last.
    pub(super) fn write(&mut self, event: ChipEvent) {
        let index = |channel: u8| usize::from(channel) % CHANNELS;
        match event {
            ChipEvent::Period { channel, period } => {
                let (channel, period) =
                    (&mut self.channels[index(channel)], period & LONGEST_PERIOD);
                channel.was_period_written |=
                    std::mem::replace(&mut channel.period, period) != period;
            }
            ChipEvent::Volume { channel, volume } => {
                self.channels[index(channel)].volume = volume & 15
            }
            ChipEvent::Wave { channel, wave } => {
                let memory = index(channel).min(SHARED_WAVE);
                let protection =
                    PROTECTS_ALL | if memory == SHARED_WAVE { PROTECTS_SHARED } else { 0 };
                if self.deformation & protection == 0 {
                    self.waves[memory] = wave;
                }
            }
            ChipEvent::Deformation(bits) => self.deformation = bits,
        }
    }

    /// Runs one channel for a millisecond. Its phase moves on even at volume 0.
    pub(super) fn run(&mut self, index: usize, timing: (Vector, &Span)) {
        let channel = &mut self.channels[index];
        let period = match self.deformation {
            bits if bits & LOW_BITS_ONLY != 0 => channel.period & 0xFF,
            bits if bits & TOP_BITS_ONLY != 0 => channel.period >> 8,
            _ => channel.period,
        };
        // A period write restarts the timer of the present sample, and reloads the output.
        let reloads = std::mem::take(&mut channel.was_period_written);
        if reloads {
            let restarts = self.deformation & RESTARTS_WAVE != 0;
            channel.staircase.phase = if restarts { 0.0 } else { channel.staircase.phase.floor() };
        }
        if period >= SHORTEST_PERIOD {
            let volume = i16::from(channel.volume);
            let levels = self.waves[index.min(SHARED_WAVE)]
                .map(|sample| f32::from((i16::from(sample) * volume) >> 4));
            let hz = CLOCK_HZ / (WAVE_LENGTH as f64 * f64::from(period + 1));
            channel.staircase.run(timing, &levels, hz, reloads);
        }
    }
}
