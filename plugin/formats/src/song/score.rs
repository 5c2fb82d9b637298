//! Music as a MIDI sequencer holds it. Korg songs and exported clips are made of these.

/// One channel's events, sorted by tick.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Track {
    pub name: String,
    /// 0 to 15.
    pub channel: u8,
    pub events: Vec<Event>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub tick: u32,
    pub message: Message,
}

/// Every value is within its MIDI range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    /// `velocity` is at least 1, and `length` is in ticks.
    Note {
        key: u8,
        velocity: u8,
        length: u32,
    },
    Controller {
        number: u8,
        value: u8,
    },
    Program(u8),
    Pressure(u8),
    KeyPressure {
        key: u8,
        value: u8,
    },
    /// 14 bits, centred on 8192.
    Bend(u16),
    /// The bytes after F0, up to and including F7.
    Exclusive(Box<[u8]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tempo {
    pub tick: u32,
    pub microseconds_per_beat: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meter {
    pub tick: u32,
    pub numerator: u8,
    /// A power of two: 8 for 6/8.
    pub denominator: u8,
}

impl Tempo {
    pub fn bpm(self) -> f64 {
        60e6 / f64::from(self.microseconds_per_beat)
    }
}

impl Event {
    /// Where a note ends; for any other event, its tick.
    pub fn end_tick(&self) -> u32 {
        match self.message {
            Message::Note { length, .. } => self.tick.saturating_add(length),
            _ => self.tick,
        }
    }

    /// Changes a note's length so that it ends at `tick`.
    pub fn end_at(&mut self, tick: u32) {
        if let Message::Note { length, .. } = &mut self.message {
            *length = tick.saturating_sub(self.tick);
        }
    }
}

impl Message {
    /// The registered parameter that sets a channel's bend range.
    pub fn bend_range(semitones: u8) -> [Self; 4] {
        [(101, 0), (100, 0), (6, semitones), (38, 0)]
            .map(|(number, value)| Self::Controller { number, value })
    }
}
