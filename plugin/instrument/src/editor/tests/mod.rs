//! The editor's flows, driven as a user would drive them, with the real audio code behind.

mod bench;
mod browser;
mod controls;
mod converting;
mod dragging;
mod games;
mod inspector;
mod keyboard;
mod kits;
mod life;
mod marks;
mod n64;
mod presets;
mod preview;
mod rack;
mod songs;
mod user_files;
