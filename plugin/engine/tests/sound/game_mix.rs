//! What a game decides for a song: its faders, ITD and slots.

use std::collections::BTreeSet;
use std::sync::Arc;

use bankshot_engine::{GameMix, Quality, Settings, Sound, Source};
use bankshot_formats::bank::{Command, Effect, Opcode, SongGroup};
use bankshot_library::patch::Patch;
use bankshot_tests::measure::{db, rms};

use crate::rig::{Rig, assert_near, dry, instrument, sine_bank, sound_of};

fn mixed(sound: Arc<Sound>, change: impl FnOnce(&mut GameMix)) -> Arc<Sound> {
    let mut sound = Sound::clone(&sound);
    change(&mut sound.mix);
    Arc::new(sound)
}

fn first_gain(sound: Arc<Sound>, settings: &Settings) -> i16 {
    Rig::new(sound, settings).on(60).trace(20)[0].target_gains[0]
}

/// The runtime's own figures for velocities 127 and 64 are 22352 and 4802.
#[test]
fn volume_and_master_act_before_the_volume_law_and_on_programs_only() {
    let mut bank = sine_bank();
    let held = bank.add_macro(Command::held_note(0));
    bank.add_song_group(SongGroup::with_programs([held]));
    bank.add_effect_group([Effect::new(0, held)]);
    let sound = sound_of(bank);
    let mut settings = dry(Quality::Console);
    assert_near(first_gain(sound.clone(), &settings).into(), 22352.0, 2.0);
    let halved = [mixed(sound.clone(), |it| it.volume = 64), mixed(sound, |it| it.master = 64)];
    for sound in &halved {
        assert_near(first_gain(sound.clone(), &settings).into(), 4802.0, 2.0);
    }
    settings.parts[0].source = Source::Kit;
    assert_near(first_gain(halved[0].clone(), &settings).into(), 22352.0, 2.0);
}

#[test]
fn a_games_itd_narrows_the_pan_unless_a_macro_turns_it_off() {
    let right_over_left = |commands: &[Command]| {
        let sound = mixed(instrument(sine_bank(), commands), |it| it.has_itd = true);
        let sides = Rig::new(sound, &dry(Quality::Console)).cc(10, 0).on(60).wait(60).sides(100);
        assert!(rms(&sides[0]) > 0.1);
        db(rms(&sides[1]) / rms(&sides[0]))
    };
    assert_near(right_over_left(&[]), -15.0, 0.3);
    assert!(right_over_left(&[Command::new(Opcode::SelectMode)]) < -90.0);
}

#[test]
fn spare_slots_hold_tails_but_no_more_macros_than_the_ceiling() {
    let sounding = |commands: Vec<Command>, spare_slots| {
        let mut bank = sine_bank();
        bank.add_macro(commands);
        let sound = mixed(sound_of(bank), |it| it.spare_slots = spare_slots);
        let mut rig = Rig::new(sound, &Settings { voices: 2, ..dry(Quality::Console) });
        (60..65).for_each(|key| _ = rig.on(key).wait(20));
        BTreeSet::from_iter(rig.trace(10).iter().map(|step| step.key)).len()
    };
    let tail = || vec![Command::start_sample(0), Command::wait_ms(5), Command::new(Opcode::End)];
    assert_eq!(sounding(Command::held_note(0), 6), 2);
    assert_eq!(sounding(tail(), 0), 2);
    assert_eq!(sounding(tail(), 6), 5);
}

#[test]
fn only_a_patch_that_needs_it_is_saved_in_the_second_format() {
    assert!(Patch::default().to_saved().starts_with(r#"{"format":1,"#));
    let changes: [fn(&mut Patch); 3] =
        [|it| it.mix.master = 101, |it| it.kits[3] = vec![4, 2], |it| it.one_shots[15] = true];
    for change in changes {
        let mut patch = Patch::default();
        change(&mut patch);
        let saved = patch.to_saved();
        assert!(saved.starts_with(r#"{"format":2,"#));
        let back = Patch::from_saved(&saved).unwrap();
        assert_eq!((back.mix, back.kits, back.one_shots), (patch.mix, patch.kits, patch.one_shots));
    }
}
