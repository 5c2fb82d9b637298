//! The Bankshot VST3 and CLAP instrument.
//!
//! The host's main thread and the editor reach the audio thread only through [`shared::Shared`].

mod audio;
mod editor;
mod handover;
mod hosted;
mod names;
mod params;
mod plugin;
mod shared;
mod state;

use plugin::{Multi, Stereo};

bankshot_shims::export!(Stereo, Multi);
