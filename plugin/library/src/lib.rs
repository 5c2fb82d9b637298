//! Files, saved state, presets and the built-in sounds.

pub mod builtin;
pub mod catalogue;
mod error;
pub mod export;
pub mod extract;
pub mod inspect;
pub mod names;
pub mod output;
pub mod selection;
mod wav;

pub use error::{Error, Result};
