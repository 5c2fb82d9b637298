//! What lasts when the sound ends: the programs and controllers that messages have set.

use std::sync::Arc;

use bankshot_formats::midi::DRUM_CHANNEL;

use super::Rack;
use crate::capacity::PARTS;
use crate::musyx::Channel;
use crate::settings::Source;

struct Memory {
    programs: [u8; PARTS],
    effects: [Option<u16>; PARTS],
    channels: [Channel; PARTS],
}

impl Rack {
    /// Ends voices and tails at once, lifts the pedals and centres the bends. Programs and all
    /// other controllers stay.
    pub fn silence(&mut self) {
        let memory = self.memory();
        self.reset();
        self.recall(&memory);
    }

    /// A rack for another rate, as [`Self::silence`] would leave this one. Not for the audio thread.
    pub fn at_rate(&mut self, rate_hz: u32) -> Self {
        let sound = Arc::clone(&self.sound);
        let mut rack = Self::new(rate_hz, self.mixer.outputs(), sound, &self.settings);
        rack.recall(&self.memory());
        rack
    }

    /// Forgets every program and controller that a message has set. Notes go on.
    pub fn return_to_setup(&mut self) {
        self.flush_rpn();
        for part in 0..PARTS {
            self.musyx.forget_channel(part);
            self.set_up_part(part);
        }
    }

    /// The drum program or the page of a kit that a part plays, if it plays either.
    pub fn kit_on(&self, part: usize) -> Option<u8> {
        match self.source(part) {
            Source::Kit => Some(self.programs[part]),
            Source::Program if part == DRUM_CHANNEL => Some(self.musyx.channel(part).instrument?.0),
            _ => None,
        }
    }

    fn memory(&mut self) -> Memory {
        self.flush_rpn();
        let channels = std::array::from_fn(|part| *self.musyx.channel(part));
        Memory { programs: self.programs, effects: self.effects, channels }
    }

    fn recall(&mut self, memory: &Memory) {
        self.programs = memory.programs;
        self.effects = memory.effects;
        for (part, channel) in memory.channels.iter().enumerate() {
            self.musyx.recall_channel(part, channel);
        }
    }
}
