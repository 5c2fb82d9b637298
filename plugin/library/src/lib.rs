//! Files, saved state, presets and the built-in sounds.
