//! A kit on all the General MIDI drum keys, from a few sounds at different pitches and lengths.

use bankshot_formats::bank::{Command, KeymapEntry, ObjectId, Opcode};

use super::macros::ring_out;
use super::percussion;
use super::studio::Studio;

const HI_HAT_KEYS: [u8; 3] = [42, 44, 46];
/// Cabasa, maracas, whistles, guiros and cuicas have no hard onset.
const SOFT_KEYS: [u8; 8] = [69, 70, 71, 72, 73, 74, 78, 79];

/// The General MIDI key, the key that plays the sound, its decay in ms, its volume and its pan.
type Drum = (u8, u8, u16, u8, u8);

const KICKS: &[Drum] = &[(35, 57, 9000, 127, 64), (36, 60, 9000, 127, 64)];
const SNARES: &[Drum] = &[(38, 60, 9000, 116, 62), (40, 63, 2000, 116, 62)];
const CLAPS: &[Drum] = &[(39, 60, 9000, 108, 70)];
const SKINS: &[Drum] = &[
    // Toms.
    (41, 41, 4000, 112, 92),
    (43, 44, 4000, 112, 84),
    (45, 47, 4000, 112, 74),
    (47, 50, 4000, 112, 62),
    (48, 53, 4000, 112, 50),
    (50, 56, 4000, 112, 40),
    // Bongos, congas and timbales.
    (60, 71, 600, 100, 90),
    (61, 66, 700, 100, 86),
    (62, 63, 300, 104, 42),
    (63, 62, 1400, 104, 42),
    (64, 57, 1600, 104, 36),
    (65, 68, 3000, 100, 80),
    (66, 64, 3000, 100, 74),
];
/// Side stick, claves and wood blocks.
const WOODS: &[Drum] = &[
    (37, 53, 200, 104, 62),
    (75, 74, 3000, 92, 44),
    (76, 60, 3000, 96, 88),
    (77, 55, 3000, 96, 92),
];
/// Cowbell and agogos.
const COWBELLS: &[Drum] = &[(56, 60, 4000, 92, 78), (67, 70, 3000, 82, 36), (68, 65, 3000, 82, 36)];
const CYMBALS: &[Drum] = &[
    // Hi-hats.
    (42, 60, 190, 96, 46),
    (44, 58, 260, 84, 46),
    (46, 60, 1300, 92, 46),
    // Crash, Chinese, splash and second crash.
    (49, 56, 3600, 104, 40),
    (52, 50, 2400, 100, 92),
    (55, 61, 1700, 98, 54),
    (57, 54, 4000, 104, 88),
];
const CHIMES: &[Drum] = &[
    // Ride, its bell and second ride.
    (51, 60, 2800, 74, 84),
    (53, 53, 2400, 80, 84),
    (59, 58, 3000, 74, 44),
    // Tambourine, vibraslap and triangles.
    (54, 62, 520, 92, 78),
    (58, 46, 1500, 78, 32),
    (80, 63, 300, 68, 30),
    (81, 63, 3200, 68, 30),
];
/// Cabasa, maracas and guiros.
const SHAKERS: &[Drum] =
    &[(69, 60, 330, 80, 36), (70, 63, 200, 80, 94), (73, 48, 260, 84, 90), (74, 46, 900, 84, 90)];
/// Whistles and cuicas.
const WHISTLES: &[Drum] = &[
    (71, 98, 700, 88, 96),
    (72, 95, 2000, 88, 96),
    (78, 76, 500, 112, 44),
    (79, 65, 900, 112, 44),
];

pub(super) fn kit(studio: &mut Studio) -> ObjectId {
    let families = [
        (studio.kick, KICKS),
        (studio.sample(percussion::snare()), SNARES),
        (studio.sample(percussion::clap()), CLAPS),
        (studio.sample(percussion::skin()), SKINS),
        (studio.sample(percussion::wood()), WOODS),
        (studio.sample(percussion::cowbell()), COWBELLS),
        (studio.sample(percussion::cymbal()), CYMBALS),
        (studio.sample(percussion::chime()), CHIMES),
        (studio.noise, SHAKERS),
        (studio.sine, WHISTLES),
    ];
    let mut keys = Vec::new();
    for (sound, drums) in families {
        keys.extend(drums.iter().map(|&drum| add_drum(studio, sound, drum)));
    }
    studio.bank.add_keymap(keys)
}

fn add_drum(studio: &mut Studio, sound: Command, drum: Drum) -> (u8, KeymapEntry) {
    let (key, pitch, decay_ms, volume, pan) = drum;
    let envelope = studio.fall(if SOFT_KEYS.contains(&key) { 14 } else { 0 }, decay_ms);
    let group = u8::from(HI_HAT_KEYS.contains(&key));
    let choke = Command::new(Opcode::SetKeyGroup).with_byte(1, group).with_byte(2, 1);
    let object =
        studio.voice(&[&[choke, envelope, Command::scale_volume(volume), sound], &ring_out()]);
    (key, KeymapEntry { transpose: pitch as i8 - key as i8, pan, ..KeymapEntry::new(object) })
}
