//! What a plugin can be sent.

use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteOffEvent, NoteOnEvent, ParamValueEvent, TransportEvent,
    TransportFlags,
};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::prelude::{ClapId, EventBuffer, Pckn};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timed {
    pub sample: usize,
    pub message: Message,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    Midi([u8; 3]),
    /// With a velocity from 0 to 1.
    NoteOn(Notes, f64),
    NoteOff(Notes),
    Choke(Notes),
    /// An ID, and a value between 0 and [`crate::Parameter::most`].
    Parameter(u32, f64),
    /// In beats per minute. It holds until the next. Before the first, the host gives no tempo.
    Tempo(f64),
}

/// `None` is a wildcard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

impl Notes {
    fn address(self) -> Pckn {
        let raw = |number: Option<u8>| number.map_or(-1, i16::from);
        Pckn::from_raw(0, raw(self.channel), raw(self.key), self.id.unwrap_or(-1))
    }
}

impl Message {
    pub(crate) fn add_to(self, events: &mut EventBuffer, time: u32) {
        match self {
            Self::Midi(bytes) => events.push(&MidiEvent::new(time, 0, bytes)),
            Self::NoteOn(notes, velocity) => {
                events.push(&NoteOnEvent::new(time, notes.address(), velocity));
            }
            Self::NoteOff(notes) => events.push(&NoteOffEvent::new(time, notes.address(), 0.0)),
            Self::Choke(notes) => events.push(&NoteChokeEvent::new(time, notes.address())),
            Self::Parameter(id, value) => {
                events.push(&ParamValueEvent::new(time, ClapId::new(id), Pckn::match_all(), value));
            }
            Self::Tempo(bpm) => events.push(&transport(time, bpm)),
        }
    }
}

pub(crate) fn transport(time: u32, bpm: f64) -> TransportEvent {
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::HAS_TEMPO | TransportFlags::IS_PLAYING,
        tempo: bpm,
        tempo_inc: 0.0,
        song_pos_beats: Default::default(),
        song_pos_seconds: Default::default(),
        loop_start_beats: Default::default(),
        loop_end_beats: Default::default(),
        loop_start_seconds: Default::default(),
        loop_end_seconds: Default::default(),
        bar_start: Default::default(),
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
