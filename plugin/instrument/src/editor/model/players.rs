//! Players that let something be heard without touching the rack.

use std::ops::Range;

use bankshot_engine::{
    Event, MidiEvent, Outputs, PARTS, Player, Rack, RackControls, Settings, Source, TimedEvent,
};
use bankshot_formats::midi::{MIDDLE_C, cc};
use bankshot_formats::song::Family;
use bankshot_library::Result;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::performance::{Input, Options, Performance};

use super::host::AllSettings;
use super::item::{self, Thing};
use crate::editor::work::source::Overview;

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

/// What a song is previewed on: its own sound, or else the project's.
pub(super) struct SongRack<'a> {
    pub(super) own: Option<&'a Patch>,
    pub(super) project: &'a Patch,
    pub(super) all: &'a AllSettings,
}

/// The seconds that a preview repeats: its loop's second pass, which follows on itself as it does
/// on the first, or all of a song without one.
pub(super) fn repeated_seconds(song: &Overview) -> Range<f32> {
    match &song.roll.loop_seconds {
        Some(first) => first.end..2.0 * first.end - first.start,
        None => 0.0..song.roll.seconds,
    }
}

pub(super) fn song(
    song: &Overview,
    rack: SongRack<'_>,
    options: Options,
    repeats: bool,
) -> Result<Player> {
    let entry = &song.entry;
    // A third pass keeps the song's ending out of the second.
    let options = Options { loops: repeats.then_some(3), ..options };
    let performance = Performance::new(Input::Song(&*entry.load()?), &options);
    let mut performance = performance.map_err(|cause| entry.error(cause))?;
    let mut settings = rack.all.settings;
    match rack.own {
        Some(_) => settings = entry.game_settings(&bare(&settings)),
        None => performance.controls.parts = rack.all.controls.parts,
    }
    if entry.family == Family::Musixx {
        settings.parts.iter_mut().for_each(|part| part.source = Source::Wave);
        settings.chip_limits = true;
    }
    let mut player = performance.into_player(rack.own.unwrap_or(rack.project).sound(), &settings);
    if repeats {
        let sample =
            |seconds: f32| (f64::from(seconds) * f64::from(options.rate_hz)).round() as u64;
        let seconds = repeated_seconds(song);
        player.repeat(sample(seconds.start)..sample(seconds.end));
    }
    Ok(player)
}

struct AuditionNote {
    channel: u8,
    key: u8,
    length_ms: u64,
}

/// A note or a few, in the project's tuning. A setup plays each of its channels. Anything else is
/// on the first part, which the keys then reach from any channel.
pub(super) fn sound(
    thing: Thing,
    patch: &Patch,
    project: &Patch,
    settings: &Settings,
    rate_hz: u32,
) -> Player {
    let mut own = patch.banks_alone();
    own.waves.clone_from(&patch.waves);
    own.temperament.clone_from(&project.temperament);
    let mut all = AllSettings { settings: bare(settings), controls: RackControls::default() };
    let notes = arrange(thing, &mut own, &mut all);
    let at = |ms: u64, event| TimedEvent {
        sample: ms * u64::from(rate_hz) / 1000,
        event: Event::Midi(event),
    };
    let mut events = Vec::new();
    for (&AuditionNote { channel, key, length_ms }, start_ms) in
        notes.iter().zip((0..).step_by(STEP_MS as usize))
    {
        // A setup may leave a channel turned down until its song fades it in.
        events
            .push(at(start_ms, MidiEvent::Controller { channel, number: cc::VOLUME, value: 127 }));
        events.push(at(start_ms, MidiEvent::NoteOn { channel, key, velocity: 110, id: None }));
        events.push(at(start_ms + length_ms, MidiEvent::note_off(channel, key)));
    }
    events.push(at(STEP_MS * notes.len() as u64 + EFFECT_MS + LONGEST_TAIL_MS, MidiEvent::Panic));
    let mut rack = Rack::new(rate_hz, Outputs::Stereo, own.sound(), &all.settings);
    rack.set_controls(&all.controls);
    rack.set_is_keyboard_alone(true);
    Player::new(rack, events)
}

/// Puts the thing on a part. Returns the notes to play.
fn arrange(thing: Thing, patch: &mut Patch, all: &mut AllSettings) -> Vec<AuditionNote> {
    let note = |key, length_ms| AuditionNote { channel: 0, key, length_ms };
    let keys =
        item::key_ranges(thing, patch).into_iter().map(|it| MIDDLE_C.clamp(*it.start(), *it.end()));
    let part = &mut all.settings.parts[0];
    all.controls.keyboard_part = Some(0);
    match thing {
        Thing::Named(Nameable::Program { group, program }) => {
            patch.group = Some(group);
            part.program = Some(program);
            vec![note(keys.min_by_key(|key| key.abs_diff(MIDDLE_C)).unwrap_or(MIDDLE_C), NOTE_MS)]
        }
        Thing::Named(Nameable::DrumProgram { group, program }) => {
            patch.group = Some(group);
            part.program = Some(program);
            all.controls.parts[0].has_drums = true;
            keys.take(MOST_DRUMS).map(|key| note(key, STEP_MS)).collect()
        }
        Thing::Named(Nameable::Setup { group, setup }) => {
            patch.group = Some(group);
            patch.setup = Some(setup);
            all.controls.keyboard_part = None;
            (0..PARTS as u8)
                .map(|channel| AuditionNote { channel, ..note(MIDDLE_C, STEP_MS) })
                .collect()
        }
        Thing::Named(Nameable::Effect(id)) => {
            part.source = Source::Effect;
            part.effect = Some(id);
            vec![note(MIDDLE_C, EFFECT_MS)]
        }
        Thing::Wave(program) => {
            part.source = Source::Wave;
            part.program = Some(program);
            part.wave.release_ms = 200.0;
            vec![note(MIDDLE_C, NOTE_MS)]
        }
        _ => Vec::new(),
    }
}
