//! The Bankshot VST3 and CLAP instrument.
//!
//! The host's main thread and the editor reach the audio thread only through [`Shared`].

mod audio;
mod editor;
mod hosted;
mod names;
mod params;
mod plugin;
mod shared;
mod state;

use shared::Shared;
use state::Notice;

use plugin::{Multi, Stereo};

bankshot_shims::export!(Stereo, Multi);
