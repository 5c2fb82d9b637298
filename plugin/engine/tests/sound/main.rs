//! What the engine does and how it sounds, driven through the library.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail as tests do")]

mod bad_input;
mod clean;
mod console;
mod effects;
mod game_mix;
mod kits;
mod live_midi;
mod macros;
mod microcode;
mod n64_cases;
mod n64_rack;
mod octaves;
mod rack;
mod rig;
mod round_trip;
mod scc;
mod traces;
