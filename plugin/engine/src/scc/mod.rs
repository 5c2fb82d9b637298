//! The wave parts: SCC waves played freely, or through the chip with all its limits.
//!
//! Control runs in the same 1 ms steps as MusyX, and each step is rendered at the host's rate.

mod chip;
mod keys;
mod note;
mod staircase;

use bankshot_formats::midi::cc;
use bankshot_formats::song::musixx::{CHANNELS, Registers, nearest_period};

use crate::capacity::{MOST_VOICES, PARTS, SENDS};
use crate::clock::Clock;
use crate::dsp::{LANES, Ramp};
use crate::event::ChipEvent;
use crate::mixer::Mixer;
use crate::musyx::{self, Channel, pan_law, volume_law};
use crate::settings::{Quality, Settings, limited};
use crate::sound::{Sound, Wave};
use chip::{Chip, SHARED_WAVE};
use note::WaveNote;
use staircase::{Span, Staircase, WAVE_LENGTH};

/// From the chip's units to the bus. Five full channels in the centre stay just under 1.
const LEVEL: f32 = 0.28 / 128.0;
/// What the chip's top volume leaves of a sample.
const TOP_VOLUME: f32 = 15.0 / 16.0;

/// What wave notes read from the rest of the rack.
pub(crate) struct Parts<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) sound: &'a Sound,
    pub(crate) programs: &'a [u8; PARTS],
    /// Both engines share one set of controllers.
    pub(crate) controllers: &'a musyx::Synth,
}

impl Parts<'_> {
    fn channel(&self, part: usize) -> &Channel {
        self.controllers.channel(part)
    }

    fn wave(&self, part: usize) -> Wave {
        self.sound.wave(self.programs[part])
    }

    fn gains(&self, part: usize, level: f32) -> [f32; SENDS] {
        let channel = self.channel(part);
        let pan = f32::from(channel.value(cc::PAN)) + 64.0 * self.settings.parts[part].pan;
        let sides = pan_law(limited(pan, 0.0, 127.0), false);
        let [a, b] =
            cc::SENDS.map(|send| volume_law(f32::from(channel.value(send)) / 127.0, false));
        std::array::from_fn(|send| LEVEL * level * [1.0, a, b][send / 2] * sides[send % 2])
    }
}

/// A staircase's way to the buses.
#[derive(Clone, Copy, Default)]
struct Output {
    /// Those that the last step ended on. `None` before the first, which needs no ramp.
    gains: Option<[f32; SENDS]>,
    /// The note's exact time, in host samples from its step. It is 0 or less.
    delay: i32,
}

impl Output {
    fn mix(
        &mut self,
        signal: &[f32],
        span: &Span,
        (part, gains): (usize, [f32; SENDS]),
        mixer: &mut Mixer,
    ) {
        let (vector, part_gain) = (mixer.vector, mixer.part_gain_now(part, span.step));
        let gains = gains.map(|gain| gain * part_gain);
        let before = self.gains.replace(gains).unwrap_or(gains);
        for ((lane, from), to) in mixer.route(part).into_iter().zip(before).zip(gains) {
            if let Some(lane) = lane.filter(|_| (from, to) != (0.0, 0.0)) {
                let bus = mixer.host_lane(lane, span.start + i64::from(self.delay));
                vector.mix(signal, Ramp::between(from, to, span.length), bus);
            }
        }
    }
}

/// An oscillator for a note outside the chip.
struct Voice {
    staircase: Staircase,
    output: Output,
    /// The note's exact time, which only Clean quality keeps to.
    exact_delay: i32,
}

impl Voice {
    fn start(&mut self, delay: i32) {
        self.staircase.reset();
        (self.output, self.exact_delay) = (Output::default(), delay);
    }
}

pub(crate) struct Synth {
    notes: Vec<Option<WaveNote>>,
    voices: Vec<Voice>,
    /// No voice from this one on has a note.
    voices_in_use: usize,
    chip: Chip,
    /// A channel keeps its last note, whose pitch it goes on following in silence.
    chip_notes: [Option<WaveNote>; CHANNELS],
    chip_outputs: [Output; CHANNELS],
    /// Each channel's wave as its part last had it, and which of the two sharers came last.
    chip_waves: [Wave; CHANNELS],
    shared_wave_channel: usize,
    turn: u64,
    signal: Vec<f32>,
}

impl Synth {
    pub(crate) fn new(clock: Clock) -> Self {
        let voice = |_| Voice {
            staircase: Staircase::new(clock),
            output: Output::default(),
            exact_delay: 0,
        };
        Self {
            notes: vec![None; MOST_VOICES],
            voices: (0..MOST_VOICES).map(voice).collect(),
            voices_in_use: 0,
            chip: Chip::new(clock),
            chip_notes: [None; CHANNELS],
            chip_outputs: [Output::default(); CHANNELS],
            chip_waves: [Wave::default(); CHANNELS],
            shared_wave_channel: SHARED_WAVE,
            turn: 0,
            signal: vec![0.0; clock.longest_step().next_multiple_of(LANES)],
        }
    }

    pub(crate) fn reset(&mut self) {
        self.notes.fill(None);
        self.chip.reset();
        (self.chip_notes, self.chip_outputs, self.chip_waves) = Default::default();
        (self.voices_in_use, self.shared_wave_channel, self.turn) = (0, SHARED_WAVE, 0);
    }

    pub(crate) fn write(&mut self, event: ChipEvent) {
        self.chip.write(event);
    }

    pub(crate) fn has_notes(&self) -> bool {
        !self.notes[..self.voices_in_use]
            .iter()
            .chain(&self.chip_notes)
            .flatten()
            .all(WaveNote::is_done)
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.voices_in_use == 0 && !self.has_notes() && self.chip.is_silent()
    }

    /// How many voices sound, and roughly how loud each part is.
    pub(crate) fn activity(&self) -> (usize, [f32; PARTS]) {
        let loudest =
            |output: &Output| output.gains.map_or(0.0, |gains| 128.0 * gains[0].max(gains[1]));
        let free = self.notes.iter().zip(&self.voices).take(self.voices_in_use);
        let free = free
            .filter_map(|(note, voice)| Some((note.as_ref()?.note.part, loudest(&voice.output))));
        let on_chip = (0..CHANNELS).filter(|&index| self.chip.volume(index) != 0).map(|index| {
            let volume = f32::from(self.chip.volume(index)) / 16.0;
            (self.chip_part(index), volume * loudest(&self.chip_outputs[index]))
        });
        free.chain(on_chip).fold((0, [0.0; PARTS]), |(count, mut levels), (part, level)| {
            levels[part] = level.max(levels[part]);
            (count + 1, levels)
        })
    }

    /// Runs and renders one millisecond.
    pub(crate) fn step(&mut self, step: u64, parts: &Parts<'_>, mixer: &mut Mixer) {
        self.drive_chip(parts);
        if self.voices_in_use == 0 && !self.chip.is_in_use() {
            return;
        }
        let span = Span::new(mixer.clock, step);
        (0..self.voices_in_use).for_each(|index| self.step_voice(index, &span, parts, mixer));
        let last_in_use = self.notes[..self.voices_in_use].iter().rposition(Option::is_some);
        self.voices_in_use = last_in_use.map_or(0, |index| index + 1);
        (0..CHANNELS).for_each(|index| self.step_chip_channel(index, &span, parts, mixer));
    }

    fn step_voice(&mut self, index: usize, span: &Span, parts: &Parts<'_>, mixer: &mut Mixer) {
        let (Some(note), voice) = (&mut self.notes[index], &mut self.voices[index]) else { return };
        let (part, channel) = (note.note.part, parts.channel(note.note.part));
        let level = note.next_level(&parts.settings.parts[part].wave, channel);
        if voice.output.gains.is_none() && parts.settings.quality == Quality::Clean {
            voice.output.delay = voice.exact_delay;
        }
        // Without its mean a wave starts with no thump from the DC blocker.
        let wave = parts.wave(part);
        let mean = f32::from(wave.into_iter().map(i16::from).sum::<i16>()) / WAVE_LENGTH as f32;
        voice.staircase.run(
            (mixer.vector, span),
            &wave.map(|sample| f32::from(sample) - mean),
            note.next_hz(channel),
            true,
        );
        let signal = voice.staircase.drain((mixer.vector, span), &mut self.signal);
        voice.output.mix(signal, span, (part, parts.gains(part, TOP_VOLUME * level)), mixer);
        self.notes[index].take_if(|note| note.is_done());
    }

    /// Writes the notes under chip limits to the registers.
    fn drive_chip(&mut self, parts: &Parts<'_>) {
        let switches = self.chip_notes.iter().flatten();
        if let Some(is_on) =
            switches.map(|note| parts.channel(note.note.part).is_on(cc::RESTART_WAVES)).max()
        {
            self.chip.write(ChipEvent::Deformation(Registers::RESTARTS_WAVES * u8::from(is_on)));
        }
        for index in 0..CHANNELS {
            let (part, channel) = (self.chip_part(index), index as u8);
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

    fn chip_part(&self, index: usize) -> usize {
        self.chip_notes[index].map_or(index, |note| note.note.part)
    }

    fn step_chip_channel(
        &mut self,
        index: usize,
        span: &Span,
        parts: &Parts<'_>,
        mixer: &mut Mixer,
    ) {
        self.chip.run(index, (mixer.vector, span));
        let (part, staircase) = (self.chip_part(index), &mut self.chip.staircases[index]);
        if staircase.is_at_rest() {
            self.chip_outputs[index] = Output::default();
        } else {
            let signal = staircase.drain((mixer.vector, span), &mut self.signal);
            self.chip_outputs[index].mix(signal, span, (part, parts.gains(part, 1.0)), mixer);
        }
    }
}
