//! Several parts on one keyboard, sounds of several games, and learned controllers.

use bankshot_engine::{Outputs, RackControls, Settings};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, SampleFormat, SongGroup};
use bankshot_host::clap_stream;
use bankshot_library::patch::{LearnedController, Nameable, Patch};
use bankshot_library::{builtin_presets, preset};
use bankshot_tests::data;
use bankshot_tests::measure::{Spectrum, db, peak, rms, sine};

use crate::music::{OCTAVE_UP, TONE_HZ, tones, tune};
use crate::part_controls::{assert_pitch, at, clean, played, set};
use crate::rig::{RATE_HZ, Rig, SECOND, assert_same, assert_sounds, instance, stream};
use crate::state::parse;

const OTHER_GAME_HZ: f64 = 750.0;

/// It has the IDs of [`tones`], for another sine.
fn other_game() -> Patch {
    let mut bank = BankWriter::new("Other");
    let sample = bank.add_sample(
        Recording::new(sine(24, 1024, 0.5)).looped_from(0).stored_as(SampleFormat::Pcm16),
    );
    let program = bank.add_macro(Command::held_note(sample));
    bank.add_song_group(SongGroup::with_programs([program]));
    data::patch_of([bank.to_agsc()])
}

fn with_other_game_on(part: usize, mut patch: Patch) -> Patch {
    let set = patch.add_set(other_game());
    patch.give_part(part, set);
    patch
}

fn strength(audio: &[f32], hz: f64) -> f64 {
    Spectrum::of(audio, RATE_HZ).at(hz)
}

#[test]
fn parts_on_one_channel_layer_and_split_and_one_note_off_ends_all() {
    let second = [set(0, "channel_2", 1.0), set(0, "program_2", f64::from(OCTAVE_UP) + 1.0)];
    let layer = played(&[&second[..], &[at(0, [0x90, 60, 127]), at(500, [0x80, 60, 0])]].concat());
    let held = &layer[..SECOND / 2];
    assert!(
        strength(held, TONE_HZ) > 0.05
            && db(strength(held, TONE_HZ) / strength(held, 2.0 * TONE_HZ)).abs() < 0.5
    );
    assert_eq!(peak(&layer[SECOND * 6 / 10..]), 0.0);
    let split = [&second[..], &[set(0, "high_key_1", 59.0), set(0, "low_key_2", 60.0)]].concat();
    assert_pitch(&played(&[&split[..], &[at(0, [0x90, 48, 127])]].concat()), TONE_HZ / 2.0);
    assert_pitch(&played(&[&split[..], &[at(0, [0x90, 60, 127])]].concat()), 2.0 * TONE_HZ);
}

#[test]
fn a_lone_keyboard_plays_the_chosen_part_and_a_clip_still_plays_them_all() {
    let chosen = [set(0, "keyboard_part", 5.0), set(0, "program_5", f64::from(OCTAVE_UP) + 1.0)];
    for channel in [0, 11] {
        assert_pitch(
            &played(&[&chosen[..], &[at(0, [0x90 | channel, 60, 127])]].concat()),
            2.0 * TONE_HZ,
        );
    }
    let clip = [[0xB0, 7, 60], [0xB0, 85, 2], [0xB1, 85, 3], [0x90, 60, 100], [0x91, 67, 100]]
        .map(|it| at(10, it));
    let bounce = |first: &[_]| {
        Rig::playing(&Patch::default(), &Settings::default())
            .bounce(&[first, &clip].concat(), SECOND)
    };
    assert_same(&bounce(&[set(0, "keyboard_part", 10.0)]), &bounce(&[]));
}

#[test]
fn two_games_with_the_same_ids_play_together_and_are_saved() {
    let saved = stream(&with_other_game_on(1, tones()), &clean());
    let mut rig = Rig::from_stream(&saved);
    assert!(rig.instance.save_state().unwrap() == saved);
    let [both, _] = rig.bounce(&[at(0, [0x90, 60, 127]), at(0, [0x91, 60, 127])], SECOND);
    assert!(
        strength(&both, TONE_HZ) > 0.05
            && db(strength(&both, TONE_HZ) / strength(&both, OTHER_GAME_HZ)).abs() < 0.5
    );
}

#[test]
fn a_part_that_gets_another_game_s_sound_leaves_the_others_bit_for_bit() {
    let bounce = |patch: &Patch| {
        Rig::playing(patch, &Settings::default()).bounce(&tune(RATE_HZ), 2 * SECOND)
    };
    assert_same(&bounce(&with_other_game_on(12, Patch::default())), &bounce(&Patch::default()));
}

#[test]
fn a_new_set_or_a_new_name_cuts_only_the_notes_of_the_part_that_moves() {
    let mut renamed = tones();
    renamed.rename(Nameable::Program { group: 0, program: 0 }, "Sine");
    for (next, is_second_cut) in [(renamed, false), (with_other_game_on(1, tones()), true)] {
        let mut rig = Rig::playing(&tones(), &clean());
        rig.play(&[at(0, [0x90, 60, 127]), at(0, [0x91, 72, 127])], SECOND / 10);
        rig.instance.load_state(&stream(&next, &clean())).unwrap();
        let [after, _] = rig.play(&[], SECOND / 2);
        let after = &after[SECOND / 10..];
        assert!(strength(after, TONE_HZ) > 0.05);
        assert_eq!(strength(after, 2.0 * TONE_HZ) < 1e-4, is_second_cut);
    }
}

#[test]
fn a_learned_controller_moves_its_parameter_with_the_editor_closed() {
    let mut patch = tones();
    patch.learned.push(LearnedController {
        channel: 0,
        number: 21,
        parameter_id: "level_1".to_owned(),
    });
    let mut rig = Rig::playing(&patch, &clean());
    let events = [at(0, [0x90, 60, 127]), at(200, [0xB1, 21, 0]), at(500, [0xB0, 21, 85])];
    let [audio, _] = rig.bounce(&events, SECOND);
    let expected_db = 72.0 * 85.0 / 127.0 - 60.0;
    let [before, after] = [300, 600].map(|ms| rms(&audio[ms * SECOND / 1000..][..SECOND / 10]));
    assert!(before > 0.05 && (db(after / before) - expected_db).abs() < 0.1);
    let saved = parse(&rig.instance.save_state().unwrap());
    assert!((saved["params"]["level_1"]["f32"].as_f64().unwrap() - expected_db).abs() < 0.01);
}

#[test]
fn every_control_survives_the_trip() {
    let mut controls = RackControls::default();
    controls.keyboard_part = Some(15);
    for (index, part) in (0..).zip(&mut controls.parts) {
        part.channel = u8::checked_sub(14, index);
        part.low_key = 1 + index;
        part.high_key = 100 + index;
        part.transpose_semitones = -48 + index as i8;
        part.tune_cents = 100 - index as i8;
        part.has_drums = !part.has_drums;
        part.is_locked = true;
        part.attack_ms = 1.0 + f32::from(index);
        part.release_ms = 20_000.0 - f32::from(index);
    }
    let state = clap_stream(&preset::state_with(&tones(), &clean(), &controls));
    let mut plugin = instance(Outputs::Stereo);
    plugin.load_state(&state).unwrap();
    assert!(plugin.save_state().unwrap() == state);
}

#[test]
fn the_built_in_presets_differ_sound_in_both_hands_and_do_not_clip() {
    let mut heard = Vec::new();
    for name in builtin_presets::names() {
        let preset = builtin_presets::preset(name).unwrap();
        let state =
            clap_stream(&preset::state_with(&preset.patch, &preset.settings, &preset.controls));
        let bounce = |keys: &[u8]| {
            let events = Vec::from_iter(keys.iter().map(|&key| at(0, [0x93, key, 100])));
            Rig::from_stream(&state).bounce(&events, SECOND)
        };
        [&[38][..], &[64]].iter().for_each(|keys| assert_sounds(&bounce(keys)));
        let chord = bounce(&[38, 60, 64, 67]);
        assert!(chord.iter().all(|side| peak(side) < 1.0), "{name} clips");
        assert!(!heard.contains(&chord), "{name}");
        heard.push(chord);
    }
    assert_eq!(heard.len(), 12);
}
