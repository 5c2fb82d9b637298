//! What a game sets up in the runtime before it starts a song.

use crate::bank::Runtime;

/// `None` stands for what is not known of a game.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mixing {
    pub game: Option<&'static str>,
    pub runtime: Runtime,
    pub slots: Option<u8>,
    /// How many of the slots music may use.
    pub voices: Option<u8>,
    /// Aux A and B. A bus that is known to have no effect is `Some(AuxSetup::Off)`.
    pub aux: [Option<AuxSetup>; 2],
    /// The master fader of all music, from 0 to 127.
    pub master: u8,
    pub has_itd: bool,
    /// Whether its music is recorded, so that its banks hold little but sound effects.
    pub streams_music: bool,
}

/// An aux effect with the runtime's own values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AuxSetup {
    Off,
    /// Coloration, mix, time in seconds, damping, and pre-delay in seconds.
    Standard([f32; 5]),
    /// The same, and crosstalk.
    Hi([f32; 6]),
    /// Delay, variation and period, in milliseconds.
    Chorus([u32; 3]),
    /// Times in milliseconds, then feedbacks and outputs in percent. Each has left, right and
    /// surround.
    Delay([u32; 9]),
}

impl Mixing {
    pub(super) const UNKNOWN: Self = Self {
        game: None,
        runtime: Runtime::Prime1,
        slots: None,
        voices: None,
        aux: [None; 2],
        master: 127,
        has_itd: false,
        streams_music: false,
    };

    /// A song in Metroid Prime's wrapper, which need not be that game's own.
    pub(super) const CSNG: Self = Self { slots: Some(48), voices: Some(48), ..Self::UNKNOWN };
}

impl AuxSetup {
    /// Whether the runtime would accept a reverb's values.
    pub(super) fn is_in_range(&self) -> bool {
        const MOST: [f32; 6] = [1.0, 1.0, 10.0, 1.0, 0.1, 1.0];
        let fits = |values: &[f32]| {
            values[2] >= 0.01 && values.iter().zip(MOST).all(|(it, most)| (0.0..=most).contains(it))
        };
        match self {
            Self::Standard(values) => fits(values),
            Self::Hi(values) => fits(values),
            Self::Off | Self::Chorus(_) | Self::Delay(_) => true,
        }
    }
}
