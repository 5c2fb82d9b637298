//! The notes of a performance for which a sound has nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bankshot_clips::KEY_PRESSURE_IGNORED;
use bankshot_engine::{
    ConsoleEvent, Event, MidiEvent, PARTS, PartStatus, Quality, Rack, RackControls, Settings,
    Sound, Source,
};
use bankshot_formats::midi::cc;
use bankshot_formats::n64::{Instrument, Outline};

use super::Performance;
use crate::wording::runs;

/// What becomes of the notes of a program that is not there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum MissingProgram {
    Silent,
    OnEarlierProgram,
}

/// Whether a warning about a piece of music is true of it on this sound.
pub fn holds_for(warning: &str, sound: &Sound) -> bool {
    !warning.ends_with(KEY_PRESSURE_IGNORED) || (0..PARTS).all(|it| sound.of_part(it).n64.is_none())
}

impl Performance {
    /// One warning for each channel's missing programs and unmapped keys, for missing effects, and
    /// for what a song's clip leaves out. They do not name the input's file: the caller knows it.
    pub fn unplayable(&self, sound: &Arc<Sound>, settings: &Settings) -> Vec<String> {
        let mut rack = self.rack(Arc::clone(sound), settings);
        rack.set_is_keyboard_alone(false);
        let mut survey = NoteSurvey {
            rack,
            sound,
            controls: &self.controls,
            asked_for: settings.parts.map(|part| part.program),
            statuses: [None; PARTS],
            tried: BTreeSet::new(),
            programs: BTreeMap::new(),
            keys: BTreeMap::new(),
            effects: BTreeSet::new(),
            has_followed_program: [false; PARTS],
            too_high: BTreeMap::new(),
        };
        for timed in &self.events {
            survey.follow(timed.event, settings.select_by_controller);
        }
        if settings.quality == Quality::Clean {
            survey.too_high.clear();
        }
        let losses = self.losses.iter().filter(|loss| holds_for(loss, sound)).cloned();
        losses.chain(survey.warnings()).collect()
    }
}

struct NoteSurvey<'a> {
    /// It is sent the program changes only, and asked what they lead to.
    rack: Rack,
    sound: &'a Sound,
    controls: &'a RackControls,
    asked_for: [Option<u8>; PARTS],
    /// `None` after a program change.
    statuses: [Option<PartStatus>; PARTS],
    /// Parts, programs and keys that have been looked up.
    tried: BTreeSet<(usize, u8, u8)>,
    /// These two are by part.
    programs: BTreeMap<(usize, MissingProgram), BTreeSet<u8>>,
    keys: BTreeMap<usize, BTreeSet<u8>>,
    effects: BTreeSet<u16>,
    /// These two are for N64 banks, where no program change leads back to the percussion.
    has_followed_program: [bool; PARTS],
    too_high: BTreeMap<usize, BTreeSet<u8>>,
}

impl NoteSurvey<'_> {
    fn follow(&mut self, event: Event, selects_by_controller: bool) {
        match event {
            Event::Midi(MidiEvent::Program { channel, program })
            | Event::Console(ConsoleEvent::Program { channel, program }) => {
                self.choose(channel, program)
            }
            Event::Midi(MidiEvent::Controller { channel, number: cc::SELECT_PROGRAM, value })
                if selects_by_controller =>
            {
                self.choose(channel, value);
            }
            Event::Midi(MidiEvent::NoteOn { channel, key, velocity: velocity @ 1.., .. })
            | Event::Console(ConsoleEvent::NoteOn { channel, key, velocity, .. }) => {
                self.parts_on(channel).for_each(|part| self.play(part, key, velocity));
            }
            Event::Console(ConsoleEvent::EffectOn { effect, .. }) => {
                self.effects.extend(self.sound.banks().effect(effect).is_none().then_some(effect));
            }
            _ => {}
        }
    }

    fn parts_on(&self, channel: u8) -> impl Iterator<Item = usize> + use<> {
        let parts = self.controls.parts;
        (0..PARTS).filter(move |&part| parts[part].hears(channel % 16))
    }

    fn choose(&mut self, channel: u8, program: u8) {
        self.rack.send(Event::Midi(MidiEvent::Program { channel, program }));
        for part in self.parts_on(channel).filter(|&part| !self.controls.parts[part].is_locked) {
            self.asked_for[part] = Some(program);
            self.statuses[part] = None;
            self.has_followed_program[part] |= self.sound.of_part(part).has_program(false, program);
        }
    }

    fn play(&mut self, part: usize, key: u8, velocity: u8) {
        let controls = &self.controls.parts[part];
        if !(controls.low_key..=controls.high_key).contains(&key) {
            return;
        }
        let key = key.saturating_add_signed(controls.transpose_semitones).min(127);
        let status = *self.statuses[part].get_or_insert_with(|| self.rack.status().parts[part]);
        let from_setup = self.sound.of_part(part).setup().map(|setup| setup.channels[part].program);
        let asked_for = self.asked_for[part].or(status.program).or(from_setup).unwrap_or(0);
        let outcome = match (status.source, status.program) {
            (Source::Program, None) => MissingProgram::Silent,
            (Source::Program, Some(program)) if program != asked_for => {
                MissingProgram::OnEarlierProgram
            }
            (Source::Program, Some(program)) => match self.sound.of_part(part).n64_outline() {
                Some(bank) => match self.n64_instrument(bank, part, program) {
                    Some(instrument) => return self.try_n64_key(part, instrument, key, velocity),
                    None => MissingProgram::Silent,
                },
                None => return self.try_key(part, program, key),
            },
            (Source::Wave, _) if self.is_silent_wave(part, asked_for) => MissingProgram::Silent,
            _ => return,
        };
        self.programs.entry((part, outcome)).or_default().insert(asked_for);
    }

    fn is_silent_wave(&self, part: usize, program: u8) -> bool {
        self.sound.of_part(part).waves.get(usize::from(program)).is_none_or(|wave| *wave == [0; 32])
    }

    fn try_key(&mut self, part: usize, program: u8, key: u8) {
        let sound = self.sound.of_part(part);
        let pages = sound.programs(self.controls.parts[part].has_drums);
        let Some(page) = pages.and_then(|pages| pages.get(&program)) else {
            return;
        };
        if self.tried.insert((part, program, key))
            && sound.banks().pool().started_by(page.object, key).is_empty()
        {
            self.keys.entry(part).or_default().insert(key);
        }
    }

    fn n64_instrument<'a>(
        &self,
        bank: &'a Outline,
        part: usize,
        program: u8,
    ) -> Option<&'a Instrument> {
        let is_first_drum_program =
            self.controls.parts[part].has_drums && program == 0 && !self.has_followed_program[part];
        bank.percussion
            .as_deref()
            .filter(|_| is_first_drum_program)
            .or(bank.program(program.into()))
    }

    fn try_n64_key(&mut self, part: usize, instrument: &Instrument, key: u8, velocity: u8) {
        let keys = match instrument.zone_for(key, velocity) {
            None => &mut self.keys,
            Some(zone) if zone.key_map.is_above_octave_limit(key) => &mut self.too_high,
            Some(_) => return,
        };
        keys.entry(part).or_default().insert(key);
    }

    fn warnings(self) -> Vec<String> {
        let programs = self.programs.into_iter().map(|((part, outcome), programs)| {
            let outcome = match outcome {
                MissingProgram::Silent => "are silent",
                MissingProgram::OnEarlierProgram => "play on the program before",
            };
            let programs = numbered("program", programs);
            format!("channel {}: the sound lacks {programs}, whose notes {outcome}", part + 1)
        });
        let keys = self.keys.into_iter().map(|(part, keys)| {
            format!("channel {}: the instrument has nothing on {}", part + 1, numbered("key", keys))
        });
        let too_high = self.too_high.into_iter().map(|(part, keys)| {
            let outcome = "as on the console, which goes at most an octave above a sound's root";
            format!("channel {}: {} will sound too low, {outcome}", part + 1, numbered("key", keys))
        });
        let effects = Some(self.effects).filter(|effects| !effects.is_empty());
        let effects =
            effects.map(|effects| format!("the sound lacks {}", numbered("effect", effects)));
        programs.chain(keys).chain(too_high).chain(effects).collect()
    }
}

/// "key 36" or "keys 36-38, 40".
fn numbered(noun: &str, numbers: BTreeSet<impl Into<u32>>) -> String {
    format!("{noun}{} {}", if numbers.len() == 1 { "" } else { "s" }, runs(numbers))
}
