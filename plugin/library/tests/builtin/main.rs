//! The built-in sounds, played by the engine.

#![cfg(test)]

use std::sync::Arc;

use bankshot_engine::{
    AuxSettings, Banks, Event, MidiEvent, Outputs, Player, Rack, Settings, Sound, Source,
    TimedEvent,
};
use bankshot_formats::bank::Bank;
use bankshot_library::builtin;

const RATE_HZ: usize = 48_000;
const AUDIBLE: f32 = 0.02;

/// A MIDI message, and its time in seconds.
type Message = (f64, [u8; 3]);

fn bank() -> Bank {
    Bank::from_agsc(builtin::BANK).unwrap()
}

fn program(name: &str) -> Message {
    (0.0, [0xC0, builtin::PROGRAM_NAMES.iter().position(|other| *other == name).unwrap() as u8, 0])
}

fn notes(channel: u8, keys: &[u8], start: f64, end: f64) -> Vec<Message> {
    let note = |&key| [(start, [0x90 | channel, key, 100]), (end, [0x80 | channel, key, 0])];
    keys.iter().flat_map(note).collect()
}

fn dry() -> Settings {
    Settings { aux: [AuxSettings::default(); 2], ..Settings::default() }
}

/// Left and right, until the sound has died away, which it must.
fn play(settings: &Settings, messages: &[Message]) -> [Vec<f32>; 2] {
    let sound = Arc::new(Sound::new(Arc::new(Banks::new(vec![bank()])), None, None));
    let event = |&(seconds, bytes): &Message| TimedEvent {
        sample: (seconds * RATE_HZ as f64) as u64,
        event: Event::Midi(MidiEvent::from_bytes(bytes).unwrap()),
    };
    let rack = Rack::new(RATE_HZ as u32, Outputs::Stereo, sound, settings);
    let mut player = Player::new(rack, messages.iter().map(event).collect());
    let mut left = Vec::new();
    let mut right = Vec::new();
    while !player.is_over() {
        let start = left.len();
        assert!(start < 20 * RATE_HZ, "the sound never ends");
        left.resize(start + RATE_HZ / 2, 0.0);
        right.resize(left.len(), 0.0);
        player.render(&mut left[start..], &mut right[start..]);
    }
    [left, right]
}

fn peak(levels: &[f32]) -> f32 {
    levels.iter().fold(0.0, |peak, level| level.abs().max(peak))
}

/// The amplitude at a key's frequency, which may lie between keys.
fn strength(audio: &[f32], key: f64) -> f64 {
    let step = std::f64::consts::TAU * 440.0 * ((key - 69.0) / 12.0).exp2() / RATE_HZ as f64;
    let mut real = 0.0;
    let mut imaginary = 0.0;
    for (index, &level) in audio.iter().enumerate() {
        let (sine, cosine) = (step * index as f64).sin_cos();
        real += cosine * f64::from(level);
        imaginary += sine * f64::from(level);
    }
    2.0 * real.hypot(imaginary) / audio.len() as f64
}

/// The pitch is nearer to the key than to one `2 * cents` either side of it.
#[track_caller]
fn assert_in_tune(audio: &[f32], key: u8, cents: f64, name: &str) {
    let [flat, exact, sharp] =
        [-0.02, 0.0, 0.02].map(|step| strength(audio, f64::from(key) + step * cents));
    assert!(exact > flat.max(sharp).max(0.005), "{name}, key {key}: {flat} {exact} {sharp}");
}

#[test]
fn the_bank_is_small_whole_and_named() {
    let bank = bank();
    assert!(builtin::BANK.len() <= 150 * 1024);
    assert_eq!(bank.warnings, [""; 0]);
    let song = bank.groups[0].song().unwrap();
    let effects = bank.groups[1].effects();
    assert!(song.pages.keys().copied().eq(0..builtin::PROGRAM_NAMES.len() as u8));
    assert!(song.drum_pages.keys().copied().eq(0..builtin::DRUM_PROGRAM_NAMES.len() as u8));
    assert!(effects.iter().map(|effect| effect.id).eq(0..builtin::EFFECT_NAMES.len() as u16));
}

#[test]
fn no_loop_jumps_further_at_its_seam_than_elsewhere() {
    for sample in bank().samples {
        let (first_pass, later_passes) = sample.passes(false);
        let (Some(last), Some(next)) = (first_pass.last(), later_passes.first()) else { continue };
        let lead_in = sample.loop_range().unwrap().start.saturating_sub(1);
        let steps = first_pass[lead_in..].array_windows().map(|[a, b]| a.abs_diff(*b));
        let seam = last.abs_diff(*next);
        let largest = steps.max().unwrap();
        assert!(seam <= largest + largest / 20, "sample {}: {seam} against {largest}", sample.id);
    }
}

#[test]
fn a_chord_on_any_program_is_heard_stays_under_full_scale_and_ends() {
    for name in builtin::PROGRAM_NAMES {
        for chord in [[36, 48, 55, 64], [60, 64, 67, 72], [72, 79, 84, 91]] {
            let messages = [vec![program(name)], notes(0, &chord, 0.0, 2.0)].concat();
            let height = peak(&play(&Settings::default(), &messages).concat());
            assert!((0.2..1.0).contains(&height), "{name} on {chord:?}: {height}");
        }
    }
}

#[test]
fn every_program_is_in_tune() {
    for name in builtin::PROGRAM_NAMES {
        // The arpeggio leaves its root after a 32nd note, and the echo repeats out of phase.
        let (length, cents) = match name {
            "Chip Arpeggio" => (RATE_HZ / 16, 15.0),
            _ => (RATE_HZ / 3, 5.0),
        };
        for key in [45, 60, 71, 86] {
            let [left, _] =
                play(&dry(), &[vec![program(name)], notes(0, &[key], 0.0, 0.5)].concat());
            assert_in_tune(&left[..length], key, cents, name);
        }
    }
}

#[test]
fn the_first_program_sounds_on_every_key_and_is_in_tune_from_20_hz() {
    for key in 0..128 {
        let [left, _] = play(&dry(), &notes(0, &[key], 0.0, 1.0));
        assert!(peak(&left) > AUDIBLE, "key {key}");
        if key >= 16 {
            assert_in_tune(&left[..RATE_HZ], key, 5.0, "program 0");
        }
    }
}

#[test]
fn every_channel_drum_key_and_effect_is_heard() {
    let assert_heard = |settings: &Settings, messages: Vec<Message>| {
        assert!(peak(&play(settings, &messages).concat()) > AUDIBLE, "{messages:?}");
    };
    (0..16).for_each(|channel| assert_heard(&dry(), notes(channel, &[60], 0.0, 0.3)));
    (35..=81).for_each(|key| assert_heard(&dry(), notes(9, &[key], 0.0, 0.01)));
    let mut settings = dry();
    settings.parts[0].source = Source::Effect;
    for effect in 0..builtin::EFFECT_NAMES.len() as u16 {
        settings.parts[0].effect = Some(effect);
        assert_heard(&settings, notes(0, &[60], 0.0, 0.1));
    }
}

#[test]
fn a_closed_hi_hat_chokes_an_open_one() {
    let open = notes(9, &[46], 0.0, 0.01);
    let tail = |messages: &[Message]| peak(&play(&dry(), messages)[0][RATE_HZ / 5..]);
    assert!(tail(&[open.clone(), notes(9, &[42], 0.05, 0.06)].concat()) < tail(&open) / 10.0);
}

#[test]
fn the_lead_glides_and_leaves_the_next_program_polyphonic() {
    let lead = [vec![program("Glide Lead")], notes(0, &[72], 0.0, 0.2), notes(0, &[81], 0.5, 0.7)];
    let piano = [vec![(1.0, [0xC0, 0, 0])], notes(0, &[60], 1.0, 2.0), notes(0, &[65], 1.2, 2.0)];
    let [left, _] = play(&dry(), &[lead.concat(), piano.concat()].concat());
    let during = |ms: std::ops::Range<usize>, key| strength(&left[ms.start * 48..ms.end * 48], key);
    assert!(during(505..520, 72.0) > 4.0 * during(505..520, 81.0));
    assert!(during(620..680, 81.0) > 4.0 * during(620..680, 72.0));
    assert!(during(1400..1900, 60.0).min(during(1400..1900, 65.0)) > AUDIBLE.into());
}

#[test]
fn the_waves_are_distinct_centred_and_of_full_height() {
    let waves = builtin::waves();
    for (index, (wave, name)) in waves.iter().zip(builtin::WAVE_NAMES).enumerate() {
        assert_eq!(wave.iter().copied().map(i32::from).sum::<i32>(), 0, "{name}");
        assert_eq!(wave.iter().map(|level| level.unsigned_abs()).max(), Some(127), "{name}");
        assert!(!waves[..index].contains(wave), "{name}");
    }
    assert!(waves[0].array_windows().all(|[low, high]| (8..=9).contains(&(high - low))));
}
