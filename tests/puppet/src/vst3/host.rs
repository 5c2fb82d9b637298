//! What a VST3 plugin can call: the host's handler, its window's frame and its event loop.

use std::sync::Mutex;

#[cfg(not(windows))]
use vst3::Steinberg::Linux::IRunLoop;
use vst3::Steinberg::Linux::{
    IEventHandler, IEventHandlerTrait, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait,
};
use vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
    IUnitHandler, IUnitHandlerTrait,
};
use vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewTrait, ViewRect, kNotImplemented,
    kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef};

use crate::diary::{self, lock, note_on_main_thread};

#[derive(Default)]
pub(super) struct Host {
    timers: Mutex<Vec<ComPtr<ITimerHandler>>>,
    readers: Mutex<Vec<(ComPtr<IEventHandler>, i32)>>,
}

impl Class for Host {
    #[cfg(not(windows))]
    type Interfaces = (IComponentHandler, IComponentHandler2, IUnitHandler, IPlugFrame, IRunLoop);
    #[cfg(windows)]
    type Interfaces = (IComponentHandler, IComponentHandler2, IUnitHandler, IPlugFrame);
}

pub(super) fn size_of(rect: &ViewRect) -> [u32; 2] {
    [rect.right - rect.left, rect.bottom - rect.top].map(i32::cast_unsigned)
}

impl Host {
    /// Every timer is taken to be due, and every descriptor to be ready.
    pub(super) fn run_loop(&self) {
        let timers = lock(&self.timers).clone();
        let readers = lock(&self.readers).clone();
        // SAFETY: we hold a reference to each.
        unsafe {
            timers.iter().for_each(|timer| timer.onTimer());
            readers.iter().for_each(|(reader, descriptor)| reader.onFDIsSet(*descriptor));
        }
    }

    pub(super) fn note_leftovers(&self) {
        if !lock(&self.timers).is_empty() || !lock(&self.readers).is_empty() {
            diary::note("still in the event loop");
        }
    }
}

fn noted(entry: impl Into<String>) -> tresult {
    note_on_main_thread(entry);
    kResultOk
}

impl IComponentHandlerTrait for Host {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        noted(format!("begin {id}"))
    }

    unsafe fn performEdit(&self, id: u32, _value: f64) -> tresult {
        noted(format!("set {id}"))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        noted(format!("end {id}"))
    }

    unsafe fn restartComponent(&self, _reason: i32) -> tresult {
        noted("restart")
    }
}

impl IComponentHandler2Trait for Host {
    unsafe fn setDirty(&self, _is_dirty: u8) -> tresult {
        noted("unsaved")
    }

    unsafe fn requestOpenEditor(&self, _name: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

impl IUnitHandlerTrait for Host {
    unsafe fn notifyUnitSelection(&self, _unit: i32) -> tresult {
        kNotImplemented
    }

    unsafe fn notifyProgramListChange(&self, _list: i32, _program: i32) -> tresult {
        noted("names")
    }
}

impl IPlugFrameTrait for Host {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: both last as long as the call.
        unsafe {
            diary::want_size(size_of(&*size));
            ComRef::from_raw_unchecked(view).onSize(size)
        }
    }
}

impl IRunLoopTrait for Host {
    unsafe fn registerEventHandler(&self, reader: *mut IEventHandler, descriptor: i32) -> tresult {
        // SAFETY: the handler is alive, and is given a reference of ours.
        let reader = unsafe { ComRef::from_raw_unchecked(reader) }.to_com_ptr();
        lock(&self.readers).push((reader, descriptor));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, reader: *mut IEventHandler) -> tresult {
        lock(&self.readers).retain(|(other, _)| other.as_ptr() != reader);
        kResultOk
    }

    unsafe fn registerTimer(&self, timer: *mut ITimerHandler, _milliseconds: u64) -> tresult {
        // SAFETY: the handler is alive, and is given a reference of ours.
        lock(&self.timers).push(unsafe { ComRef::from_raw_unchecked(timer) }.to_com_ptr());
        kResultOk
    }

    unsafe fn unregisterTimer(&self, timer: *mut ITimerHandler) -> tresult {
        lock(&self.timers).retain(|other| other.as_ptr() != timer);
        kResultOk
    }
}
