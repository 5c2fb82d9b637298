//! The Bankshot VST3 and CLAP instrument.
//!
//! The host's main thread and the editor reach the audio thread only through [`Shared`].

mod audio;
mod editor;
mod params;
mod plugin;
mod shared;
mod state;

use shared::Shared;
use state::Notice;

use plugin::{Multi, Stereo};

// Hosts that see only one plugin in a library take the first.
nice_plug::nice_export_clap!(Stereo, Multi);
nice_plug::nice_export_vst3!(Stereo, Multi);
