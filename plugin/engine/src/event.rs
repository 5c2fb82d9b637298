//! What a rack can be told. Channels count from 0; values out of range are wrapped or limited.

use bankshot_formats::midi::cc;

use crate::sound::Wave;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Midi(MidiEvent),
    Console(ConsoleEvent),
    Chip(ChipEvent),
}

/// A message from a host or a MIDI file, with its standard meaning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MidiEvent {
    /// Velocity 0 is a note-off. `id` is the host's own name for the note, if it has one.
    NoteOn {
        channel: u8,
        key: u8,
        velocity: u8,
        id: Option<i32>,
    },
    /// Releases the oldest such note if channel and key are both given, and else all of them.
    NoteOff(NoteMatch),
    /// Silences notes at once.
    Choke(NoteMatch),
    Controller {
        channel: u8,
        number: u8,
        value: u8,
    },
    Program {
        channel: u8,
        program: u8,
    },
    /// From 0 to 16383, with 8192 in the centre.
    Bend {
        channel: u8,
        value: u16,
    },
    Pressure {
        channel: u8,
        value: u8,
    },
    /// The tempo that macros count their ticks by.
    Tempo {
        bpm: f64,
    },
    /// Silences every voice and the effects, and lifts the pedals.
    Panic,
}

/// Picks out notes. `None` matches anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NoteMatch {
    pub channel: Option<u8>,
    pub key: Option<u8>,
    pub id: Option<i32>,
}

/// What the console's sequencer or a game does, with the console's meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConsoleEvent {
    /// `note` is the sender's name for the note, and `section` says whose tempo it follows.
    NoteOn {
        note: u32,
        channel: u8,
        key: u8,
        velocity: u8,
        section: u8,
    },
    /// Without a velocity the effect uses its own.
    EffectOn {
        note: u32,
        effect: u16,
        velocity: Option<u8>,
    },
    NoteOff {
        note: u32,
    },
    Controller {
        channel: u8,
        number: u8,
        value: u8,
    },
    Program {
        channel: u8,
        program: u8,
    },
    Bend {
        channel: u8,
        value: u16,
    },
    /// CC 1 and CC 33 together, as 14 bits.
    Modulation {
        channel: u8,
        value: u16,
    },
    Pressure {
        channel: u8,
        value: u8,
    },
    Tempo {
        section: u8,
        bpm: u32,
    },
    /// The later runtime lifts the pedals when a song is over.
    SongEnd,
}

/// A write to the SCC. Its five channels sound on the first five parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChipEvent {
    Period {
        channel: u8,
        period: u16,
    },
    Volume {
        channel: u8,
        volume: u8,
    },
    /// The last two channels share one wave.
    Wave {
        channel: u8,
        wave: Wave,
    },
    /// The bits that write-protect the waves are for the sender to honour.
    Deformation(u8),
}

impl MidiEvent {
    /// Reads a channel message. `None` for those that mean nothing here.
    pub fn from_bytes([status, first, second]: [u8; 3]) -> Option<Self> {
        let channel = status & 15;
        let first = first & 127;
        let second = second & 127;
        Some(match status >> 4 {
            0x8 => Self::note_off(channel, first),
            0x9 => Self::NoteOn { channel, key: first, velocity: second, id: None },
            0xB => Self::Controller { channel, number: first, value: second },
            0xC => Self::Program { channel, program: first },
            0xD => Self::Pressure { channel, value: first },
            0xE => Self::Bend { channel, value: u16::from(second) << 7 | u16::from(first) },
            _ => return None,
        })
    }

    /// The channel of a note or of a choice of program. Other messages say nothing of who plays,
    /// since hosts send them on all channels.
    pub fn channel_in_use(self) -> Option<u8> {
        match self {
            Self::NoteOn { channel, .. }
            | Self::Program { channel, .. }
            | Self::Controller { channel, number: cc::SELECT_PROGRAM, .. } => Some(channel % 16),
            _ => None,
        }
    }

    pub fn note_off(channel: u8, key: u8) -> Self {
        Self::NoteOff(NoteMatch { channel: Some(channel), key: Some(key), id: None })
    }
}

/// Names a note inside the engine, so that a note-off finds exactly its own voices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoteId {
    Live(u64),
    Sequenced(u32),
}

impl Default for NoteId {
    /// No key has this one.
    fn default() -> Self {
        Self::Live(0)
    }
}
