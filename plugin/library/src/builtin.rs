//! The sounds that play when no file is loaded. `cargo xtask builtin` makes the two assets.

/// An AGSC file. Group 0 is a song group with setup 0, and group 1 holds the effects.
pub const BANK: &[u8] = include_bytes!("../assets/builtin.agsc");

/// By program number.
pub const PROGRAM_NAMES: [&str; 16] = [
    "Electric Piano",
    "Finger Bass",
    "Strings",
    "Flute",
    "Harp",
    "Drawbar Organ",
    "Brass",
    "Marimba",
    "Vibraphone",
    "Choir",
    "Bells",
    "Sweep Pad",
    "Glide Lead",
    "Echo Pluck",
    "Chip Arpeggio",
    "Knob Synth",
];

/// By drum program number.
pub const DRUM_PROGRAM_NAMES: [&str; 1] = ["Drum Kit"];

/// By effect ID.
pub const EFFECT_NAMES: [&str; 10] = [
    "Coin",
    "Laser",
    "Jump",
    "Power Up",
    "Explosion",
    "Alarm",
    "Computer",
    "Wind",
    "Warp",
    "Heartbeat",
];

/// The names of [`waves`], four to a line of related sounds.
#[rustfmt::skip]
pub const WAVE_NAMES: [&str; 48] = [
    "Saw", "Square", "Triangle", "Sine",
    "Pulse 38%", "Pulse 25%", "Pulse 12%", "Pulse 6%",
    "Soft Saw", "Soft Square", "Octave Saw", "Fifth Saw",
    "Flute Organ", "Jazz Organ", "Full Organ", "Church Organ",
    "Vowel A", "Vowel E", "Vowel I", "Vowel O",
    "Bell", "Glass", "Chime", "Tine",
    "Clarinet", "Oboe", "Trumpet", "Violin",
    "Harp", "Guitar", "Harpsichord", "Clavinet",
    "Round Bass", "Pick Bass", "FM Bass", "Growl Bass",
    "Resonance 3", "Resonance 5", "Resonance 7", "Resonance 10",
    "Sync Low", "Sync High", "Fold Soft", "Fold Hard",
    "Half Sine", "Four Steps", "Eight Steps", "Grit",
];

/// The SCC waves by program number. Each has a mean of 0.
pub fn waves() -> [[i8; 32]; WAVE_NAMES.len()] {
    let bytes: &[u8; 32 * WAVE_NAMES.len()] = include_bytes!("../assets/builtin.waves");
    std::array::from_fn(|wave| bytes.as_chunks().0[wave].map(u8::cast_signed))
}
