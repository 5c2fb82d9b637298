//! Which macros run in a step and in what order, and the events that wake them.

use std::cmp::Reverse;

use arrayvec::ArrayVec;
use bankshot_formats::midi::cc;

use super::voice::{Trap, Wait};
use super::{Synth, UNITS_PER_MS};
use crate::capacity::MOST_VOICES;
use crate::event::NoteId;
use crate::part::{Part, Parts};

/// Far more than any real bank needs in one millisecond. Past it, a command that would search
/// all voices waits for the next step, so that macros which spawn without end cannot stall a host.
const SEARCHES_PER_STEP: u32 = 256;

impl Synth {
    pub(super) fn now_units(&self) -> u64 {
        self.now_ms * u64::from(UNITS_PER_MS)
    }

    /// The newest runnable macro goes first. One that another wakes runs in the next step.
    pub(super) fn run_macros(&mut self, parts: &mut Parts) {
        if self.earliest_deadline <= self.now_units() {
            self.end_due_waits();
        }
        if self.runnable.is_empty() {
            return;
        }
        self.searches_left = SEARCHES_PER_STEP;
        let turns = self.runnable.into_iter().map(|slot| (self.voices[slot].script.turn, slot));
        let mut turns: ArrayVec<_, MOST_VOICES> = turns.collect();
        turns.sort_unstable();
        for &(turn, slot) in turns.iter().rev() {
            if self.runnable.contains(slot) && self.voices[slot].script.turn == turn {
                if self.voices[slot].first_step_ms.is_none() {
                    self.begin(slot, &parts.all);
                }
                if !self.has_sample(slot) {
                    self.fire(slot, Trap::SampleEnd);
                }
                self.run_macro(slot, parts);
            }
        }
    }

    fn end_due_waits(&mut self) {
        let mut due = ArrayVec::<_, MOST_VOICES>::new();
        self.earliest_deadline = u64::MAX;
        for slot in self.live {
            let script = &self.voices[slot].script;
            match script.wait.and_then(|wait| wait.deadline) {
                Some(at) if at <= self.now_units() => due.push((at, Reverse(script.turn), slot)),
                Some(at) => self.earliest_deadline = self.earliest_deadline.min(at),
                None => {}
            }
        }
        due.sort_unstable();
        for (deadline, _, slot) in due {
            self.wake(slot);
            self.voices[slot].script.anchor = deadline;
        }
    }

    /// A voice's first step. Only now does it cut what the slot still plays.
    fn begin(&mut self, slot: usize, parts: &[Part]) {
        let now_ms = self.now_ms;
        let now_units = self.now_units();
        let voice = &mut self.voices[slot];
        let channel = self.effect_channels.or_of_part(voice.origin.channel, parts);
        let history = &mut self.key_histories[voice.origin.channel];
        self.playbacks[slot].cut(now_ms);
        voice.first_step_ms = Some(now_ms);
        voice.last_pitch_ms = now_ms;
        voice.last_gain_ms = now_ms;
        voice.script.anchor = now_units;
        voice.pitch.previous_key =
            history.last_key.replace(voice.pitch.key).unwrap_or(voice.pitch.key);
        voice.pitch.bend_range_semitones = [channel.bend_range_semitones; 2];
        voice.pitch.portamento.switch = channel.is_on(cc::PORTAMENTO);
        history.newest_slot = Some(slot);
        self.pitch_due.insert(slot);
        self.gain_due.insert(slot);
    }

    /// Whether a sample is sounding, or starts in this step.
    pub(super) fn has_sample(&self, slot: usize) -> bool {
        self.playbacks[slot].is_sounding || self.voices[slot].cue.is_some()
    }

    pub(super) fn suspend(&mut self, slot: usize, wait: Wait) {
        let turn = self.next_turn();
        let script = &mut self.voices[slot].script;
        script.wait = Some(wait);
        script.turn = turn;
        self.runnable.remove(slot);
        self.earliest_deadline = self.earliest_deadline.min(wait.deadline.unwrap_or(u64::MAX));
    }

    fn wake(&mut self, slot: usize) {
        let turn = self.next_turn();
        let now_units = self.now_units();
        let script = &mut self.voices[slot].script;
        if script.wait.take().is_some() {
            script.turn = turn;
            script.anchor = now_units;
            self.runnable.insert(slot);
            self.pitch_due.insert(slot);
            self.gain_due.insert(slot);
        }
    }

    /// Returns whether the trap was armed.
    fn fire(&mut self, slot: usize, trap: Trap) -> bool {
        let script = &mut self.voices[slot].script;
        let Some(target) = script.traps[trap as usize].take() else { return false };
        script.at = target;
        self.wake(slot);
        true
    }

    fn signal(&mut self, slot: usize, trap: Trap, is_awaited: impl Fn(Wait) -> bool) {
        if !self.fire(slot, trap) && self.voices[slot].script.wait.is_some_and(is_awaited) {
            self.wake(slot);
        }
    }

    /// Tells the macros of a note that its key is up. What follows is for them to decide, unless
    /// the part has a release of its own.
    pub(super) fn lift_key(&mut self, note: NoteId) {
        for slot in self.active {
            let origin = &mut self.voices[slot].origin;
            let is_meant = origin.note == note && origin.key_off_ms.is_none();
            if is_meant && !origin.contour.lift_key() && self.live.contains(slot) {
                self.key_off(slot);
            }
        }
    }

    pub(super) fn key_off(&mut self, slot: usize) {
        let keying = &mut self.voices[slot].keying;
        keying.is_key_up = true;
        if keying.is_pedal_down {
            keying.is_key_off_postponed = true;
        } else {
            self.signal(slot, Trap::KeyOff, |wait| wait.for_key_off);
        }
    }

    pub(super) fn set_pedal(&mut self, slot: usize, is_down: bool) {
        let keying = &mut self.voices[slot].keying;
        keying.is_pedal_down = is_down;
        if !is_down && std::mem::take(&mut keying.is_key_off_postponed) && self.live.contains(slot)
        {
            self.key_off(slot);
        }
    }

    pub(super) fn signal_sample_end(&mut self, slot: usize) {
        if self.live.contains(slot) && !self.runnable.contains(slot) {
            self.signal(slot, Trap::SampleEnd, |wait| wait.for_sample_end);
        }
    }

    pub(super) fn post(&mut self, slot: usize, message: i32) {
        if self.voices[slot].script.messages.try_push(message).is_ok() {
            self.fire(slot, Trap::Message);
        }
    }
}
