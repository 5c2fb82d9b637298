//! What each fuzz target does with an input. `cargo test` replays seeds and findings through it.
//!
//! A fault is a panic. A refusal is none: each function returns whether it accepted its input.

#![allow(clippy::expect_used, reason = "a panic is how a fuzzer learns of a fault")]

mod archives;
mod banks;
mod containers;
mod discs;
mod games;
mod n64;
mod songs;
mod texts;

pub use archives::archive;
pub use banks::{bank, play};
pub use containers::container;
pub use discs::disc;
pub use games::{as_input, folder, game, rom};
pub use n64::{N64_SAMPLE_MARK, n64_bank, n64_play, n64_rom};
pub use songs::{korg_song, midi, musixx_song, musyx_song, n64_song};
pub use texts::text;
