//! The sound engines: events in, audio out.
//!
//! A [`Rack`] is built off the audio thread. After that none of its methods allocates, locks or
//! does I/O, and its output does not depend on how the host cuts time into blocks.

mod capacity;
mod channel;
mod clock;
mod controls;
mod dsp;
mod effects;
mod engine;
mod event;
mod mixer;
mod musyx;
mod n64;
mod part;
mod player;
mod rack;
mod sampler;
mod scc;
mod settings;
mod sound;

pub use capacity::{AUX_BUSES, MOST_VOICES, MULTI_OUTPUTS, PARTS, SAMPLE_RATES_HZ};
pub use controls::{PartControls, RackControls};
pub use event::{ChipEvent, ConsoleEvent, Event, MidiEvent, NoteMatch};
pub use mixer::Outputs;
pub use musyx::{CurveStage, EnvelopeCurve, LIVE_ENVELOPE, VoiceStep, controller_time_ms};
pub use n64::N64VoiceEvent;
pub use player::{Player, TimedEvent, TimedKeyPressure};
pub use rack::{EffectProbe, PartStatus, Rack, Status};
pub use settings::{
    AuxEffect, AuxSettings, ChorusSettings, DelaySettings, PartSettings, Quality, ReverbSettings,
    SILENT_DB, Settings, Source, VoiceMode, WaveSettings,
};
pub use sound::{Banks, GameMix, KIT_KEYS, Knobs, N64Sound, Sound, Tuning, Wave};
