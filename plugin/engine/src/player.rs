//! A rack that plays a prepared list of events, for rendering files and for previews.

use std::ops::Range;

use crate::event::{ConsoleEvent, Event, MidiEvent, NoteMatch};
use crate::rack::Rack;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedEvent {
    /// The host sample at which it is sent.
    pub sample: u64,
    pub event: Event,
}

/// An [`Event`] has no room for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimedKeyPressure {
    pub sample: u64,
    pub channel: u8,
    pub key: u8,
    pub pressure: u8,
}

impl TimedKeyPressure {
    /// `None` for any other channel message.
    pub fn from_bytes(sample: u64, [status, key, pressure]: [u8; 3]) -> Option<Self> {
        (status >> 4 == 0xA).then_some(Self { sample, channel: status & 15, key, pressure })
    }
}

/// Build it off the audio thread. Rendering may then run there.
pub struct Player {
    rack: Rack,
    events: Vec<TimedEvent>,
    sent: usize,
    key_pressures: Vec<TimedKeyPressure>,
    position: u64,
    repeat: Option<Range<u64>>,
}

impl Player {
    /// Events of the same sample keep their order.
    pub fn new(rack: Rack, mut events: Vec<TimedEvent>) -> Self {
        events.sort_by_key(|timed| timed.sample);
        Self { rack, events, sent: 0, key_pressures: Vec::new(), position: 0, repeat: None }
    }

    /// Each comes after the events of its sample.
    #[must_use]
    pub fn with_key_pressures(self, mut key_pressures: Vec<TimedKeyPressure>) -> Self {
        key_pressures.sort_by_key(|timed| timed.sample);
        Self { key_pressures, ..self }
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
        self.repeat.is_none() && self.sent == self.events.len() && self.rack.is_silent()
    }

    /// Plays a stretch of samples again and again, once it has been reached.
    pub fn repeat(&mut self, samples: Range<u64>) {
        self.repeat = (samples.end > self.position.max(samples.start)).then_some(samples);
    }

    /// Moves on unheard, with the controllers and the held notes of that place. It allocates.
    pub fn skip_to(&mut self, sample: u64) {
        let skipped = self.events[self.sent..].iter().take_while(|timed| timed.sample < sample);
        let mut held = Vec::new();
        for &TimedEvent { event, .. } in skipped {
            self.sent += 1;
            match note_edge(event) {
                Some((note, true)) => held.push((note, event)),
                Some((note, false)) => {
                    held.iter().position(|it| it.0 == note).inspect(|&it| _ = held.remove(it));
                }
                None => self.rack.send(event),
            }
        }
        held.into_iter().for_each(|(_, event)| self.rack.send(event));
        self.position = self.position.max(sample);
    }

    /// Lets go of its notes, and sends nothing more.
    pub fn break_off(&mut self) {
        for timed in &self.events[self.sent..] {
            if note_edge(timed.event).is_some_and(|(_, is_on)| !is_on) {
                self.rack.send(timed.event);
            }
        }
        self.sent = self.events.len();
    }

    /// Returns how far it is to the next jump back.
    fn follow_repeat(&mut self) -> u64 {
        let Some(Range { start, end }) = self.repeat else { return u64::MAX };
        if self.position >= end {
            self.break_off();
            self.sent = self.events.partition_point(|timed| timed.sample < start);
            self.position = start;
        }
        end - self.position
    }

    /// Sends those of the present sample, and returns how far it is to the next.
    fn press_keys(&mut self) -> u64 {
        let first = self.key_pressures.partition_point(|timed| timed.sample < self.position);
        for timed in &self.key_pressures[first..] {
            if timed.sample > self.position {
                return timed.sample - self.position;
            }
            self.rack.press_key(timed.channel, timed.key, timed.pressure);
        }
        u64::MAX
    }

    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let length = left.len().min(right.len());
        let mut done = 0;
        while done < length {
            let mut piece = self.follow_repeat().min((length - done) as u64) as usize;
            while let Some(timed) = self.events.get(self.sent) {
                if timed.sample > self.position {
                    piece = (timed.sample - self.position).min(piece as u64) as usize;
                    break;
                }
                self.rack.send(timed.event);
                self.sent += 1;
            }
            piece = self.press_keys().min(piece as u64) as usize;
            self.rack.render_stereo(&mut left[done..done + piece], &mut right[done..done + piece]);
            self.position += piece as u64;
            done += piece;
        }
    }
}

#[derive(PartialEq)]
enum NoteName {
    Key(Option<u8>, Option<u8>),
    Number(u32),
}

/// The note that an event starts or ends, and whether it starts it.
fn note_edge(event: Event) -> Option<(NoteName, bool)> {
    Some(match event {
        Event::Midi(MidiEvent::NoteOn { channel, key, velocity, .. }) => {
            (NoteName::Key(Some(channel), Some(key)), velocity > 0)
        }
        Event::Midi(MidiEvent::NoteOff(NoteMatch { channel, key, .. })) => {
            (NoteName::Key(channel, key), false)
        }
        Event::Console(ConsoleEvent::NoteOn { note, .. } | ConsoleEvent::EffectOn { note, .. }) => {
            (NoteName::Number(note), true)
        }
        Event::Console(ConsoleEvent::NoteOff { note }) => (NoteName::Number(note), false),
        _ => return None,
    })
}
