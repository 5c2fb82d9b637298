//! The files under `tests/data`.

#![allow(clippy::panic, reason = "a test that lacks its data has to fail")]

use std::path::{Path, PathBuf};

use bankshot_formats::bank::Bank;
use bankshot_formats::song::{self, Song};
use bankshot_library::catalogue::LoadedBank;
use bankshot_library::patch::Patch;

fn or_fail<T>(result: Result<T, impl std::fmt::Display>, name: &str) -> T {
    result.unwrap_or_else(|error| panic!("{name}: {error}"))
}

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name)
}

pub fn read(name: &str) -> Vec<u8> {
    or_fail(std::fs::read(path(name)), name)
}

pub fn text(name: &str) -> String {
    or_fail(String::from_utf8(read(name)), name)
}

/// The first song in a file.
pub fn song(name: &str) -> Song {
    or_fail(song::read(&read(name)), name).songs.swap_remove(0).song
}

/// A patch of these AGSC files.
pub fn patch_of(files: impl IntoIterator<Item = Vec<u8>>) -> Patch {
    let load = |agsc: Vec<u8>| LoadedBank { bank: or_fail(Bank::from_agsc(&agsc), "bank"), agsc };
    or_fail(Patch::with_banks(&Vec::from_iter(files.into_iter().map(load))), "banks")
}

/// A patch of one bank, with a setup of its first song group.
pub fn patch(bank: &str, setup: u16) -> Patch {
    let mut patch = patch_of([read(bank)]);
    patch.setup = Some(setup);
    patch
}
