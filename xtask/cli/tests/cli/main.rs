//! The built `bankshot` command, run as a user would run it.
#![cfg(test)]

mod containers;
mod export;
mod extract;
mod game_files;
mod games;
mod import;
mod inspect;
mod kept_files;
mod n64_files;
mod n64_sound;
mod own_work;
mod play;
mod prime;
mod refusals;
mod sandbox;
mod soundfont;
mod tuning;
mod usage;
mod user_files;
#[cfg(windows)]
mod windows;
