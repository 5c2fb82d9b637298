//! What baseview leaves to each window system: keys for the host, and dragging files.
//!
//! Each system has the same items. `Neighbours` is a window's dealings with other windows.

#[cfg(target_os = "macos")]
mod macos;
#[cfg(any(target_os = "windows", target_os = "macos"))]
mod native_drag;
#[cfg(target_os = "windows")]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(target_os = "macos")]
use macos as present;
#[cfg(target_os = "windows")]
use windows as present;
#[cfg(target_os = "linux")]
use x11 as present;

pub(crate) use present::{Neighbours, raw_handle};

/// The height of the screen in the host's units, where the system tells it.
pub fn screen_height() -> Option<u32> {
    present::screen_height()
}
