//! Files, saved state, presets and the built-in sounds.

pub mod builtin;
