//! What the changes of a channel do to its notes.

use bankshot_formats::midi::cc;

use super::Synth;
use super::controls::MIX;
use super::play::Order;
use super::voice::{SoundPath, Voice, VoiceState};
use crate::channel::Change;
use crate::event::NoteId;
use crate::part::Parts;

impl Synth {
    pub(super) fn take_change(&mut self, part: usize, change: Change, parts: &mut Parts) {
        let own = &parts.all[part];
        let memory = &mut self.channels[part];
        match change {
            Change::Controller { number, .. } => memory.note_controller(number, parts.now),
            Change::Bend { .. } | Change::Reset { .. } => memory.take_bend(parts, part),
            Change::Program if own.instrument.unwrap_or(0) == own.program => {
                memory.take_instrument(parts, part);
            }
            _ => {}
        }
        if self.voices.all.is_empty() {
            return;
        }
        let now_us = self.now_us(parts);
        let controls = self.channels[part].controls(parts, part);
        let channel = parts.channel(part);
        let is_pedal_down = channel.is_on(cc::PEDAL);
        let is_on_part = |voice: &Voice| voice.note.part == part;
        self.voices.each_playing(&parts.sound, now_us, is_on_part, |voice, path| {
            voice.play.controls = controls;
            if let Change::Pressure { .. } = change {
                voice.play.velocity = channel.pressure;
            }
            if let Some(order) = order_for(change, voice, now_us) {
                voice.obey(order, now_us, path);
            }
            if voice.state == VoiceState::WaitsForPedal && !is_pedal_down {
                voice.release(now_us, path);
            }
        });
    }

    /// Key pressure replaces a note's velocity.
    pub(super) fn take_key_pressure(&mut self, note: NoteId, pressure: u8, parts: &Parts) {
        let now_us = self.now_us(parts);
        let is_it = |voice: &Voice| voice.note.id == note;
        self.voices.each_playing(&parts.sound, now_us, is_it, |voice, path| {
            voice.play.velocity = pressure;
            voice.obey(voice.play.volume_update(now_us), now_us, path);
        });
    }

    pub(super) fn lift_key(&mut self, note: NoteId, parts: &Parts) {
        let now_us = self.now_us(parts);
        let is_it = |voice: &Voice| voice.note.id == note && voice.state == VoiceState::KeyDown;
        self.voices.each_playing(&parts.sound, now_us, is_it, |voice, path| {
            if (voice.is_one_shot && plays_out(voice, path)) || voice.contour.lift_key() {
                voice.state = VoiceState::KeyUp;
            } else if parts.channel(voice.note.part).is_on(cc::PEDAL) {
                voice.state = VoiceState::WaitsForPedal;
            } else {
                voice.release(now_us, path);
            }
        });
    }

    /// The parts' own level, pan or tuning have changed, or the sound has.
    pub(super) fn take_settings(&mut self, parts: &Parts) {
        let now_us = self.now_us(parts);
        let channels = &self.channels;
        let follow = |voice: &mut Voice, path: &mut SoundPath<'_>| {
            let controls = channels[voice.note.part].controls(parts, voice.note.part);
            let old = std::mem::replace(&mut voice.play.controls, controls);
            if controls.pan != old.pan {
                voice.obey(Order::Pan, now_us, path);
            }
            if controls.tune_ratio != old.tune_ratio {
                voice.obey(Order::Pitch, now_us, path);
            }
            if controls.master != old.master {
                voice.obey(voice.play.volume_update(now_us), now_us, path);
            }
        };
        self.voices.each_playing(&parts.sound, now_us, |_| true, follow);
    }
}

/// A program change gives none: sounding notes see its volume at their next update.
fn order_for(change: Change, voice: &Voice, now_us: u64) -> Option<Order> {
    match change {
        Change::Controller { number: cc::VOLUME, .. } if voice.play.is_released() => None,
        Change::Controller { number: cc::VOLUME, .. } | Change::Pressure { .. } => {
            Some(voice.play.volume_update(now_us))
        }
        Change::Controller { number: cc::PAN, .. } => Some(Order::Pan),
        Change::Controller { number: MIX, .. } => Some(Order::Mix),
        Change::Bend { .. } | Change::Reset { .. } => Some(Order::Pitch),
        _ => None,
    }
}

/// An effect that would never end is released with its key, even as a one-shot.
fn plays_out(voice: &Voice, path: &SoundPath<'_>) -> bool {
    voice.play.ends_by_itself() || !voice.sample(path.bank).is_endless()
}
