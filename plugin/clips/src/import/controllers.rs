//! What a channel has been set to, and the messages that take it from one such state to another.

use bankshot_formats::midi::{cc, rpn};

use crate::Message;

const CENTRE: u16 = 8192;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ChannelState {
    pub(super) program: Option<u8>,
    pub(super) bend: u16,
    pub(super) bend_range_semitones: u8,
    pub(super) pressure: u8,
    pub(super) values: [u8; 128],
}

impl Default for ChannelState {
    /// As the console starts a song.
    fn default() -> Self {
        let mut values = [0; 128];
        values[usize::from(cc::VOLUME)] = 127;
        values[usize::from(cc::PAN)] = 64;
        for number in [cc::EXPRESSION, cc::RPN, cc::RPN_FINE] {
            values[usize::from(number)] = 127;
        }
        for number in [cc::VOLUME, cc::EXPRESSION] {
            values[usize::from(number + cc::FINE)] = 127;
        }
        Self { program: None, bend: CENTRE, bend_range_semitones: 2, pressure: 0, values }
    }
}

pub(super) fn controller(number: u8, value: u8) -> Message {
    Message::Controller { number, value }
}

impl ChannelState {
    pub(super) fn follow(&mut self, message: &Message) {
        match *message {
            Message::Program(program) => self.program = Some(program),
            Message::Bend(value) => self.bend = value,
            Message::Pressure(value) => self.pressure = value,
            Message::Controller { number: cc::DATA_ENTRY, value }
                if self.parameter() == rpn::BEND_RANGE =>
            {
                self.bend_range_semitones = value;
            }
            // These are commands, and set nothing that could be set back.
            Message::Controller {
                number: cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::CUE..=cc::HIGH_PRIORITY | 120..,
                ..
            } => {}
            Message::Controller { number, value } => self.values[usize::from(number)] = value,
            _ => {}
        }
    }

    /// The selected registered parameter.
    pub(super) fn parameter(&self) -> (u8, u8) {
        (self.values[usize::from(cc::RPN)], self.values[usize::from(cc::RPN_FINE)])
    }

    pub(super) fn is_bent(&self) -> bool {
        self.bend != CENTRE
    }

    pub(super) fn is_pedal_down(&self) -> bool {
        self.values[usize::from(cc::PEDAL)] >= 64
    }

    /// What MIDI's CC 121 makes of it.
    pub(super) fn after_reset(&self) -> Self {
        let mut reset = Self { bend: CENTRE, pressure: 0, ..self.clone() };
        let opening = Self::default().values;
        let wheel = [cc::MODULATION, cc::MODULATION + cc::FINE];
        let others = [cc::EXPRESSION, cc::EXPRESSION + cc::FINE, cc::RPN, cc::RPN_FINE];
        for number in wheel.into_iter().chain(others).chain(cc::PEDAL..68).map(usize::from) {
            reset.values[number] = opening[number];
        }
        reset
    }

    pub(super) fn changes_to(&self, wanted: &Self) -> Vec<Message> {
        let mut changes = Vec::new();
        changes.extend(wanted.program.filter(|&it| Some(it) != self.program).map(Message::Program));
        let mut values = self.values;
        if wanted.bend_range_semitones != self.bend_range_semitones {
            for selector in [cc::RPN, cc::RPN_FINE] {
                changes.push(controller(selector, 0));
                values[usize::from(selector)] = 0;
            }
            changes.push(controller(cc::DATA_ENTRY, wanted.bend_range_semitones));
        }
        for (number, (old, new)) in (0..).zip(values.into_iter().zip(wanted.values)) {
            changes.extend((old != new).then(|| controller(number, new)));
        }
        changes.extend((wanted.bend != self.bend).then_some(Message::Bend(wanted.bend)));
        let pressure = Message::Pressure(wanted.pressure);
        changes.extend((wanted.pressure != self.pressure).then_some(pressure));
        changes
    }
}
