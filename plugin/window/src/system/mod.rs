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

use std::ffi::c_void;

use raw_window_handle::{HandleError, HasWindowHandle, WindowHandle};

#[cfg(target_os = "macos")]
use macos as present;
#[cfg(target_os = "windows")]
use windows as present;
#[cfg(target_os = "linux")]
use x11 as present;

pub(crate) use present::Neighbours;

/// The screen's height, where the system tells it: in points on Windows, in pixels in X11.
pub fn screen_height() -> Option<u32> {
    present::screen_height()
}

/// The host's window: an X11 ID, an `HWND` or an `NSView`.
#[derive(Clone, Copy, Debug)]
pub struct Parent(usize);

#[expect(unsafe_code, reason = "a host names its window by a raw handle")]
impl Parent {
    /// # Safety
    ///
    /// `handle` is a window of this system, and outlives whatever is opened in it.
    pub unsafe fn new(handle: *mut c_void) -> Self {
        Self(handle.expose_provenance())
    }
}

#[expect(unsafe_code, reason = "a host names its window by a raw handle")]
impl HasWindowHandle for Parent {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        let handle = present::raw_handle(*self).ok_or(HandleError::Unavailable)?;
        // SAFETY: whoever made this has promised that the window lives.
        Ok(unsafe { WindowHandle::borrow_raw(handle) })
    }
}
