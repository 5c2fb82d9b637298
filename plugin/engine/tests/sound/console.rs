//! Console quality: what the sound processor does to a sample, which no trace shows.

use bankshot_engine::{Outputs, Quality, Settings};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, Opcode, Runtime, SongGroup};
use bankshot_tests::data;
use bankshot_tests::measure::{db, largest_step, peak, rms, sine};

use crate::rig::{
    QUALITIES, Rig, assert_near, assert_pitch, dry, instrument, looped, moved_hz, sine_bank,
    sound_of,
};

/// The gain of a centred note at velocity 127, with a plain gate as its envelope.
const GAIN: f64 = 22_352.0 / 32_768.0 * 32_767.0 / 32_768.0;

fn converter(kind: u8, filter: u8) -> Command {
    Command::new(Opcode::SelectConverter).with_byte(1, kind).with_byte(2, filter)
}

/// At 32 kHz the bus is not converted, so this is the sound processor's own output.
fn at_32_khz(sound: std::sync::Arc<bankshot_engine::Sound>) -> Rig {
    let mut rig = Rig::at(32_000, Outputs::Stereo, sound, &dry(Quality::Console));
    rig.samples(5 * 32);
    rig
}

fn impulse_response(commands: &[Command], key: u8, prepare: impl Fn(&mut Rig)) -> [Vec<f64>; 2] {
    let mut bank = BankWriter::new("Impulse");
    bank.add_sample(Recording::new([vec![16_384], vec![0; 400]].concat()));
    let mut rig = at_32_khz(instrument(bank, commands));
    prepare(&mut rig);
    let (sides, latency) = (rig.on(key).sides(20), rig.rack.latency());
    [0, 1]
        .map(|side| sides[side][latency..].iter().map(|&it| f64::from(it) / (0.5 * GAIN)).collect())
}

fn assert_starts_with(response: &[f64], expected: &[f64]) {
    let rest = std::iter::repeat(&0.0);
    response
        .iter()
        .zip(expected.iter().chain(rest))
        .for_each(|(is, was)| assert_near(*is, *was, 3e-4));
}

#[test]
fn the_three_converters_have_their_impulse_responses() {
    let response = |command: Command, key| impulse_response(&[command], key, |_| ())[0].clone();
    assert_starts_with(&response(converter(0, 1), 60), &[-0.0010, 0.1016, 0.8022, 0.0975]);
    assert_starts_with(&response(converter(1, 0), 48), &[0.0, 0.0, 0.5, 1.0, 0.5]);
    assert_starts_with(&response(converter(2, 0), 48), &[1.0]);
}

#[test]
fn the_three_filters_run_from_dull_to_bright() {
    let [dull, default, bright] = [0, 1, 2].map(|filter| {
        let sound = instrument(looped(sine(1, 4, 0.5)), &[converter(0, filter)]);
        db(rms(&at_32_khz(sound).on(60).settled()) / (0.5 * GAIN / 2f64.sqrt()))
    });
    assert_near(default, -1.9, 0.05);
    assert!(dull < -3.0 && bright > -0.1, "{dull} and {bright} dB");
}

#[test]
fn itd_delays_the_louder_side() {
    let commands = [converter(2, 0), Command::new(Opcode::SelectMode).with_byte(2, 1)];
    for (pan, delays) in [(0, [32, 0]), (32, [27, 5]), (64, [16, 16]), (127, [0, 32])] {
        let sides = impulse_response(&commands, 60, |rig| _ = rig.cc(10, pan));
        assert_eq!(sides.map(|side| side.iter().position(|&it| it > 0.1).unwrap()), delays);
    }
}

#[test]
fn itd_keeps_a_held_note_whole_in_both_qualities() {
    for quality in QUALITIES {
        let sound = instrument(sine_bank(), &[Command::new(Opcode::SelectMode).with_byte(2, 1)]);
        let spectrum =
            Rig::at(44_100, Outputs::Stereo, sound, &dry(quality)).cc(10, 90).on(60).spectrum();
        assert!(spectrum.at(500.0) > 0.2 && spectrum.strongest_besides(&[500.0], 20_000.0) < 1e-4);
    }
}

#[test]
fn a_cut_sample_glides_to_zero_at_20_units_a_sample() {
    let mut bank = looped(vec![16_384; 64]);
    let stop = Command::new(Opcode::StopSample);
    bank.add_macro([converter(2, 0), Command::start_sample(0), Command::wait_ms(20), stop]);
    let mut rig = at_32_khz(sound_of(bank));
    let signal = rig.on(60).left(100).split_off(rig.rack.latency() + 20 * 32 - 1);
    assert_near(f64::from(signal[1]), 0.5 * GAIN, 1e-4);
    assert_near(largest_step(&signal), 20.0 / 32_768.0, 1e-6);
    assert!(peak(&signal[1500..]) < 1e-9 && rig.wait(50).rack.is_silent());
}

#[test]
fn only_the_earlier_runtime_plays_a_sample_past_a_one_shots_end() {
    for (runtime, length) in [(Runtime::Prime1, 65), (Runtime::Prime2, 64)] {
        let mut bank = BankWriter { runtime, ..BankWriter::new("Neighbours") };
        bank.add_sample(Recording::new(vec![16_384; 99]));
        let playing =
            bank.add_macro([converter(2, 0), Command::start_sample(0), Command::wait_ms(1)]);
        bank.add_song_group(SongGroup::with_programs([playing]));
        // The directory then states 64 samples, with more of the same behind them.
        let mut agsc = bank.to_agsc();
        let stated = agsc.windows(4).rposition(|field| field == [2, 0, 0, 99]).unwrap();
        agsc[stated + 3] = 64;
        let signal = at_32_khz(data::patch_of([agsc]).sound()).on(60).left(50);
        assert_eq!(signal.iter().filter(|&&sample| sample > 0.1).count(), length);
    }
}

fn filtered_db(
    runtime: Runtime,
    quality: Quality,
    commands: &[Command],
    controllers: &[(u8, u8)],
) -> f64 {
    let mut rig =
        Rig::new(instrument(BankWriter { runtime, ..sine_bank() }, commands), &dry(quality));
    controllers.iter().for_each(|&(number, value)| _ = rig.cc(number, value).wait(1));
    db(rms(&rig.on(60).settled()) / rms(&Rig::sine(quality).on(60).settled()))
}

#[test]
fn the_later_runtime_has_a_low_pass() {
    let one_pole_db = |cutoff_hz: f64| -10.0 * (1.0 + (500.0 / cutoff_hz).powi(2)).log10();
    let closed = [(79, 127), (31, 127), (63, 127)];
    let select = |opcode, source| Command::new(opcode).with_byte(1, source).with_word(2, 100);
    for quality in QUALITIES {
        let later = |commands: &[Command], controllers: &[(u8, u8)]| {
            filtered_db(Runtime::Prime2, quality, commands, controllers)
        };
        assert_near(later(&[], &closed), one_pole_db(80.0), 0.05);
        assert_near(later(&[], &closed[1..]), 0.0, 0.001);
        assert_near(filtered_db(Runtime::Prime1, quality, &[], &closed), 0.0, 0.001);
        let lowest_at_512_hz = [&closed[..], &[(101, 127), (100, 125), (6, 1)]].concat();
        assert_near(later(&[], &lowest_at_512_hz), one_pole_db(512.0), 0.05);
        let own_sources = [select(Opcode::SelectCutoff, 3), select(Opcode::SelectFilterSwitch, 70)];
        assert_near(
            later(&own_sources, &[(70, 127), (3, 127), (35, 127)]),
            one_pole_db(80.0),
            0.05,
        );
    }
}

#[test]
fn every_host_rate_gives_the_same_note() {
    for rate_hz in [8_000, 22_050, 32_000, 44_100, 47_999, 88_200, 96_000, 192_000, 768_000] {
        for quality in QUALITIES {
            let mut rig =
                Rig::at(rate_hz, Outputs::Stereo, instrument(sine_bank(), &[]), &dry(quality));
            let spectrum = rig.on(72).spectrum();
            assert_pitch(spectrum.strongest_hz(), moved_hz(12.0), 0.1);
            assert_near(db(spectrum.at(1000.0) / (0.5 * GAIN)), 0.0, 0.1);
            assert!(spectrum.strongest_besides(&[1000.0], 20_000.0) < 3e-5, "{rate_hz} Hz");
            assert!(rate_hz < 22_050 || 125 * rig.rack.latency() <= rate_hz as usize, "over 8 ms");
        }
    }
}

#[test]
fn all_256_voices_sound_and_nothing_clips() {
    for quality in QUALITIES {
        let mut rig =
            Rig::new(instrument(sine_bank(), &[]), &Settings { voices: 256, ..dry(quality) });
        (0..256).for_each(|_| _ = rig.on(60));
        assert_near(peak(&rig.settled()) / (0.5 * GAIN), 256.0, 0.5);
    }
}
