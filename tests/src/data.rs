//! The files under `tests/data`.

#![allow(clippy::panic, reason = "a test that lacks its data has to fail")]

use std::path::{Path, PathBuf};

use bankshot_engine::Sound;
use bankshot_formats::bank::Bank;
use bankshot_formats::n64::Playback;
use bankshot_formats::song::{self, Song};
use bankshot_library::catalogue::{Catalogue, LoadedBank};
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

/// A gzip file whose header holds at most a name.
pub fn gunzipped(name: &str) -> Vec<u8> {
    let file = read(name);
    let name_size = file[10..].iter().position(|&byte| byte == 0).filter(|_| file[3] != 0);
    let stream = &file[10 + name_size.map_or(0, |size| size + 1)..];
    or_fail(miniz_oxide::inflate::decompress_to_vec(stream), name)
}

/// One of the N64 banks in a control file or a ROM, after a change to how it is played.
pub fn n64_patch(name: &str, number: usize, change: impl FnOnce(&mut Playback)) -> Patch {
    let loaded = or_fail(Catalogue::scan(&[path(name)]).banks[number].load(), name);
    let mut patch = or_fail(Patch::with_banks([&loaded]), name);
    let mut playback = or_fail(patch.n64_playback().ok_or("it is no N64 bank"), name);
    change(&mut playback);
    patch.set_n64_playback(playback);
    patch
}

pub fn n64_sound(name: &str, number: usize, change: impl FnOnce(&mut Playback)) -> Sound {
    Sound::clone(&n64_patch(name, number, change).sound())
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
