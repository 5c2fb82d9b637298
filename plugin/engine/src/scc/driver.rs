//! Playing notes through the chip: from keys and controllers to registers, and on to the buses.

use bankshot_formats::midi::cc;
use bankshot_formats::song::musixx::{CHANNELS, Registers, nearest_period};

use super::Synth;
use super::chip::SHARED_WAVE;
use super::output::{PartSends, VoiceOutput};
use super::staircase::StepSpan;
use crate::event::ChipEvent;
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::sound::Wave;

impl Synth {
    /// Writes the notes under chip limits to the registers.
    pub(super) fn drive_chip(&mut self, parts: &Parts) {
        let switches = self.chip_notes.iter().flatten();
        if let Some(is_on) =
            switches.map(|note| parts.channel(note.note.part).is_on(cc::RESTART_WAVES)).max()
        {
            self.chip.write(ChipEvent::Deformation(Registers::RESTARTS_WAVES * u8::from(is_on)));
        }
        for index in 0..CHANNELS {
            let part = self.chip_part(index);
            let channel = index as u8;
            let controllers = parts.channel(part);
            let played = self.chip_notes[index].as_mut().map(|note| {
                let level = note.next_level(&parts.settings.parts[part].wave, controllers);
                (nearest_period(note.next_hz(controllers)), (15.0 * level).round() as u8)
            });
            // Clips state the periods of a song's rests and halts, which keeps the chip's phase.
            let is_silent =
                parts.settings.chip_limits && played.is_none_or(|(_, volume)| volume == 0);
            let stated = controllers.read(cc::SILENT_PERIOD).checked_sub(1).filter(|_| is_silent);
            if let Some(period) = stated.or(played.map(|(period, _)| period)) {
                self.chip.write(ChipEvent::Period { channel, period });
            }
            if let Some((_, volume)) = played {
                self.chip.write(ChipEvent::Volume { channel, volume });
                self.follow_wave(index, parts.wave(part));
            }
        }
    }

    fn follow_wave(&mut self, index: usize, wave: Wave) {
        let is_changed = std::mem::replace(&mut self.chip_waves[index], wave) != wave;
        if index >= SHARED_WAVE && is_changed {
            self.shared_wave_channel = index;
        }
        if index < SHARED_WAVE || index == self.shared_wave_channel {
            self.chip.write(ChipEvent::Wave { channel: index as u8, wave });
        }
    }

    pub(super) fn chip_part(&self, index: usize) -> usize {
        self.chip_notes[index].map_or(index, |note| note.note.part)
    }

    pub(super) fn step_chip_channel(
        &mut self,
        index: usize,
        span: &StepSpan,
        parts: &Parts,
        mixer: &mut Mixer,
    ) {
        self.chip.run(index, mixer.vector, span);
        let part = self.chip_part(index);
        let staircase = &mut self.chip.staircases[index];
        if staircase.is_at_rest() {
            self.chip_outputs[index] = VoiceOutput::default();
        } else {
            let signal = staircase.drain(mixer.vector, span, &mut self.renderer.signal);
            let sends = PartSends::new(parts, part, span.step, mixer);
            self.chip_outputs[index].mix(signal, span, &sends, 1.0, mixer);
        }
    }
}
