//! Which programs a SoundFont gets: all of a sound's, or those that a song plays.

use std::collections::{BTreeMap, BTreeSet};

use bankshot_clips::{Clip, Message, Track};
use bankshot_engine::{KIT_KEYS, Knobs, PARTS, Sound, Source};
use bankshot_formats::midi::{DRUM_CHANNEL, cc};
use bankshot_formats::soundfont::DRUM_BANK;

use crate::patch::{Nameable, Patch};
use crate::selection::Selection;

const CENTRE_PAN: u8 = 64;
/// What a SoundFont player's CC 7 starts at.
const OPENING_VOLUME: u8 = 100;
/// A song that sweeps a knob plays each note in another way.
const MOST_WAYS: usize = 256;

/// One preset to be, and how to make a rack play it.
#[derive(Clone, Debug)]
pub(super) struct Program {
    pub(super) bank: u16,
    pub(super) number: u8,
    pub(super) name: String,
    pub(super) playing: Playing,
    pub(super) tempo_bpm: f64,
    /// Those that the song plays. Empty without a song.
    pub(super) keys: BTreeSet<u8>,
    /// Whether the song also plays it with other controllers.
    pub(super) has_other_ways: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Playing {
    pub(super) part: usize,
    /// It differs from the preset's number where a song asks for a program that is not there.
    pub(super) program: u8,
    pub(super) has_drums: bool,
    /// On top of the part's knobs.
    pub(super) controllers: Knobs,
    /// CC 7 and CC 10 in the rack, and the CC 7 with which a player is to sound the same. They
    /// part only on an N64 bank, whose program changes set the first two.
    pub(super) volume: u8,
    pub(super) pan: u8,
    pub(super) players_volume: u8,
}

impl Playing {
    fn plain(part: usize, program: u8, has_drums: bool) -> Self {
        let controllers = Knobs::new();
        Self {
            part,
            program,
            has_drums,
            controllers,
            volume: 127,
            pan: CENTRE_PAN,
            players_volume: 127,
        }
    }
}

impl Program {
    fn new(selection: &Selection, sound: &Sound, bank: u16, playing: Playing) -> Self {
        Self {
            bank,
            number: playing.program,
            name: name(selection, sound, &playing),
            playing,
            tempo_bpm: 120.0,
            keys: BTreeSet::new(),
            has_other_ways: false,
        }
    }

    /// As a warning names it.
    pub(super) fn label(&self) -> String {
        let place = match self.bank {
            0 => format!("program {}", self.number),
            DRUM_BANK => format!("drums {}", self.number),
            bank => format!("bank {bank} program {}", self.number),
        };
        match place.eq_ignore_ascii_case(&self.name) {
            true => place,
            false => format!("{place} ({})", self.name),
        }
    }
}

pub(super) fn source_of(selection: &Selection, sound: &Sound, part: usize) -> Source {
    sound.of_part(part).true_source(selection.settings.parts[part].source)
}

/// Parts that play other banks or sources than the first part's fill the banks from 1 up.
pub(super) fn of_sound(selection: &Selection, sound: &Sound) -> Vec<Program> {
    let kind = |part: usize| {
        let source = source_of(selection, sound, part);
        let own = &selection.settings.parts[part];
        let effect = (source == Source::Effect).then_some((own.effect, own.program));
        (selection.patch.set_of_part(part), source, effect)
    };
    let mut programs = Vec::new();
    let firsts = (0..PARTS).filter(|&part| (0..part).all(|earlier| kind(earlier) != kind(part)));
    for (bank, first) in (0..).zip(firsts) {
        let parts = Vec::from_iter((first..PARTS).filter(|&part| kind(part) == kind(first)));
        let mut add = |bank: u16, number: u8, has_drums: bool| {
            let part = part_for(selection, sound, &parts, number, has_drums);
            programs.push(Program::new(
                selection,
                sound,
                bank,
                Playing::plain(part, number, has_drums),
            ));
        };
        numbers(selection, sound, first).into_iter().for_each(|number| add(bank, number, false));
        let drums =
            sound.of_part(first).programs(true).filter(|_| kind(first).1 == Source::Program);
        let drum_bank =
            if parts.contains(&DRUM_CHANNEL) { DRUM_BANK } else { DRUM_BANK - 1 - bank };
        drums.into_iter().flat_map(|pages| pages.keys()).for_each(|&it| add(drum_bank, it, true));
    }
    programs
}

fn numbers(selection: &Selection, sound: &Sound, part: usize) -> Vec<u8> {
    let own = sound.of_part(part);
    match source_of(selection, sound, part) {
        Source::Program => own.programs(false).into_iter().flatten().map(|it| *it.0).collect(),
        Source::Kit => (0..128).take(own.kit(part).len().div_ceil(KIT_KEYS.len())).collect(),
        Source::Effect => vec![selection.settings.parts[part].program.unwrap_or(0)],
        Source::Wave => {
            let waves = (0..128).zip(&own.waves);
            waves.filter(|(_, wave)| wave.iter().any(|it| *it != wave[0])).map(|it| it.0).collect()
        }
    }
}

/// The part whose knobs a program gets: one that plays it, or else the first that could.
fn part_for(
    selection: &Selection,
    sound: &Sound,
    parts: &[usize],
    number: u8,
    has_drums: bool,
) -> usize {
    let rank = |&part: &usize| {
        let own = &selection.settings.parts[part];
        let setup = sound.of_part(part).channel_setup(part, own.source, has_drums);
        ((part == DRUM_CHANNEL) != has_drums, own.program.unwrap_or(setup.program) != number)
    };
    parts.iter().copied().min_by_key(rank).unwrap_or(0)
}

fn name(selection: &Selection, sound: &Sound, playing: &Playing) -> String {
    let &Playing { part, program, has_drums, .. } = playing;
    let patch: &Patch = selection.patch.of_part(part);
    let own = sound.of_part(part);
    let (given, noun) = match source_of(selection, sound, part) {
        Source::Program => {
            let group = own.group().map_or(0, |group| group.id);
            let name = patch.name(Nameable::program_or_drums(group, program, has_drums));
            (name, if has_drums { "Drums" } else { "Program" })
        }
        Source::Kit => (None, "Kit"),
        Source::Effect => {
            let effect = own.keyboard_effect(selection.settings.parts[part].effect, program);
            (effect.and_then(|effect| patch.name(Nameable::Effect(effect.id))), "Effect")
        }
        Source::Wave => {
            let waves = &selection.patch.set(selection.patch.set_of_waves(part)).waves;
            (waves.get(usize::from(program)).map(|wave| wave.name.trim()), "Wave")
        }
    };
    given.filter(|it| !it.is_empty()).map_or_else(|| format!("{noun} {program}"), str::to_owned)
}

/// How a song plays one preset.
#[derive(Default)]
struct PresetUse {
    notes_by_way: BTreeMap<Playing, usize>,
    keys: BTreeSet<u8>,
}

/// Each as the song plays most of its notes.
pub(super) fn of_song(selection: &Selection, sound: &Sound, clip: &Clip) -> Vec<Program> {
    let mut uses: BTreeMap<(u16, u8), PresetUse> = BTreeMap::new();
    for track in &clip.tracks {
        let mut channel = SongChannel::new(selection, sound, track);
        let bank = if usize::from(track.channel) == DRUM_CHANNEL { DRUM_BANK } else { 0 };
        for event in &track.events {
            channel.follow(&event.message);
            let Message::Note { key, .. } = event.message else { continue };
            let PresetUse { notes_by_way, keys } =
                uses.entry((bank, channel.asked_for)).or_default();
            keys.insert(key);
            if notes_by_way.len() < MOST_WAYS {
                *notes_by_way.entry(channel.playing()).or_default() += 1;
            }
        }
    }
    let program = |((bank, number), PresetUse { notes_by_way, keys }): ((u16, u8), PresetUse)| {
        let (playing, _) = notes_by_way.iter().max_by_key(|(_, notes)| **notes)?;
        let has_other_ways = notes_by_way.keys().any(|it| it.controllers != playing.controllers);
        let program = Program::new(selection, sound, bank, playing.clone());
        Some(Program { number, tempo_bpm: clip.opening_bpm(), keys, has_other_ways, ..program })
    };
    uses.into_iter().filter_map(program).collect()
}

/// One channel of a clip, as a rack and as a SoundFont player follow it.
struct SongChannel<'a> {
    sound: &'a Sound,
    has_programs: bool,
    asked_for: u8,
    playing: Playing,
    /// CC 7 and CC 10.
    levels: [u8; 2],
    players_levels: [u8; 2],
}

impl<'a> SongChannel<'a> {
    fn new(selection: &Selection, sound: &'a Sound, track: &Track) -> Self {
        let part = usize::from(track.channel) % PARTS;
        let source = source_of(selection, sound, part);
        let sound = sound.of_part(part);
        let has_no_percussion = sound.n64_outline().is_some_and(|it| it.percussion.is_none());
        let has_drums = part == DRUM_CHANNEL && !has_no_percussion;
        let setup = sound.channel_setup(part, source, has_drums);
        let program = selection.settings.parts[part].program.unwrap_or(setup.program);
        let first = sound.n64_outline().and_then(|bank| bank.first_instrument(has_drums));
        Self {
            sound,
            has_programs: source == Source::Program,
            asked_for: 0,
            playing: Playing::plain(part, program, has_drums),
            levels: first.map_or([setup.volume, setup.pan], |it| [it.volume, it.pan]),
            players_levels: [OPENING_VOLUME, CENTRE_PAN],
        }
    }

    fn follow(&mut self, message: &Message) {
        match *message {
            Message::Program(program) => self.choose(program),
            Message::Controller { number: number @ (cc::VOLUME | cc::PAN), value } => {
                self.levels[usize::from(number == cc::PAN)] = value;
                self.players_levels[usize::from(number == cc::PAN)] = value;
            }
            Message::Controller { number, value } if !is_for_the_player(number) => {
                self.playing.controllers.insert(number, value);
            }
            _ => {}
        }
    }

    fn choose(&mut self, program: u8) {
        self.asked_for = program;
        if self.has_programs && !self.sound.has_program(self.playing.has_drums, program) {
            return;
        }
        self.playing.program = program;
        if let Some(bank) = self.sound.n64_outline().filter(|_| self.has_programs) {
            self.playing.has_drums = false;
            self.levels =
                bank.program(program.into()).map_or(self.levels, |it| [it.volume, it.pan]);
        }
    }

    fn playing(&self) -> Playing {
        let [volume, pan] = self.levels;
        let [players_volume, players_pan] = self.players_levels;
        let mut playing = self.playing.clone();
        playing.pan = pan.saturating_add(CENTRE_PAN).saturating_sub(players_pan).min(127);
        if volume != players_volume {
            playing.volume = volume;
            // Making up for a player that is nearly silent would turn all else down.
            playing.players_volume = players_volume.max(OPENING_VOLUME / 2);
        }
        playing
    }
}

/// Whether a SoundFont player acts on a controller itself, or it does not shape a note.
fn is_for_the_player(number: u8) -> bool {
    let coarse = [cc::BANK, cc::MODULATION, cc::DATA_ENTRY, cc::VOLUME, cc::PAN, cc::EXPRESSION];
    let others = [cc::PEDAL, cc::PORTAMENTO, cc::SELECT_PROGRAM, cc::SELECT_BEND_RANGE];
    (number < cc::PEDAL && coarse.contains(&(number % cc::FINE)))
        || others.contains(&number)
        || cc::SENDS.contains(&number)
        || matches!(number, cc::INCREMENT..=cc::HIGH_PRIORITY | cc::ALL_SOUND_OFF..)
}
