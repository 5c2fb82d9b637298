//! The wave parts: SCC waves played freely, or through the chip with all its limits.
//!
//! Control runs in the same 1 ms steps as MusyX, and each step is rendered at the host's rate.

mod chip;
mod driver;
mod keys;
mod note;
mod output;
mod staircase;

use bankshot_formats::midi::cc;
use bankshot_formats::song::musixx::CHANNELS;

use crate::capacity::{MOST_VOICES, PARTS, SENDS};
use crate::clock::Clock;
use crate::dsp::LANES;
use crate::event::ChipEvent;
use crate::mixer::Mixer;
use crate::musyx::{self, Channel, pan_law, volume_law};
use crate::settings::{Quality, Settings, limited};
use crate::sound::{Sound, Wave};
use chip::{Chip, SHARED_WAVE};
use note::WaveNote;
use output::Output;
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
        self.output = Output::default();
        self.exact_delay = delay;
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
        self.voices_in_use = 0;
        self.shared_wave_channel = SHARED_WAVE;
        self.turn = 0;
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
        let part = note.note.part;
        let channel = parts.channel(note.note.part);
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
}
