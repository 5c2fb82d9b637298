//! Wave parts, the chip, and SCC-Musixx songs as sound.

use std::sync::Arc;

use bankshot_engine::{
    AuxEffect, ChipEvent, Event, Outputs, Quality, Settings, Sound, Source, VoiceMode, Wave,
    WaveSettings,
};
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::render::render;
use bankshot_tests::data;
use bankshot_tests::measure::{Spectrum, db, largest_step, peak, rms};

use crate::rig::{Rig, assert_near, assert_pitch, dry};

const SAW: u8 = 0;
const SINE: u8 = 1;
const OCTAVE_SINE: u8 = 2;
const FAINT: u8 = 3;

fn waves() -> [Wave; 4] {
    let sine = |cycles: f64| {
        std::array::from_fn(|at| {
            (127.0 * (cycles * at as f64 * std::f64::consts::PI / 16.0).sin()) as i8
        })
    };
    [
        std::array::from_fn(|at| (8 * at as i16 - 128) as i8),
        sine(1.0),
        sine(2.0),
        std::array::from_fn(|at| (at / 16) as i8),
    ]
}

fn sound(waves: &[Wave]) -> Arc<Sound> {
    let mut sound = Sound::default();
    sound.waves = waves.to_vec();
    Arc::new(sound)
}

fn settings(chip_limits: bool, wave: WaveSettings) -> Settings {
    let mut settings = Settings { chip_limits, ..dry(Quality::Console) };
    settings
        .parts
        .iter_mut()
        .for_each(|part| (part.source, part.program, part.wave) = (Source::Wave, Some(SINE), wave));
    settings
}

fn rig(chip_limits: bool) -> Rig {
    Rig::new(sound(&waves()), &settings(chip_limits, WaveSettings::default()))
}

fn key_hz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

fn period_hz(period: u16) -> f64 {
    3_579_545.0 / (32.0 * f64::from(period + 1))
}

#[test]
fn a_high_saw_has_its_own_harmonics_and_nothing_else() {
    for (chip_limits, key, hz) in [
        (false, 93, 1760.0),
        (false, 105, 3520.0),
        (true, 93, period_hz(63)),
        (true, 105, period_hz(31)),
    ] {
        for rate_hz in [48_000, 44_100] {
            let mut rig = Rig::at(
                rate_hz,
                Outputs::Stereo,
                sound(&waves()),
                &settings(chip_limits, WaveSettings::default()),
            );
            let spectrum = rig.cc(85, SAW).on(key).spectrum();
            assert_pitch(spectrum.strongest_hz(), hz, 0.05);
            assert!(spectrum.at(hz) > 0.1);
            let harmonics = Vec::from_iter((1..=12).map(|number| f64::from(number) * hz));
            let alias_db = db(spectrum.strongest_besides(&harmonics, 20_000.0) / spectrum.at(hz));
            let but_dc = spectrum.strongest_besides(&[&harmonics[..], &[0.0]].concat(), 20_000.0);
            let but_dc_db = db(but_dc / spectrum.at(hz));
            println!(
                "key {key}, {rate_hz} Hz, limits {chip_limits}: {but_dc_db:.1} dB, with DC {alias_db:.1}"
            );
            assert!(alias_db <= -90.0 && but_dc_db <= -100.0, "{alias_db} dB");
            assert_near(db(spectrum.at(5.0 * hz) / spectrum.at(hz)), db(0.2), 0.3);
        }
    }
}

#[test]
fn no_wave_has_aliases_above_minus_100_db_on_any_key() {
    let jagged: Wave = std::array::from_fn(|at| (at * at * 37 % 251) as i8);
    let shrill: Wave = std::array::from_fn(|at| [100, -100][at % 2] + (at / 16 * 27) as i8);
    let mut worst_db = f64::MIN;
    for (wave, rate_hz) in [(waves()[0], 44_100), (jagged, 48_000), (shrill, 48_000)] {
        let settings = settings(false, WaveSettings::default());
        let mut rig = Rig::at(rate_hz, Outputs::Stereo, sound(&[wave; 2]), &settings);
        for key in (40..=124).step_by(4) {
            rig.rack.reset();
            let spectrum = Spectrum::of(&rig.on(key).wait(20).left(400), rate_hz);
            let hz = key_hz(key.into());
            let numbers = (0..).map(f64::from).take_while(|number| number * hz < 21_000.0);
            let harmonics = Vec::from_iter(numbers.map(|number| number * hz));
            let strongest = spectrum.at(spectrum.strongest_hz());
            let alias_db = db(spectrum.strongest_besides(&harmonics, 20_000.0) / strongest);
            assert!(strongest > 1e-3 && alias_db < -100.0, "key {key}: {alias_db} dB");
            worst_db = worst_db.max(alias_db);
        }
    }
    println!("the worst alias: {worst_db:.1} dB");
}

#[test]
fn a_free_voice_has_the_waveform_of_the_chip() {
    // The bend tunes key 57 to the chip's period 502.
    let [chip, free] = [true, false].map(|chip_limits| {
        let mut rig = Rig::new(sound(&waves()), &settings(chip_limits, WaveSettings::default()));
        let semitones = 12.0 * (period_hz(502) / 220.0).log2();
        let bend = 8192 + (4096.0 * semitones).round() as u16;
        rig.cc(85, SAW).bend(bend).on(57).wait(100).left(50)
    });
    let error = Vec::from_iter(chip.iter().zip(&free).map(|(chip, free)| chip - free));
    assert!(rms(&chip) > 0.05 && db(rms(&error) / rms(&chip)) < -20.0, "{}", rms(&error));
}

#[test]
fn a_glide_down_to_the_lowest_notes_and_back_does_not_click() {
    let wave = WaveSettings { mode: VoiceMode::Legato, glide_ms: 900.0, ..WaveSettings::default() };
    let mut rig = Rig::new(sound(&waves()), &settings(false, wave));
    let steady = rig.on(72).settled();
    let signal = [rig.on(30).left(1000), rig.off(30).left(1000)].concat();
    assert!(largest_step(&signal) < 1.5 * largest_step(&steady));
    assert!(signal.chunks(2400).all(|piece| db(peak(piece) / peak(&steady)).abs() < 1.0));
    assert_pitch(rig.pitch_hz(), key_hz(72.0), 0.5);
}

#[test]
fn the_staircase_keeps_its_31st_and_33rd_harmonics() {
    let spectrum = rig(false).on(57).spectrum();
    for number in [31.0, 33.0, 63.0, 65.0] {
        assert_near(db(spectrum.at(number * 220.0) / spectrum.at(220.0)), db(1.0 / number), 0.1);
    }
}

#[test]
fn pitch_is_equal_tempered_or_in_period_steps() {
    for (key, period) in [(24, 3419), (60, 427), (69, 253), (100, 41), (120, 12)] {
        assert_pitch(rig(false).on(key).spectrum().strongest_hz(), key_hz(key.into()), 0.1);
        assert_pitch(rig(true).on(key).spectrum().strongest_hz(), period_hz(period), 0.1);
    }
    assert_pitch(rig(true).on(5).spectrum().strongest_hz(), period_hz(4095), 0.5);
    assert_pitch(rig(false).cc(86, 48).on(81).wait(9).bend(4096).pitch_hz(), key_hz(57.0), 0.1);
}

#[test]
fn volume_is_smooth_or_has_16_truncated_steps() {
    let level = |chip_limits, wave, (number, value)| {
        rms(&rig(chip_limits).cc(85, wave).cc(number, value).on(69).settled())
    };
    let full = level(false, SINE, (7, 127));
    assert_near(db(level(true, SINE, (7, 127)) / full), 0.0, 0.05);
    assert_near(level(false, SINE, (7, 60)) / full, 60.0 / 127.0, 1e-3);
    assert_near(level(false, SINE, (11, 62)) / full, 62.0 / 127.0, 1e-3);
    assert_near(rms(&rig(false).midi([0x90, 69, 30]).settled()) / full, 30.0 / 127.0, 1e-3);
    assert_near(level(true, SINE, (11, 60)) / full, 7.0 / 15.0, 5e-3);
    assert_eq!(level(true, SINE, (11, 60)), level(true, SINE, (11, 62)));
    assert!(level(false, FAINT, (7, 127)) > 1e-4 && level(true, FAINT, (7, 127)) == 0.0);
    assert!(level(false, SINE, (10, 127)) == 0.0 && level(false, SINE, (10, 0)) > 1.4 * full);
}

#[test]
fn chip_limits_allow_five_voices_and_one_wave_for_the_last_two() {
    for (chip_limits, voices) in [(false, 7), (true, 5)] {
        let (mut rig, keys) = (rig(chip_limits), [60, 62, 64, 65, 67, 69, 71]);
        keys.into_iter().for_each(|key| _ = rig.on(key).wait(3));
        let spectrum = rig.spectrum();
        let sounding =
            Vec::from_iter(keys.into_iter().filter(|&key| spectrum.at(key_hz(key.into())) > 0.1));
        assert_eq!(sounding, keys[7 - voices..]);
    }
    for (chip_limits, hz) in [(false, 440.0), (true, 2.0 * period_hz(253))] {
        let mut rig = rig(chip_limits);
        rig.midi([0x94, 69, 127]).wait(20).midi([0xC3, OCTAVE_SINE, 0]).midi([0x93, 30, 10]);
        assert_pitch(rig.pitch_hz(), hz, 0.2);
    }
}

#[test]
fn wave_volume_and_pitch_change_at_once_and_keep_the_phase() {
    for chip_limits in [false, true] {
        let undisturbed = rig(chip_limits).on(57).wait(100).left(200);
        let mut rig = rig(chip_limits);
        let quiet = rig.on(57).wait(31).cc(85, SAW).wait(20).cc(11, 0).wait(9).left(9);
        let back = rig.cc(11, 127).cc(85, SINE).wait(31).left(200);
        assert!(peak(&undisturbed) > 0.15 && peak(&quiet) < 0.02);
        let difference = Vec::from_iter(back.iter().zip(&undisturbed).map(|(a, b)| a - b));
        assert!(peak(&difference[4800..]) < 1e-4);
        assert!(largest_step(&rig.bend(16383).left(40)) < 1.2 * largest_step(&undisturbed));
        assert!(rig.rack.set_sound(sound(&[waves()[2]; 2])).is_none());
        assert_pitch(rig.pitch_hz(), key_hz(71.0), 3.0);
    }
}

#[test]
fn the_envelope_and_the_pedal_shape_a_note() {
    let shape = WaveSettings {
        attack_ms: 100.0,
        decay_ms: 200.0,
        sustain: 0.25,
        release_ms: 300.0,
        ..WaveSettings::default()
    };
    let full = peak(&rig(false).on(93).settled());
    let mut rig = Rig::new(sound(&waves()), &settings(false, shape));
    let level_after = |rig: &mut Rig, ms: usize| peak(&rig.wait(ms - 1).left(1)) / full;
    assert_near(level_after(rig.on(93), 57), 0.5, 0.02);
    assert_near(level_after(&mut rig, 50), 1.0, 0.02);
    assert_near(level_after(rig.cc(64, 127).off(93), 400), 0.25, 0.005);
    assert_near(db(level_after(rig.cc(64, 0), 107) / 0.25), -20.0, 0.5);
    assert!(rig.wait(400).rack.is_silent());
}

#[test]
fn mono_and_legato_glide_and_go_back_to_a_held_key() {
    for (mode, detached_key) in [(VoiceMode::Mono, 75.0), (VoiceMode::Legato, 81.0)] {
        let shape =
            WaveSettings { mode, glide_ms: 400.0, release_ms: 2000.0, ..WaveSettings::default() };
        let mut rig = Rig::new(sound(&waves()), &settings(false, shape));
        let halfway = |rig: &mut Rig| Spectrum::of(&rig.wait(187).left(40), 48_000).strongest_hz();
        assert_pitch(halfway(rig.on(69).wait(50).on(81)), key_hz(75.0), 15.0);
        assert_pitch(rig.wait(200).pitch_hz(), 880.0, 0.1);
        assert_pitch(rig.off(81).wait(400).pitch_hz(), 440.0, 0.1);
        assert_pitch(halfway(rig.off(69).wait(20).on(81)), key_hz(detached_key), 15.0);
        assert_eq!(rig.rack.status().voices, 1);
    }
}

#[test]
fn the_mod_wheel_adds_vibrato_and_the_sends_reach_the_effects() {
    let mut rig = rig(false);
    let signal = rig.cc(1, 127).on(105).wait(20).left(400);
    let pitches = signal.chunks(480).map(|window| Spectrum::of(window, 48_000).strongest_hz());
    let (lowest, highest) =
        pitches.fold((f64::MAX, 0.0f64), |(low, high), hz| (low.min(hz), high.max(hz)));
    assert_pitch(lowest, key_hz(104.5), 4.0);
    assert_pitch(highest, key_hz(105.5), 4.0);
    let mut wet = settings(false, WaveSettings::default());
    (wet.aux[1].effect, wet.parts[0].sends[1]) = (AuxEffect::Reverb, Some(127));
    assert_eq!(peak(&rig.off(105).settled()), 0.0);
    rig.rack.set_settings(&wet);
    assert!(peak(&rig.on(69).wait(200).off(69).settled()) > 0.005);
}

fn write(rig: &mut Rig, events: &[ChipEvent]) {
    events.iter().for_each(|&event| rig.rack.send(Event::Chip(event)));
}

fn running_chip(channel: u8, period: u16, deformation: u8) -> Rig {
    let (mut rig, wave) =
        (rig(false), ChipEvent::Wave { channel: channel.min(3), wave: waves()[1] });
    let period = ChipEvent::Period { channel, period };
    write(
        &mut rig,
        &[
            wave,
            ChipEvent::Deformation(deformation),
            period,
            ChipEvent::Volume { channel, volume: 15 },
        ],
    );
    rig
}

#[test]
fn the_chip_follows_its_registers() {
    for (period, deformation, running) in
        [(9, 0, 9), (0x1123, 0, 0x123), (0xC40, 1, 0xC), (0xC40, 2, 0x40), (0xC40, 3, 0x40)]
    {
        assert_pitch(running_chip(4, period, deformation).pitch_hz(), period_hz(running), 0.1);
    }
    let mut halted = running_chip(0, 447, 0);
    write(halted.wait(9), &[ChipEvent::Period { channel: 0, period: 8 }]);
    let held = halted.wait(8).left(400);
    assert!(
        held[0] > 0.1 && largest_step(&held) < 1e-3 && peak(&held[19_000..]) < 1e-6,
        "held, then blocked"
    );
}

#[test]
fn deformation_bit_5_restarts_the_wave_at_a_period_write() {
    let after_write = |deformation, ms| {
        let mut rig = running_chip(0, 300, deformation);
        write(rig.wait(ms), &[ChipEvent::Period { channel: 0, period: 254 }]);
        rig.wait(200).left(20)
    };
    let apart = |deformation| {
        let (early, late) = (after_write(deformation, 50), after_write(deformation, 51));
        rms(&Vec::from_iter(early.iter().zip(&late).map(|(a, b)| a - b))) / rms(&early)
    };
    assert!(apart(0x20) < 1e-3 && apart(0) > 0.5);
}

#[test]
fn a_song_plays_its_notes_at_either_tick_rate() {
    let song = data::song("scc/SCALE.SNG");
    let Song::Musixx(scale) = &song else { panic!("not an SCC song") };
    for (tick_rate, tick_samples) in [(TickRate::Hz50, 960), (TickRate::Hz60, 800)] {
        let performance =
            Performance::new(Input::Song(&song), &Options { tick_rate, ..Options::default() })
                .unwrap();
        let [left, _] = render(
            performance,
            Patch::default().sound(),
            &settings(false, WaveSettings::default()),
        );
        assert_near(left.len() as f64, 384.0 * tick_samples as f64, 0.25 * 48_000.0);
        for (tick, state) in scale.replay().enumerate().take(384).skip(96).step_by(4) {
            let channel = state.registers.volumes.iter().position(|&volume| volume > 0).unwrap();
            let note = Spectrum::of(&left[tick * tick_samples..][..4 * tick_samples], 48_000);
            assert_pitch(note.strongest_hz(), period_hz(state.registers.periods[channel]), 2.0);
        }
    }
}

#[test]
fn wave_parts_follow_fine_and_coarse_tuning() {
    for (chip_limits, cents) in [(false, 0.1), (true, 3.0)] {
        let mut rig = rig(chip_limits);
        rig.cc(101, 0).cc(100, 2).cc(6, 52).wait(1).cc(100, 1).cc(6, 96);
        assert_pitch(rig.on(69).pitch_hz(), key_hz(57.5), cents);
    }
}
