//! What playing a sequence gives.

use std::ops::Range;

/// A sequence as played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Performance {
    /// In the console's order: by tick, then by track.
    pub events: Vec<Event>,
    /// From the start of the loop that ends last to the end of its last pass.
    pub loop_ticks: Option<Range<u32>>,
    pub end_tick: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    pub tick: u32,
    /// The slot in the header, which need not be the channel.
    pub track: u8,
    pub kind: EventKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A channel message. Data bytes may exceed 127, and only a note has a duration.
    Midi {
        status: u8,
        data: [u8; 2],
        duration: u32,
    },
    Tempo {
        microseconds_per_beat: u32,
    },
}
