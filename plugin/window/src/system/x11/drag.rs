//! Dragging a file out, as the source of the XDND protocol.
//!
//! The pressed button keeps the pointer with baseview's connection, so its place is polled.

use std::fmt::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, KeyButMask, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::{Display, NEWEST_XDND, Result};

const INTERVAL: Duration = Duration::from_millis(10);
/// How long a target may take to answer, once the button is up.
const PATIENCE: Duration = Duration::from_secs(20);

/// Dropping it calls the drag off.
pub(super) struct Drag(Option<(Sender<()>, JoinHandle<()>)>);

impl Drag {
    /// Nothing is dropped on `origin`.
    pub(super) fn start(origin: Window, path: PathBuf) -> Option<Self> {
        let (stop, stopped) = channel();
        // A drag that fails needs no message: the user sees that nothing lands.
        let run = move || _ = DragSource::new(origin, &path, stopped).and_then(DragSource::run);
        let thread = thread::Builder::new().name("bankshot-drag".into()).spawn(run).ok()?;
        Some(Self(Some((stop, thread))))
    }
}

impl Drop for Drag {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            _ = thread.join();
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct DropTarget {
    window: Window,
    /// The window itself, or its proxy.
    recipient: Window,
    version: u32,
}

/// How far the talk with a target has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TargetAnswer {
    Awaited,
    Refuses,
    Accepts,
    Finished,
}

struct DragSource {
    display: Display,
    /// An unseen window, which owns the selection and gets the answers.
    window: Window,
    origin: Window,
    uri_list: String,
    stopped: Receiver<()>,
    target: Option<DropTarget>,
    answer: TargetAnswer,
    /// Where the target was last told that the pointer is.
    told: Option<[i16; 2]>,
}

impl DragSource {
    fn new(origin: Window, path: &Path, stopped: Receiver<()>) -> Result<Self> {
        let display = Display::connect()?;
        let window = display.unseen_window()?;
        display.connection.set_selection_owner(
            window,
            display.atoms.XdndSelection,
            CURRENT_TIME,
        )?;
        let uri_list = uri_list(path);
        let answer = TargetAnswer::Refuses;
        Ok(Self { display, window, origin, uri_list, stopped, target: None, answer, told: None })
    }

    fn run(mut self) -> Result<()> {
        let result = self.follow_pointer().and_then(|place| self.drop_at(place));
        self.enter(None)?;
        self.display.connection.sync()?;
        result
    }

    /// Returns where the button went up.
    fn follow_pointer(&mut self) -> Result<[i16; 2]> {
        loop {
            let pointer = self.display.connection.query_pointer(self.display.root)?.reply()?;
            let place = [pointer.root_x, pointer.root_y];
            self.enter(self.target_at(place))?;
            if !pointer.mask.contains(KeyButMask::BUTTON1) {
                return Ok(place);
            }
            self.tell(place)?;
            self.listen()?;
        }
    }

    fn drop_at(&mut self, place: [i16; 2]) -> Result<()> {
        self.wait_while(TargetAnswer::Awaited)?;
        self.tell(place)?;
        self.wait_while(TargetAnswer::Awaited)?;
        if self.answer == TargetAnswer::Accepts {
            self.send(self.display.atoms.XdndDrop, [0, CURRENT_TIME, 0, 0])?;
            self.wait_while(TargetAnswer::Accepts)?;
            self.target = None;
        }
        Ok(())
    }

    /// The outermost window there that takes drops.
    fn target_at(&self, [x, y]: [i16; 2]) -> Option<DropTarget> {
        let Display { connection, root, atoms } = &self.display;
        let child_of = |window: &Window| {
            let reply =
                connection.translate_coordinates(*root, *window, x, y).ok()?.reply().ok()?;
            (reply.child != NONE).then_some(reply.child)
        };
        let windows: Vec<Window> = std::iter::successors(child_of(root), child_of).collect();
        let target = windows.iter().find_map(|&window| {
            let recipient = self.display.proxy_of(window).unwrap_or(window);
            let version = self.display.number(recipient, atoms.XdndAware)?.min(NEWEST_XDND);
            Some(DropTarget { window, recipient, version })
        });
        target.filter(|_| !windows.contains(&self.origin))
    }

    fn enter(&mut self, target: Option<DropTarget>) -> Result<()> {
        if target == self.target {
            return Ok(());
        }
        let atoms = self.display.atoms;
        self.send(atoms.XdndLeave, [0; 4])?;
        self.target = target;
        self.answer = TargetAnswer::Refuses;
        self.told = None;
        let version = target.map_or(0, |target| target.version);
        self.send(atoms.XdndEnter, [version << 24, atoms.uri_list, NONE, NONE])
    }

    /// A target gets no new position until it has answered the last.
    fn tell(&mut self, place: [i16; 2]) -> Result<()> {
        if self.target.is_none() || self.answer == TargetAnswer::Awaited || self.told == Some(place)
        {
            return Ok(());
        }
        self.told = Some(place);
        self.answer = TargetAnswer::Awaited;
        let [x, y] = place.map(|number| u32::from(number.cast_unsigned()));
        let atoms = self.display.atoms;
        self.send(atoms.XdndPosition, [0, x << 16 | y, CURRENT_TIME, atoms.XdndActionCopy])
    }

    fn send(&self, kind: Atom, [first, second, third, fourth]: [u32; 4]) -> Result<()> {
        if let Some(target) = self.target {
            let data = [self.window, first, second, third, fourth];
            let message = ClientMessageEvent::new(32, target.window, kind, data);
            let connection = &self.display.connection;
            connection.send_event(false, target.recipient, EventMask::NO_EVENT, message)?;
        }
        Ok(())
    }

    fn wait_while(&mut self, answer: TargetAnswer) -> Result<()> {
        let deadline = Instant::now() + PATIENCE;
        while self.answer == answer && Instant::now() < deadline {
            self.listen()?;
        }
        Ok(())
    }

    /// Waits a moment, and then takes what has come.
    fn listen(&mut self) -> Result<()> {
        self.display.connection.flush()?;
        if self.stopped.recv_timeout(INTERVAL) != Err(RecvTimeoutError::Timeout) {
            return Err("the drag was called off".into());
        }
        while let Some(event) = self.display.connection.poll_for_event()? {
            match event {
                Event::ClientMessage(message) => self.hear(&message),
                Event::SelectionRequest(request) => self.hand_over(&request)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn hear(&mut self, message: &ClientMessageEvent) {
        let [sender, flags, ..] = message.data.as_data32();
        if self.target.is_none_or(|target| ![target.window, target.recipient].contains(&sender)) {
            return;
        }
        if message.type_ == self.display.atoms.XdndFinished {
            self.answer = TargetAnswer::Finished;
        } else if message.type_ == self.display.atoms.XdndStatus {
            self.answer =
                if flags & 1 == 1 { TargetAnswer::Accepts } else { TargetAnswer::Refuses };
        }
    }

    fn hand_over(&self, request: &SelectionRequestEvent) -> Result<()> {
        let Display { connection, atoms, .. } = &self.display;
        let &SelectionRequestEvent { requestor, selection, target, time, mut property, .. } =
            request;
        let mode = PropMode::REPLACE;
        if target == atoms.uri_list {
            let text = self.uri_list.as_bytes();
            connection.change_property8(mode, requestor, property, target, text)?;
        } else if target == atoms.TARGETS {
            let kinds = [atoms.TARGETS, atoms.uri_list];
            connection.change_property32(mode, requestor, property, AtomEnum::ATOM, &kinds)?;
        } else {
            property = NONE;
        }
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        connection.send_event(false, requestor, EventMask::NO_EVENT, answer)?;
        Ok(())
    }
}

fn uri_list(path: &Path) -> String {
    let mut list = String::from("file://");
    for &byte in path.as_os_str().as_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            list.push(byte.into());
        } else {
            _ = write!(list, "%{byte:02X}");
        }
    }
    list + "\r\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_is_escaped_byte_by_byte() {
        let list = super::uri_list("/clips/曲 #1%.mid".as_ref());
        assert_eq!(list, "file:///clips/%E6%9B%B2%20%231%25.mid\r\n");
    }
}
