//! A rack that plays a prepared list of events, for rendering files and for previews.

use crate::event::Event;
use crate::rack::Rack;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedEvent {
    /// The host sample at which it is sent.
    pub sample: u64,
    pub event: Event,
}

/// Build it off the audio thread. Rendering may then run there.
pub struct Player {
    rack: Rack,
    events: Vec<TimedEvent>,
    sent: usize,
    position: u64,
}

impl Player {
    /// Events of the same sample keep their order.
    pub fn new(rack: Rack, mut events: Vec<TimedEvent>) -> Self {
        events.sort_by_key(|timed| timed.sample);
        Self { rack, events, sent: 0, position: 0 }
    }

    pub fn rack(&mut self) -> &mut Rack {
        &mut self.rack
    }

    /// How many samples have been rendered, the latency included.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Whether every event has been sent and the sound has died away.
    pub fn is_over(&self) -> bool {
        self.sent == self.events.len() && self.rack.is_silent()
    }

    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let length = left.len().min(right.len());
        let mut done = 0;
        while done < length {
            let mut piece = length - done;
            while let Some(timed) = self.events.get(self.sent) {
                if timed.sample > self.position {
                    piece = (timed.sample - self.position).min(piece as u64) as usize;
                    break;
                }
                self.rack.send(timed.event);
                self.sent += 1;
            }
            self.rack.render_stereo(&mut left[done..done + piece], &mut right[done..done + piece]);
            self.position += piece as u64;
            done += piece;
        }
    }
}
