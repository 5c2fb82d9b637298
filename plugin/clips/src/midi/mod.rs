//! Standard MIDI files.

mod playback;
mod read;
mod write;

pub use playback::{Playback, TimedEvent, TimedKind};
pub(crate) use read::{File, Timing, channel_bytes};
