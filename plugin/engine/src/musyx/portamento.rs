//! The glide from one note to the next, which takes a fixed time.

use bankshot_formats::midi::cc;

use super::UNITS_PER_MS;
use crate::channel::Channel;

#[derive(Clone, Copy, Debug)]
pub(super) struct Portamento {
    /// Glides from the channel's previous note even when the notes do not overlap.
    pub(super) is_always: bool,
    /// In clock units, as is `elapsed`.
    pub(super) duration: u32,
    pub(super) is_enabled: bool,
    /// CC 65, as the voice last saw it.
    pub(super) switch: bool,
    has_seen_switch_move: bool,
    was_taken_over: bool,
    elapsed: u32,
    /// In semitones, with 16 bits of fraction.
    position: i32,
}

impl Portamento {
    pub(super) fn new(duration: u32) -> Self {
        Self {
            is_always: false,
            duration,
            is_enabled: false,
            switch: false,
            has_seen_switch_move: false,
            was_taken_over: false,
            elapsed: 0,
            position: 0,
        }
    }

    pub(super) fn enable(&mut self, previous_key: i32) {
        if !self.is_enabled && !self.was_taken_over {
            let glides = self.is_always && !self.has_seen_switch_move;
            self.elapsed = if glides { 0 } else { self.duration };
            self.position = previous_key.clamp(-512, 512) << 16;
        }
        self.is_enabled = true;
    }

    pub(super) fn take_over(&mut self, position: i32) {
        self.position = position;
        self.elapsed = 0;
        self.was_taken_over = true;
    }

    pub(super) fn follow_switch(&mut self, channel: &Channel, previous_key: i32) {
        let switch = channel.is_on(cc::PORTAMENTO);
        if switch != self.switch || (self.was_taken_over && !self.has_seen_switch_move) {
            if switch {
                self.enable(previous_key);
            } else {
                self.is_enabled = false;
            }
            self.switch = switch;
            self.has_seen_switch_move = true;
        }
    }

    /// Where the pitch is on its way to `target`.
    pub(super) fn glide(&mut self, target: i32, elapsed_ms: u32) -> i32 {
        let left_ms = self.duration.saturating_sub(self.elapsed) / UNITS_PER_MS;
        if !self.is_enabled || left_ms == 0 {
            return target;
        }
        let elapsed = elapsed_ms.saturating_mul(UNITS_PER_MS);
        let distance = i64::from(target) - i64::from(self.position);
        let moved = i64::from(elapsed) * (distance >> 8) / i64::from(left_ms);
        if moved.abs() >= distance.abs() {
            self.elapsed = self.duration;
            return target;
        }
        self.position += moved as i32;
        self.elapsed = self.elapsed.saturating_add(elapsed);
        self.position
    }
}
