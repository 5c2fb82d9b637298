//! Commands that start a sample, shape its envelope and release it.

use bankshot_formats::bank::SampleFormat;

use super::RunningCommand;
use crate::capacity::PARTS;
use crate::event::NoteId;
use crate::musyx::envelope::{EnvelopeShape, LIVE_ENVELOPE};
use crate::musyx::plan::{Converter, SampleCue};

impl RunningCommand<'_> {
    pub(super) fn start_sample(&mut self) {
        let Some(index) = self.banks.sample_index(self.command.word(1)) else { return };
        let sample = self.banks.sample_at(index);
        let offset = self.start_offset();
        if sample.format == SampleFormat::Streamed {
            return self.synth.kill(self.slot);
        }
        let (voice, playback, _) = self.voice_in_context();
        voice.cue = Some(SampleCue {
            sample: index,
            first_index: sample.start_index(offset),
            voice_handle: voice.handle,
            part: voice.origin.part,
            delay: voice.origin.delay,
            is_effect: voice.origin.channel >= PARTS,
            key: voice.start.key,
            macro_id: voice.start.at.macro_id,
        });
        voice.pitch.set_sample(sample);
        if !voice.has_own_envelope {
            playback.set_shape(EnvelopeShape::default());
        }
        playback.converter = voice.converter;
        playback.has_itd = voice.wants_itd;
        self.synth.keys_due.insert(self.slot);
    }

    fn start_offset(&self) -> usize {
        let offset = u64::from(self.command.long(4));
        let volume = u64::from(self.synth.voices[self.slot].gain.whole_volume().min(127));
        let offset = match self.command.byte(3) {
            0 => offset,
            1 => offset * (127 - volume) / 127,
            2 => offset * volume / 127,
            _ => 0,
        };
        offset as usize
    }

    pub(super) fn release(&mut self) {
        self.voice().keying.wants_release = true;
        self.synth.keys_due.insert(self.slot);
    }

    pub(super) fn select_converter(&mut self) {
        let kind = self.command.byte(1);
        let filter = self.command.byte(2);
        let (voice, playback, _) = self.voice_in_context();
        voice.converter = match kind {
            0 if filter <= 2 => Converter::FourTap(filter),
            1 => Converter::Linear,
            // An effect that is played across the keyboard has to follow the key.
            2 if voice.origin.transpose.is_none() => Converter::None,
            _ => Converter::default(),
        };
        playback.converter = voice.converter;
    }

    pub(super) fn select_mode(&mut self) {
        let uses_dls_law = self.command.flag(1);
        let wants_itd = self.command.flag(2);
        let voice = self.voice();
        voice.gain.uses_dls_law = uses_dls_law;
        voice.wants_itd = wants_itd;
    }

    pub(super) fn set_envelope(&mut self) {
        let Some(table) = self.banks.pool().tables.get(&self.command.word(1)) else { return };
        let voice = &self.synth.voices[self.slot];
        let key = voice.pitch.original_key;
        let velocity = voice.gain.velocity;
        let shape = match self.command.flag(3) {
            true => table.dls_adsr().map(|table| EnvelopeShape::dls(table, key, velocity)),
            false => table.linear_adsr().map(EnvelopeShape::linear),
        };
        if let Some(shape) = shape {
            self.set_shape(shape);
        }
    }

    pub(super) fn set_envelope_from_controllers(&mut self) {
        let is_live = matches!(self.voice().origin.note, NoteId::Live(_));
        let command = self.command;
        let channel = self.channel();
        let values = std::array::from_fn(|stage| match command.byte(1 + stage) {
            number if is_live && !channel.was_written(number) => LIVE_ENVELOPE[stage],
            number => (channel.read(number) >> 7) as u8,
        });
        self.set_shape(EnvelopeShape::from_controllers(values));
    }

    fn set_shape(&mut self, shape: EnvelopeShape) {
        let voice = self.voice();
        voice.has_own_envelope = true;
        let shape =
            if voice.origin.contour.replaces_attack() { shape.without_attack() } else { shape };
        self.synth.playbacks[self.slot].set_shape(shape);
    }
}
