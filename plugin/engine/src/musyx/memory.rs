//! A part's channel as a whole, across resets.

use bankshot_formats::midi::cc;

use super::Synth;
use super::channel::{CENTRE, Channel};

impl Synth {
    /// For a synth that has just been reset. What hands and feet held is not taken back.
    pub(crate) fn recall_channel(&mut self, part: usize, earlier: &Channel) {
        let channel = &mut self.channels[part];
        let pedal_at_rest = channel.value(cc::PEDAL);
        *channel = *earlier;
        channel.store(cc::PEDAL, pedal_at_rest);
        channel.bend = CENTRE;
        channel.pressure = 0;
        channel.last_key = None;
        channel.newest_slot = None;
    }

    /// Sounding voices follow at once.
    pub(crate) fn forget_channel(&mut self, part: usize) {
        let channel = &mut self.channels[part];
        let newest_slot = channel.newest_slot;
        *channel = Channel::default();
        channel.newest_slot = newest_slot;
        // It has no effect on the channel now, but it tells the voices.
        self.forget_controller(part, cc::PEDAL);
    }
}
