//! A rack on which one program plays alone: dry, untuned and at full volume.

use std::sync::Arc;

use bankshot_engine::{
    Event, MidiEvent, NoteMatch, Outputs, PartSettings, Quality, Rack, RackControls, Settings,
    Sound, Source,
};
use bankshot_formats::bank::{Command, ObjectId, Opcode, Started};
use bankshot_formats::midi::cc;
use bankshot_formats::n64::Instrument;

use super::programs::{Playing, Program, source_of};
use super::take::FRAME_MS;
use crate::selection::Selection;

/// It bounds the work for a macro that starts voices without end.
const MOST_VOICES: usize = 32;

/// A program with the sound that it is from.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) selection: &'a Selection,
    /// Without its tuning.
    pub(super) whole_sound: &'a Arc<Sound>,
    pub(super) program: &'a Program,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Note {
    pub(super) key: u8,
    pub(super) velocity: u8,
}

impl<'a> Subject<'a> {
    pub(super) fn part(self) -> usize {
        self.program.playing.part
    }

    pub(super) fn sound(self) -> &'a Sound {
        self.whole_sound.of_part(self.part())
    }

    pub(super) fn source(self) -> Source {
        source_of(self.selection, self.whole_sound, self.part())
    }

    pub(super) fn n64_instrument(self) -> Option<&'a Instrument> {
        let bank = self.sound().n64_outline().filter(|_| self.source() == Source::Program)?;
        let Playing { program, has_drums, .. } = self.program.playing;
        if has_drums { bank.percussion.as_deref() } else { bank.program(program.into()) }
    }

    /// The MusyX macros that a key starts.
    pub(super) fn started_by(self, key: u8) -> Vec<Started> {
        let object = self.object_on(key).filter(|_| self.sound().n64.is_none());
        object
            .map_or(Vec::new(), |(object, key)| self.sound().banks().pool().started_by(object, key))
    }

    /// The commands with that opcode which a key can lead to.
    pub(super) fn commands(self, key: u8, opcode: Opcode) -> impl Iterator<Item = Command> {
        let macros = self.started_by(key).into_iter().map(|started| started.macro_id);
        let commands = self.sound().banks().pool().commands_reached(macros);
        commands.filter(move |command| command.opcode() == Some(opcode))
    }

    /// With the key that it is played on.
    fn object_on(self, key: u8) -> Option<(ObjectId, u8)> {
        let Playing { part, program, has_drums, .. } = self.program.playing;
        let sound = self.sound();
        let effect = match self.source() {
            Source::Program => {
                return Some((sound.programs(has_drums)?.get(&program)?.object, key));
            }
            Source::Wave => return None,
            Source::Effect => {
                sound.keyboard_effect(self.selection.settings.parts[part].effect, program)
            }
            Source::Kit => {
                let slot = key.checked_sub(bankshot_engine::KIT_KEYS.start)?;
                sound.banks().effect(*sound.kit_keys(part, program).get(usize::from(slot))?)
            }
        };
        effect.map(|effect| (effect.page.object, effect.key & 127))
    }
}

pub(super) struct Stage<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) rack: Rack,
}

impl<'a> Stage<'a> {
    pub(super) fn new(subject: Subject<'a>, quality: Quality, rate_hz: u32) -> Self {
        let Playing { part, program, has_drums, .. } = subject.program.playing;
        let chosen = &subject.selection.settings;
        let voices = chosen.voices.min(MOST_VOICES);
        let mut settings =
            Settings { quality, voices, aux: Default::default(), ..Settings::default() };
        let PartSettings { source, effect, .. } = chosen.parts[part];
        let program = Some(program);
        settings.parts[part] = PartSettings { source, effect, program, ..PartSettings::default() };
        let mut controls = RackControls::default();
        controls.parts[part].has_drums = has_drums;
        let mut rack =
            Rack::new(rate_hz, Outputs::Stereo, Arc::clone(subject.whole_sound), &settings);
        rack.set_controls(&controls);
        Self { subject, rack }
    }

    /// The trace is the same, and the rack spares itself the mixing.
    pub(super) fn muted(mut self) -> Self {
        let mut settings = *self.rack.settings();
        settings.parts[self.subject.part()].mute = true;
        self.rack.set_settings(&settings);
        self
    }

    pub(super) fn channel(&self) -> u8 {
        self.subject.part() as u8
    }

    pub(super) fn send(&mut self, event: MidiEvent) {
        self.rack.send(Event::Midi(event));
    }

    pub(super) fn control(&mut self, number: u8, value: u8) {
        self.send(MidiEvent::Controller { channel: self.channel(), number, value });
    }

    /// Starts afresh, so that every note draws the same lots.
    pub(super) fn clear(&mut self) {
        let Program { playing, tempo_bpm, .. } = self.subject.program;
        self.rack.reset();
        self.rack.keep_controller_order(true);
        self.send(MidiEvent::Tempo { bpm: *tempo_bpm });
        let levels = [(cc::VOLUME, playing.volume), (cc::PAN, playing.pan)];
        let controllers = playing.controllers.iter().map(|(&number, &value)| (number, value));
        for (number, value) in controllers.chain(levels).chain(cc::SENDS.map(|send| (send, 0))) {
            self.control(number, value);
        }
    }

    /// Plays the key once before, so that a glide has nowhere to come from. Returns the frames
    /// that this took.
    pub(super) fn preclude_glide(&mut self, note: Note) -> usize {
        if self.subject.commands(note.key, Opcode::Portamento).next().is_none() {
            return 0;
        }
        self.press(note);
        self.pass(1);
        self.send(MidiEvent::Choke(NoteMatch::default()));
        self.pass(3);
        4
    }

    pub(super) fn press(&mut self, Note { key, velocity }: Note) {
        self.send(MidiEvent::NoteOn { channel: self.channel(), key, velocity, id: None });
    }

    pub(super) fn pass(&mut self, frames: usize) {
        self.rack.render(frames * FRAME_MS * self.rack.rate_hz() as usize / 1000, |_, _, _| ());
    }

    /// Left and right of a note that is held for so many samples.
    pub(super) fn record(&mut self, note: Note, length: usize) -> [Vec<f32>; 2] {
        self.clear();
        self.preclude_glide(note);
        self.press(note);
        self.rack.render(self.rack.latency(), |_, _, _| ());
        let mut sides = [vec![0.0; length], vec![0.0; length]];
        let [left, right] = &mut sides;
        self.rack.render_stereo(left, right);
        sides
    }
}
