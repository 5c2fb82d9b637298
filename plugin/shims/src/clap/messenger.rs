//! Calls to the host. Any of its extensions may be missing.

use std::ffi::CStr;
use std::ptr::{from_ref, null_mut};

use clap_sys::events::{
    CLAP_EVENT_PARAM_GESTURE_BEGIN, CLAP_EVENT_PARAM_GESTURE_END, CLAP_EVENT_PARAM_VALUE,
    clap_event_param_gesture, clap_event_param_value, clap_output_events,
};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_host_note_name};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::host::clap_host;
use crossbeam::queue::ArrayQueue;

use super::blocks::header;
use crate::HostLink;
use crate::edit::{Edit, GestureStep};
use crate::link::Host;

/// If a host never comes for them, the oldest go.
const MOST_WAITING_EDITS: usize = 2048;

type HostCall = Option<unsafe extern "C" fn(*const clap_host)>;

/// The shim stops using it before the host goes.
pub(super) struct Messenger {
    host: &'static clap_host,
    gui: Option<clap_host_gui>,
    request_flush: HostCall,
    rescan: Option<unsafe extern "C" fn(*const clap_host, u32)>,
    mark_dirty: HostCall,
    names_changed: HostCall,
    latency_changed: HostCall,
    edits: ArrayQueue<Edit>,
}

/// # Safety
///
/// `id` names an extension of type `T`.
unsafe fn extension<T: Copy>(host: &clap_host, id: &CStr) -> Option<T> {
    // SAFETY: the caller's promise.
    unsafe { host.get_extension?(host, id.as_ptr()).cast::<T>().as_ref().copied() }
}

impl Messenger {
    /// # Safety
    ///
    /// `host` is ready to be asked for extensions, and outlives every use of the result.
    pub(super) unsafe fn new(host: *const clap_host) -> Self {
        // SAFETY: the caller's promise, and each ID goes with its type.
        unsafe {
            let host = &*host;
            let params = extension::<clap_host_params>(host, CLAP_EXT_PARAMS);
            let state = extension::<clap_host_state>(host, CLAP_EXT_STATE);
            let names = extension::<clap_host_note_name>(host, CLAP_EXT_NOTE_NAME);
            let latency = extension::<clap_host_latency>(host, CLAP_EXT_LATENCY);
            Self {
                host,
                gui: extension(host, CLAP_EXT_GUI),
                request_flush: params.and_then(|it| it.request_flush),
                rescan: params.and_then(|it| it.rescan),
                mark_dirty: state.and_then(|it| it.mark_dirty),
                names_changed: names.and_then(|it| it.changed),
                latency_changed: latency.and_then(|it| it.changed),
                edits: ArrayQueue::new(MOST_WAITING_EDITS),
            }
        }
    }

    fn call(&self, function: HostCall) {
        if let Some(function) = function {
            // SAFETY: the function is this host's own.
            unsafe { function(self.host) };
        }
    }

    /// For any thread, the audio thread included.
    pub(super) fn call_back(&self) {
        self.call(self.host.request_callback);
    }

    /// Only while the plugin is being activated.
    pub(super) fn announce_latency(&self) {
        self.call(self.latency_changed);
    }

    /// For the main thread.
    pub(super) fn deliver(&self, link: &HostLink) {
        if link.take_is_unsaved() {
            self.call(self.mark_dirty);
        }
        if link.take_has_new_names() {
            self.call(self.names_changed);
        }
        if let Some(rescan) = self.rescan.filter(|_| link.take_has_new_values()) {
            // SAFETY: the function is this host's own.
            unsafe { rescan(self.host, CLAP_PARAM_RESCAN_VALUES) };
        }
    }

    pub(super) fn ask_for_size(&self, [width, height]: [u32; 2]) -> bool {
        let request = self.gui.and_then(|gui| gui.request_resize);
        // SAFETY: the function is this host's own.
        request.is_some_and(|request| unsafe { request(self.host, width, height) })
    }

    /// # Safety
    ///
    /// `events` is null, or what a host has passed to the call that is under way.
    pub(super) unsafe fn write_edits(&self, events: *const clap_output_events) {
        // SAFETY: the caller's promise.
        let Some(push) = unsafe { events.as_ref() }.and_then(|it| it.try_push) else { return };
        for Edit { id, step } in std::iter::from_fn(|| self.edits.pop()).take(self.edits.len()) {
            // SAFETY: each pointer is to a whole event, which the host copies.
            unsafe {
                match step {
                    GestureStep::Begin => push(events, from_ref(&gesture(id, true)).cast()),
                    GestureStep::Set { normalized, steps } => {
                        push(events, from_ref(&value(id, normalized * steps as f32)).cast())
                    }
                    GestureStep::End => push(events, from_ref(&gesture(id, false)).cast()),
                }
            };
        }
    }
}

fn gesture(param_id: u32, begins: bool) -> clap_event_param_gesture {
    let kind = if begins { CLAP_EVENT_PARAM_GESTURE_BEGIN } else { CLAP_EVENT_PARAM_GESTURE_END };
    clap_event_param_gesture { header: header::<clap_event_param_gesture>(kind), param_id }
}

/// nice-plug's values run from 0 to the number of steps.
fn value(param_id: u32, value: f32) -> clap_event_param_value {
    clap_event_param_value {
        header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
        param_id,
        cookie: null_mut(),
        note_id: -1,
        port_index: -1,
        channel: -1,
        key: -1,
        value: value.into(),
    }
}

impl Host for Messenger {
    fn edit(&self, edit: Edit) {
        self.edits.force_push(edit);
        self.call(self.request_flush);
    }

    fn pass_on(&self, _link: &HostLink) {
        self.call_back();
    }

    fn wake(&self) {
        self.call(self.host.request_process);
    }
}
