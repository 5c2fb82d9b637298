//! X11, on a connection of our own beside baseview's.

mod drag;
mod proxy;

use std::cell::RefCell;
use std::error::Error;
use std::path::PathBuf;

use baseview::{HandlerError, WindowContext};
use keyboard_types::{KeyState, KeyboardEvent};
use raw_window_handle::{HasWindowHandle, RawWindowHandle, XlibWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, CreateWindowAux, EventMask,
    KeyPressEvent, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use crate::Parent;
use drag::Drag;
use proxy::DropProxy;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const NEWEST_XDND: u32 = 5;

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        TARGETS,
        WM_STATE,
        XdndActionCopy,
        XdndAware,
        XdndDrop,
        XdndEnter,
        XdndFinished,
        XdndLeave,
        XdndPosition,
        XdndProxy,
        XdndSelection,
        XdndStatus,
        XdndTypeList,
        uri_list: b"text/uri-list",
    }
}

pub(crate) fn raw_handle(parent: Parent) -> Option<RawWindowHandle> {
    let id = Window::try_from(parent.0).ok().filter(|&id| id != x11rb::NONE)?;
    Some(XlibWindowHandle::new(id.into()).into())
}

pub(super) fn screen_height() -> Option<u32> {
    let (connection, screen) = x11rb::connect(None).ok()?;
    Some(connection.setup().roots.get(screen)?.height_in_pixels.into())
}

struct Display {
    connection: RustConnection,
    root: Window,
    atoms: Atoms,
}

impl Display {
    fn connect() -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots.get(screen).ok_or("there is no screen")?.root;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, root, atoms })
    }

    /// A window to hold properties and to get messages. It goes with the connection.
    fn unseen_window(&self) -> Result<Window> {
        let window = self.connection.generate_id()?;
        let class = WindowClass::INPUT_ONLY;
        let plain = CreateWindowAux::new();
        self.connection.create_window(0, window, self.root, 0, 0, 1, 1, 0, class, 0, &plain)?;
        Ok(window)
    }

    /// The window that takes drops for this one, if it has one that is still alive.
    fn proxy_of(&self, window: Window) -> Option<Window> {
        let proxy = self.number(window, self.atoms.XdndProxy)?;
        (self.number(proxy, self.atoms.XdndProxy) == Some(proxy)).then_some(proxy)
    }

    /// The first number of a property. `None` also if the window has gone.
    fn number(&self, window: Window, property: Atom) -> Option<u32> {
        let request = self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 1);
        request.ok()?.reply().ok()?.value32()?.next()
    }
}

pub(crate) struct Neighbours {
    display: Display,
    window: Window,
    parent: Window,
    proxy: RefCell<DropProxy>,
    drag: RefCell<Option<Drag>>,
}

impl Neighbours {
    /// Call it before the window is mapped, so that both connections see the same keys.
    pub(crate) fn new(
        window: &WindowContext,
        parent: Parent,
    ) -> std::result::Result<Self, HandlerError> {
        Self::connect(window, parent).map_err(HandlerError::from_boxed)
    }

    fn connect(window: &WindowContext, parent: Parent) -> Result<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle()?.as_raw() else {
            return Err("this is not an X11 window".into());
        };
        let window = Window::try_from(handle.window)?;
        let display = Display::connect()?;
        let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
        let listening = ChangeWindowAttributesAux::new().event_mask(keys);
        display.connection.change_window_attributes(window, &listening)?.check()?;
        let parent = Window::try_from(parent.0)?;
        Ok(Self {
            display,
            window,
            parent,
            proxy: DropProxy::new(window)?.into(),
            drag: RefCell::default(),
        })
    }

    /// baseview hides a key's code, so its twin on our connection is what the host is sent.
    /// Call it for every key.
    pub(crate) fn settle_key(&self, event: &KeyboardEvent, is_kept: bool) {
        if let Ok(Some(twin)) = self.next_key(event.state)
            && !is_kept
        {
            let key = KeyPressEvent { event: self.parent, child: self.window, ..twin };
            let mask = match event.state {
                KeyState::Down => EventMask::KEY_PRESS,
                KeyState::Up => EventMask::KEY_RELEASE,
            };
            _ = self.display.connection.send_event(true, self.parent, mask, key);
            _ = self.display.connection.flush();
        }
    }

    /// `None` for a key that another program sent. If that was the host, it would send it again.
    fn next_key(&self, state: KeyState) -> Result<Option<KeyPressEvent>> {
        self.display.connection.sync()?;
        while let Some(event) = self.display.connection.poll_for_event()? {
            let is_typed = !event.sent_event();
            // A repeating key is released each time on this connection, but not on baseview's.
            if let (Event::KeyPress(key), KeyState::Down) | (Event::KeyRelease(key), KeyState::Up) =
                (event, state)
            {
                return Ok(is_typed.then_some(key));
            }
        }
        Ok(None)
    }

    pub(crate) fn keep_up(&self) {
        // Windows of other programs come and go, so a failure is only tried again.
        _ = self.proxy.borrow_mut().keep_up();
    }

    pub(crate) fn drag_out(&self, _window: &WindowContext, path: PathBuf) {
        self.drag.replace(Drag::start(self.window, path));
    }
}
