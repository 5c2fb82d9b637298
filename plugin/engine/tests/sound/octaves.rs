//! Clean quality far from the root key, where it reads prepared copies into the raised buses.

use bankshot_engine::{AuxEffect, Outputs, Quality, Settings};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_tests::measure::{Spectrum, db, peak, rms, sine};

use crate::rig::{QUALITIES, Rig, assert_near, dry, instrument, looped, sine_bank};

/// A loop whose length no octave divides.
const LENGTH: usize = 2001;

fn difference(first: &[f32], second: &[f32]) -> Vec<f32> {
    first.iter().zip(second).map(|(first, second)| first - second).collect()
}

#[test]
fn at_every_pitch_a_partial_is_pure_or_gone() {
    for rate_hz in [44_100, 48_000] {
        let mut worst_db = [f64::MIN; 3];
        for cycles in [13, 47, 150, 310, 500, 655, 800] {
            let sound = instrument(looped(sine(cycles, LENGTH, 0.9)), &[]);
            let mut rig = Rig::at(rate_hz, Outputs::Stereo, sound, &dry(Quality::Clean));
            for key in (36..128).step_by(3) {
                rig.rack.reset();
                let signal = rig.on(key).wait(20).left(100);
                let ratio = ((f64::from(key) - 60.0) / 12.0).exp2();
                let hz = 32_000.0 * cycles as f64 / LENGTH as f64 * ratio;
                let level = 0.9 * 0.682;
                let (kind, spur) = match hz / f64::from(rate_hz) {
                    ..0.39 => {
                        let spectrum = Spectrum::of(&signal, rate_hz);
                        assert_near(db(rms(&signal) * 2f64.sqrt() / level), 0.0, 0.15);
                        (usize::from(cycles > 500), spectrum.strongest_besides(&[hz], 20_000.0))
                    }
                    0.51.. => (2, rms(&signal) * 2f64.sqrt()),
                    _ => continue,
                };
                worst_db[kind] = worst_db[kind].max(db(spur / level));
                let most_db = [-90.0, -80.0, -70.0][kind];
                assert!(db(spur / level) < most_db, "{cycles}, key {key}: {}", db(spur / level));
            }
        }
        println!("{rate_hz} Hz, up to 0.25 of the rate, to 0.4, past Nyquist: {worst_db:.1?} dB");
    }
}

/// A swell over several of the chunks in which copies are made, which then loops or ends.
fn swell(is_looped: bool) -> BankWriter {
    let tone = sine(301, 30_011, 1.0).into_iter().zip(0..);
    let recording =
        Recording::new(tone.map(|(it, at)| (i32::from(it) * at / 30_011) as i16).collect());
    let mut bank = BankWriter::new("Swell");
    bank.add_sample(if is_looped { recording.looped_from(20_000) } else { recording });
    bank
}

#[test]
fn a_sound_that_is_not_prepared_plays_the_same() {
    for (is_looped, key) in [(true, 60), (true, 75), (true, 98), (false, 63), (false, 88)] {
        // A rack prepares its sound only if it starts in Clean quality.
        let [plain, prepared] = QUALITIES.map(|quality| {
            let mut rig = Rig::new(instrument(swell(is_looped), &[]), &dry(quality));
            rig.rack.set_settings(&dry(Quality::Clean));
            rig.on(key).left(1200)
        });
        let error = difference(&plain, &prepared);
        assert!(rms(&plain) > 0.05 && peak(&error) > 0.0);
        assert!(db(rms(&error) / rms(&plain)) < -55.0, "key {key}: {}", db(rms(&error)));
    }
}

#[test]
fn a_bend_through_buses_and_copies_does_not_click() {
    let mut rig = Rig::sine(Quality::Clean);
    rig.cc(86, 24).bend(0).on(84).wait(50);
    let signal = Vec::from_iter((0..64).flat_map(|step| rig.bend(255 * step).left(15)));
    assert!(signal.chunks(240).all(|frame| db(rms(frame) / (0.341 / 2f64.sqrt())).abs() < 0.7));
    for piece in signal.chunks_exact(960) {
        let spectrum = Spectrum::of(piece, 48_000);
        let clicks = spectrum.energy(12_000.0..24_000.0) / spectrum.energy(0.0..12_000.0);
        assert!(db(clicks.sqrt()) < -70.0, "{} dB", db(clicks.sqrt()));
    }
}

#[test]
fn many_outputs_add_up_to_the_stereo_mix_at_any_rate() {
    for rate_hz in [8000, 32_000, 44_100, 48_000, 192_000] {
        for quality in QUALITIES {
            let mut settings = Settings { quality, ..Settings::default() };
            settings.aux[1].effect = AuxEffect::Delay;
            let [stereo, multi] = [Outputs::Stereo, Outputs::Multi].map(|outputs| {
                let mut rig = Rig::at(rate_hz, outputs, instrument(sine_bank(), &[]), &settings);
                for part in (0..16).filter(|&part| part != 9) {
                    rig.midi([0xB0 | part, 10, 8 * part]).midi([0xB0 | part, 91, 99]);
                    rig.midi([0xB0 | part, 93, 99]).midi([0x90 | part, 50 + 3 * part, 80]);
                }
                rig.sides(100)
            });
            for (side, whole) in stereo.iter().enumerate() {
                let parts = multi.iter().skip(side).step_by(2);
                let rest = parts.fold(whole.clone(), |rest, part| difference(&rest, part));
                assert!(peak(whole) > 0.1 && peak(&rest) < 1e-5, "{rate_hz} Hz, {quality:?}");
            }
        }
    }
}

#[test]
fn a_fast_voice_reaches_the_effects_in_time_and_at_its_level() {
    let [console, clean] = QUALITIES.map(|quality| {
        let mut settings = dry(quality);
        settings.aux[0].effect = AuxEffect::Delay;
        settings.aux[0].delay.time_ms = [20; 2];
        settings.aux[0].delay.feedback_percent = 0;
        let mut rig = Rig::at(48_000, Outputs::Multi, instrument(sine_bank(), &[]), &settings);
        rig.cc(91, 127).on(72).sides(200).swap_remove(32)
    });
    let onset = |signal: &[f32]| signal.iter().position(|&it| it > 0.05).unwrap() as f64;
    assert_near(db(rms(&clean) / rms(&console)), 0.0, 0.1);
    assert_near(onset(&clean), onset(&console), 3.0);
}
