//! Players that let something be heard without touching the rack.

use bankshot_engine::{
    Event, MidiEvent, NoteMatch, Outputs, PARTS, PartSettings, Player, Rack, Settings, Source,
    TimedEvent,
};
use bankshot_formats::midi::{DRUM_CHANNEL, MIDDLE_C};
use bankshot_formats::song::Family;
use bankshot_library::Result;
use bankshot_library::catalogue::SongEntry;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::performance::{Input, Options, Performance};

use crate::editor::model::item::{self, Thing};
use crate::editor::model::zones;

const NOTE_MS: u64 = 800;
const EFFECT_MS: u64 = 3000;
const STEP_MS: u64 = 220;
/// Some macros never end by themselves.
const LONGEST_TAIL_MS: u64 = 5000;
const MOST_DRUMS: usize = 8;

/// The project's level, quality and effects, with none of its parts.
fn bare(settings: &Settings) -> Settings {
    Settings { parts: Default::default(), chip_limits: false, ..*settings }
}

pub(crate) fn song(
    entry: &SongEntry,
    own: Option<&Patch>,
    project: &Patch,
    settings: &Settings,
    options: &Options,
) -> Result<Player> {
    let performance = Performance::new(Input::Song(&*entry.load()?), options);
    let mut settings = if own.is_some() { entry.game_settings(&bare(settings)) } else { *settings };
    if entry.family == Family::Musixx {
        settings.parts.iter_mut().for_each(|part| part.source = Source::Wave);
        settings.chip_limits = true;
    }
    let performance = performance.map_err(|cause| entry.error(cause))?;
    Ok(performance.into_player(own.unwrap_or(project).sound(), &settings))
}

/// Runs a player on unheard until it is where another has got to, or that one has stopped.
pub(crate) fn catch_up(player: &mut Player, position: impl Fn() -> Option<u64>) {
    let [mut left, mut right] = [[0.0; 256]; 2];
    while position().is_some_and(|goal| player.position() < goal) && !player.is_over() {
        player.render(&mut left, &mut right);
    }
}

/// A note or a few. A setup plays each of its channels.
pub(crate) fn sound(thing: Thing, patch: &Patch, settings: &Settings, rate_hz: u32) -> Player {
    let mut patch = patch.clone();
    let mut settings = bare(settings);
    (patch.knobs, patch.mix, patch.one_shots) = Default::default();
    let notes = arrange(thing, &mut patch, &mut settings.parts);
    let at = |ms: u64, event| TimedEvent {
        sample: ms * u64::from(rate_hz) / 1000,
        event: Event::Midi(event),
    };
    let mut events = Vec::new();
    for (&(part, key, length_ms), start_ms) in notes.iter().zip((0..).step_by(STEP_MS as usize)) {
        let channel = part as u8;
        let note = NoteMatch { channel: Some(channel), key: Some(key), id: None };
        // A setup may leave a channel turned down until its song fades it in.
        events.push(at(start_ms, MidiEvent::Controller { channel, number: 7, value: 127 }));
        events.push(at(start_ms, MidiEvent::NoteOn { channel, key, velocity: 110, id: None }));
        events.push(at(start_ms + length_ms, MidiEvent::NoteOff(note)));
    }
    events.push(at(STEP_MS * notes.len() as u64 + EFFECT_MS + LONGEST_TAIL_MS, MidiEvent::Panic));
    Player::new(Rack::new(rate_hz, Outputs::Stereo, patch.sound(), &settings), events)
}

/// Puts the thing on a part. Returns the part, key and length of each note to play.
fn arrange(thing: Thing, patch: &mut Patch, parts: &mut [PartSettings]) -> Vec<(usize, u8, u64)> {
    let object = item::page(thing, patch.banks()).map(|page| page.object);
    let zones = object.map(|it| zones::of(patch.banks().pool(), it)).unwrap_or_default();
    match thing {
        Thing::Named(Nameable::Program { group, program }) => {
            patch.group = Some(group);
            parts[0].program = Some(program);
            vec![(0, zones::nearest_key(&zones, MIDDLE_C), NOTE_MS)]
        }
        Thing::Named(Nameable::DrumProgram { group, program }) => {
            patch.group = Some(group);
            parts[DRUM_CHANNEL].program = Some(program);
            let keys = zones::key_ranges(&zones).into_iter().take(MOST_DRUMS);
            keys.map(|it| (DRUM_CHANNEL, MIDDLE_C.clamp(*it.start(), *it.end()), STEP_MS)).collect()
        }
        Thing::Named(Nameable::Setup { group, setup }) => {
            patch.group = Some(group);
            patch.setup = Some(setup);
            (0..PARTS).map(|part| (part, MIDDLE_C, STEP_MS)).collect()
        }
        Thing::Named(Nameable::Effect(id)) => {
            parts[0].source = Source::Effect;
            parts[0].effect = Some(id);
            vec![(0, MIDDLE_C, EFFECT_MS)]
        }
        Thing::Wave(program) => {
            parts[0].source = Source::Wave;
            parts[0].program = Some(program);
            parts[0].wave.release_ms = 200.0;
            vec![(0, MIDDLE_C, NOTE_MS)]
        }
        _ => Vec::new(),
    }
}
