//! Files, saved state, presets and the built-in sounds.

pub mod builtin;
pub mod catalogue;
mod error;
pub mod extract;
pub mod names;
pub mod output;
mod wav;

pub use error::{Error, Result};
