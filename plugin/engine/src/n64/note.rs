//! From a key to a voice.

use bankshot_formats::midi::MIDDLE_C;

use super::play::{Choice, Play};
use super::studio::Booking;
use super::timeline::Timeline;
use super::voice::Voice;
use super::voices::{Room, address};
use super::{Synth, controls, pitch};
use crate::engine::Note;
use crate::part::Parts;
use crate::sampler::Contour;
use crate::settings::Source;

impl Synth {
    pub(super) fn start(&mut self, note: Note, parts: &Parts) -> Option<()> {
        let sound = parts.sound_of(note.part).n64.as_ref()?;
        let mut choice = choose(note, parts)?;
        let now_us = self.now_us(parts);
        let contour = Contour::new(&parts.controls.parts[note.part], now_us / 1000);
        if contour.replaces_attack() {
            choice.envelope.attack_us = 0;
        }
        let booking = Booking {
            bank: address(sound.bank()),
            mixer: sound.playback.mixer,
            effect: sound.playback.effect,
            timeline: Timeline::new(sound.playback, parts.settings.quality, self.clock),
        };
        let controls = self.channels[note.part].controls(parts, note.part);
        let play = Play::new(choice, note.velocity, controls, now_us);
        let mut voice = Voice::new(note, play, contour, choice.zone.wave, booking, now_us);
        voice.number = self.notes_played;
        voice.priority = controls::priority(parts, note.part);
        voice.is_one_shot =
            choice.instrument.is_none() && parts.sound_of(note.part).one_shots[note.part];
        voice.studio = self.voices.book(booking, self.frame_start_us, self.clock)?;
        self.notes_played += 1;
        let room =
            self.voices.make_room(voice.priority, parts.settings.voices, &parts.sound, now_us);
        if room == Room::Stolen {
            voice.become_thief();
        }
        let event = if room == Room::None { "dropped" } else { "start" };
        voice.record(event, sound.bank(), &mut self.voices.renderer);
        (room != Room::None).then(|| self.voices.all.push(voice))
    }
}

/// A game starts an effect at the pitch of its wave, whatever its key map says.
fn choose(note: Note, parts: &Parts) -> Option<Choice<'_>> {
    let own = &parts.all[note.part];
    let sound = parts.sound_of(note.part);
    let effect = |id: u16| sound.n64.as_ref()?.bank().effects().get(usize::from(id));
    let instrument = controls::instrument(parts, note.part);
    let (zone, cents) = match parts.source(note.part) {
        Source::Kit => (effect(sound.kit_effect(note.part, own.program, note.key)?.id)?, 0),
        Source::Effect => {
            let zone = effect(sound.keyboard_effect(own.effect, own.program)?.id)?;
            (zone, 100 * (i32::from(note.key) - i32::from(MIDDLE_C)))
        }
        _ => {
            let zone = instrument?.zone_for(note.key, note.velocity)?;
            (zone, zone.key_map.cents(note.key))
        }
    };
    let ratio = pitch::ratio(cents) * pitch::exact_ratio(note.semitones() - f64::from(note.key));
    Some(Choice { zone, instrument, ratio, envelope: zone.envelope })
}
