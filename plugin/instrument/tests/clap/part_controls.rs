//! Each part's channel, keys, transposition, tuning, drums, lock and envelope, as a host sets them.

use bankshot_engine::{Quality, Settings, Source};
use bankshot_host::{Message, Timed, parameter_id};
use bankshot_library::patch::Patch;
use bankshot_tests::measure::{Spectrum, cents, db, peak, rms};

use crate::music::{DRONE, OCTAVE_UP, TONE_HZ, tones};
use crate::rig::{RATE_HZ, Rig, SECOND, assert_same};

const MS: usize = SECOND / 1000;

pub(crate) fn at(ms: usize, bytes: [u8; 3]) -> Timed {
    Timed { sample: ms * MS, message: Message::Midi(bytes) }
}

/// CLAP counts a whole parameter's steps from its lowest value.
pub(crate) fn set(ms: usize, id: &str, steps: f64) -> Timed {
    Timed { sample: ms * MS, message: Message::Parameter(parameter_id(id), steps) }
}

pub(crate) fn clean() -> Settings {
    Settings { quality: Quality::Clean, aux: Default::default(), ..Settings::default() }
}

/// The left side of a second of the sines.
pub(crate) fn played(events: &[Timed]) -> Vec<f32> {
    let [left, _] = Rig::playing(&tones(), &clean()).bounce(events, SECOND);
    left
}

#[track_caller]
pub(crate) fn assert_pitch(audio: &[f32], expected_hz: f64) {
    assert!(peak(audio) > 0.01, "it is silent");
    let hz = Spectrum::of(audio, RATE_HZ).strongest_hz();
    assert!(cents(hz, expected_hz).abs() < 1.0, "{hz} Hz, and not {expected_hz}");
}

fn semitones_up(semitones: f64) -> f64 {
    TONE_HZ * (semitones / 12.0).exp2()
}

/// Where a time lies on the knobs of attack and release.
fn knob_at(ms: f64) -> f64 {
    (ms / 20_000.0).cbrt()
}

#[test]
fn a_part_hears_its_channel_or_all_of_them() {
    let alone = |channel: f64, sent_on: u8| {
        peak(&played(&[
            set(0, "solo_1", 1.0),
            set(0, "channel_1", channel),
            at(10, [0x90 | sent_on, 60, 127]),
        ]))
    };
    assert!(alone(5.0, 4) > 0.1 && alone(0.0, 0) > 0.1 && alone(0.0, 15) > 0.1);
    assert_eq!((alone(5.0, 0), alone(5.0, 5)), (0.0, 0.0));
}

#[test]
fn the_key_range_includes_its_ends_and_comes_before_transposing() {
    let range =
        [set(0, "low_key_1", 60.0), set(0, "high_key_1", 62.0), set(0, "transpose_1", 48.0 + 12.0)];
    let key = |key| played(&[&range[..], &[at(10, [0x90, key, 127])]].concat());
    assert_pitch(&key(60), semitones_up(12.0));
    assert_pitch(&key(62), semitones_up(14.0));
    assert_eq!([59, 63, 48].map(|it| peak(&key(it))), [0.0; 3]);
}

#[test]
fn transpose_and_tune_move_programs_effects_and_waves() {
    for (source, program) in [(Source::Program, 3), (Source::Effect, 0), (Source::Wave, 3)] {
        let mut settings = clean();
        settings.parts[0].source = source;
        settings.parts[0].program = Some(program);
        let hz = |moves: &[Timed]| {
            let events = [moves, &[at(10, [0x90, 60, 127])]].concat();
            let [left, _] = Rig::playing(&Patch::default(), &settings).bounce(&events, 300 * MS);
            // By then the coin has reached its last note.
            let steady = &left[120 * MS..];
            assert!(peak(steady) > 0.01);
            Spectrum::of(steady, RATE_HZ).strongest_hz()
        };
        let moved = hz(&[set(0, "transpose_1", 48.0 - 2.0), set(0, "tune_1", 100.0 + 37.0)]);
        assert!(
            (cents(moved, hz(&[])) + 163.0).abs() < 3.0,
            "{source:?}: {}",
            cents(moved, hz(&[]))
        );
    }
}

#[test]
fn tune_moves_a_held_note_and_a_melody_goes_past_the_last_key() {
    let audio = played(&[at(0, [0x90, 60, 127]), set(400, "tune_1", 0.0)]);
    assert_pitch(&audio[..400 * MS], TONE_HZ);
    assert_pitch(&audio[500 * MS..], semitones_up(-1.0));
    let mut settings = clean();
    settings.parts[0].source = Source::Wave;
    settings.parts[0].program = Some(3);
    let events = [set(0, "transpose_1", 48.0 + 10.0), at(0, [0x90, 120, 127])];
    let [left, _] = Rig::playing(&Patch::default(), &settings).bounce(&events, SECOND);
    assert_pitch(&left, 440.0 * (61.0f64 / 12.0).exp2());
}

#[test]
fn any_part_can_hold_drums_and_part_10_a_melody() {
    let bounce =
        |events: &[Timed]| Rig::playing(&Patch::default(), &clean()).bounce(events, SECOND / 2);
    let on = |channel: u8, key| {
        [
            [0xB0 | channel, 7, 100],
            [0xB0 | channel, 10, 64],
            [0xC0 | channel, 0, 0],
            [0x90 | channel, key, 100],
        ]
        .map(|it| at(10, it))
    };
    assert_same(
        &bounce(&[&[set(0, "drums_1", 1.0)], &on(0, 38)[..]].concat()),
        &bounce(&on(9, 38)),
    );
    assert_same(
        &bounce(&[&[set(0, "drums_10", 0.0)], &on(9, 60)[..]].concat()),
        &bounce(&on(0, 60)),
    );
    assert!(bounce(&on(0, 38)) != bounce(&on(9, 38)));
}

#[test]
fn a_locked_part_ignores_program_changes_but_not_its_parameter() {
    for change in [[0xC0, OCTAVE_UP, 0], [0xB0, 85, OCTAVE_UP]] {
        let locked =
            |lock| played(&[set(0, "lock_1", lock), at(5, change), at(10, [0x90, 60, 127])]);
        assert_pitch(&locked(0.0), 2.0 * TONE_HZ);
        assert_pitch(&locked(1.0), TONE_HZ);
    }
    let chosen = set(5, "program_1", f64::from(OCTAVE_UP) + 1.0);
    assert_pitch(&played(&[set(0, "lock_1", 1.0), chosen, at(10, [0x90, 60, 127])]), 2.0 * TONE_HZ);
}

fn level_db(audio: &[f32], around_ms: usize) -> f64 {
    let full = rms(&played(&[at(0, [0x90, 60, 127])])[SECOND / 2..]);
    db(rms(&audio[(around_ms - 5) * MS..(around_ms + 5) * MS]) / full)
}

#[test]
fn the_attack_rises_in_its_time() {
    let audio = played(&[set(0, "sample_attack_1", knob_at(400.0)), at(0, [0x90, 60, 127])]);
    for (ms, expected_db) in [(100, -12.0), (200, -6.0), (450, 0.0)] {
        assert!(
            (level_db(&audio, ms) - expected_db).abs() < 0.3,
            "{} at {ms}",
            level_db(&audio, ms)
        );
    }
}

#[test]
fn the_release_lengthens_a_gate_and_ends_a_drone_and_waits_for_the_pedal() {
    for (program, is_pedalled) in [(0, false), (DRONE, false), (0, true)] {
        let key_up_ms = if is_pedalled { 100 } else { 300 };
        let mut events =
            vec![set(0, "sample_release_1", knob_at(300.0)), at(0, [0xC0, program, 0])];
        events.extend(is_pedalled.then(|| at(0, [0xB0, 64, 127])));
        events.extend([
            at(0, [0x90, 60, 127]),
            at(key_up_ms, [0x80, 60, 0]),
            at(300, [0xB0, 64, 0]),
        ]);
        let mut rig = Rig::playing(&tones(), &clean());
        let [audio, _] = rig.bounce(&events, SECOND);
        for (ms, expected_db) in [(280, 0.0), (405, -20.0), (505, -40.0)] {
            assert!(
                (level_db(&audio, ms) - expected_db).abs() < 1.5,
                "{} at {ms}",
                level_db(&audio, ms)
            );
        }
        assert!(peak(&audio[800 * MS..]) == 0.0 && rig.may_sleep());
    }
}

#[test]
fn a_note_ends_where_it_started_whatever_moves_meanwhile() {
    let moves = [
        ("channel_1", 7.0),
        ("low_key_1", 100.0),
        ("high_key_1", 10.0),
        ("transpose_1", 53.0),
        ("drums_1", 1.0),
        ("source_1", 3.0),
        ("keyboard_part", 4.0),
    ];
    let pedalled = vec![at(0, [0xB0, 64, 127]), at(0, [0x90, 60, 127]), at(100, [0x80, 60, 0])];
    let ways = [
        (vec![at(0, [0x90, 60, 127])], [0x80, 60, 0]),
        (vec![at(0, [0x90, 60, 127])], [0xB0, 123, 0]),
        (pedalled, [0xB0, 64, 0]),
    ];
    for ((id, steps), (start, end)) in
        moves.iter().flat_map(|it| ways.iter().map(move |way| (it, way)))
    {
        let audio = played(&[start, &[set(200, id, *steps), at(600, *end)][..]].concat());
        assert_pitch(&audio[250 * MS..590 * MS], TONE_HZ);
        assert_eq!(peak(&audio[700 * MS..]), 0.0, "{id} and {end:?}");
    }
}
