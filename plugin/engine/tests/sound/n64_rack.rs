//! N64 instruments as parts of the rack.

use std::sync::Arc;

use bankshot_engine::{MidiEvent, Outputs, PARTS, Quality, RackControls, Settings, Sound, Source};
use bankshot_formats::n64::{Effect, Mixer, Playback};
use bankshot_tests::data;
use bankshot_tests::measure::{db, largest_step, peak, rms};

use crate::rig::{Rig, assert_near, assert_pitch, dry, instrument, sine_bank};

const QUALITIES: [Quality; 2] = [Quality::Console, Quality::Clean];
/// A plain sine with its root on key 60.
const SINE_PROGRAM: u8 = 2;

fn bank(change: impl FnOnce(&mut Playback)) -> Sound {
    data::n64_sound("n64/main.ctl", 0, change)
}

fn rig(quality: Quality) -> Rig {
    Rig::new(bank(|it| it.effect = Effect::None).into(), &dry(quality))
}

/// Once the sine's attack and decay are over.
fn sine_hz(rig: &mut Rig, key: u8) -> f64 {
    rig.midi([0xC0, SINE_PROGRAM, 0]).on(key).wait(600).pitch_hz()
}

fn root_hz() -> f64 {
    sine_hz(&mut rig(Quality::Console), 60)
}

#[test]
fn only_clean_quality_plays_more_than_an_octave_up() {
    assert_pitch(sine_hz(&mut rig(Quality::Console), 84), 2.0 * root_hz(), 1.0);
    assert_pitch(sine_hz(&mut rig(Quality::Clean), 84), 4.0 * root_hz(), 1.0);
    let mut clean = rig(Quality::Clean);
    let hz = sine_hz(&mut clean, 67);
    let spectrum = clean.spectrum();
    assert!(db(spectrum.strongest_besides(&[hz], 24_000.0) / spectrum.at(hz)) < -75.0);
}

#[test]
fn any_rate_of_the_bank_plays_at_any_rate_of_the_host() {
    let root_hz = root_hz();
    for (bank_hz, host_hz) in
        [(1000, 768_000), (96_000, 8000), (32_000, 44_100), (44_100, 44_100), (8000, 8000)]
    {
        for quality in QUALITIES {
            let sound = bank(|it| it.rate_hz = bank_hz);
            let settings = Settings { voices: 2, ..dry(quality) };
            let mut rig = Rig::at(host_hz, Outputs::Stereo, sound.into(), &settings);
            rig.cc(91, 60).on(50).wait(3).on(51).wait(4).on(52).wait(1).send(MidiEvent::Panic);
            let hz = sine_hz(rig.wait(600).cc(91, 0), 60);
            let expected_hz = root_hz * f64::from(bank_hz) / 22_050.0;
            assert_pitch(hz, expected_hz, if bank_hz == 1000 { 50.0 } else { 1.0 });
        }
    }
}

#[test]
fn the_size_of_the_blocks_changes_nothing() {
    for quality in QUALITIES {
        let play = |block: usize| {
            let settings = Settings { voices: 3, ..dry(quality) };
            let mut rig = Rig::new(bank(|it| it.effect = Effect::Chorus).into(), &settings);
            let mut audio = Vec::new();
            for step in 0..40_u8 {
                rig.midi([0xC0, step % 24, 0]).cc(91, 3 * step).on(40 + step).off(38 + step);
                for start in (0..1001).step_by(block) {
                    audio.extend(rig.samples(block.min(1001 - start)).swap_remove(0));
                }
            }
            audio
        };
        let whole = play(1001);
        assert!(peak(&whole) > 0.1 && play(1) == whole && play(97) == whole);
    }
}

#[test]
fn each_part_has_its_own_bank_and_output_beside_the_other_engines() {
    for quality in QUALITIES {
        let mut sound = Sound::clone(&instrument(sine_bank(), &[]));
        sound.waves = vec![std::array::from_fn(|step| 3 * step as i8 - 48)];
        sound.give_parts([1], bank(|it| it.effect = Effect::Echo));
        sound.give_parts([2], bank(|it| it.rate_hz = 32_000));
        let sound = Arc::new(sound);
        let mut settings = dry(quality);
        settings.parts[3].source = Source::Wave;
        let play = |outputs: Outputs| {
            let mut rig = Rig::at(48_000, outputs, Arc::clone(&sound), &settings);
            (0..4).for_each(|channel| _ = rig.midi([0x90 | channel, 60, 100]));
            rig.midi([0xB1, 91, 64]).sides(500)
        };
        let multi = play(Outputs::Multi);
        let sounding = (0..PARTS + 2).filter(|output| peak(&multi[2 * output]) > 0.001);
        assert_eq!(Vec::from_iter(sounding), [0, 1, 2, 3, PARTS]);
        for (index, sample) in play(Outputs::Stereo)[0].iter().enumerate() {
            let sum: f32 = multi.iter().step_by(2).map(|side| side[index]).sum();
            assert_near(sum.into(), (*sample).into(), 1e-5);
        }
    }
}

#[test]
fn a_parts_level_tuning_attack_and_release_act_on_its_notes() {
    for quality in QUALITIES {
        let plain = rms(&rig(quality).on(60).settled());
        let mut rig = rig(quality);
        let mut settings = dry(quality);
        settings.parts[0].level_db = -12.0;
        rig.on(60).wait(50).rack.set_settings(&settings);
        assert_near(db(rms(&rig.settled()) / plain), -12.0, 0.2);

        let mut controls = RackControls::default();
        controls.parts[0].attack_ms = 1000.0;
        controls.parts[0].release_ms = 2000.0;
        let mut rig = self::rig(quality);
        rig.rack.set_controls(&controls);
        assert_near(rms(&rig.on(60).wait(450).left(100)) / plain, 0.5, 0.03);
        let released = rig.wait(600).off(60).wait(950).left(100);
        assert_near(db(rms(&released) / plain), -30.0, 1.0);
        assert!(rig.wait(2000).rack.is_silent());

        let mut rig = self::rig(quality);
        let hz = sine_hz(&mut rig, 60);
        controls.parts[0].tune_cents = 50;
        rig.rack.set_controls(&controls);
        assert_pitch(rig.pitch_hz(), hz * (1.0_f64 / 24.0).exp2(), 1.0);
    }
}

#[test]
fn an_effect_bank_plays_as_a_kit_and_across_the_keyboard() {
    let sound = Arc::new(data::n64_sound("n64/roms/plain.z64", 0, |_| ()));
    let effects = sound.kit(0).len();
    assert!(effects > 1 && sound.n64_outline().unwrap().is_effect_bank());
    let starts = |source: Source, keys: &[u8]| {
        let mut settings = dry(Quality::Console);
        settings.parts[0].source = source;
        let mut rig = Rig::new(Arc::clone(&sound), &settings);
        rig.rack.take_n64_trace();
        keys.iter().for_each(|&key| _ = rig.on(key));
        assert!(peak(&rig.left(100)) > 0.05);
        let starts = rig.rack.take_n64_trace().into_iter().filter(|it| it.event == "start");
        Vec::from_iter(starts.map(|it| (it.sample, it.step)))
    };
    let outline = sound.n64_outline().unwrap();
    let waves = Vec::from_iter(outline.zones().map(|it| (outline.waves[it.wave].offset, 32_768)));
    assert_eq!(starts(Source::Kit, &Vec::from_iter(36..36 + effects as u8)), waves);
    let [at_root, lower] = starts(Source::Effect, &[60, 48])[..] else { panic!() };
    assert!(at_root == waves[0] && lower.1.abs_diff(16_384) <= 2);
}

#[test]
fn a_panic_or_another_bank_ends_the_sound_without_a_click() {
    for quality in QUALITIES {
        let ends: [fn(&mut Rig); 2] = [
            |rig| _ = rig.send(MidiEvent::Panic),
            |rig| _ = rig.rack.set_sound(bank(|_| ()).into()),
        ];
        for (end, mix) in ends.into_iter().zip([64, 0]) {
            let mut rig = Rig::new(bank(|it| it.effect = Effect::Echo).into(), &dry(quality));
            let before = rig.cc(91, mix).midi([0xC0, SINE_PROGRAM, 0]).on(60).wait(800).left(52);
            end(&mut rig);
            assert!(largest_step(&rig.left(100)) < 1.5 * largest_step(&before));
            assert!(rig.rack.is_silent());
        }
    }
}

#[test]
fn another_rate_leaves_held_notes_alone() {
    let mut sound = bank(|it| it.effect = Effect::None);
    let mut rig = Rig::new(sound.clone().into(), &dry(Quality::Console));
    let hz = sine_hz(&mut rig, 60);
    sound.n64.as_mut().unwrap().playback.rate_hz = 44_100;
    assert!(rig.rack.set_sound(sound.into()).is_some());
    assert_pitch(rig.pitch_hz(), hz, 0.1);
    assert_pitch(sine_hz(rig.off(60), 60), 2.0 * hz, 1.0);
}

#[test]
fn a_volume_beside_a_program_change_holds_where_the_order_is_lost() {
    let level = |keeps_order: bool| {
        let mut rig = rig(Quality::Console);
        rig.rack.keep_controller_order(keeps_order);
        rms(&rig.cc(7, 60).cc(85, 1).on(60).settled())
    };
    assert_near(db(level(false) / level(true)), 40.0 * (60.0_f64 / 120.0).log10(), 0.2);
}

#[test]
fn whatever_happens_the_sound_stays_finite_and_comes_to_an_end() {
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let banks = [bank(|_| ()), bank(|_| ())];
    for rate_hz in [8000, 11_025, 22_050, 44_100, 96_000, 192_000] {
        let outputs = [Outputs::Stereo, Outputs::Multi][below(2)];
        let mut rig = Rig::at(rate_hz, outputs, banks[0].clone().into(), &dry(Quality::Console));
        let mut loudest: f64 = 0.0;
        for _ in 0..20_000 {
            let [channel, first, second] = [below(3), below(128), below(128)].map(|it| it as u8);
            match below(400) {
                0 => {
                    let settings = Settings { voices: 1 + below(12), ..dry(QUALITIES[below(2)]) };
                    rig.rack.set_settings(&settings);
                }
                1..4 => {
                    let mut sound = banks[below(8) / 7].clone();
                    let playback = &mut sound.n64.as_mut().unwrap().playback;
                    playback.rate_hz =
                        [1000, 22_050, 32_000, 96_000, below(100_000) as u32][below(5)];
                    playback.mixer = Mixer::ALL[below(3)];
                    playback.effect = Effect::ALL[below(6)];
                    _ = rig.rack.set_sound(sound.into());
                }
                4..100 => _ = rig.midi([0x90 | channel, first, second]),
                100..180 => _ = rig.midi([0x80 | channel, first, 0]),
                180..200 => _ = rig.midi([0xC0 | channel, first % 26, 0]),
                200..300 => {
                    _ = rig.midi([0xB0 | channel, [7, 10, 16, 64, 91, first][below(6)], second])
                }
                300..330 => _ = rig.midi([[0xD0, 0xE0][below(2)] | channel, first, second]),
                _ => {
                    let audio = rig.samples(below(rate_hz as usize / 200)).concat();
                    assert!(audio.iter().all(|sample| sample.is_finite()));
                    loudest = loudest.max(peak(&audio));
                }
            }
        }
        assert!((0.1..30.0).contains(&loudest), "{loudest} at {rate_hz} Hz");
        // At 1000 Hz, a thief has been rendered half a second ahead.
        assert!(rig.send(MidiEvent::Panic).wait(1000).rack.is_silent(), "{rate_hz} Hz");
    }
}
