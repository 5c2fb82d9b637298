//! What lasts when the sound ends: the programs and controllers that messages have set.

use std::sync::Arc;

use bankshot_formats::midi::cc;

use super::Rack;
use crate::capacity::PARTS;
use crate::channel::{CENTRE, Change, Channel};
use crate::part::Part;
use crate::settings::Source;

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
        let sound = Arc::clone(&self.parts.sound);
        let mut rack = Self::new(rate_hz, self.mixer.outputs(), sound, &self.parts.settings);
        rack.set_controls(&self.parts.controls);
        rack.recall(&self.memory());
        rack
    }

    /// Forgets every program and controller that a message has set. Notes go on.
    pub fn return_to_setup(&mut self) {
        self.flush_rpn();
        for part in 0..PARTS {
            self.change(part, |channel| {
                *channel = Channel::default();
                [Change::Reset { is_heard: true }]
            });
            self.set_up_part(part);
        }
    }

    /// The drum program or the page of a kit that a part plays, if it plays either.
    pub fn kit_on(&self, part: usize) -> Option<u8> {
        let own = &self.parts.all[part];
        match self.parts.source(part) {
            Source::Kit => Some(own.program),
            Source::Program if self.parts.has_drums(part) => own.instrument,
            _ => None,
        }
    }

    fn memory(&mut self) -> [Part; PARTS] {
        self.flush_rpn();
        self.parts.all
    }

    /// For a rack that has just been reset. What hands and feet held is not taken back.
    fn recall(&mut self, memory: &[Part; PARTS]) {
        for (part, earlier) in self.parts.all.iter_mut().zip(memory) {
            let pedal_at_rest = part.channel.value(cc::PEDAL);
            *part = *earlier;
            part.channel.store(cc::PEDAL, pedal_at_rest);
            part.channel.bend = CENTRE;
            part.channel.pressure = 0;
        }
    }
}
