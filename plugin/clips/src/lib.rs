//! Game songs as MIDI clips: conversion, splitting, and standard MIDI files in both directions.

#![forbid(unsafe_code)]

mod clip;
mod clock;
mod convert;
mod import;
mod midi;
mod n64;
mod split;

pub use bankshot_formats::bank::ChannelSetup;
pub use bankshot_formats::song::score::{Event, Message, Meter, Tempo, Track};
pub use clip::Clip;
pub use convert::Options;
pub use import::{ImportOptions, import};
pub use midi::{KEY_PRESSURE_IGNORED, Playback, TimedEvent, TimedKind};
pub use split::Part;
