//! The built CLAP library, played in a host.

#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod compatibility;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod layers;
mod midi;
mod music;
mod parameters;
mod part_controls;
mod playing;
mod rig;
mod state;
mod stress;
mod tuning;
