//! What the engine does and how it sounds, driven through the library.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail as tests do")]

mod traces;
