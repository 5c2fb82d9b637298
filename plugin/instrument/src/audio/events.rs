//! A host's events as the engine's.

use bankshot_engine::{MidiEvent, NoteMatch};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};

#[derive(Clone, Copy)]
pub(super) enum HostEvent {
    Midi(MidiEvent),
    KeyPressure { channel: u8, key: u8, value: u8 },
}

impl HostEvent {
    /// `None` for what means nothing here.
    pub(super) fn new(event: NoteEvent<()>) -> Option<Self> {
        let NoteEvent::PolyPressure { channel, key, pressure, .. } = event else {
            return translate(event).map(Self::Midi);
        };
        let channel = channel.number()?;
        Some(Self::KeyPressure { channel, key: key.number()?, value: seven_bits(pressure) })
    }

    pub(super) fn channel_in_use(self) -> Option<u8> {
        if let Self::Midi(event) = self { event.channel_in_use() } else { None }
    }
}

pub(super) fn translate(event: NoteEvent<()>) -> Option<MidiEvent> {
    Some(match event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => MidiEvent::NoteOn {
            channel: channel.number().unwrap_or(0),
            key: key.number()?,
            // The softest touch is still a note, and not a note-off.
            velocity: seven_bits(velocity).max((velocity > 0.0).into()),
            id: voice_id.id(),
        },
        NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            MidiEvent::NoteOff(notes(channel, key, voice_id))
        }
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            MidiEvent::Choke(notes(channel, key, voice_id))
        }
        NoteEvent::MidiCC { channel, cc, value, .. } => {
            MidiEvent::Controller { channel, number: cc, value: seven_bits(value) }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            MidiEvent::Pressure { channel, value: seven_bits(pressure) }
        }
        NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
            MidiEvent::Bend { channel, value: (value.clamp(0.0, 1.0) * 16383.0).round() as u16 }
        }
        NoteEvent::MidiProgramChange { channel, program, .. } => {
            MidiEvent::Program { channel, program }
        }
        _ => return None,
    })
}

fn seven_bits(value: f32) -> u8 {
    (value.clamp(0.0, 1.0) * 127.0).round() as u8
}

fn notes(channel: Channel, key: Key, id: VoiceID) -> NoteMatch {
    NoteMatch { channel: channel.number(), key: key.number(), id: id.id() }
}
