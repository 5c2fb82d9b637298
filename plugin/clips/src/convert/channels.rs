//! Sorting events into a track per channel, which keeps the order in which they affect it.

use std::collections::{BTreeMap, VecDeque};

use crate::clip::channel_name;
use crate::{Event, Message, Track};

/// One channel's events so far. They must arrive in order.
#[derive(Default)]
pub(super) struct Channel {
    pub(super) events: Vec<Event>,
    /// By key, the indices of notes that may still be held, oldest first.
    notes: BTreeMap<u8, VecDeque<usize>>,
}

impl Channel {
    pub(super) fn push(&mut self, tick: u32, message: Message) {
        if let Message::Note { key, .. } = message {
            self.notes.entry(key).or_default().push_back(self.events.len());
        }
        self.events.push(Event { tick, message });
    }

    /// Takes a MIDI channel message. A note lasts for `length` unless a note-off comes first.
    pub(super) fn push_midi(&mut self, tick: u32, [status, first, second]: [u8; 3], length: u32) {
        let key = first.min(127);
        let value = second.min(127);
        let message = match status >> 4 {
            0x9 if value > 0 => Message::Note { key, velocity: value, length },
            0x8 | 0x9 => return self.release_oldest(key, tick),
            0xA => Message::KeyPressure { key, value },
            0xB if first < 128 => Message::Controller { number: first, value },
            0xC if first < 128 => Message::Program(first),
            0xD => Message::Pressure(key),
            // Some N64 songs write the full bend upwards as 00 80.
            0xE => Message::Bend(((u16::from(second) << 7) + u16::from(first)).min(0x3FFF)),
            _ => return,
        };
        self.push(tick, message);
    }

    fn release_oldest(&mut self, key: u8, tick: u32) {
        let notes = self.notes.entry(key).or_default();
        while let Some(index) = notes.pop_front() {
            if self.events[index].end_tick() > tick {
                return self.events[index].end_at(tick);
            }
        }
    }
}

/// The tracks of those channels that have events.
pub(super) fn tracks(channels: impl IntoIterator<Item = Vec<Event>>) -> Vec<Track> {
    let used = (0..).zip(channels).filter(|(_, events)| !events.is_empty());
    used.map(|(channel, events)| Track { name: channel_name(channel), channel, events }).collect()
}
