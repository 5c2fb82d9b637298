//! Reading banks, and playing them.

use std::hint::black_box;
use std::sync::Arc;

use bankshot_engine::{
    Banks, ConsoleEvent, Event, MidiEvent, Outputs, Quality, Rack, Settings, Sound,
};
use bankshot_formats::bank::listing::Line;
use bankshot_formats::bank::{Bank, Chunks};

const RATE_HZ: u32 = 22_050;
/// Few enough that notes have to steal them.
const VOICES: usize = 8;
/// For each of a melodic channel, the drum channel and the effects.
const MOST_NOTES: usize = 6;
const DRUM_CHANNEL: u8 = 9;

/// Reads an AGSC file and lists its macros. A raw set is the same four chunks without a header.
pub fn bank(bytes: &[u8]) -> bool {
    let Ok(chunks) = Chunks::from_agsc(bytes) else { return false };
    let Ok(bank) = Bank::from_chunks(&chunks) else { return false };
    let saved = Bank::from_agsc(&chunks.to_agsc()).expect("the bank as a project saves it");
    assert!((&saved.pool, &saved.groups) == (&bank.pool, &bank.groups), "saving changes the bank");
    for &command in bank.pool.macros.values().flatten() {
        black_box(Line::new(command).to_string());
    }
    for table in bank.pool.tables.values() {
        let times = table.dls_adsr().map(|adsr| (adsr.attack_ms(127), adsr.decay_ms(127)));
        black_box((times, table.linear_adsr(), table.curve()));
    }
    true
}

/// Accepts an AGSC file that makes a sound.
pub fn play(bytes: &[u8]) -> bool {
    Bank::from_agsc(bytes).is_ok_and(|bank| {
        sounds(&Arc::new(Sound::new(Arc::new(Banks::new(vec![bank])), None, None)))
    })
}

/// Plays in both qualities, and tells whether both were heard.
pub(crate) fn sounds(sound: &Arc<Sound>) -> bool {
    let is_heard = |quality: Quality| {
        let settings = Settings { quality, voices: VOICES, ..Settings::default() };
        let mut rack = Rack::new(RATE_HZ, Outputs::Stereo, Arc::clone(sound), &settings);
        let mut is_heard = false;
        for (events, length) in score(sound) {
            events.into_iter().for_each(|event| rack.send(event));
            is_heard |= render(&mut rack, length);
        }
        is_heard
    };
    is_heard(Quality::Console) & is_heard(Quality::Clean)
}

fn render(rack: &mut Rack, length: usize) -> bool {
    let mut left = vec![0.0; length];
    let mut right = vec![0.0; length];
    rack.render_stereo(&mut left, &mut right);
    assert!(left.iter().chain(&right).all(|sample| sample.is_finite()), "the output is not finite");
    left.iter().chain(&right).any(|&sample| sample != 0.0)
}

/// Events, each lot with the samples that follow it: notes, controllers, and then the release.
fn score(sound: &Sound) -> [(Vec<Event>, usize); 4] {
    let midi = |bytes: [u8; 3]| MidiEvent::from_bytes(bytes).map(Event::Midi);
    let notes = |channel: u8| {
        let programs = sound.pages(channel.into()).into_iter().flat_map(|pages| pages.keys());
        let keys: [u8; MOST_NOTES] = [60, 36, 127, 0, 61, 90];
        let note = |(&program, key): (&u8, u8)| {
            [[0xC0 | channel, program, 0], [0x90 | channel, key, 127 - key / 2]]
        };
        Vec::from_iter(programs.zip(keys).flat_map(note).filter_map(midi))
    };
    let effects = (0..).zip(sound.effects()).take(MOST_NOTES).map(|(note, effect)| {
        Event::Console(ConsoleEvent::EffectOn { note, effect: effect.id, velocity: None })
    });
    let moves = [
        [0xB0, 91, 64],
        [0xB0, 10, 0],
        [0xB0, 1, 127],
        [0xB0, 65, 127],
        [0xD0, 127, 0],
        [0xE0, 127, 127],
        [0x90, 72, 1],
    ];
    let releases = [[0xB0, 123, 0], [0xB0 | DRUM_CHANNEL, 123, 0]];
    [
        (notes(DRUM_CHANNEL).into_iter().chain(effects).collect(), 220),
        (notes(0), 440),
        (moves.into_iter().filter_map(midi).collect(), 330),
        (releases.into_iter().filter_map(midi).collect(), 440),
    ]
}
