//! Game banks, songs and archives as checked plain data.
//!
//! Nothing here touches audio or the file system, and no input makes a reader panic.

#![forbid(unsafe_code)]

pub mod archive;
pub mod bank;
mod budget;
mod compression;
pub mod detect;
mod error;
mod foreign;
pub mod game;
pub mod limits;
pub mod midi;
pub mod n64;
mod reader;
pub mod song;
pub mod soundfont;
pub mod tree;

pub use error::{Error, Result};
