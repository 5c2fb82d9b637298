//! An instrument and its zones. Volumes, levels and pans run from 0 to 127.

use std::ops::RangeInclusive;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instrument {
    /// Choosing the instrument gives the channel these four.
    pub volume: u8,
    pub pan: u8,
    pub priority: u8,
    pub bend_range_cents: i16,
    pub tremolo: Option<Oscillator>,
    pub vibrato: Option<Oscillator>,
    pub zones: Vec<Zone>,
}

/// One wave with its keys and its envelope: what the library calls a sound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Zone {
    pub envelope: Envelope,
    pub key_map: KeyMap,
    /// A place among the waves of its [`Outline`](super::Outline).
    pub wave: usize,
    pub pan: u8,
    pub volume: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Envelope {
    pub attack_us: u32,
    /// Without one, a note jumps to the decay level, and an effect holds the attack level.
    pub decay_us: Option<u32>,
    pub release_us: u32,
    pub attack_level: u8,
    pub decay_level: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyMap {
    pub velocities: RangeInclusive<u8>,
    pub keys: RangeInclusive<u8>,
    pub root_key: u8,
    pub detune_cents: i8,
}

/// A tremolo or a vibrato, in the bank's own units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Oscillator {
    pub shape: Shape,
    pub rate: u8,
    pub depth: u8,
    /// In units of 16.384 ms. With 0 the oscillator never moves.
    pub delay: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    Sine,
    Square,
    FallingSaw,
    RisingSaw,
}

impl Shape {
    /// In the order of their type numbers, from the first of a tremolo or of a vibrato.
    pub(super) const ALL: [Self; 4] = [Self::Sine, Self::Square, Self::FallingSaw, Self::RisingSaw];
    pub(super) const FIRST_TREMOLO: u8 = 1;
    pub(super) const FIRST_VIBRATO: u8 = 128;

    pub fn name(self) -> &'static str {
        match self {
            Self::Sine => "sine",
            Self::Square => "square",
            Self::FallingSaw => "falling saw",
            Self::RisingSaw => "rising saw",
        }
    }
}

impl Instrument {
    /// The one zone that a note plays. As on the console, the search is binary, and can miss
    /// zones that are out of order.
    pub fn zone_for(&self, key: u8, velocity: u8) -> Option<&Zone> {
        let mut left = &self.zones[..];
        while !left.is_empty() {
            let middle = (left.len() - 1) / 2;
            let KeyMap { keys, velocities, .. } = &left[middle].key_map;
            if keys.contains(&key) && velocities.contains(&velocity) {
                return Some(&left[middle]);
            }
            let is_lower =
                key < *keys.start() || (velocity < *velocities.start() && key <= *keys.end());
            left = if is_lower { &left[..middle] } else { &left[middle + 1..] };
        }
        None
    }
}

impl KeyMap {
    /// How far a key plays above the wave's own pitch.
    pub fn cents(&self, key: u8) -> i32 {
        100 * (i32::from(key) - i32::from(self.root_key)) + i32::from(self.detune_cents)
    }

    /// Whether the console plays a key too low, since it goes up by an octave at most.
    pub fn is_above_octave_limit(&self, key: u8) -> bool {
        self.cents(key) > 1200
    }
}
