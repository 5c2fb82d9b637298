//! Standard MIDI files.

mod playback;
mod read;
mod remarks;
mod track;
mod unplayed;
mod write;

pub use playback::{Playback, TimedEvent, TimedKind};
pub(crate) use read::{MidiFile, Timing};
pub(crate) use remarks::Remarks;
pub(crate) use track::FileEvent;
pub use unplayed::KEY_PRESSURE_IGNORED;
pub(crate) use unplayed::unplayed;
pub(crate) use write::guard_ticks;
