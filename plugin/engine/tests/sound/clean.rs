//! Clean quality: its purity, and that it stays the same instrument as Console.

use bankshot_engine::{Outputs, Quality};
use bankshot_formats::bank::{Command, Opcode};
use bankshot_tests::measure::{Spectrum, db, largest_step, peak, rms, sine};

use crate::rig::{
    QUALITIES, Rig, assert_near, assert_pitch, dry, instrument, looped, moved_hz, sine_bank,
};

/// A looped sine at `cycles` twentieths of its 32 kHz rate.
fn high_sine(cycles: usize, rate_hz: u32, quality: Quality) -> Rig {
    Rig::at(rate_hz, Outputs::Stereo, instrument(looped(sine(cycles, 20, 0.9)), &[]), &dry(quality))
}

fn worst_spur_db(cycles: usize, semitones: i8, rate_hz: u32, quality: Quality) -> f64 {
    let spectrum =
        high_sine(cycles, rate_hz, quality).on(60u8.saturating_add_signed(semitones)).spectrum();
    let hz = spectrum.strongest_hz();
    assert_pitch(hz, 1600.0 * cycles as f64 * (f64::from(semitones) / 12.0).exp2(), 1.0);
    assert!(spectrum.at(hz) > 0.2);
    db(spectrum.strongest_besides(&[hz], 20_000.0) / spectrum.at(hz))
}

#[test]
fn spurs_of_a_moved_sine_stay_under_90_and_80_db() {
    for (cycles, most_db) in [(5, -90.0), (8, -80.0)] {
        for semitones in [-5, 5] {
            let spur_db = worst_spur_db(cycles, semitones, 48_000, Quality::Clean);
            println!("{cycles}/20 of the rate, {semitones:+} semitones: {spur_db:.1} dB");
            assert!(spur_db <= most_db, "{spur_db} dB");
        }
        for (semitones, rate_hz) in
            [(-17, 44_100), (-1, 44_100), (4, 44_100), (2, 96_000), (7, 192_000)]
        {
            assert!(worst_spur_db(cycles, semitones, rate_hz, Quality::Clean) <= most_db);
        }
    }
    assert!(worst_spur_db(8, -5, 48_000, Quality::Console) > -40.0, "the measure sees spurs");
}

#[test]
fn what_passes_the_nyquist_limit_is_70_db_down() {
    let level = rms(&high_sine(5, 48_000, Quality::Clean).on(60).settled());
    assert!(level > 0.3);
    for (cycles, semitones) in [(5, 36), (8, 36), (2, 36), (8, 12), (5, 20), (1, 48), (3, 67)] {
        let left_db =
            db(rms(&high_sine(cycles, 48_000, Quality::Clean).on(60 + semitones).settled())
                / level);
        println!("{cycles}/20 of the rate, +{semitones} semitones: {left_db:.1} dB");
        assert!(left_db <= -70.0, "{left_db} dB");
    }
}

#[test]
fn tuning_is_true_and_has_no_ceiling() {
    for key in [12, 31, 59, 61, 84, 85, 103, 120] {
        let mut rig = Rig::sine(Quality::Clean);
        let spectrum = rig.on(key).spectrum();
        assert_pitch(spectrum.strongest_hz(), moved_hz(f64::from(key) - 60.0), 0.1);
        assert_near(db(rms(&rig.left(2000)) / (0.5 * 0.682 / 2f64.sqrt())), 0.0, 0.3);
    }
    assert_pitch(Rig::sine(Quality::Console).on(96).pitch_hz(), moved_hz(24.0), 1.0);
}

#[test]
fn loops_of_any_length_are_seamless() {
    for (cycles, length) in [(1, 7), (3, 101), (17, 515), (123, 5001)] {
        for key in [41, 60, 79] {
            let sound = instrument(looped(sine(cycles, length, 0.9)), &[]);
            let spectrum = Rig::new(sound, &dry(Quality::Clean)).on(key).spectrum();
            let hz = spectrum.strongest_hz();
            assert!(spectrum.at(hz) > 0.4);
            assert!(db(spectrum.strongest_besides(&[hz], 20_000.0) / spectrum.at(hz)) < -78.0);
        }
    }
}

#[test]
fn a_note_starts_on_its_exact_sample() {
    for rate_hz in [44_100, 48_000] {
        let onset = |delay: usize| {
            let mut rig = Rig::at(
                rate_hz,
                Outputs::Stereo,
                instrument(looped(vec![16_000; 64]), &[]),
                &dry(Quality::Clean),
            );
            rig.samples(delay);
            let onset = rig.on(60).left(20).iter().position(|&sample| sample != 0.0);
            assert_eq!(onset, Some(rig.rack.latency()), "after {delay} samples");
        };
        (0..300).for_each(onset);
    }
}

#[test]
fn level_and_latency_equal_the_consoles() {
    let [console, clean] = QUALITIES.map(|quality| Rig::sine(quality).on(60).left(300));
    assert!(rms(&console) > 0.2);
    assert_near(db(rms(&clean) / rms(&console)), 0.0, 0.05);
    // The console's converter itself lags by two samples at 32 kHz.
    let onset = |signal: &[f32]| signal.iter().position(|&sample| sample > 0.1).unwrap() as f64;
    assert_near(onset(&console), onset(&clean), 3.0);
}

#[test]
fn switching_quality_does_not_click() {
    let mut rig = Rig::sine(Quality::Console);
    let steady = rig.on(53).settled();
    let mut signal = Vec::new();
    for quality in QUALITIES.into_iter().cycle().skip(1).take(12) {
        rig.rack.set_settings(&dry(quality));
        signal.extend(rig.left(23));
    }
    assert!(largest_step(&signal) < 1.25 * largest_step(&steady));
    assert!(signal.chunks(150).all(|cycle| cycle.len() < 150 || peak(cycle) > 0.8 * peak(&steady)));
}

#[test]
fn bend_is_smoothed_and_an_arpeggio_is_not() {
    let periods = |signal: Vec<f32>| {
        let rising =
            signal.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
        let times =
            Vec::from_iter(rising.map(|(at, pair)| at as f32 + pair[0] / (pair[0] - pair[1])));
        Vec::from_iter(times.windows(2).map(|pair| pair[1] - pair[0]))
    };
    let between =
        |periods: Vec<f32>| periods.iter().filter(|period| (25.0..47.0).contains(*period)).count();
    let [console, clean] = QUALITIES.map(|quality| {
        between(periods(Rig::sine(quality).cc(86, 12).on(72).wait(50).bend(16383).left(100)))
    });
    assert!(console <= 1 && clean > 12, "{console} and {clean} cycles on the way");

    let up = Command::new(Opcode::AddNote).with_byte(1, 12);
    let mut bank = sine_bank();
    bank.add_macro([Command::start_sample(0), Command::wait_ms(70), up, Command::wait_ms(500)]);
    let arpeggio = periods(
        Rig::new(crate::rig::sound_of(bank), &dry(Quality::Clean)).on(72).wait(50).left(100),
    );
    assert!(arpeggio[0] > 47.0 && arpeggio[arpeggio.len() - 1] < 25.0 && between(arpeggio) <= 1);
}

#[test]
fn a_stolen_voice_fades_out() {
    let settings = bankshot_engine::Settings { voices: 1, ..dry(Quality::Clean) };
    for ms in 100..110 {
        let mut rig = Rig::new(instrument(sine_bank(), &[]), &settings);
        let signal = rig.on(48).wait(ms).on(50).left(300);
        assert_pitch(Spectrum::of(&signal[2000..], 48_000).strongest_hz(), moved_hz(-10.0), 0.5);
        assert!(largest_step(&signal) < 2.5 * largest_step(&signal[2000..]));
    }
}
