//! Where each message goes: to a learned parameter, to an audition, or to the rack.

use bankshot_engine::{Event, MidiEvent};

use super::Processor;
use super::events::HostEvent;
use crate::shared::EditorEvent;

impl Processor {
    /// The window's keys send on the selected part's own channel.
    pub(super) fn send_editors_events(&mut self) {
        self.rack.set_is_keyboard_alone(false);
        for _ in 0..self.shared.events.len() {
            match self.shared.events.pop() {
                Some(EditorEvent::Midi(MidiEvent::Panic)) => {
                    self.rack.send(Event::Midi(MidiEvent::Panic));
                    self.rack.return_to_setup();
                }
                Some(EditorEvent::Midi(event)) => self.send(event, true),
                Some(EditorEvent::ReturnToProgram { part }) => self.rack.return_to_program(part),
                None => {}
            }
        }
    }

    /// The host's events of one sample. A clip sets all its channels up at once, so they are looked
    /// at together before its first could be taken for a keyboard's.
    pub(super) fn send_waiting(&mut self, is_song_playing: bool) {
        let keyboard = &self.shared.keyboard;
        self.waiting
            .iter()
            .filter_map(|it| it.channel_in_use())
            .for_each(|it| keyboard.hear_channel(it));
        let is_alone = keyboard.is_alone();
        self.rack.set_is_keyboard_alone(is_alone);
        for index in 0..self.waiting.len() {
            let event = self.waiting[index];
            match event {
                HostEvent::Midi(event) if self.move_learned(event) => {}
                HostEvent::Midi(event) => self.send(event, is_alone || !is_song_playing),
                HostEvent::KeyPressure { channel, key, value } => {
                    self.rack.press_key(channel, key, value)
                }
            }
        }
        self.waiting.clear();
    }

    fn send(&mut self, event: MidiEvent, may_audition: bool) {
        let is_offered = may_audition || event.channel_in_use().is_none();
        if !(is_offered && self.previews.play_key(&self.shared.preview, event)) {
            self.rack.send(Event::Midi(event));
        }
    }

    /// Returns whether the event is a controller that has been learned, or is being learned.
    fn move_learned(&mut self, event: MidiEvent) -> bool {
        let MidiEvent::Controller { channel, number, value } = event else { return false };
        if self.shared.keyboard.catch(channel, number) {
            return true;
        }
        let Some(place) = self.shared.project.learned.target(channel, number) else { return false };
        self.shared.table.set_unannounced(place, f32::from(value.min(127)) / 127.0);
        self.shared.link.note_new_values();
        self.follow_parameters();
        true
    }
}
