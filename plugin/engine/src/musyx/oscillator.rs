//! The slow sine behind vibrato and the two LFOs.

use super::UNITS_PER_MS;
use super::tables::TABLES;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Oscillator {
    /// Both in clock units. A period of 0 stops the oscillator at its last output.
    pub(super) period: u32,
    pub(super) time: u32,
    /// 4096 is 1.
    pub(super) output: i16,
}

impl Oscillator {
    pub(super) fn is_running(&self) -> bool {
        self.period != 0
    }

    /// Returns whether the output changed.
    pub(super) fn advance(&mut self, elapsed_ms: u32) -> bool {
        if !self.is_running() {
            return false;
        }
        self.time = self.time.wrapping_add(elapsed_ms.wrapping_mul(UNITS_PER_MS));
        let period_ms = u64::from(self.period / UNITS_PER_MS).max(1);
        let angle = (16 * u64::from(self.time % self.period) / period_ms % 4096) as usize;
        let sine = &TABLES.sine;
        let output = match angle / 1024 {
            0 => sine[angle],
            1 => sine[2047 - angle],
            2 => -sine[angle - 2048],
            _ => -sine[4095 - angle],
        };
        std::mem::replace(&mut self.output, output) != output
    }
}
