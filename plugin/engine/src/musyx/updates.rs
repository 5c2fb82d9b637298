//! What follows the macros in each step: the voices' pitch, keys and gains.

use super::gain::PartStrip;
use super::input::Input;
use super::playback::Playback;
use super::voice::{Origin, Voice, VoiceContext};
use super::{Game, PITCH_TIMERS, Synth, pitch};
use crate::capacity::FRAME_STEPS;
use crate::part::{Part, Parts};
use crate::settings::limited;

/// The pedal input counts as down above this.
const PEDAL_THRESHOLD: u16 = 8064;

impl Synth {
    pub(super) fn update_voices(&mut self, parts: &Parts) {
        for slot in self.pitch_timers[self.now_ms as usize % PITCH_TIMERS].take() {
            if self.voices[slot].next_pitch_ms == self.now_ms {
                self.pitch_due.insert(slot);
            }
        }
        self.update_pitches(parts);
        self.update_keys(parts);
        self.update_gains(parts);
    }

    /// A voice that still awaits its first step gets no updates, and nor does a slot with neither
    /// a macro nor a sound. So a sample never starts if its macro ends in the same step.
    fn takes_updates(&self, slot: usize) -> bool {
        (self.live.contains(slot) || self.playbacks[slot].is_sounding)
            && self.voices[slot].first_step_ms.is_some()
    }

    /// A slot's voice and playback, with what they read from the rest of the rack.
    #[inline]
    pub(super) fn slot<'a>(
        &'a mut self,
        slot: usize,
        parts: &'a [Part],
    ) -> (&'a mut Voice, &'a mut Playback, VoiceContext<'a>) {
        let voice = &mut self.voices[slot];
        let channel = self.effect_channels.or_of_part(voice.origin.channel, parts);
        let globals = &self.globals[self.games[voice.origin.part].set];
        let context = VoiceContext { channel, globals, now_ms: self.now_ms };
        (voice, &mut self.playbacks[slot], context)
    }

    fn update_pitches(&mut self, parts: &Parts) {
        for slot in self.pitch_due.take() {
            if self.takes_updates(slot) {
                let (voice, playback, context) = self.slot(slot, &parts.all);
                voice.update_pitch(context, playback);
                self.time_pitch_update(slot, pitch::UPDATE_MS.into());
            }
        }
    }

    fn time_pitch_update(&mut self, slot: usize, delay_ms: u64) {
        let due_ms = self.now_ms + delay_ms;
        self.voices[slot].next_pitch_ms = due_ms;
        self.pitch_timers[due_ms as usize % PITCH_TIMERS].insert(slot);
    }

    /// Samples the pedal, starts a cued sample and applies a KEYOFF.
    fn update_keys(&mut self, parts: &Parts) {
        for slot in self.keys_due.take() {
            if !self.takes_updates(slot) {
                continue;
            }
            let (voice, _, context) = self.slot(slot, &parts.all);
            let is_pedal_down = voice.read(Input::Pedal, context) > PEDAL_THRESHOLD;
            self.set_pedal(slot, is_pedal_down);
            let (voice, playback, context) = self.slot(slot, &parts.all);
            if let Some(cue) = voice.cue.take() {
                playback.start(context.now_ms, cue);
                voice.keying.is_gate_open = true;
            }
            let keying = &mut voice.keying;
            if keying.wants_release && keying.is_gate_open && !keying.is_pedal_down {
                keying.wants_release = false;
                keying.is_gate_open = false;
                playback.release(context.now_ms);
                voice.pitch.release_envelope();
            }
        }
        // A macro that the pedal wakes has just missed its pitch update, and waits a whole round.
        for slot in self.pitch_due.take() {
            self.time_pitch_update(slot, PITCH_TIMERS as u64);
        }
    }

    fn update_gains(&mut self, parts: &Parts) {
        let is_new_frame = self.now_ms.is_multiple_of(FRAME_STEPS as u64);
        let due = self.gain_due.take();
        let slots = if is_new_frame { self.active } else { due };
        if slots.is_empty() {
            return;
        }
        let pans = parts.settings.parts.each_ref().map(|part| limited(part.pan, -1.0, 1.0));
        let pans = pans.map(|pan| (pan * 64.0 * 65536.0) as i32);
        for slot in slots {
            if self.takes_updates(slot) {
                let voice = &mut self.voices[slot];
                let Origin { part, section, .. } = voice.origin;
                let Game { runtime, fader, .. } = self.games[part];
                let fader = if section.is_some() { fader } else { 1.0 };
                let strip = PartStrip { pan: pans[part], fader };
                let elapsed_ms = voice.grow_older(self.now_ms);
                if !voice.is_gain_at_rest(strip) {
                    let (voice, playback, context) = self.slot(slot, &parts.all);
                    voice.update_gain(elapsed_ms, context, strip, runtime, playback);
                }
                self.voices[slot].inputs.after_update();
            }
        }
    }
}
