//! The instrument banks of the Nintendo 64's own audio library, loose or in a ROM.
//!
//! A control file holds [`Outline`]s. With its sample data, one of them becomes the bytes that a
//! project saves, and those become a [`Bank`] that plays.

mod bank;
mod control;
mod directory;
mod instrument;
mod outline;
mod pairing;
mod playback;
pub(crate) mod rom;
mod sample;
mod wave;
mod writer;

pub use bank::Bank;
pub use control::ControlFile;
pub use directory::{EFFECT_GROUP, SETUP, SONG_GROUP, fingerprint};
pub use instrument::{Envelope, Instrument, KeyMap, Oscillator, Shape, Zone};
pub use outline::Outline;
pub(crate) use pairing::{Score, rank_banks};
pub use playback::{Effect, Mixer, Playback, RATES_HZ};
pub use sample::Sample;
pub use wave::{Loop, Wave};
