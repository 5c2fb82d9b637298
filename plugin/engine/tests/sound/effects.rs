//! The aux effects by impulse response, against their equations written out sample by sample.

use std::collections::VecDeque;

use bankshot_engine::{
    AuxEffect, AuxSettings, ChorusSettings, DelaySettings, Outputs, Quality, ReverbSettings,
    Settings,
};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, Opcode, Runtime};
use bankshot_tests::measure::{Spectrum, db, largest_step, peak, rms};

use crate::rig::{QUALITIES, Rig, assert_near, dry, instrument, sine_bank};

/// An effect is heard two frames late.
const RETURN_DELAY: usize = 320;
const REVERB: ReverbSettings = ReverbSettings {
    coloration: 0.4,
    mix: 0.7,
    time_s: 1.3,
    damping: 0.6,
    pre_delay_ms: 31.0,
    crosstalk: 0.5,
};

fn with(bus: usize, aux: AuxSettings, quality: Quality) -> Settings {
    let mut settings = dry(quality);
    settings.aux[bus] = aux;
    settings
}

/// What went into each side of the effect, and what came out. `start_ms` places the impulse.
fn response(bus: usize, aux: AuxSettings, runtime: Runtime, start_ms: usize) -> [[Vec<f64>; 2]; 2] {
    response_in(Quality::Console, bus, aux, runtime, start_ms)
}

fn response_in(
    quality: Quality,
    bus: usize,
    aux: AuxSettings,
    runtime: Runtime,
    start_ms: usize,
) -> [[Vec<f64>; 2]; 2] {
    let mut bank = BankWriter { runtime, ..BankWriter::new("Impulse") };
    bank.add_sample(Recording::new([vec![16_384], vec![0; 400]].concat()));
    let sound = instrument(bank, &[Command::new(Opcode::SelectConverter).with_byte(1, 2)]);
    let mut rig = Rig::at(32_000, Outputs::Multi, sound, &with(bus, aux, quality));
    rig.wait(start_ms).rack.take_trace();
    let sides = rig.cc([91, 93][bus], 127).cc(10, 40).on(60).sides(1500);
    let (gains, latency) = (rig.rack.take_trace()[0].target_gains, rig.rack.latency());
    let scaled = |signal: &[f32], factor: f64| {
        Vec::from_iter(signal.iter().map(|&it| f64::from(it) * factor))
    };
    let send = |side: usize| f64::from(gains[2 + 2 * bus + side]) / f64::from(gains[side]);
    assert!(peak(&sides[32 + 2 * bus][..latency + RETURN_DELAY]) < 1e-9);
    [
        [0, 1].map(|side| scaled(&sides[side][latency..], send(side))),
        [0, 1].map(|side| scaled(&sides[32 + 2 * bus + side][latency + RETURN_DELAY..], 1.0)),
    ]
}

fn assert_same(ours: &[f64], expected: &[f64]) {
    assert!(expected[100..].iter().any(|sample| sample.abs() > 0.005));
    ours.iter().zip(expected).for_each(|(ours, expected)| assert_near(*ours, *expected, 2e-6));
}

fn delayed(signal: &[f64], samples: usize) -> Vec<f64> {
    std::iter::repeat_n(0.0, samples).chain(signal.iter().copied()).take(signal.len()).collect()
}

/// w[n] = x[n] + feedback w[n - length]
fn fed_back(signal: &[f64], length: usize, feedback: f64) -> Vec<f64> {
    let mut memory = VecDeque::from(vec![0.0; length]);
    let step = |x: &f64| {
        let w = x + feedback * memory.pop_front().unwrap();
        memory.push_back(w);
        w
    };
    signal.iter().map(step).collect()
}

fn blend(a: &[f64], of_a: f64, b: &[f64], of_b: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| of_a * a + of_b * b).collect()
}

fn combs(signal: &[f64], lengths: &[usize]) -> Vec<f64> {
    lengths.iter().fold(vec![0.0; signal.len()], |sum, &length| {
        let feedback = 10f64.powf(-3.0 * length as f64 / (32_000.0 * 1.3));
        blend(&sum, 1.0, &delayed(&fed_back(signal, length + 1, feedback), length), 1.0)
    })
}

fn all_pass(signal: &[f64], length: usize) -> Vec<f64> {
    let w = fed_back(signal, length + 1, 0.4);
    blend(&delayed(&w, length + 1), 1.0, &w, -0.4)
}

fn low_pass(signal: &[f64]) -> Vec<f64> {
    fed_back(&blend(signal, 0.3, signal, 0.0), 1, 0.95 - 0.8 * 0.6)
}

fn reverb(effect: AuxEffect) -> AuxSettings {
    AuxSettings { effect, reverb: REVERB, ..AuxSettings::default() }
}

#[test]
fn the_standard_reverb_follows_its_equations() {
    for bus in 0..2 {
        let [inputs, outputs] = response(bus, reverb(AuxEffect::Reverb), Runtime::Prime1, 5);
        for (input, output) in inputs.iter().zip(&outputs) {
            let wet = combs(&delayed(input, 31 * 32 - 1), &[1789, 1999]);
            let wet = all_pass(&low_pass(&all_pass(&wet, 433)), 149);
            assert_same(output, &blend(&wet, 0.6 * 0.7, input, 0.6 * 0.3));
        }
    }
}

#[test]
fn the_hi_reverb_follows_its_equations_and_each_runtimes_crosstalk() {
    for (runtime, right_level) in [(Runtime::Prime1, 0.6), (Runtime::Prime2, 1.0)] {
        let [[left, right], outputs] = response(0, reverb(AuxEffect::HiReverb), runtime, 7);
        let inputs = [
            blend(&left, 0.75, &right, 0.25),
            blend(&left, 0.25 * right_level, &right, 0.75 * right_level),
        ];
        for ((input, output), last) in inputs.iter().zip(&outputs).zip([47, 73]) {
            let wet = combs(&delayed(input, 1), &[1789, 1999, 2333]);
            let wet = all_pass(&low_pass(&all_pass(&all_pass(&wet, 433), 149)), last);
            assert_same(output, &blend(&wet, 0.6 * 0.7, input, 0.6 * 0.3));
        }
    }
}

#[test]
fn the_delay_follows_its_equations() {
    let delay = DelaySettings { time_ms: [10, 333], feedback_percent: 70, output_percent: 90 };
    let aux = AuxSettings { effect: AuxEffect::Delay, delay, ..AuxSettings::default() };
    let [inputs, outputs] = response(1, aux, Runtime::Prime1, 0);
    for ((input, output), length) in inputs.iter().zip(&outputs).zip([160, 66 * 160]) {
        let echoes = delayed(&fed_back(input, length, 89.0 / 128.0), length);
        assert_same(output, &blend(&echoes, 115.0 / 128.0, input, 0.0));
    }
}

#[test]
fn the_smooth_choruss_delay_is_a_triangle_of_twice_the_period() {
    let chorus = ChorusSettings { delay_ms: 12, variation_ms: 4, period_ms: 1000 };
    let aux = AuxSettings { effect: AuxEffect::Chorus, chorus, ..AuxSettings::default() };
    // The speed differs from 1 by 262/65536, so half a sweep moves the delay by 64 samples.
    for (start_ms, swing) in
        [(0, -1.0), (250, -33.0), (490, -63.0), (1000, 1.0), (1490, 64.0), (2250, -33.0)]
    {
        let [inputs, outputs] = response_in(Quality::Clean, 0, aux, Runtime::Prime1, start_ms);
        for (input, output) in inputs.iter().zip(&outputs) {
            let sum = |signal: &[f64]| signal.iter().sum::<f64>();
            let centre = |signal: &[f64]| {
                signal.iter().zip(0..).map(|(it, at)| f64::from(at) * it).sum::<f64>() / sum(signal)
            };
            assert_near(sum(output) / sum(input), 1.0, 0.01);
            assert_near(centre(output) - centre(input), 7.0 * 32.0 + 2.0 + swing, 0.6);
        }
    }
}

#[test]
fn the_chorus_buzzes_only_in_console_quality() {
    let chorus = ChorusSettings { delay_ms: 10, variation_ms: 4, period_ms: 1000 };
    let aux = AuxSettings { effect: AuxEffect::Chorus, chorus, ..AuxSettings::default() };
    let [console_db, clean_db] = QUALITIES.map(|quality| {
        let sound = instrument(sine_bank(), &[]);
        let mut rig = Rig::at(32_000, Outputs::Multi, sound, &with(0, aux, quality));
        let spectrum = Spectrum::of(&rig.cc(91, 127).on(60).wait(100).sides(300)[32], 32_000);
        assert!(spectrum.at(500.0) > 0.1);
        db((spectrum.energy(2000.0..16_000.0) / spectrum.energy(0.0..2000.0)).sqrt())
    });
    assert!(console_db > -50.0 && clean_db < -65.0, "{console_db} and {clean_db} dB");
}

#[test]
fn clean_voices_reach_the_effects_at_the_same_level_and_time() {
    let aux = AuxSettings { effect: AuxEffect::Delay, ..AuxSettings::default() };
    for rate_hz in [22_050, 44_100, 192_000] {
        let [console, clean] = QUALITIES.map(|quality| {
            let mut rig = Rig::at(
                rate_hz,
                Outputs::Multi,
                instrument(sine_bank(), &[]),
                &with(0, aux, quality),
            );
            rig.cc(91, 127).on(60).sides(750).swap_remove(32)
        });
        let onset_ms = |signal: &[f32]| {
            1000.0 * signal.iter().position(|&it| it > 0.1).unwrap() as f64 / f64::from(rate_hz)
        };
        assert_near(onset_ms(&clean), onset_ms(&console), 0.1);
        assert_near(db(rms(&clean) / rms(&console)), 0.0, 0.05);
        let steady = Spectrum::of(&clean[clean.len() * 3 / 5..], rate_hz);
        assert!(steady.strongest_besides(&[500.0], 20_000.0) < 1e-4 * steady.at(500.0));
    }
}

#[test]
fn a_send_without_an_effect_is_discarded() {
    let plain = Rig::sine(Quality::Console).on(60).left(200);
    assert!(peak(&plain) > 0.3);
    assert_eq!(Rig::sine(Quality::Console).cc(91, 127).cc(93, 127).on(60).left(200), plain);
}

#[test]
fn every_tail_ends_in_true_silence_without_denormals() {
    for effect in [AuxEffect::Reverb, AuxEffect::HiReverb, AuxEffect::Chorus, AuxEffect::Delay] {
        for time_s in [0.01, 1.3] {
            let aux = AuxSettings { reverb: ReverbSettings { time_s, ..REVERB }, ..reverb(effect) };
            let mut rig = Rig::at(
                48_000,
                Outputs::Multi,
                instrument(sine_bank(), &[]),
                &with(0, aux, Quality::Console),
            );
            let tail = rig.cc(91, 127).on(60).wait(50).off(60).sides(10_000).swap_remove(32);
            assert!(peak(&tail) > 0.01 && tail.iter().all(|sample| !sample.is_subnormal()));
            assert!(rig.rack.is_silent(), "{effect:?}");
        }
    }
}

#[test]
fn a_setting_keeps_the_tail_and_another_effect_fades_it() {
    let mut aux = reverb(AuxEffect::Reverb);
    let mut rig = Rig::new(instrument(sine_bank(), &[]), &with(0, aux, Quality::Console));
    let before = rig.cc(91, 127).on(48).wait(300).off(48).wait(150).left(50);
    aux.reverb.time_s = 3.0;
    rig.rack.set_settings(&with(0, aux, Quality::Console));
    assert!(rms(&rig.wait(20).left(50)) > 0.3 * rms(&before) && rms(&before) > 0.005);
    rig.rack.set_settings(&with(0, reverb(AuxEffect::Delay), Quality::Console));
    assert!(largest_step(&rig.left(30)) < 2.0 * largest_step(&before));
    assert_eq!(peak(&rig.left(30)), 0.0);
}
