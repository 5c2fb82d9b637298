//! What the benchmark plays: one looped sample in each player's format, and music for it.

use std::f64::consts::TAU;

use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, SampleFormat, SongGroup, Table};
use bankshot_formats::midi::cc;

use super::{roms, soundfont};
use crate::builtin::wheel_vibrato;
use crate::score::{BEAT_TICKS, Note, Score};

const CHANNELS: u8 = 16;
const ROOT_KEY: u8 = 69;
const ROOT_HZ: f64 = 440.0;
const RELEASE_MS: u16 = 100;
/// The channels are detuned in even steps across one semitone.
const DETUNE_CENTS: f64 = 100.0 / CHANNELS as f64;
/// Held notes are spread over so many semitones.
const SPAN: u16 = 48;
/// The channels from one held voice to the next. With 256 voices that gives even steps of pitch.
const CHANNEL_STRIDE: u16 = 3;
pub(super) const CLOSEST_CENTS: f64 = CHANNEL_STRIDE as f64 * DETUNE_CENTS;

#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// This many voices from start to end, each at a pitch of its own, over two octaves to either
    /// side of the root.
    Held(u16),
    /// The same an octave lower, since an N64 plays no more than one octave up.
    HeldLower(u16),
    /// 256 short notes a second, with vibrato and reverb.
    Busy,
}

impl Piece {
    pub(super) fn name(self) -> String {
        match self {
            Self::Held(voices) => format!("held-{voices}"),
            Self::HeldLower(voices) => format!("held-lower-{voices}"),
            Self::Busy => "busy".to_owned(),
        }
    }

    /// One beat lasts a second.
    pub(super) fn score(self, seconds: u32) -> Score {
        let mut score = Score::new(60);
        for channel in 0..CHANNELS {
            // The bend range is two semitones.
            score.bend(channel, 8192 + u16::from(channel) * 4096 / u16::from(CHANNELS));
            score.set(channel, cc::SENDS[0], 64);
        }
        match self {
            Self::Held(_) | Self::HeldLower(_) => {
                self.held_notes().for_each(|note| score.play(note, 0, seconds * BEAT_TICKS))
            }
            Self::Busy => add_short_notes(&mut score, seconds),
        }
        score
    }

    /// The pitches that sound throughout.
    pub(super) fn pitches_hz(self) -> impl Iterator<Item = f64> {
        self.held_notes().map(|Note { channel, key, .. }| {
            let semitones = f64::from(key) - f64::from(ROOT_KEY);
            ROOT_HZ * ((100.0 * semitones + DETUNE_CENTS * f64::from(channel)) / 1200.0).exp2()
        })
    }

    fn held_notes(self) -> impl Iterator<Item = Note> {
        let (voices, lowest_key) = match self {
            Self::Held(voices) => (voices, ROOT_KEY - 24),
            Self::HeldLower(voices) => (voices, ROOT_KEY - 36),
            Self::Busy => (0, ROOT_KEY),
        };
        (0..voices).map(move |voice| {
            let channel = (voice * CHANNEL_STRIDE % u16::from(CHANNELS)) as u8;
            Note { channel, key: lowest_key + (voice * SPAN / voices) as u8, velocity: 80 }
        })
    }
}

/// With their releases, about 64 voices sound at a time.
fn add_short_notes(score: &mut Score, seconds: u32) {
    for channel in 0..CHANNELS {
        score.set(channel, cc::MODULATION, 100);
    }
    for index in 0..256 * seconds {
        let channel = (index % 16) as u8;
        let key = 48 + (index * 7 % 37) as u8;
        let note = Note { channel, key, velocity: 60 + (index * 11 % 50) as u8 };
        score.play(note, index * BEAT_TICKS / 256, BEAT_TICKS * 15 / 100);
    }
}

/// A tone after so many cycles. Its overtones are too weak to pass for another voice.
fn tone(cycles: f64, harmonics: u32) -> f64 {
    let sine = |number: f64| (TAU * number * cycles).sin();
    sine(1.0) + (2..=harmonics).map(f64::from).map(|it| 0.2 / it * sine(it)).sum::<f64>()
}

/// One second, with every harmonic that its rate can hold.
fn sample() -> Recording {
    let level = |index: u32| 12_000.0 * tone(ROOT_HZ * f64::from(index) / 32_000.0, 36);
    let pcm = (0..32_000).map(|index| level(index) as i16).collect();
    Recording { root_key: ROOT_KEY, ..Recording::new(pcm).looped_from(0) }
}

pub(super) fn agsc() -> Vec<u8> {
    let mut bank = BankWriter::new("Benchmark");
    let sample = bank.add_sample(sample().stored_as(SampleFormat::Adpcm));
    let envelope = bank.add_table(Table::from_linear_adsr(1, 0, 0x1000, RELEASE_MS));
    // A SoundFont player gives every voice this vibrato unasked.
    let opening = [Command::linear_adsr(envelope), Command::vibrato(0, 122), wheel_vibrato()];
    let commands = [&opening[..], &Command::held_note(sample)].concat();
    // One macro can have 255 voices at most, so the last channel gets a copy.
    let mut song = SongGroup::with_programs([(); 2].map(|()| bank.add_macro(commands.clone())));
    song.setups[0].channels[15].program = 1;
    bank.add_song_group(song);
    bank.to_agsc()
}

/// A control file and its sample data.
pub(super) fn n64_bank() -> [Vec<u8>; 2] {
    roms::looped_bank(&sample(), RELEASE_MS)
}

pub(super) fn soundfont() -> Vec<u8> {
    soundfont::write(&sample(), RELEASE_MS)
}

/// An SCC-Musixx song of one empty pattern, whose 48 instruments are all the same tone.
pub(super) fn scc_song() -> Vec<u8> {
    const POSITIONS_AND_PATTERN: usize = 100 + 0x600;
    let wave = (0..32).map(|step| (110.0 * tone(f64::from(step) / 32.0, 15)) as i8 as u8);
    let instrument: Vec<u8> = wave.chain(*b"TONE    ").collect();
    [instrument.repeat(48), vec![1], vec![0; POSITIONS_AND_PATTERN]].concat()
}
