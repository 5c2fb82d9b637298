//! A window as the host's main thread sees it.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use baseview::dpi::{LogicalSize, PhysicalSize, Size};
use baseview::gl::GlConfig;
use baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSettings, WindowSize};
use egui::Vec2;
use raw_window_handle::HasWindowHandle;

use crate::handler::Handler;
use crate::layout::{Layout, SharedLayout};
use crate::{Parent, View};

/// Hosts count in points on macOS, and in pixels elsewhere.
const HOSTS_COUNT_POINTS: bool = cfg!(target_os = "macos");
/// How long closing waits for a window's thread that does not end.
const PATIENCE: Duration = Duration::from_secs(5);

thread_local! {
    /// Dropped when a window's own thread ends.
    static SIGN_OF_LIFE: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

/// What a window needs of its host.
pub struct Frame {
    /// Asks for a size in the host's units, on the main thread. Returns whether the host agrees.
    pub resize: Rc<dyn Fn([u32; 2]) -> bool>,
    /// Asks, from any thread, for a call of [`Window::catch_up`].
    pub call_back: Box<dyn Fn() + Send>,
}

/// Sizes are in the host's units. A host may call back from inside any of these methods.
pub struct Window {
    title: &'static str,
    layout: SharedLayout,
    /// The host's word on the screen's scale, for where the system has none.
    scale: Cell<f64>,
    open: RefCell<Option<Rc<OpenWindow>>>,
}

/// The window closes first, and then its thread is waited for.
struct OpenWindow {
    window: baseview::Window,
    _end: ThreadEnd,
}

/// baseview may return from closing while its thread still uses the host's window and our code.
struct ThreadEnd(Receiver<()>);

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        _ = self.0.recv_timeout(PATIENCE);
    }
}

impl Window {
    /// Nothing exists on the screen until [`Self::open`]. `smallest` is in points.
    pub fn new(title: &'static str, layout: Layout, smallest: Vec2) -> Self {
        let layout = SharedLayout::new(layout, smallest);
        Self { title, layout, scale: Cell::new(1.0), open: RefCell::new(None) }
    }

    fn opened(&self) -> Option<Rc<OpenWindow>> {
        self.open.borrow().clone()
    }

    pub fn is_open(&self) -> bool {
        self.open.borrow().is_some()
    }

    /// Shows the window at once, since some hosts never ask for that.
    pub fn open(
        &self,
        parent: Parent,
        view: Box<dyn View>,
        frame: Frame,
    ) -> Result<(), Box<dyn Error>> {
        parent.window_handle()?;
        let promised = self.size();
        let wanted = self.layout.get();
        let settings = WindowSettings::new()
            .with_title(self.title)
            .with_size(system_size(promised))
            .with_resizable(true)
            .with_fallback_scale_factor(self.scale.get())
            .with_gl_config(GlConfig::default())
            .with_parent(&parent);
        let host = Host::new()
            .with_callbacks(Resizer(Rc::clone(&frame.resize)))
            .with_main_thread(MainThreadCaller(frame.call_back));
        let (sign_of_life, end) = channel();
        let layout = self.layout.clone();
        let main_thread = thread::current().id();
        let build = move |context| {
            if thread::current().id() != main_thread {
                SIGN_OF_LIFE.set(Some(sign_of_life));
            }
            Handler::new(context, parent, view, layout)
        };
        let window = baseview::Window::create_with_host(settings, build, host)?;
        let open = Rc::new(OpenWindow { window, _end: ThreadEnd(end) });
        open.window.show()?;
        self.open.replace(Some(open));
        // Only now is the screen's real scale known.
        let size = wanted.pixels(self.units_per_point());
        if size != promised {
            self.set_size(size);
            (frame.resize)(size);
        }
        Ok(())
    }

    /// The view has been dropped when this returns.
    pub fn close(&self) {
        let open = self.open.take();
        // baseview repeats here any panic of the window's thread.
        _ = catch_unwind(AssertUnwindSafe(|| drop(open)));
    }

    pub fn set_visible(&self, is_visible: bool) -> bool {
        self.opened().is_some_and(|open| {
            if is_visible { open.window.show() } else { open.window.hide() }.is_ok()
        })
    }

    /// Does what the window's thread has left for the main thread.
    pub fn catch_up(&self) {
        if let Some(open) = self.opened() {
            open.window.host_main_thread_callback();
        }
    }

    fn units_per_point(&self) -> f64 {
        match self.opened() {
            _ if HOSTS_COUNT_POINTS => 1.0,
            Some(open) => open.window.size().scale_factor,
            None => self.scale.get(),
        }
    }

    /// Returns whether the host's scale is of use on this system.
    pub fn set_scale(&self, scale: f64) -> bool {
        if HOSTS_COUNT_POINTS || !(0.25..=8.0).contains(&scale) {
            return false;
        }
        self.scale.set(scale);
        self.opened().is_none_or(|open| open.window.suggest_fallback_scale_factor(scale).is_ok())
    }

    pub fn size(&self) -> [u32; 2] {
        match self.opened() {
            Some(open) => host_size(open.window.size()),
            None => self.layout.get().pixels(self.units_per_point()),
        }
    }

    /// The nearest size that the window can take.
    pub fn fit(&self, size: [u32; 2]) -> [u32; 2] {
        let scale = self.units_per_point();
        self.layout.get().with_pixels(size, scale).limited(self.layout.smallest).pixels(scale)
    }

    pub fn set_size(&self, size: [u32; 2]) -> bool {
        let size = self.fit(size);
        self.layout.follow(size, self.units_per_point());
        self.opened().is_none_or(|open| open.window.resize(system_size(size)).is_ok())
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.close();
    }
}

fn system_size(size: [u32; 2]) -> Size {
    match HOSTS_COUNT_POINTS {
        true => LogicalSize::<u32>::from(size).into(),
        false => PhysicalSize::<u32>::from(size).into(),
    }
}

fn host_size(size: WindowSize) -> [u32; 2] {
    if HOSTS_COUNT_POINTS { size.logical.cast::<u32>().into() } else { size.physical.into() }
}

struct Resizer(Rc<dyn Fn([u32; 2]) -> bool>);

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        match (self.0)(host_size(size)) {
            true => Ok(()),
            false => Err(std::io::Error::other("the host keeps its window's size").into()),
        }
    }

    /// The window never closes itself.
    fn destroyed(&mut self) {}
}

struct MainThreadCaller(Box<dyn Fn() + Send>);

impl HostMainThreadCaller for MainThreadCaller {
    fn call_main_thread(&mut self) {
        (self.0)();
    }
}
