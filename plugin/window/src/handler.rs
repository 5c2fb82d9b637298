//! An open window's events and frames.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use baseview::dpi::PhysicalSize;
use baseview::{
    Event, EventStatus, HandlerError, MouseButton, MouseCursor, MouseEvent, TimerHandle,
    WindowContext, WindowEvent, WindowHandler, WindowSize,
};
use egui::{
    Context, CursorIcon, FullOutput, OutputCommand, Pos2, Rect, ViewportCommand, ViewportId,
};
use keyboard_types::{KeyState, KeyboardEvent};

use crate::fonts::SystemFonts;
use crate::input::{Input, key_of};
use crate::layout::{Layout, SharedLayout};
use crate::painter::Painter;
use crate::system::{Neighbours, Parent};
use crate::{View, files, is_claimed};

const TICK: Duration = Duration::from_millis(15);

pub(crate) struct Handler {
    /// Borrowed when the system calls back from inside a resize or a drag.
    inner: RefCell<HandlerState>,
    neighbours: Neighbours,
    layout: SharedLayout,
    /// When egui wants its next frame.
    due: Arc<Mutex<Option<Instant>>>,
    /// In X11, a frame that is asked for before the window is mapped stops all later ones.
    has_drawn: Cell<bool>,
    /// baseview can drop a request, so it is repeated until the frame comes.
    is_frame_owed: Cell<bool>,
    _timer: TimerHandle,
    window: WindowContext,
}

struct HandlerState {
    view: Box<dyn View>,
    egui: Context,
    input: Input,
    /// Of the passes that have not been painted yet.
    output: FullOutput,
    painter: Painter,
    opened: Instant,
    /// What the view was last told.
    layout: Layout,
    cursor: CursorIcon,
}

impl Handler {
    pub(crate) fn new(
        window: WindowContext,
        parent: Parent,
        view: Box<dyn View>,
        layout: SharedLayout,
    ) -> Result<Self, HandlerError> {
        let gl = window.gl_context().ok_or_else(|| std::io::Error::other("there is no OpenGL"))?;
        let egui = Context::default();
        egui.options_mut(|options| {
            options.zoom_factor = layout.get().zoom;
            options.zoom_with_keyboard = false;
        });
        egui.add_font_provider(Arc::new(SystemFonts::default()));
        let inner = HandlerState {
            view,
            input: Input::default(),
            output: FullOutput::default(),
            painter: Painter::new(gl)?,
            opened: Instant::now(),
            layout: layout.get(),
            cursor: CursorIcon::Default,
            egui,
        };
        Ok(Self {
            due: follow_repaints(&inner.egui),
            inner: RefCell::new(inner),
            neighbours: Neighbours::new(&window, parent)?,
            layout,
            has_drawn: Cell::new(false),
            is_frame_owed: Cell::new(false),
            _timer: window.create_timer(TICK)?,
            window,
        })
    }

    /// A panic that reached the window system would end the host, and its unsaved work.
    fn with_inner<T>(&self, work: impl FnOnce(&mut HandlerState) -> T) -> Option<T> {
        let mut inner = self.inner.try_borrow_mut().ok()?;
        catch_unwind(AssertUnwindSafe(|| work(&mut inner))).ok()
    }

    fn request_frame(&self) {
        self.is_frame_owed.set(true);
        if self.has_drawn.get() {
            self.window.request_redraw();
        }
    }

    /// Runs the view on what has happened, and keeps its output for the next painting.
    fn run_view(&self, inner: &mut HandlerState) {
        let HandlerState { view, egui, input, output, .. } = inner;
        let size = self.window.size();
        let points = self.layout.get().with_pixels(size.physical.into(), size.scale_factor).size;
        let mut raw = input.raw.take();
        raw.time = Some(inner.opened.elapsed().as_secs_f64());
        raw.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, points));
        raw.max_texture_side = Some(inner.painter.longest_texture_side());
        let viewport = raw.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(size.scale_factor as f32);
        output.append(egui.run_ui(raw, |ui| view.show(ui)));
    }

    /// Returns the layout that the view asks for, if it wants another.
    fn frame(&self, inner: &mut HandlerState) -> Option<Layout> {
        self.run_view(inner);
        self.follow_cursor(inner);
        // A frame that cannot be shown is no reason to close the window.
        _ = inner.painter.paint(&inner.egui, &mut inner.output, self.window.size().physical.into());
        for command in std::mem::take(&mut inner.output.platform_output).commands {
            if let OutputCommand::CopyText(text) = command {
                inner.input.copy(text);
            }
        }
        let present = self.layout.get();
        if std::mem::replace(&mut inner.layout, present) != present {
            inner.view.laid_out(present);
        }
        let mut wanted = Layout { zoom: inner.egui.zoom_factor(), ..present };
        let viewports = std::mem::take(&mut inner.output.viewport_output);
        for command in viewports.into_values().flat_map(|viewport| viewport.commands) {
            if let ViewportCommand::InnerSize(size) = command {
                wanted.size = size;
            }
        }
        (wanted != present).then_some(wanted)
    }

    fn follow_cursor(&self, inner: &mut HandlerState) {
        let icon = inner.output.platform_output.cursor_icon;
        if std::mem::replace(&mut inner.cursor, icon) != icon {
            _ = self.window.set_mouse_cursor(cursor_for(icon));
        }
    }

    /// Returns whether the key was the window's.
    fn key(&self, inner: &mut HandlerState, event: &KeyboardEvent) -> bool {
        // A click or a key since the last frame may have moved the focus.
        if !inner.input.raw.events.is_empty() {
            self.run_view(inner);
        }
        let modifiers = inner.input.follow_modifiers(event.modifiers);
        if event.state == KeyState::Up {
            return inner.input.release(event.code);
        }
        let is_kept = is_claimed(&inner.egui, key_of(event), modifiers);
        if is_kept {
            inner.input.press(event);
        }
        is_kept
    }

    /// Windows runs the whole drag inside this call, so nothing may be borrowed.
    fn start_drag(&self) {
        if let Some(Some(path)) = self.with_inner(|inner| files::take_dragged(&inner.egui)) {
            self.neighbours.drag_out(&self.window, path);
            // The system may keep the button's release to itself.
            self.with_inner(|inner| inner.input.button(MouseButton::Left, false));
            self.request_frame();
        }
    }
}

impl WindowHandler for Handler {
    fn draw(&self) -> Result<(), HandlerError> {
        self.has_drawn.set(true);
        self.is_frame_owed.set(false);
        if let Some(Some(wanted)) = self.with_inner(|inner| self.frame(inner)) {
            self.layout.set(wanted);
            let pixels = self.layout.get().pixels(self.window.scale_factor());
            _ = self.window.resize(PhysicalSize::<u32>::from(pixels));
            self.request_frame();
        }
        Ok(())
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.layout.follow(size.physical.into(), size.scale_factor);
        self.request_frame();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        self.request_frame();
        match event {
            Event::Mouse(event) => {
                if matches!(event, MouseEvent::ButtonPressed { .. }) && !self.window.has_focus() {
                    _ = self.window.focus();
                }
                let scale = self.layout.get().zoom * self.window.scale_factor() as f32;
                self.with_inner(|inner| inner.input.mouse(event, scale))
                    .unwrap_or(EventStatus::Ignored)
            }
            Event::Keyboard(event) => {
                let is_kept = self.with_inner(|inner| self.key(inner, &event)) == Some(true);
                self.neighbours.settle_key(&event, is_kept);
                if is_kept { EventStatus::Captured } else { EventStatus::Ignored }
            }
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                let is_focused = matches!(event, WindowEvent::Focused);
                self.with_inner(|inner| inner.input.set_focused(is_focused));
                EventStatus::Captured
            }
            _ => EventStatus::Ignored,
        }
    }

    fn on_timer(&self, _timer: &TimerHandle) {
        self.start_drag();
        self.neighbours.keep_up();
        let has_news = self.with_inner(|inner| inner.view.take_has_news()) == Some(true);
        let mut due = self.due.lock().unwrap_or_else(PoisonError::into_inner);
        let is_due = due.take_if(|due| *due <= Instant::now()).is_some();
        drop(due);
        if has_news || is_due || self.is_frame_owed.get() {
            self.request_frame();
        }
    }
}

impl Drop for HandlerState {
    fn drop(&mut self) {
        self.output.textures_delta.clear();
    }
}

fn follow_repaints(egui: &Context) -> Arc<Mutex<Option<Instant>>> {
    let due = Arc::<Mutex<Option<Instant>>>::default();
    let earliest = Arc::clone(&due);
    egui.set_request_repaint_callback(move |request| {
        let mut earliest = earliest.lock().unwrap_or_else(PoisonError::into_inner);
        *earliest = Instant::now().checked_add(request.delay).into_iter().chain(*earliest).min();
    });
    due
}

fn cursor_for(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        CursorIcon::NotAllowed | CursorIcon::NoDrop => MouseCursor::NotAllowed,
        CursorIcon::Copy => MouseCursor::Copy,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
