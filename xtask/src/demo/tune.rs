//! The demo's tune: twice round the circle of fifths in A minor, on the built-in setup.

use bankshot_formats::midi::cc;

use crate::score::{BEAT_TICKS, Note, Score};

const BPM: u32 = 120;
const EIGHTH: u32 = BEAT_TICKS / 2;
const BAR: u32 = 8 * EIGHTH;

const PIANO: u8 = 0;
const BASS: u8 = 1;
const STRINGS: u8 = 2;
const FLUTE: u8 = 3;
const HARP: u8 = 4;
const VIBRAPHONE: u8 = 8;
const DRUMS: u8 = 9;
const BELLS: u8 = 11;
const LEAD: u8 = 13;

/// Channel, volume and pan.
const MIX: [(u8, u8, u8); 9] = [
    (PIANO, 100, 54),
    (BASS, 127, 64),
    (STRINGS, 84, 64),
    (FLUTE, 116, 72),
    (HARP, 98, 40),
    (VIBRAPHONE, 92, 90),
    (DRUMS, 112, 64),
    (BELLS, 104, 76),
    (LEAD, 104, 64),
];

const KICK: u8 = 36;
const SIDE_STICK: u8 = 37;
const SNARE: u8 = 38;
const HI_HAT: u8 = 42;
const OPEN_HI_HAT: u8 = 46;
const CRASH: u8 = 49;
const REST: u8 = 0;

struct Bar {
    bass: u8,
    chord: [u8; 4],
    /// Keys, with their lengths in eighths.
    melody: &'static [(u8, u32)],
}

#[rustfmt::skip]
const BARS: [Bar; 8] = [
    Bar { bass: 38, chord: [53, 57, 60, 64], melody: &[(69, 3), (72, 1), (77, 2), (76, 1), (74, 1)] },
    Bar { bass: 43, chord: [53, 57, 59, 62], melody: &[(74, 3), (71, 1), (67, 2), (REST, 1), (77, 1)] },
    Bar { bass: 36, chord: [52, 55, 59, 62], melody: &[(76, 3), (67, 1), (71, 1), (72, 1), (76, 1), (79, 1)] },
    Bar { bass: 41, chord: [52, 57, 60, 67], melody: &[(81, 3), (79, 1), (76, 3), (REST, 1)] },
    Bar { bass: 35, chord: [53, 57, 59, 62], melody: &[(77, 3), (69, 1), (74, 2), (72, 1), (71, 1)] },
    Bar { bass: 40, chord: [52, 56, 59, 62], melody: &[(71, 2), (68, 1), (71, 1), (76, 2), (74, 2)] },
    Bar { bass: 33, chord: [52, 55, 60, 64], melody: &[(72, 3), (71, 1), (69, 4)] },
    Bar { bass: 33, chord: [52, 55, 61, 64], melody: &[(REST, 3), (64, 1), (67, 1), (69, 1), (73, 1), (76, 1)] },
];

pub(super) fn tune() -> Score {
    let mut band = Band { score: Score::new(BPM), bar: 0 };
    for (channel, volume, pan) in MIX {
        band.score.set(channel, cc::VOLUME, volume);
        band.score.set(channel, cc::PAN, pan);
    }
    for bar in &BARS {
        band.melody(FLUTE, 0, bar);
        band.rhythm_section(bar, SIDE_STICK);
    }
    band.play(DRUMS, &[CRASH], 96, 0, 1);
    for bar in &BARS[..7] {
        band.melody(LEAD, 0, bar);
        band.melody(VIBRAPHONE, 12, bar);
        band.orchestra(bar);
        band.rhythm_section(bar, SNARE);
    }
    band.last_chord();
    band.score
}

struct Band {
    score: Score,
    bar: u32,
}

impl Band {
    /// `start` and `length` count eighths. Notes stop a little early, as a player's would.
    fn play(&mut self, channel: u8, keys: &[u8], velocity: u8, start: u32, length: u32) {
        for &key in keys {
            let tick = self.bar * BAR + start * EIGHTH;
            self.score.play(Note { channel, key, velocity }, tick, length * EIGHTH - 20);
        }
    }

    fn melody(&mut self, channel: u8, transpose: u8, bar: &Bar) {
        let mut start = 0;
        for &(key, length) in bar.melody {
            if key != REST {
                self.play(
                    channel,
                    &[key + transpose],
                    if length > 1 { 104 } else { 94 },
                    start,
                    length,
                );
            }
            start += length;
        }
    }

    fn orchestra(&mut self, bar: &Bar) {
        self.play(STRINGS, &bar.chord[1..], 96, 0, 8);
        for (start, note) in (0..).zip([0, 1, 2, 3, 2, 1, 2, 3]) {
            self.play(HARP, &[bar.chord[note] + 12], 90, start, 1);
        }
    }

    /// Plays piano, bass and drums, and ends the bar.
    fn rhythm_section(&mut self, bar: &Bar, backbeat: u8) {
        for (velocity, start, length) in [(98, 0, 3), (84, 3, 3), (74, 6, 2)] {
            self.play(PIANO, &bar.chord, velocity, start, length);
        }
        for (interval, start, length) in [(0, 0, 3), (0, 3, 1), (12, 4, 2), (0, 7, 1)] {
            self.play(BASS, &[bar.bass + interval], 108, start, length);
        }
        for (key, start) in [(KICK, 0), (backbeat, 2), (KICK, 3), (KICK, 4), (backbeat, 6)] {
            self.play(DRUMS, &[key], if start == 3 { 82 } else { 106 }, start, 1);
        }
        for start in 0..8 {
            let key = if start == 7 && self.bar % 2 == 1 { OPEN_HI_HAT } else { HI_HAT };
            self.play(DRUMS, &[key], if start % 2 == 0 { 98 } else { 76 }, start, 1);
        }
        self.bar += 1;
    }

    fn last_chord(&mut self) {
        self.play(DRUMS, &[KICK, CRASH], 100, 0, 1);
        self.play(BASS, &[33], 108, 0, 8);
        self.play(PIANO, &[52, 55, 59, 60], 96, 0, 8);
        self.play(STRINGS, &[57, 64, 71], 92, 0, 8);
        for (start, key) in (1..).zip([76, 81, 83, 88]) {
            self.play(BELLS, &[key], 96, start, 1);
        }
    }
}
