//! Files, saved state, presets and the built-in sounds.

pub mod builtin;
pub mod builtin_presets;
pub mod catalogue;
mod error;
pub mod event_list;
pub mod export;
pub mod extract;
mod file_type;
pub mod import;
mod input;
pub mod inspect;
mod loaded_bank;
pub mod names;
pub mod output;
pub mod patch;
pub mod performance;
pub mod preset;
pub mod preset_reader;
mod released;
pub mod render;
pub mod scala;
mod seal;
pub mod selection;
pub mod soundfont;
mod text;
pub mod trace;
mod wav;
pub mod wording;

pub use error::{Error, Result};
