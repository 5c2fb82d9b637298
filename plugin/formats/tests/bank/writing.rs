//! Whatever the writer stores, the reader gets back.

use bankshot_formats::bank::writer::{BankWriter, Recording, real_size_bank};
use bankshot_formats::bank::{
    Bank, Command, Effect, KeymapEntry, LayerEntry, Opcode, Runtime, Sample, SampleFormat,
    SongGroup, Table,
};

/// Three partials that die away.
pub(crate) fn chime(length: usize) -> Vec<i16> {
    let level = |t: f64| (t * 0.05).sin() + 0.5 * (t * 0.31).sin() + 0.2 * (t * 0.83).sin();
    (0..length).map(|t| t as f64).map(|t| (15000.0 * level(t) * (-t / 2e3).exp()) as i16).collect()
}

/// One or two of every kind of object.
pub(crate) fn small_bank() -> BankWriter {
    let mut bank = BankWriter::new("Small");
    let looped = Recording::new(chime(100)).looped_from(31).stored_as(SampleFormat::Adpcm);
    let samples = [looped, Recording::new(chime(50))].map(|sample| bank.add_sample(sample));
    let macros = [0, 1, 1].map(|index| bank.add_macro(Command::held_note(samples[index])));
    bank.add_table(Table::from_linear_adsr(1, 2, 3, 4));
    bank.add_table(Table::from_dls_adsr(5, 6, 7, 8));
    let key = KeymapEntry { object: macros[0], transpose: -3, pan: 20, priority_offset: -300 };
    let keymaps = [36, 127].map(|number| bank.add_keymap([(number, key)]));
    let lowest_key = 10;
    let highest_key = 90;
    let transpose = -12;
    let volume = 99;
    let object = macros[1];
    let priority_offset = 260;
    let pan = 100;
    let zone =
        LayerEntry { object, lowest_key, highest_key, transpose, volume, priority_offset, pan };
    let layers = [1, 2].map(|count| bank.add_layer(vec![zone; count]));
    bank.add_song_group(SongGroup::with_programs([macros[0], keymaps[0], layers[0]]));
    bank.add_effect_group([Effect::new(7, macros[2]), Effect::new(9, layers[1])]);
    bank
}

pub(crate) fn bank_of(recording: Recording) -> BankWriter {
    let mut bank = BankWriter::new("One sample");
    bank.add_sample(recording);
    bank
}

fn read_back(recording: Recording) -> Sample {
    Bank::from_agsc(&bank_of(recording).to_agsc()).unwrap().samples.remove(0)
}

fn signal_to_noise_db(original: &[i16], decoded: &[i16]) -> f64 {
    assert_eq!(original.len(), decoded.len());
    let signal: f64 = original.iter().map(|&a| f64::from(a).powi(2)).sum();
    let errors = original.iter().zip(decoded).map(|(&a, &b)| f64::from(a) - f64::from(b));
    10.0 * (signal / errors.map(|error| error * error).sum::<f64>()).log10()
}

#[test]
fn every_object_survives_either_container() {
    for runtime in [Runtime::Prime1, Runtime::Prime2] {
        let written = BankWriter { runtime, ..small_bank() };
        let read = Bank::from_agsc(&written.to_agsc()).unwrap();
        assert_eq!((read.name.as_str(), read.runtime), ("Small", runtime));
        assert_eq!((read.pool, read.groups), (written.pool, written.groups));
        assert_eq!((read.samples.len(), read.warnings), (2, vec![]));
    }
}

#[test]
fn pcm_is_stored_exactly() {
    let recording = Recording { rate_hz: 96_000, root_key: 0, ..Recording::new(chime(333)) };
    let sample = read_back(recording.clone().looped_from(30));
    assert_eq!((sample.rate_hz, sample.root_key, sample.loop_range()), (96_000, 0, Some(30..333)));
    assert_eq!(sample.pcm(), chime(333));
    let high_bytes: Vec<i16> = chime(333).iter().map(|sample| sample & !0xFF).collect();
    assert_eq!(read_back(recording.stored_as(SampleFormat::Pcm8)).pcm(), high_bytes);
}

#[test]
fn adpcm_stays_close_to_the_original() {
    for format in [SampleFormat::Adpcm, SampleFormat::SeekableAdpcm] {
        for length in [1400, 1401, 5003] {
            let sample = read_back(Recording::new(chime(length)).stored_as(format));
            assert_eq!(sample.format, format);
            let ratio = signal_to_noise_db(&chime(length), sample.pcm());
            assert!(ratio > 38.0, "{format:?} of {length}: {ratio} dB");
        }
    }
}

#[test]
fn adpcm_follows_a_full_scale_square_wave() {
    let square = [[i16::MAX; 9], [i16::MIN; 9]].concat().repeat(40);
    let sample = read_back(Recording::new(square.clone()).stored_as(SampleFormat::Adpcm));
    assert!(signal_to_noise_db(&square, sample.pcm()) > 20.0);
}

#[test]
fn an_adpcm_loop_repeats_its_first_pass_wherever_it_starts() {
    for start in 0..30 {
        let recording = Recording::new(chime(700)).stored_as(SampleFormat::Adpcm);
        let sample = read_back(recording.looped_from(start));
        assert_eq!(sample.passes(false), (sample.pcm(), &sample.pcm()[start..]), "from {start}");
    }
}

#[test]
fn envelope_times_come_back_to_the_millisecond() {
    for ms in [0, 1, 7, 250, 9999, 60_000] {
        let adsr = Table::from_dls_adsr(ms, ms, 0x800, ms).dls_adsr().unwrap();
        assert_eq!((adsr.attack_ms(100), adsr.decay_ms(60)), (ms.into(), ms.into()));
        assert_eq!((adsr.sustain, adsr.release_ms), (0x800, ms));
    }
    let adsr = Table::from_dls_adsr(0, 8000, 0, 0).with_shorter_high_notes(4).dls_adsr().unwrap();
    assert_eq!([0, 32, 96].map(|key| adsr.decay_ms(key)), [8000, 4000, 1000]);
}

#[test]
fn a_command_is_stored_as_two_big_endian_words() {
    assert_eq!(Command::wait_for_key_off().to_file(), [1, 0, 1, 7, 0xFF, 0xFF, 0, 0]);
    assert_eq!(Command::new(Opcode::Envelope).with_signed_word(3, -2).signed_word(3), -2);
}

#[test]
fn the_real_size_bank_is_of_real_size() {
    let file = real_size_bank().to_agsc();
    assert!((5_000_000..5_400_000).contains(&file.len()), "{} bytes", file.len());
    let bank = Bank::from_agsc(&file).unwrap();
    let song = bank.groups[0].song().unwrap();
    assert_eq!((bank.samples.len(), song.pages.len(), song.setups.len()), (600, 100, 74));
    assert_eq!((bank.groups[1].effects().len(), bank.warnings), (300, vec![]));
}
