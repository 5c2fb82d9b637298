//! A stage's theme in D minor: two bars of lead-in, and then a loop of sixteen.

use super::band::{
    BASS, BRASS, Band, Bar, CHOIR, CRASH, DRUMS, FLUTE, KICK, LEAD, MARIMBA, ORGAN, REST, SNARE,
    STRINGS,
};
use crate::score::Score;

const BPM: u32 = 144;
const TOMS: [u8; 3] = [50, 47, 43];

const MIX: [(u8, u8, u8); 9] = [
    (BASS, 120, 64),
    (STRINGS, 80, 56),
    (FLUTE, 104, 76),
    (ORGAN, 72, 88),
    (BRASS, 104, 60),
    (MARIMBA, 96, 36),
    (DRUMS, 108, 64),
    (CHOIR, 78, 72),
    (LEAD, 96, 60),
];

#[rustfmt::skip]
const VERSE: [Bar; 8] = [
    Bar { bass: 38, chord: [57, 62, 65, 69], melody: &[(62, 3), (69, 3), (67, 1), (65, 1)] },
    Bar { bass: 38, chord: [57, 62, 65, 69], melody: &[(64, 1), (65, 2), (62, 3), (REST, 1), (57, 1)] },
    Bar { bass: 34, chord: [58, 62, 65, 70], melody: &[(62, 3), (70, 3), (69, 1), (67, 1)] },
    Bar { bass: 36, chord: [55, 60, 64, 67], melody: &[(65, 1), (67, 2), (64, 3), (REST, 1), (60, 1)] },
    Bar { bass: 38, chord: [57, 62, 65, 69], melody: &[(62, 3), (69, 3), (72, 1), (74, 1)] },
    Bar { bass: 41, chord: [57, 60, 65, 69], melody: &[(72, 3), (69, 3), (65, 2)] },
    Bar { bass: 43, chord: [58, 62, 67, 70], melody: &[(67, 2), (69, 1), (70, 3), (67, 2)] },
    Bar { bass: 33, chord: [57, 61, 64, 69], melody: &[(69, 5), (REST, 1), (69, 1), (73, 1)] },
];

#[rustfmt::skip]
const CHORUS: [Bar; 8] = [
    Bar { bass: 34, chord: [58, 62, 65, 70], melody: &[(74, 4), (77, 3), (74, 1)] },
    Bar { bass: 36, chord: [55, 60, 64, 67], melody: &[(76, 3), (72, 3), (67, 2)] },
    Bar { bass: 33, chord: [57, 60, 64, 69], melody: &[(72, 4), (76, 3), (79, 1)] },
    Bar { bass: 38, chord: [57, 62, 65, 69], melody: &[(77, 3), (76, 1), (74, 3), (72, 1)] },
    Bar { bass: 43, chord: [58, 62, 67, 70], melody: &[(70, 3), (74, 3), (79, 2)] },
    Bar { bass: 34, chord: [58, 62, 65, 70], melody: &[(77, 3), (74, 3), (77, 2)] },
    Bar { bass: 33, chord: [57, 62, 64, 69], melody: &[(76, 3), (74, 1), (76, 2), (81, 2)] },
    Bar { bass: 33, chord: [57, 61, 64, 67], melody: &[(76, 2), (73, 2), (69, 2), (REST, 2)] },
];

pub(crate) fn chase() -> Score {
    let mut band = Band::new(BPM, &MIX);
    for bar in &VERSE[..2] {
        drive(&mut band, bar);
    }
    band.mark("loopStart");
    band.play(DRUMS, &[CRASH], 88, 0, 1);
    for bar in &VERSE {
        band.melody(BRASS, 0, bar);
        band.play(ORGAN, &bar.chord[..3], 88, 3, 1);
        band.play(ORGAN, &bar.chord[..3], 80, 6, 1);
        drive(&mut band, bar);
    }
    band.play(DRUMS, &[CRASH], 96, 0, 1);
    for bar in &CHORUS {
        band.melody(LEAD, 0, bar);
        band.melody(FLUTE, 12, bar);
        band.play(STRINGS, &bar.chord[1..], 92, 0, 8);
        band.play(CHOIR, &bar.chord[..2], 88, 0, 8);
        drive(&mut band, bar);
    }
    band.mark("loopEnd");
    band.score
}

/// Plays marimba, bass and drums, and ends the bar. Toms lead into each part of the tune.
fn drive(band: &mut Band, bar: &Bar) {
    for (start, note) in (0..).zip([3, 0, 1, 3, 0, 1, 2, 1]) {
        let velocity = if start % 3 == 0 { 102 } else { 82 };
        band.play(MARIMBA, &[bar.chord[note] + 12], velocity, start, 1);
    }
    for (start, interval) in (0..).zip([0, 0, 12, 0, 0, 12, 0, 7]) {
        band.play(BASS, &[bar.bass + interval], 104, start, 1);
    }
    let ending = if band.bar % 8 == 1 { TOMS } else { [KICK, SNARE, REST] };
    let beat = [KICK, REST, SNARE, KICK, REST].into_iter().chain(ending);
    for (start, key) in (0..).zip(beat).filter(|&(_, key)| key != REST) {
        band.play(DRUMS, &[key], 104, start, 1);
    }
    band.hi_hats();
    band.bar += 1;
}
