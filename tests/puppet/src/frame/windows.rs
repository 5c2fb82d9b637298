//! The host's window on Windows.

use std::ffi::CStr;
use std::ptr::{null, null_mut, with_exposed_provenance_mut};

use anyhow::{Result, ensure};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetKeyState, VK_CONTROL};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DefWindowProcW, DestroyWindow, DispatchMessageW, GW_CHILD, GWL_STYLE,
    GetPropW, GetWindow, GetWindowLongW, HWND_TOP, MSG, PM_REMOVE, PeekMessageW, RegisterClassW,
    SWP_FRAMECHANGED, SWP_NOMOVE, SWP_NOSIZE, SWP_NOZORDER, SetParent, SetProcessDPIAware,
    SetWindowLongW, SetWindowPos, TranslateMessage, WM_KEYDOWN, WNDCLASSW, WS_CLIPCHILDREN,
    WS_POPUP, WS_VISIBLE,
};
use windows_sys::core::{PCWSTR, w};

use crate::diary;

pub(crate) const CLAP_API: &CStr = c"win32";
pub(crate) const VST3_PLATFORM: &CStr = c"HWND";
const NAME: PCWSTR = w!("Puppet");

/// Asks for real pixels, as DAWs do, where Windows would otherwise stretch the picture.
pub(crate) fn prepare() {
    let class =
        WNDCLASSW { lpfnWndProc: Some(DefWindowProcW), lpszClassName: NAME, ..Default::default() };
    // SAFETY: the name is static, and ends in a zero.
    unsafe {
        SetProcessDPIAware();
        RegisterClassW(&class);
    }
}

/// It has no border, so that its size is the editor's.
pub(crate) struct Frame {
    pub(crate) window: usize,
}

impl Frame {
    pub(crate) fn open(size: [u32; 2]) -> Result<Self> {
        let [width, height] = size.map(u32::cast_signed);
        let style = WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN;
        let none = null_mut();
        // SAFETY: the name is static, and the other pointers may be null.
        let window = unsafe {
            CreateWindowExW(0, NAME, NAME, style, 0, 0, width, height, none, none, none, null())
        };
        ensure!(!window.is_null(), std::io::Error::last_os_error());
        Ok(Self { window: window.expose_provenance() })
    }

    /// Debian's Wine 8 shows no OpenGL in any child window. So under Wine, which marks its windows
    /// with a property, the editor is made a window of its own that lies over this one.
    pub(crate) fn welcome_editor(&self) {
        // SAFETY: the name is static, and both windows are alive.
        unsafe {
            if GetPropW(self.handle(), w!("__wine_x11_whole_window")).is_null() {
                return;
            }
            let editor = GetWindow(self.handle(), GW_CHILD);
            let visibility = GetWindowLongW(editor, GWL_STYLE).cast_unsigned() & WS_VISIBLE;
            SetWindowLongW(editor, GWL_STYLE, (WS_POPUP | visibility).cast_signed());
            SetParent(editor, null_mut());
            SetWindowPos(editor, HWND_TOP, 0, 0, 0, 0, SWP_NOSIZE | SWP_FRAMECHANGED);
        }
    }

    fn handle(&self) -> HWND {
        with_exposed_provenance_mut(self.window)
    }

    pub(crate) fn resize(&self, size: [u32; 2]) -> Result<()> {
        let [width, height] = size.map(u32::cast_signed);
        let flags = SWP_NOMOVE | SWP_NOZORDER;
        // SAFETY: the window is alive.
        let done = unsafe { SetWindowPos(self.handle(), null_mut(), 0, 0, width, height, flags) };
        ensure!(done != 0, std::io::Error::last_os_error());
        Ok(())
    }

    /// Notes each key by its virtual code, such as `key 32` for the space bar. A busy editor never
    /// lets the queue run dry, so this takes only a few messages.
    pub(crate) fn idle(&self) -> Result<()> {
        let mut message = MSG::default();
        for _ in 0..8 {
            // SAFETY: the message is ours, and is passed on as it came.
            unsafe {
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                    break;
                }
                if message.hwnd == self.handle() && message.message == WM_KEYDOWN {
                    diary::note_key(message.wParam, GetKeyState(VK_CONTROL.into()) < 0);
                }
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
        Ok(())
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        // SAFETY: the window is alive, and the editor has left it.
        unsafe { DestroyWindow(self.handle()) };
    }
}
