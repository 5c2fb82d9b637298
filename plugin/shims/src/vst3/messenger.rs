//! Calls to the host, which belong on its main thread.

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};

use crossbeam::queue::SegQueue;
use vst3::ComPtr;
use vst3::Steinberg::Vst::RestartFlags_::kParamValuesChanged;
use vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
    IUnitHandler, IUnitHandlerTrait, kAllProgramInvalid,
};

use super::programs::unit_of;
use crate::edit::{Edit, GestureStep};
use crate::link::Host;
use crate::{CHANNELS, HostLink};

pub(super) struct Messenger {
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    edits: SegQueue<Edit>,
    main_thread: ThreadId,
    /// Whether a timer of the host's comes for the news. Without one they cannot wait.
    pub(super) is_polled: AtomicBool,
    /// How many channels this host is shown a program list for.
    pub(super) program_lists: AtomicU8,
}

impl Default for Messenger {
    fn default() -> Self {
        Self {
            handler: Mutex::default(),
            edits: SegQueue::new(),
            main_thread: thread::current().id(),
            is_polled: AtomicBool::new(false),
            program_lists: AtomicU8::new(CHANNELS),
        }
    }
}

impl Messenger {
    pub(super) fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        *self.handler.lock().unwrap_or_else(PoisonError::into_inner) = handler;
    }

    /// A copy, since the host may call back while it is used.
    fn handler(&self) -> Option<ComPtr<IComponentHandler>> {
        self.handler.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn is_on_main_thread(&self) -> bool {
        thread::current().id() == self.main_thread
    }

    pub(super) fn restart(&self, reason: i32) {
        if let Some(handler) = self.handler() {
            // SAFETY: we hold a reference to the handler.
            unsafe { handler.restartComponent(reason) };
        }
    }

    pub(super) fn deliver(&self, link: &HostLink) {
        let Some(handler) = self.handler() else { return while self.edits.pop().is_some() {} };
        // SAFETY: we hold a reference to the handler, and pass it only numbers.
        unsafe {
            while let Some(Edit { id, step }) = self.edits.pop() {
                match step {
                    GestureStep::Begin => handler.beginEdit(id),
                    GestureStep::Set { normalized, .. } => {
                        handler.performEdit(id, normalized.into())
                    }
                    GestureStep::End => handler.endEdit(id),
                };
            }
            if link.take_has_new_values() {
                handler.restartComponent(kParamValuesChanged);
            }
            if link.take_is_unsaved()
                && let Some(handler) = handler.cast::<IComponentHandler2>()
            {
                handler.setDirty(1);
            }
            if link.take_has_new_names()
                && let Some(handler) = handler.cast::<IUnitHandler>()
            {
                for channel in 0..self.program_lists.load(Ordering::Relaxed) {
                    handler.notifyProgramListChange(unit_of(channel), kAllProgramInvalid);
                }
            }
        }
    }
}

impl Host for Messenger {
    fn edit(&self, edit: Edit) {
        self.edits.push(edit);
    }

    fn pass_on(&self, link: &HostLink) {
        if !self.is_polled.load(Ordering::Acquire) {
            self.deliver(link);
        }
    }

    /// VST3 has no way to ask for blocks.
    fn wake(&self) {}
}
