//! Finding banks and songs, and writing files.
#![cfg(test)]

mod catalogue;
mod discs;
mod event_lists;
mod images;
mod n64;
mod output;
mod presets;
mod scala;

use std::path::{Path, PathBuf};

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data").join(name)
}
