//! Playing from the window, and where a MIDI keyboard goes.

use bankshot_engine::{MidiEvent, NoteMatch};
use bankshot_formats::midi::{MIDDLE_C, cc};

use super::Model;
use super::notices::Severity;

/// The keys that the window holds down, one bit each.
#[derive(Default)]
pub(super) struct Keys {
    channel: u8,
    down: u128,
    /// Whether middle C is held, so that a wave can be heard while it is drawn.
    is_holding: bool,
    latest: Option<u8>,
    wheels: Wheels,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wheels {
    /// From -1 to 1.
    pub(crate) bend: f32,
    /// From 0 to 1.
    pub(crate) modulation: f32,
}

impl Model {
    /// It does in a new instance, until a song, a saved state or the user says otherwise.
    pub(crate) fn does_keyboard_follow(&self) -> bool {
        let keyboard = &self.shared.keyboard;
        keyboard.is_alone() && (self.all.controls.keyboard_part.is_some() || !keyboard.is_decided())
    }

    pub(crate) fn set_keyboard_follows(&mut self, follows: bool) {
        self.shared.keyboard.decide();
        self.give_keyboard(follows.then_some(self.part));
    }

    pub(super) fn give_keyboard(&mut self, part: Option<usize>) {
        self.host.set_unrecorded(|it| &it.keyboard_part, part.map_or(0, |part| part as i32 + 1));
        self.all.controls.keyboard_part = part.map(|part| part as u8);
    }

    /// The audio thread has gone back to the channels already. This makes it last.
    pub(super) fn follow_channels(&mut self) {
        if self.all.controls.keyboard_part.is_some() && !self.shared.keyboard.is_alone() {
            self.give_keyboard(None);
            let news = "MIDI comes on several channels, so each plays its own parts again";
            self.notices.add(Severity::News, news.to_owned(), Vec::new());
        }
    }

    /// Makes these the keys that are down, on the selected part's channel.
    pub(crate) fn press_keys(&mut self, mut down: u128, velocity: u8) {
        let channel = self.all.controls.parts[self.part].channel.unwrap_or(self.part as u8);
        if self.keys.channel != channel {
            self.release_keys();
            self.keys.channel = channel;
        }
        down |= u128::from(self.keys.is_holding) << MIDDLE_C;
        self.move_keys(down, velocity);
    }

    pub(super) fn release_keys(&mut self) {
        self.keys.is_holding = false;
        self.move_keys(0, 0);
        self.move_wheels(Wheels::default());
    }

    pub(crate) fn wheels(&self) -> Wheels {
        self.keys.wheels
    }

    pub(crate) fn move_wheels(&mut self, wheels: Wheels) {
        let before = std::mem::replace(&mut self.keys.wheels, wheels);
        let channel = self.keys.channel;
        if wheels.bend != before.bend {
            let value = (8192.0 * (wheels.bend + 1.0)).round().min(16383.0) as u16;
            self.shared.send(MidiEvent::Bend { channel, value });
        }
        if wheels.modulation != before.modulation {
            let value = (127.0 * wheels.modulation).round() as u8;
            self.shared.send(MidiEvent::Controller { channel, number: cc::MODULATION, value });
        }
    }

    /// New keys go down before old ones come up, so that a glide over them is legato.
    fn move_keys(&mut self, down: u128, velocity: u8) {
        let before = std::mem::replace(&mut self.keys.down, down);
        let channel = self.keys.channel;
        let keys = |set: u128| (0..128).filter(move |key| set >> key & 1 != 0);
        for key in keys(down & !before) {
            self.keys.latest = Some(key);
            self.shared.send(MidiEvent::NoteOn { channel, key, velocity, id: None });
        }
        for key in keys(before & !down) {
            let note = NoteMatch { channel: Some(channel), key: Some(key), id: None };
            self.shared.send(MidiEvent::NoteOff(note));
        }
    }

    /// The key that was last played in the window.
    pub(crate) fn latest_key(&self) -> u8 {
        self.keys.latest.unwrap_or(MIDDLE_C)
    }

    pub(crate) fn is_holding_note(&self) -> bool {
        self.keys.is_holding
    }

    pub(crate) fn hold_note(&mut self, is_holding: bool) {
        self.keys.is_holding = is_holding;
    }

    pub(crate) fn panic(&mut self) {
        self.release_keys();
        self.stop_preview();
        self.shared.send(MidiEvent::Panic);
    }
}
