//! The editor's flows, driven as a user would drive them, with the real audio code behind.

mod bench;
mod browser;
mod dragging;
mod games;
mod inspector;
mod kits;
mod life;
mod rack;
mod songs;
mod user_files;
