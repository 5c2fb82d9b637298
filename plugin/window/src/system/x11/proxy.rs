//! Drops from programs that look no deeper than the host's outermost window, as GTK's do.
//!
//! That window is given an `XdndProxy`: an unseen window of ours, which passes the messages
//! between the source and baseview. baseview heeds only those that name its own window.

use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, PropMode, Window,
};
use x11rb::wrapper::ConnectionExt as _;

use super::{Display, NEWEST_XDND, Result};

/// A host can move our window into another at any time, without a word.
const INTERVAL: Duration = Duration::from_millis(250);
/// In `XdndEnter`, it says that the source's window lists the kinds of data.
const HAS_TYPE_LIST: u32 = 1;
const MOST_TYPES: u32 = 1024;

pub(super) struct DropProxy {
    display: Display,
    proxy: Window,
    editor: Window,
    /// The host's window that names the proxy.
    outer: Option<Window>,
    last_look: Option<Instant>,
    /// The latest source, and the window that it believes it talks to.
    talk: Option<[Window; 2]>,
}

impl DropProxy {
    pub(super) fn new(editor: Window) -> Result<Self> {
        let display = Display::connect()?;
        let proxy = display.unseen_window()?;
        let Display { connection, atoms, .. } = &display;
        // A proxy names itself too, which shows that it is still alive.
        connection.change_property32(
            PropMode::REPLACE,
            proxy,
            atoms.XdndProxy,
            AtomEnum::WINDOW,
            &[proxy],
        )?;
        connection.change_property32(
            PropMode::REPLACE,
            proxy,
            atoms.XdndAware,
            AtomEnum::ATOM,
            &[NEWEST_XDND],
        )?;
        Ok(Self { display, proxy, editor, outer: None, last_look: None, talk: None })
    }

    pub(super) fn keep_up(&mut self) -> Result<()> {
        if self.last_look.is_none_or(|time| time.elapsed() > INTERVAL) {
            self.last_look = Some(Instant::now());
            let outer = self.own_outer_window()?;
            if outer != self.outer {
                self.withdraw()?;
                self.outer = outer.filter(|&outer| self.install(outer).is_ok());
            }
        }
        while let Some(event) = self.display.connection.poll_for_event()? {
            if let Event::ClientMessage(message) = event {
                self.pass_on(&message)?;
            }
        }
        Ok(self.display.connection.flush()?)
    }

    fn pass_on(&mut self, message: &ClientMessageEvent) -> Result<()> {
        let atoms = self.display.atoms;
        let mut data = message.data.as_data32();
        let is_answer = [atoms.XdndStatus, atoms.XdndFinished].contains(&message.type_);
        if !is_answer {
            self.talk = Some([data[0], message.window]);
        }
        let Some([source, target]) = self.talk else { return Ok(()) };
        if message.type_ == atoms.XdndEnter && data[1] & HAS_TYPE_LIST != 0 {
            data[1] &= !HAS_TYPE_LIST;
            data[2] = if self.offers_files(source)? { atoms.uri_list } else { x11rb::NONE };
        }
        data[0] = if is_answer { target } else { self.proxy };
        let recipient = if is_answer { source } else { self.editor };
        let message = ClientMessageEvent::new(32, recipient, message.type_, data);
        self.display.connection.send_event(false, recipient, EventMask::NO_EVENT, message)?;
        Ok(())
    }

    fn offers_files(&self, source: Window) -> Result<bool> {
        let Display { connection, atoms, .. } = &self.display;
        let list = connection.get_property(
            false,
            source,
            atoms.XdndTypeList,
            AtomEnum::ATOM,
            0,
            MOST_TYPES,
        )?;
        Ok(list.reply()?.value32().is_some_and(|mut kinds| kinds.any(|it| it == atoms.uri_list)))
    }

    /// The outermost window, if it is there for ours. A DAW's main window must keep its own drops.
    fn own_outer_window(&self) -> Result<Option<Window>> {
        let Display { connection, atoms, root } = &self.display;
        let area = |window| -> Result<u64> {
            let geometry = connection.get_geometry(window)?.reply()?;
            Ok(u64::from(geometry.width) * u64::from(geometry.height))
        };
        let mut outer = self.editor;
        while self.display.number(outer, atoms.WM_STATE).is_none() {
            outer = connection.query_tree(outer)?.reply()?.parent;
            if outer == *root {
                return Ok(None);
            }
        }
        Ok((3 * area(self.editor)? >= 2 * area(outer)?).then_some(outer))
    }

    fn install(&self, outer: Window) -> Result<()> {
        if self.display.proxy_of(outer).is_some() {
            return Err("the window has a proxy already".into());
        }
        let Display { connection, atoms, .. } = &self.display;
        let request = connection.change_property32(
            PropMode::REPLACE,
            outer,
            atoms.XdndProxy,
            AtomEnum::WINDOW,
            &[self.proxy],
        );
        Ok(request?.check()?)
    }

    fn withdraw(&mut self) -> Result<()> {
        if let Some(outer) = self.outer.take() {
            self.display
                .connection
                .delete_property(outer, self.display.atoms.XdndProxy)?
                .check()?;
        }
        Ok(())
    }
}

impl Drop for DropProxy {
    fn drop(&mut self) {
        // It fails only if the host's window has gone already.
        _ = self.withdraw();
    }
}
