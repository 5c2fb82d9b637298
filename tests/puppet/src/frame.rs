//! The host's window around the editor, in X11.

use anyhow::Result;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, KeyButMask, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use crate::diary;

/// The window goes with its connection.
pub(crate) struct Frame {
    connection: RustConnection,
    pub(crate) window: u32,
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
        Ok(Self { connection, window })
    }

    pub(crate) fn resize(&self, [width, height]: [u32; 2]) -> Result<()> {
        let size = ConfigureWindowAux::new().width(width).height(height);
        Ok(self.connection.configure_window(self.window, &size)?.check()?)
    }

    /// Notes each key by the symbol on it, such as `key 32` for the space bar.
    pub(crate) fn idle(&self) -> Result<()> {
        if let Some(size) = diary::take_wanted_size() {
            self.resize(size)?;
        }
        while let Some(event) = self.connection.poll_for_event()? {
            if let Event::KeyPress(key) = event {
                let symbol =
                    self.connection.get_keyboard_mapping(key.detail, 1)?.reply()?.keysyms[0];
                let held = if key.state.contains(KeyButMask::CONTROL) { "ctrl+" } else { "" };
                diary::note(format!("key {held}{symbol}"));
            }
        }
        Ok(())
    }
}
