//! Parts, sources, outputs and changes of sound.

use std::sync::Arc;

use bankshot_engine::{AuxEffect, Outputs, Quality, Settings, Source};
use bankshot_formats::bank::{Command, Effect, Opcode, Page};
use bankshot_library::patch::Patch;
use bankshot_tests::data;
use bankshot_tests::measure::{db, largest_step, peak, rms};

use crate::rig::{
    QUALITIES, Rig, assert_near, assert_pitch, dry, instrument, moved_hz, sine_bank, sound_of,
};

/// The built-in sounds on every kind of part, through both aux buses.
fn band(rate_hz: u32, outputs: Outputs, quality: Quality) -> Rig {
    let mut settings = Settings { quality, level_db: -3.0, ..Settings::default() };
    settings.aux[1].effect = AuxEffect::Chorus;
    [settings.parts[1].source, settings.parts[2].source, settings.parts[3].source] =
        [Source::Wave, Source::Kit, Source::Effect];
    Rig::at(rate_hz, outputs, Patch::default().sound(), &settings)
}

fn play(rig: &mut Rig, block: usize) -> Vec<Vec<f32>> {
    let mut sides = rig.samples(0);
    for turn in 0..24u8 {
        let (channel, key) = (turn * 5 % 16, 40 + turn * 7 % 30);
        rig.midi([0xB0 | channel, 93, 60]).midi([0x90 | channel, key, 100]).midi([
            0xE0 | channel,
            0,
            50 + turn,
        ]);
        for length in [(); 1013].chunks(block).map(<[()]>::len) {
            sides.iter_mut().zip(rig.samples(length)).for_each(|(side, piece)| side.extend(piece));
        }
        rig.midi([0x80 | channel, key + turn % 2, 0]);
    }
    assert!(rms(&sides[0]) > 0.005);
    sides
}

#[test]
fn output_is_the_same_for_any_block_size_and_after_a_reset() {
    for (rate_hz, quality) in
        [(44_100, Quality::Console), (48_000, Quality::Clean), (22_050, Quality::Clean)]
    {
        let mut rig = band(rate_hz, Outputs::Stereo, quality);
        let first = play(&mut rig, 1013);
        for block in [1, 7, 64, 241] {
            rig.rack.reset();
            assert!(play(&mut rig, block) == first, "blocks of {block}");
        }
    }
}

#[test]
fn the_outputs_of_multi_add_up_to_stereo() {
    let stereo = play(&mut band(48_000, Outputs::Stereo, Quality::Clean), 512);
    let multi = play(&mut band(48_000, Outputs::Multi, Quality::Clean), 512);
    assert!(multi.iter().all(|side| peak(side) > 1e-4), "every part and both returns sound");
    for (side, stereo) in stereo.iter().enumerate() {
        for (index, &sample) in stereo.iter().enumerate() {
            let sum: f32 = multi.iter().skip(side).step_by(2).map(|output| output[index]).sum();
            assert_near(sum.into(), sample.into(), 1e-5);
        }
    }
}

#[test]
fn level_mute_solo_and_pan_act_smoothly_on_top_of_the_controllers() {
    for quality in QUALITIES {
        let (mut rig, mut settings) = (Rig::sine(quality), dry(quality));
        let plain = rig.cc(7, 100).on(48).settled();
        let mut level_db_after = |change: &dyn Fn(&mut Settings)| {
            change(&mut settings);
            rig.rack.set_settings(&settings);
            assert!(largest_step(&rig.left(40)) < 1.6 * largest_step(&plain));
            db(rms(&rig.left(200)) / rms(&plain))
        };
        assert_near(level_db_after(&|it| it.parts[0].level_db = -6.0), -6.0, 0.01);
        assert_near(level_db_after(&|it| it.level_db = 6.0), 0.0, 0.01);
        assert!(level_db_after(&|it| it.parts[0].mute = true) < -200.0);
        assert!(
            level_db_after(&|it| (it.parts[0].mute, it.parts[4].solo) = (false, true)) < -200.0
        );
        assert_near(level_db_after(&|it| it.parts[0].solo = true), 0.0, 0.01);
        assert_near(level_db_after(&|it| it.parts[0].pan = -1.0), 3.0, 0.05);
        assert!(level_db_after(&|it| it.parts[0].pan = 1.0) < -40.0);
    }
}

#[test]
fn the_latest_of_setup_setting_and_message_chooses_the_program() {
    let (mut patch, mut settings) =
        (data::patch("musyx/banks/main.prime1.agsc", 64), Settings::default());
    let of_setup = |patch: &Patch| Some(patch.sound().setup().unwrap().channels[0].program);
    let mut rig = Rig::new(patch.sound(), &settings);
    let program = |rig: &Rig| rig.rack.status().parts[0].program;
    assert_eq!(program(&rig), of_setup(&patch));
    settings.parts[0].program = Some(4);
    rig.rack.set_settings(&settings);
    assert_eq!(program(&rig), Some(4));
    settings.parts[0].level_db = -1.0;
    rig.midi([0xC0, 5, 0]).midi([0xC0, 2, 0]).rack.set_settings(&settings);
    assert_eq!(program(&rig), Some(5), "there is no program 2");
    rig.rack.reset();
    assert_eq!(program(&rig), Some(4));
    (settings.parts[0].program, patch.setup) = (None, Some(24));
    rig.rack.set_settings(&settings);
    assert!(rig.rack.set_sound(patch.sound()).is_some());
    assert_eq!(program(&rig), of_setup(&patch));
}

/// Effect n plays n semitones up, whatever its key, and allows itself one voice.
fn effects(count: u16) -> Arc<bankshot_engine::Sound> {
    let mut bank = sine_bank();
    let effects = Vec::from_iter((0..count).map(|id| {
        let note = Command::new(Opcode::SetNote).with_byte(1, 30 + id as u8);
        let effect =
            Effect::new(500 + id, bank.add_macro([note].into_iter().chain(Command::held_note(0))));
        Effect { page: Page { voice_limit: 1, ..effect.page }, ..effect }
    }));
    bank.add_effect_group(effects);
    sound_of(bank)
}

#[test]
fn a_bank_without_a_song_group_opens_as_a_kit_in_pages() {
    for (page, key, effect) in
        [(0, 36, 0), (0, 99, 63), (0, 100, 0), (0, 35, 63), (1, 37, 65), (1, 42, 64), (2, 40, 4)]
    {
        let mut rig = Rig::new(effects(70), &dry(Quality::Clean));
        assert_pitch(rig.cc(85, page).on(key).pitch_hz(), moved_hz(f64::from(effect - 30)), 0.5);
        assert_eq!(rig.rack.status().parts[0].source, Source::Kit);
    }
    let sound = data::patch("musyx/banks/sfxonly.prime2.agsc", 0).sound();
    assert!(peak(&Rig::new(sound, &Settings::default()).on(60).left(100)) > 0.05);
}

#[test]
fn one_effect_plays_chords_across_the_keyboard() {
    let mut settings = dry(Quality::Console);
    (settings.parts[0].source, settings.parts[0].effect) = (Source::Effect, Some(530));
    let mut rig = Rig::new(effects(40), &settings);
    let spectrum = rig.on(48).wait(5).on(60).wait(5).on(72).spectrum();
    assert!([250.0, 500.0, 1000.0].into_iter().all(|hz| spectrum.at(hz) > 0.3));
    assert_pitch(rig.cc(120, 0).cc(85, 37).on(60).pitch_hz(), moved_hz(7.0), 1.0);
    assert_eq!(rig.rack.status().parts[0].effect, Some(537));
}

#[test]
fn a_change_of_banks_fades_the_old_and_plays_the_new_at_once() {
    for (quality, ms) in
        QUALITIES.into_iter().flat_map(|quality| (0..5).map(move |ms| (quality, ms)))
    {
        let (old, unheard) = (instrument(sine_bank(), &[]), effects(1));
        let mut rig = Rig::new(Arc::clone(&old), &dry(quality));
        let steady = rig.on(48).wait(ms).settled();
        assert!(
            rig.rack.set_sound(Arc::clone(&unheard)).is_none()
                && rig.rack.take_spent_sound().is_none()
        );
        assert!(Arc::ptr_eq(&rig.rack.set_sound(effects(19)).unwrap(), &unheard));
        assert!(largest_step(&rig.on(54).left(30)) < 2.2 * largest_step(&steady));
        assert!(Arc::ptr_eq(&rig.rack.take_spent_sound().unwrap(), &old));
        assert_pitch(rig.pitch_hz(), moved_hz(-12.0), 1.0);
        assert_eq!(rig.rack.status().voices, 1);
    }
}

#[test]
fn knobs_reach_held_notes_survive_a_reset_and_can_be_taken_away() {
    let mut patch = Patch::default();
    let mut rig = Rig::new(patch.sound(), &dry(Quality::Console));
    let organ = |rig: &mut Rig| rms(&rig.cc(85, 5).cc(120, 0).on(60).settled());
    let full = organ(&mut rig);
    patch.knobs[0].insert(11, 40);
    assert!(rig.rack.set_sound(patch.sound()).is_some());
    assert!((0.02 * full..0.2 * full).contains(&rms(&rig.settled())));
    rig.rack.reset();
    assert!((0.02 * full..0.2 * full).contains(&organ(&mut rig)));
    patch.knobs[0].clear();
    assert!(rig.rack.set_sound(patch.sound()).is_some());
    assert_near(db(organ(&mut rig) / full), 0.0, 0.5);
}

#[test]
fn fewer_voices_take_effect_under_held_notes() {
    let mut rig = Rig::sine(Quality::Console);
    (40..60).for_each(|key| _ = rig.on(key));
    for (voices, sounding) in [(8, 8), (200, 8), (1, 1)] {
        rig.wait(20).rack.set_settings(&Settings { voices, ..dry(Quality::Console) });
        assert!(peak(&rig.settled()) > 0.3);
        assert_eq!(rig.rack.status().voices, sounding);
    }
}
