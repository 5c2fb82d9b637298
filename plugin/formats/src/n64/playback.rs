//! What a game's program decides, and a bank does not state.

use std::ops::RangeInclusive;

pub const RATES_HZ: RangeInclusive<u32> = 1000..=96_000;

/// How a bank is played. The user may change all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Playback {
    pub mixer: Mixer,
    /// Waves have no rate of their own, so this sets the pitch as well.
    pub rate_hz: u32,
    pub effect: Effect,
}

/// The versions of the library differ in their volume law and their ramps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mixer {
    /// Squared volumes and exponential ramps.
    #[default]
    Curved,
    /// Squared volumes and linear ramps.
    Straight,
    /// Plain volumes and linear ramps.
    Rare,
}

/// What the wet share of the voices passes through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// The wet share is added as it is.
    None,
    #[default]
    SmallRoom,
    BigRoom,
    Echo,
    Chorus,
    Flange,
}

impl Playback {
    pub fn new(mixer: Mixer, rate_hz: u32) -> Self {
        Self { mixer, rate_hz, effect: Effect::default() }
    }

    /// The rate, within [`RATES_HZ`].
    pub fn limited_rate_hz(self) -> u32 {
        self.rate_hz.clamp(*RATES_HZ.start(), *RATES_HZ.end())
    }
}

impl Mixer {
    /// Projects save a place in this list, so it may only grow at its end.
    pub const ALL: &[Self] = &[Self::Curved, Self::Straight, Self::Rare];

    pub fn name(self) -> &'static str {
        match self {
            Self::Curved => "curved",
            Self::Straight => "straight",
            Self::Rare => "rare",
        }
    }
}

impl Effect {
    /// Projects save a place in this list, so it may only grow at its end.
    pub const ALL: &[Self] =
        &[Self::None, Self::SmallRoom, Self::BigRoom, Self::Echo, Self::Chorus, Self::Flange];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::SmallRoom => "small room",
            Self::BigRoom => "big room",
            Self::Echo => "echo",
            Self::Chorus => "chorus",
            Self::Flange => "flange",
        }
    }
}
