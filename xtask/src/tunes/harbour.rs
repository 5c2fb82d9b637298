//! Twice round the circle of fifths in A minor.

use super::band::{
    BASS, BELLS, Band, Bar, CRASH, DRUMS, FLUTE, HARP, KICK, LEAD, PIANO, REST, SIDE_STICK, SNARE,
    STRINGS, VIBRAPHONE,
};
use crate::score::Score;

const BPM: u32 = 120;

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

pub(crate) fn harbour() -> Score {
    let mut band = Band::new(BPM, &MIX);
    for bar in &BARS {
        band.melody(FLUTE, 0, bar);
        rhythm_section(&mut band, bar, SIDE_STICK);
    }
    band.play(DRUMS, &[CRASH], 96, 0, 1);
    for bar in &BARS[..7] {
        band.melody(LEAD, 0, bar);
        band.melody(VIBRAPHONE, 12, bar);
        orchestra(&mut band, bar);
        rhythm_section(&mut band, bar, SNARE);
    }
    last_chord(&mut band);
    band.score
}

fn orchestra(band: &mut Band, bar: &Bar) {
    band.play(STRINGS, &bar.chord[1..], 96, 0, 8);
    for (start, note) in (0..).zip([0, 1, 2, 3, 2, 1, 2, 3]) {
        band.play(HARP, &[bar.chord[note] + 12], 90, start, 1);
    }
}

/// Plays piano, bass and drums, and ends the bar.
fn rhythm_section(band: &mut Band, bar: &Bar, backbeat: u8) {
    for (velocity, start, length) in [(98, 0, 3), (84, 3, 3), (74, 6, 2)] {
        band.play(PIANO, &bar.chord, velocity, start, length);
    }
    for (interval, start, length) in [(0, 0, 3), (0, 3, 1), (12, 4, 2), (0, 7, 1)] {
        band.play(BASS, &[bar.bass + interval], 108, start, length);
    }
    for (key, start) in [(KICK, 0), (backbeat, 2), (KICK, 3), (KICK, 4), (backbeat, 6)] {
        band.play(DRUMS, &[key], if start == 3 { 82 } else { 106 }, start, 1);
    }
    band.hi_hats();
    band.bar += 1;
}

fn last_chord(band: &mut Band) {
    band.play(DRUMS, &[KICK, CRASH], 100, 0, 1);
    band.play(BASS, &[33], 108, 0, 8);
    band.play(PIANO, &[52, 55, 59, 60], 96, 0, 8);
    band.play(STRINGS, &[57, 64, 71], 92, 0, 8);
    for (start, key) in (1..).zip([76, 81, 83, 88]) {
        band.play(BELLS, &[key], 96, start, 1);
    }
}
