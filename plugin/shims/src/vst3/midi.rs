//! The parameters through which VST3 delivers controllers and program changes.

use crate::CHANNELS;

/// The 128 controllers, then pressure and bend.
const LANES_PER_CHANNEL: u32 = 130;
const PRESSURE_LANE: u32 = 128;
pub(super) const LAST_PROGRAM: u8 = 127;

/// What these parameters read as. After loading a state, some hosts send every parameter its own
/// value, so this one means nothing. It is exact as an `f32`, and no MIDI value maps to it.
pub(super) const UNTOUCHED: f32 = 0.5 + 1.0 / (1 << 20) as f32;

#[derive(Clone, Copy)]
pub(super) enum MidiLane {
    Controller { channel: u8, number: u8 },
    Pressure { channel: u8 },
    Bend { channel: u8 },
    Program { channel: u8 },
}

impl MidiLane {
    pub(super) fn message(self, normalized: f64) -> [u8; 3] {
        let scaled = |most: f64| (normalized.clamp(0.0, 1.0) * most).round() as u16;
        let value = scaled(127.0) as u8;
        match self {
            Self::Controller { channel, number } => [0xB0 | channel, number, value],
            Self::Program { channel } => [0xC0 | channel, program_at(normalized), 0],
            Self::Pressure { channel } => [0xD0 | channel, value, 0],
            Self::Bend { channel } => {
                let bend = scaled(16383.0);
                [0xE0 | channel, (bend & 127) as u8, (bend >> 7) as u8]
            }
        }
    }
}

/// The standard's rule for a parameter with steps.
pub(super) fn program_at(normalized: f64) -> u8 {
    ((normalized * 128.0) as u8).min(LAST_PROGRAM)
}

/// nice-plug's controllers have the highest IDs. Ours for the programs lie just below them.
#[derive(Clone, Copy)]
pub(super) struct MidiIds {
    first_program: u32,
}

impl MidiIds {
    pub(super) fn new(first_controller: u32) -> Option<Self> {
        Some(Self { first_program: first_controller.checked_sub(CHANNELS.into())? })
    }

    pub(super) fn program(self, channel: u8) -> u32 {
        self.first_program + u32::from(channel)
    }

    pub(super) fn program_channel(self, id: u32) -> Option<u8> {
        u8::try_from(id.checked_sub(self.first_program)?).ok().filter(|&it| it < CHANNELS)
    }

    pub(super) fn lane(self, id: u32) -> Option<MidiLane> {
        if let Some(channel) = self.program_channel(id) {
            return Some(MidiLane::Program { channel });
        }
        let place = id.checked_sub(self.program(CHANNELS))?;
        let channel = u8::try_from(place / LANES_PER_CHANNEL).ok().filter(|&it| it < CHANNELS)?;
        Some(match place % LANES_PER_CHANNEL {
            number @ ..PRESSURE_LANE => MidiLane::Controller { channel, number: number as u8 },
            PRESSURE_LANE => MidiLane::Pressure { channel },
            _ => MidiLane::Bend { channel },
        })
    }
}
