//! The host's window in X11.

use std::ffi::CStr;

use anyhow::Result;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, KeyButMask, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use crate::diary;

pub(crate) const CLAP_API: &CStr = c"x11";
pub(crate) const VST3_PLATFORM: &CStr = c"X11EmbedWindowID";

pub(crate) fn prepare() {}

/// The window goes with its connection.
pub(crate) struct Frame {
    connection: RustConnection,
    pub(crate) window: usize,
}

impl Frame {
    pub(crate) fn open([width, height]: [u32; 2]) -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots[screen].root;
        let window = connection.generate_id()?;
        let black = CreateWindowAux::new().background_pixel(0).event_mask(EventMask::KEY_PRESS);
        let width = width.try_into()?;
        let height = height.try_into()?;
        let class = WindowClass::INPUT_OUTPUT;
        connection.create_window(0, window, root, 0, 0, width, height, 0, class, 0, &black)?;
        connection.map_window(window)?.check()?;
        Ok(Self { connection, window: window as usize })
    }

    pub(crate) fn welcome_editor(&self) {}

    pub(crate) fn resize(&self, [width, height]: [u32; 2]) -> Result<()> {
        let size = ConfigureWindowAux::new().width(width).height(height);
        Ok(self.connection.configure_window(self.window as u32, &size)?.check()?)
    }

    /// Notes each key by the symbol on it, such as `key 32` for the space bar.
    pub(crate) fn idle(&self) -> Result<()> {
        while let Some(event) = self.connection.poll_for_event()? {
            if let Event::KeyPress(key) = event {
                let symbol =
                    self.connection.get_keyboard_mapping(key.detail, 1)?.reply()?.keysyms[0];
                diary::note_key(symbol as usize, key.state.contains(KeyButMask::CONTROL));
            }
        }
        Ok(())
    }
}
