//! The editor's window, as a VST3 host sees it. All of this runs on the host's main thread.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::ptr::null_mut;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use bankshot_window::{Frame, Parent, Window};
use nice_plug::nice_error;
use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewContentScaleSupport,
    IPlugViewContentScaleSupportTrait, IPlugViewTrait, TBool, ViewRect, kInvalidArgument,
    kNotImplemented, kResultFalse, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::messenger::Messenger;
use super::{answer, verdict};
use crate::gestures::Gestures;

const PLATFORM: &CStr = if cfg!(target_os = "windows") {
    c"HWND"
} else if cfg!(target_os = "macos") {
    c"NSView"
} else {
    c"X11EmbedWindowID"
};
const TIMER_MS: u64 = 16;

pub(super) fn create(
    gestures: &Arc<Gestures>,
    messenger: &Arc<Messenger>,
) -> Option<ComPtr<IPlugView>> {
    let view = ComWrapper::new(View(Rc::new(ViewState {
        window: gestures.instrument.window(),
        gestures: Arc::clone(gestures),
        messenger: Arc::clone(messenger),
        frame: RefCell::new(None),
        timer: Cell::new(None),
        this: Cell::new(null_mut()),
    })));
    let pointer = view.to_com_ptr::<IPlugView>()?;
    view.0.this.set(pointer.as_ptr());
    Some(pointer)
}

struct View(Rc<ViewState>);

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

struct ViewState {
    window: Window,
    gestures: Arc<Gestures>,
    messenger: Arc<Messenger>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    timer: Cell<Option<Timer>>,
    /// The view as the host knows it. A counted reference would keep it alive for good.
    this: Cell<*mut IPlugView>,
}

impl ViewState {
    fn frame(&self) -> Option<ComPtr<IPlugFrame>> {
        self.frame.borrow().clone()
    }

    fn open(self: &Rc<Self>, parent: Parent) -> bool {
        let timer = self.frame().and_then(|frame| Timer::start(frame.cast()?, Rc::downgrade(self)));
        self.messenger.is_polled.store(timer.is_some(), Ordering::Release);
        self.timer.set(timer);
        let this = Rc::downgrade(self);
        let resize = move |size| this.upgrade().is_some_and(|this| this.ask_for_size(size));
        let frame = Frame { resize: Rc::new(resize), call_back: Box::new(|| ()) };
        let result = self.window.open(parent, self.gestures.view(), frame);
        if let Err(cause) = &result {
            nice_error!("The editor's window could not be opened: {cause}");
            self.close();
        }
        result.is_ok()
    }

    /// The view ends its gestures as it closes, so they are delivered last.
    fn close(&self) {
        self.window.close();
        if self.timer.take().is_some() {
            self.messenger.is_polled.store(false, Ordering::Release);
            self.messenger.deliver(self.gestures.instrument.link());
        }
    }

    fn ask_for_size(&self, size: [u32; 2]) -> bool {
        let mut rect = rect_of(size);
        // SAFETY: we hold a reference to the frame, and the view lives while its window is open.
        self.frame().is_some_and(
            |frame| unsafe { frame.resizeView(self.this.get(), &mut rect) } == kResultOk,
        )
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.close();
    }
}

fn rect_of([width, height]: [u32; 2]) -> ViewRect {
    ViewRect { left: 0, top: 0, right: width.cast_signed(), bottom: height.cast_signed() }
}

fn size_of(rect: &ViewRect) -> [u32; 2] {
    [rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top)]
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: the name ends in a zero.
        verdict(!platform.is_null() && unsafe { CStr::from_ptr(platform) } == PLATFORM)
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: the host's name is passed on as it came.
        if unsafe { self.isPlatformTypeSupported(platform) } != kResultOk || self.0.window.is_open()
        {
            return kResultFalse;
        }
        // SAFETY: the host keeps its window until it has called `removed`.
        verdict(self.0.open(unsafe { Parent::new(parent) }))
    }

    unsafe fn removed(&self) -> tresult {
        self.0.close();
        kResultOk
    }

    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        kNotImplemented
    }

    /// The window reads its keys from the system.
    unsafe fn onKeyDown(&self, _letter: u16, _key: i16, _modifiers: i16) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyUp(&self, _letter: u16, _key: i16, _modifiers: i16) -> tresult {
        kResultFalse
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host gives room for the answer.
        unsafe { answer(rect, Some(rect_of(self.0.window.size()))) }
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the rectangle lasts as long as the call.
        let rect = unsafe { rect.as_ref() };
        rect.map_or(kInvalidArgument, |rect| verdict(self.0.window.set_size(size_of(rect))))
    }

    unsafe fn onFocus(&self, _has_focus: TBool) -> tresult {
        kNotImplemented
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the frame is alive, and is given a reference of ours.
        self.0.frame.replace(unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr()));
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the rectangle is ours to change during the call.
        let Some(rect) = (unsafe { rect.as_mut() }) else { return kInvalidArgument };
        let [width, height] = self.0.window.fit(size_of(rect));
        rect.right = rect.left.saturating_add_unsigned(width);
        rect.bottom = rect.top.saturating_add_unsigned(height);
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        let before = self.0.window.size();
        let is_taken = self.0.window.set_scale(scale.into());
        if self.0.window.size() != before {
            self.0.ask_for_size(self.0.window.size());
        }
        verdict(is_taken)
    }
}

/// Linux has no main thread of its own, so a host there lends its event loop.
struct Timer {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<ITimerHandler>,
}

impl Timer {
    fn start(run_loop: ComPtr<IRunLoop>, view: Weak<ViewState>) -> Option<Self> {
        let handler = ComWrapper::new(TimerTick(view)).to_com_ptr()?;
        // SAFETY: the handler lives until it has been unregistered.
        let result = unsafe { run_loop.registerTimer(handler.as_ptr(), TIMER_MS) };
        (result == kResultOk).then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: we hold a reference to both.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}

struct TimerTick(Weak<ViewState>);

impl Class for TimerTick {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for TimerTick {
    unsafe fn onTimer(&self) {
        if let Some(view) = self.0.upgrade() {
            view.window.catch_up();
            view.messenger.deliver(view.gestures.instrument.link());
        }
    }
}
