//! Uses every public item of each release, so that it compiles only while they all still hold.
//!
//! `generate.py` writes a release's module once. An error in one is mended in the crate that it
//! names, never here.

#![allow(deprecated, reason = "a deprecated item still has to work")]
#![allow(unused, clippy::all, reason = "generated code that is compiled and never run")]

#[rustfmt::skip]
mod commit_16be82b;
