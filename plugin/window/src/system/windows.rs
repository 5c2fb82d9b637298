//! Windows, where a hook of baseview's takes every key from the host's message loop.

#![expect(unsafe_code, reason = "the window system is called directly")]

use std::num::NonZeroIsize;
use std::path::PathBuf;
use std::ptr::{null_mut, with_exposed_provenance_mut};

use baseview::{HandlerError, WindowContext};
use keyboard_types::{Key, KeyState, KeyboardEvent, NamedKey};
use raw_window_handle::{RawWindowHandle, Win32WindowHandle};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};
use windows_sys::Win32::UI::HiDpi::GetDpiForSystem;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    self as keyboard, MAPVK_VK_TO_VSC, MapVirtualKeyW, VIRTUAL_KEY, VkKeyScanW,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetSystemMetrics, PostMessageW, SM_CYSCREEN, USER_DEFAULT_SCREEN_DPI, WM_KEYDOWN, WM_KEYUP,
    WM_SYSKEYDOWN, WM_SYSKEYUP,
};

use crate::Parent;

/// Bits of a key message's second parameter.
const WITH_ALT: u32 = 1 << 29;
const WAS_DOWN: u32 = 1 << 30;
const GOES_UP: u32 = 1 << 31;

pub(crate) fn raw_handle(parent: Parent) -> Option<RawWindowHandle> {
    Some(Win32WindowHandle::new(NonZeroIsize::new(parent.0.cast_signed())?).into())
}

pub(super) fn screen_height() -> Option<u32> {
    // SAFETY: they take numbers at most, and return one.
    let (pixels, dpi) = unsafe { (GetSystemMetrics(SM_CYSCREEN), GetDpiForSystem()) };
    let pixels = u32::try_from(pixels).ok().filter(|&pixels| pixels > 0)?;
    (pixels * USER_DEFAULT_SCREEN_DPI).checked_div(dpi)
}

pub(crate) struct Neighbours {
    parent: Parent,
}

impl Neighbours {
    pub(crate) fn new(_window: &WindowContext, parent: Parent) -> Result<Self, HandlerError> {
        keep_library_loaded();
        Ok(Self { parent })
    }

    /// The host reads Shift and Ctrl from its thread's key state, which the hook leaves alone.
    pub(crate) fn settle_key(&self, event: &KeyboardEvent, is_kept: bool) {
        let Some(key) = virtual_key(&event.key).filter(|_| !is_kept) else { return };
        let has_alt = event.modifiers.alt() && !event.modifiers.ctrl();
        let (message, state) = match (event.state, has_alt) {
            (KeyState::Down, false) => (WM_KEYDOWN, 0),
            (KeyState::Down, true) => (WM_SYSKEYDOWN, WITH_ALT),
            (KeyState::Up, false) => (WM_KEYUP, WAS_DOWN | GOES_UP),
            (KeyState::Up, true) => (WM_SYSKEYUP, WITH_ALT | WAS_DOWN | GOES_UP),
        };
        let repeat = if event.repeat { WAS_DOWN } else { 0 };
        // SAFETY: it takes numbers and returns one.
        let scan_code = unsafe { MapVirtualKeyW(key.into(), MAPVK_VK_TO_VSC) };
        let details = 1 | scan_code << 16 | state | repeat;
        let parent = with_exposed_provenance_mut(self.parent.0);
        // SAFETY: the message holds no pointer, and the parent outlives this window.
        unsafe { PostMessageW(parent, message, key.into(), details as isize) };
    }

    pub(crate) fn keep_up(&self) {}

    pub(crate) fn drag_out(&self, window: &WindowContext, path: PathBuf) {
        super::native_drag::start(window, path);
    }
}

/// A file dialog or a drag can outlive the window, and would return into unloaded code.
fn keep_library_loaded() {
    static INSIDE_LIBRARY: u16 = 0;
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: the address is only looked up, and there is room for the answer.
    unsafe { GetModuleHandleExW(flags, &INSIDE_LIBRARY, &mut null_mut()) };
}

fn virtual_key(key: &Key) -> Option<VIRTUAL_KEY> {
    match key {
        Key::Character(text) => {
            // SAFETY: it takes a number and returns one.
            let found = unsafe { VkKeyScanW(text.encode_utf16().next()?) };
            u16::try_from(found).ok().map(|found| found & 0xFF)
        }
        Key::Named(name) => named_key(*name),
    }
}

fn named_key(name: NamedKey) -> Option<VIRTUAL_KEY> {
    Some(match name {
        NamedKey::Enter => keyboard::VK_RETURN,
        NamedKey::Escape => keyboard::VK_ESCAPE,
        NamedKey::Tab => keyboard::VK_TAB,
        NamedKey::Backspace => keyboard::VK_BACK,
        NamedKey::Delete => keyboard::VK_DELETE,
        NamedKey::Insert => keyboard::VK_INSERT,
        NamedKey::Home => keyboard::VK_HOME,
        NamedKey::End => keyboard::VK_END,
        NamedKey::PageUp => keyboard::VK_PRIOR,
        NamedKey::PageDown => keyboard::VK_NEXT,
        NamedKey::ArrowLeft => keyboard::VK_LEFT,
        NamedKey::ArrowRight => keyboard::VK_RIGHT,
        NamedKey::ArrowUp => keyboard::VK_UP,
        NamedKey::ArrowDown => keyboard::VK_DOWN,
        NamedKey::MediaPlayPause => keyboard::VK_MEDIA_PLAY_PAUSE,
        NamedKey::MediaStop => keyboard::VK_MEDIA_STOP,
        _ => keyboard::VK_F1 + name.to_string().strip_prefix('F')?.parse::<u16>().ok()? - 1,
    })
}
