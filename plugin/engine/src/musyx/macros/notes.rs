//! Commands that change the pitch, and the LFOs.

use bankshot_formats::bank::Table;
use bankshot_formats::midi::cc;

use super::RunningCommand;
use crate::musyx::UNITS_PER_MS;
use crate::musyx::envelope::{Envelope, EnvelopeShape};
use crate::musyx::oscillator::Oscillator;
use crate::musyx::pitch::Sweep;

impl RunningCommand<'_> {
    /// Only the channel's newest voice says which key the next one follows.
    fn set_key(&mut self, key: i32, detune_cents: i8) {
        self.voice().pitch.set_key(key, detune_cents);
        let channel = self.channel_index();
        let history = &mut self.synth.key_histories[channel];
        if history.newest_slot == Some(self.slot) {
            history.last_key = Some(key);
        }
    }

    fn moved(&self, key: i32) -> i32 {
        (key + i32::from(self.command.signed_byte(1))).clamp(0, 127)
    }

    pub(super) fn set_note(&mut self) {
        self.set_key((self.command.byte(1) % 128).into(), self.command.signed_byte(2));
        self.wait_after();
    }

    pub(super) fn add_note(&mut self) {
        let pitch = &self.synth.voices[self.slot].pitch;
        let base = if self.command.flag(3) { pitch.original_key.into() } else { pitch.key };
        self.set_key(self.moved(base), self.command.signed_byte(2));
        self.wait_after();
    }

    pub(super) fn add_to_previous_note(&mut self) {
        let key = self.moved(self.synth.voices[self.slot].pitch.previous_key);
        self.set_key(key, self.command.signed_byte(2));
        let channel = self.channel_index();
        self.synth.key_histories[channel].last_key = Some(key);
        self.wait_after();
    }

    pub(super) fn random_note(&mut self) {
        let command = self.command;
        let key = self.voice().pitch.key;
        let low = i32::from(command.byte(1));
        let high = i32::from(command.byte(3));
        let (lowest, highest) = match command.flag(5) {
            true => ((key - low).clamp(0, 127), (key + high).clamp(0, 127)),
            false => (low.min(high), low.max(high)),
        };
        let detune_cents = match command.flag(4) {
            true => (self.draw_below(201) as i16 - 100) as i8,
            false => command.signed_byte(2),
        };
        let key = lowest + i32::from(self.draw_below((highest - lowest + 1) as u16));
        self.set_key(key % 128, detune_cents);
    }

    /// The "fine" byte is no fraction: the console mixes it into the lowest bits.
    pub(super) fn fix_rate(&mut self) {
        let rate_hz = self.command.long(0) >> 8 | u32::from(self.command.byte(4));
        self.voice().pitch.fix_rate(rate_hz);
    }

    pub(super) fn set_vibrato(&mut self) {
        let command = self.command;
        let period = self.own_duration() as u32;
        let keys = i32::from(command.signed_byte(1));
        let cents = i32::from(command.signed_byte(2));
        let starts_downward = keys < 0 || (keys == 0 && cents < 0);
        let vibrato = &mut self.voice().pitch.vibrato;
        vibrato.oscillator =
            Oscillator { period, time: if starts_downward { period / 2 } else { 0 }, output: 0 };
        vibrato.depth = 256 * keys.abs() + 256 * cents.abs() / 100;
        vibrato.follows_wheel = command.byte(3) & 3 != 0;
    }

    /// Keys and cents in 1/256 semitone. The cents count away from zero.
    fn range(&self, at: usize) -> i32 {
        let keys = 256 * i32::from(self.command.signed_byte(at));
        let cents = 256 * i32::from(self.command.signed_byte(at + 1)) / 100;
        if keys < 0 { keys - cents } else { keys + cents }
    }

    pub(super) fn set_wheel_vibrato(&mut self) {
        self.voice().pitch.vibrato.wheel_depth = self.range(1);
    }

    pub(super) fn start_sweep(&mut self, index: usize) {
        self.voice().pitch.sweeps[index] =
            Sweep::new(self.command.byte(1), self.command.signed_word(2));
        self.wait_after();
    }

    pub(super) fn start_pitch_envelope(&mut self) {
        let table = self.banks.pool().tables.get(&self.command.word(1));
        let Some(table) = table.and_then(Table::dls_adsr) else { return };
        let depth = self.range(4);
        let voice = self.voice();
        let shape = EnvelopeShape::for_pitch(table, voice.pitch.original_key, voice.gain.velocity);
        voice.pitch.envelope = Some((Envelope::start(shape), depth));
    }

    pub(super) fn set_portamento(&mut self) {
        let command = self.command;
        let duration = self.own_duration() as u32;
        if let state @ (0 | 1) = command.byte(1) {
            self.set_controller(cc::PORTAMENTO, 127 * state);
        }
        let is_on = self.channel().is_on(cc::PORTAMENTO);
        let pitch = &mut self.voice().pitch;
        pitch.portamento.is_always = command.byte(2) == 1;
        pitch.portamento.duration = duration;
        match command.byte(1) {
            0 => pitch.portamento.is_enabled = false,
            1 | 2 if is_on => pitch.portamento.enable(pitch.previous_key),
            _ => {}
        }
    }

    pub(super) fn set_bend_range(&mut self) {
        self.voice().pitch.bend_range_semitones = [self.command.byte(1), self.command.byte(2)];
    }

    /// As on the console, the phase is taken only by an LFO that already runs.
    pub(super) fn set_lfo(&mut self) {
        let command = self.command;
        if let Some(lfo) = self.voice().lfos.get_mut(usize::from(command.byte(1))) {
            if lfo.is_running() {
                lfo.time = u32::from(command.word(4)) * UNITS_PER_MS;
            }
            lfo.period = u32::from(command.word(2)) * UNITS_PER_MS;
        }
    }
}
