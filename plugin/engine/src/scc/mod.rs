//! The wave parts: SCC waves played freely, or through the chip with all its limits.
//!
//! Control runs in the same 1 ms steps as MusyX, and each step is rendered at the host's rate.

mod chip;
mod driver;
mod keys;
mod note;
mod oscillator;
mod output;
mod staircase;
mod tables;
mod voice;

use bankshot_formats::song::musixx::CHANNELS;

use crate::capacity::{MOST_VOICES, PARTS};
use crate::clock::Clock;
use crate::engine::{Activity, Engine, Note};
use crate::event::{ChipEvent, NoteId};
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::settings::Quality;
use crate::sound::{Sound, Wave};
use chip::{Chip, SHARED_WAVE};
use note::WaveNote;
use oscillator::Renderer;
use output::{PartSends, VoiceOutput};
use staircase::StepSpan;
use voice::{StepOrder, Voice};

/// What the chip's top volume leaves of a sample.
const TOP_VOLUME: f32 = 15.0 / 16.0;

pub(crate) struct Synth {
    notes: Vec<Option<WaveNote>>,
    voices: Vec<Voice>,
    /// No voice from this one on has a note.
    voices_in_use: usize,
    has_chip_limits: bool,
    chip: Chip,
    /// A channel keeps its last note, whose pitch it goes on following in silence.
    chip_notes: [Option<WaveNote>; CHANNELS],
    chip_outputs: [VoiceOutput; CHANNELS],
    /// Each channel's wave as its part last had it, and which of the two sharers came last.
    chip_waves: [Wave; CHANNELS],
    shared_wave_channel: usize,
    turn: u64,
    renderer: Renderer,
    /// By part, as its voices last played.
    sends: [PartSends; PARTS],
}

impl Synth {
    pub(crate) fn new(clock: Clock) -> Self {
        Self {
            notes: vec![None; MOST_VOICES],
            voices: (0..MOST_VOICES).map(|_| Voice::new(clock)).collect(),
            voices_in_use: 0,
            has_chip_limits: false,
            chip: Chip::new(clock),
            chip_notes: [None; CHANNELS],
            chip_outputs: [VoiceOutput::default(); CHANNELS],
            chip_waves: [Wave::default(); CHANNELS],
            shared_wave_channel: SHARED_WAVE,
            turn: 0,
            renderer: Renderer::new(clock),
            sends: Default::default(),
        }
    }

    pub(crate) fn write(&mut self, event: ChipEvent) {
        self.chip.write(event);
    }

    fn step_voices(&mut self, span: &StepSpan, parts: &Parts, mixer: &mut Mixer) {
        let has_changed = self.follow_parts(span.step, parts, mixer);
        for (slot, voice) in self.notes[..self.voices_in_use].iter_mut().zip(&mut self.voices) {
            let Some(note) = slot else { continue };
            let part = note.note.part;
            let channel = parts.channel(part);
            let level = TOP_VOLUME * note.next_level(&parts.settings.parts[part].wave, channel);
            let order = StepOrder { part, hz: note.next_hz(channel), level };
            if voice.output.gains.is_none() && parts.settings.quality == Quality::Clean {
                voice.output.delay = voice.exact_delay;
            }
            if has_changed[part] || note.is_done() || !voice.put_off(order, span) {
                voice.settle(&self.sends, &mut self.renderer, mixer);
                voice.play(order, span, &self.sends, &mut self.renderer, mixer);
                slot.take_if(|note| note.is_done());
            }
        }
    }

    /// Takes over the waves and sends of the parts that have notes. Tells which of them are new.
    fn follow_parts(&mut self, step: u64, parts: &Parts, mixer: &mut Mixer) -> [bool; PARTS] {
        let mut has_notes = [false; PARTS];
        for note in self.notes[..self.voices_in_use].iter().flatten() {
            has_notes[note.note.part] = true;
        }
        let mut has_changed = [false; PARTS];
        for part in (0..PARTS).filter(|&part| has_notes[part]) {
            let sends = PartSends::new(parts, part, step, mixer);
            let wave = parts.wave(part);
            if sends != self.sends[part] || wave != self.renderer.tables.wave(part) {
                self.settle_voices(mixer);
                self.sends[part] = sends;
                self.renderer.tables.follow_wave(part, wave);
                has_changed[part] = true;
            }
        }
        has_changed
    }

    fn settle_voices(&mut self, mixer: &mut Mixer) {
        for voice in &mut self.voices[..self.voices_in_use] {
            voice.settle(&self.sends, &mut self.renderer, mixer);
        }
    }
}

impl Engine for Synth {
    fn reset(&mut self) {
        self.notes.fill(None);
        self.chip.reset();
        self.chip_notes = Default::default();
        self.chip_outputs = Default::default();
        self.chip_waves = Default::default();
        self.voices_in_use = 0;
        self.shared_wave_channel = SHARED_WAVE;
        self.turn = 0;
    }

    fn follow(&mut self, parts: &Parts) {
        if self.has_chip_limits != parts.settings.chip_limits {
            self.has_chip_limits = parts.settings.chip_limits;
            self.all_notes().for_each(WaveNote::silence);
        }
    }

    fn note_on(&mut self, note: Note, parts: &Parts) {
        self.press_key(note, parts);
    }

    fn note_off(&mut self, note: NoteId, still_held: Option<Note>, parts: &Parts) {
        self.lift_key(note, still_held, parts);
    }

    fn silence_where(&mut self, test: &dyn Fn(usize, NoteId) -> bool) {
        self.all_notes()
            .filter(|note| test(note.note.part, note.note.id))
            .for_each(WaveNote::silence);
    }

    fn step(&mut self, step: u64, parts: &mut Parts, mixer: &mut Mixer) {
        self.drive_chip(parts);
        if self.voices_in_use == 0 && !self.chip.is_in_use() {
            return;
        }
        let span = StepSpan::new(mixer.clock, step);
        self.step_voices(&span, parts, mixer);
        let last_in_use = self.notes[..self.voices_in_use].iter().rposition(Option::is_some);
        self.voices_in_use = last_in_use.map_or(0, |index| index + 1);
        (0..CHANNELS).for_each(|index| self.step_chip_channel(index, &span, parts, mixer));
    }

    fn finish_frame(&mut self, _: &Parts, _: &Sound, mixer: &mut Mixer) {
        self.settle_voices(mixer);
    }

    fn has_notes(&self) -> bool {
        let notes = self.notes[..self.voices_in_use].iter().chain(&self.chip_notes);
        !notes.flatten().all(WaveNote::is_done)
    }

    fn is_idle(&self) -> bool {
        self.voices_in_use == 0 && !self.has_notes() && self.chip.is_silent()
    }

    fn add_activity(&self, _: &Mixer, activity: &mut Activity) {
        let loudest =
            |output: &VoiceOutput| output.gains.map_or(0.0, |gains| 128.0 * gains[0].max(gains[1]));
        let free = self.notes.iter().zip(&self.voices).take(self.voices_in_use);
        let free = free
            .filter_map(|(note, voice)| Some((note.as_ref()?.note.part, loudest(&voice.output))));
        let on_chip = (0..CHANNELS).filter(|&index| self.chip.volume(index) != 0).map(|index| {
            let volume = f32::from(self.chip.volume(index)) / 16.0;
            (self.chip_part(index), volume * loudest(&self.chip_outputs[index]))
        });
        for (part, level) in free.chain(on_chip) {
            activity.voices += 1;
            activity.add_level(part, level);
        }
    }
}
