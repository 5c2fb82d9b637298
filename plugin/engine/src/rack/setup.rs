//! How settings, setups and knobs reach the parts. Whatever changed last holds.

use std::sync::Arc;

use bankshot_formats::bank::ChannelSetup;
use bankshot_formats::midi::cc;

use super::Rack;
use crate::capacity::PARTS;
use crate::channel::Change;
use crate::controls::RackControls;
use crate::settings::{PartSettings, Settings};
use crate::sound::{Knobs, Sound};

impl Rack {
    /// Only what differs from the last settings is applied, so that messages keep their effect.
    pub fn set_settings(&mut self, settings: &Settings) {
        if *settings == self.parts.settings {
            return;
        }
        let old = std::mem::replace(&mut self.parts.settings, *settings);
        self.apply_levels();
        for (part, old) in old.parts.iter().enumerate() {
            self.apply_part_changes(part, old);
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.parts.settings
    }

    /// Notes that are sounding follow the tuning, and nothing else.
    pub fn set_controls(&mut self, controls: &RackControls) {
        let old = std::mem::replace(&mut self.parts.controls, *controls);
        for (part, (old, new)) in old.parts.iter().zip(&controls.parts).enumerate() {
            self.parts.all[part].channel.tuning.part_cents = new.tune_cents;
            if old.has_drums != new.has_drums {
                self.choose_instrument_afresh(part);
            }
        }
        if old != *controls {
            self.engines.each(|engine| engine.follow(&self.parts));
        }
    }

    /// Plays another sound from now on. The samples of a part whose banks are others fade out.
    ///
    /// Returns a sound that is no longer needed, to be dropped off the audio thread.
    /// [`Self::take_spent_sound`] hands over the one that had to stay for the fade.
    #[must_use]
    pub fn set_sound(&mut self, sound: Arc<Sound>) -> Option<Arc<Sound>> {
        let old = std::mem::replace(&mut self.parts.sound, sound);
        self.engines.each(|engine| engine.follow(&self.parts));
        let new = Arc::clone(&self.parts.sound);
        for part in 0..PARTS {
            self.apply_knob_changes(
                part,
                &old.of_part(part).knobs[part],
                &new.of_part(part).knobs[part],
            );
            if !new.of_part(part).has_setup_of(old.of_part(part)) {
                self.set_up_part(part);
            }
        }
        let has_left = |part: usize| !new.of_part(part).has_banks_of(old.of_part(part));
        if !(0..PARTS).any(has_left) {
            return Some(old);
        }
        self.engines.leave_banks(&has_left);
        // Banks that came and went within one frame were never heard.
        if std::mem::replace(&mut self.is_outgoing_heard, true) {
            Some(old)
        } else {
            self.outgoing.replace(old)
        }
    }

    #[must_use]
    pub fn take_spent_sound(&mut self) -> Option<Arc<Sound>> {
        self.outgoing.take_if(|_| !self.is_outgoing_heard)
    }

    pub(super) fn apply_levels(&mut self) {
        self.mixer.set(&self.parts.settings);
        if self.engines.are_idle() && self.mixer.is_silent() {
            self.mixer.settle_faders();
        }
        self.engines.each(|engine| engine.follow(&self.parts));
    }

    fn channel_setup(&self, part: usize) -> ChannelSetup {
        let source = self.parts.settings.parts[part].source;
        self.parts.sound_of(part).channel_setup(part, source, self.parts.has_drums(part))
    }

    fn choose_instrument_afresh(&mut self, part: usize) {
        self.parts.all[part].instrument = None;
        self.set_program(part, self.channel_setup(part).program);
        self.return_to_program(part);
    }

    pub(super) fn set_up_part(&mut self, part: usize) {
        let setup = self.channel_setup(part);
        self.choose_instrument_afresh(part);
        self.parts.all[part].channel.tuning.part_cents = self.parts.controls.parts[part].tune_cents;
        // An N64 instrument has brought its own.
        if self.parts.n64_programs(part).is_none() {
            self.set_controller(part, cc::VOLUME, setup.volume);
            self.set_controller(part, cc::PAN, setup.pan);
        }
        (0..cc::SENDS.len()).for_each(|send| self.apply_send(part, send));
        self.set_bend_range(part, self.parts.settings.parts[part].bend_range_semitones);
        let sound = Arc::clone(&self.parts.sound);
        for (&number, &value) in &sound.of_part(part).knobs[part] {
            self.set_controller(part, number, value);
        }
    }

    fn apply_part_changes(&mut self, part: usize, old: &PartSettings) {
        let new = self.parts.settings.parts[part];
        if new.source != old.source {
            return self.set_up_part(part);
        }
        if (new.program, new.effect) != (old.program, old.effect) {
            self.return_to_program(part);
        }
        if new.bend_range_semitones != old.bend_range_semitones {
            self.set_bend_range(part, new.bend_range_semitones);
        }
        for send in (0..cc::SENDS.len()).filter(|&send| new.sends[send] != old.sends[send]) {
            self.apply_send(part, send);
        }
    }

    /// Gives a part the program of its settings again, in place of one that a message chose.
    pub fn return_to_program(&mut self, part: usize) {
        let PartSettings { program, effect, .. } = self.parts.settings.parts[part];
        if self.parts.has_n64_percussion(part) && program.unwrap_or(0) == 0 {
            self.parts.all[part].program = 0;
            self.parts.all[part].instrument = None;
            self.change(part, |_| [Change::Program]);
        } else {
            self.set_program(part, program.unwrap_or(self.channel_setup(part).program));
        }
        self.parts.all[part].effect = effect;
    }

    fn apply_send(&mut self, part: usize, send: usize) {
        let ChannelSetup { reverb, chorus, .. } = self.channel_setup(part);
        let level = self.parts.settings.parts[part].sends[send].unwrap_or([reverb, chorus][send]);
        self.set_controller(part, cc::SENDS[send], level);
    }

    fn apply_knob_changes(&mut self, part: usize, old: &Knobs, new: &Knobs) {
        for &number in old.keys().filter(|number| !new.contains_key(number)) {
            self.change(part, |channel| [channel.forget(number)]);
        }
        for (&number, &value) in new.iter().filter(|(number, value)| old.get(number) != Some(value))
        {
            self.set_controller(part, number, value);
        }
    }
}
