//! The host's window around the editor. Each system has the same items.

#[cfg(windows)]
mod windows;
#[cfg(not(windows))]
mod x11;

#[cfg(windows)]
pub(crate) use windows::{CLAP_API, Frame, VST3_PLATFORM, prepare};
#[cfg(not(windows))]
pub(crate) use x11::{CLAP_API, Frame, VST3_PLATFORM, prepare};
