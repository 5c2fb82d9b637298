//! What a CLAP plugin is handed.

use std::ffi::{CStr, c_char, c_void};
use std::io::Read;
use std::ptr::{from_ref, null, null_mut};
use std::sync::atomic::{AtomicBool, Ordering};

use clap_sys::events::{
    CLAP_EVENT_MIDI, CLAP_EVENT_PARAM_GESTURE_BEGIN, CLAP_EVENT_PARAM_GESTURE_END,
    CLAP_EVENT_PARAM_VALUE, clap_event_header, clap_event_midi, clap_event_param_gesture,
    clap_event_param_value, clap_input_events, clap_output_events,
};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_host_note_name};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::host::clap_host;
use clap_sys::stream::{clap_istream, clap_ostream};
use clap_sys::version::CLAP_VERSION;

use crate::block::Event;
use crate::diary;

pub(super) static WANTS_CALL: AtomicBool = AtomicBool::new(false);
pub(super) const OUTPUT_EVENTS: clap_output_events =
    clap_output_events { ctx: null_mut(), try_push: Some(receive) };

const BARE: clap_host = clap_host {
    clap_version: CLAP_VERSION,
    host_data: null_mut(),
    name: c"Puppet".as_ptr(),
    vendor: c"".as_ptr(),
    url: c"".as_ptr(),
    version: c"1".as_ptr(),
    get_extension: Some(no_extension),
    request_restart: Some(ignore),
    request_process: Some(request_process),
    request_callback: Some(request_callback),
};
static HOSTS: [clap_host; 2] = [BARE, clap_host { get_extension: Some(extension), ..BARE }];
static STATE: clap_host_state = clap_host_state { mark_dirty: Some(mark_dirty) };
static NAMES: clap_host_note_name = clap_host_note_name { changed: Some(names_changed) };
static PARAMS: clap_host_params =
    clap_host_params { rescan: Some(rescan), clear: None, request_flush: Some(ignore) };
static GUI: clap_host_gui = clap_host_gui {
    resize_hints_changed: Some(ignore),
    request_resize: Some(request_resize),
    request_show: None,
    request_hide: None,
    closed: None,
};

pub(super) fn host(has_extensions: bool) -> &'static clap_host {
    &HOSTS[usize::from(has_extensions)]
}

extern "C" fn no_extension(_host: *const clap_host, _id: *const c_char) -> *const c_void {
    null()
}

unsafe extern "C" fn extension(_host: *const clap_host, id: *const c_char) -> *const c_void {
    // SAFETY: the ID ends in a zero.
    match unsafe { CStr::from_ptr(id) } {
        id if id == CLAP_EXT_STATE => from_ref(&STATE).cast(),
        id if id == CLAP_EXT_NOTE_NAME => from_ref(&NAMES).cast(),
        id if id == CLAP_EXT_PARAMS => from_ref(&PARAMS).cast(),
        id if id == CLAP_EXT_GUI => from_ref(&GUI).cast(),
        _ => null(),
    }
}

extern "C" fn ignore(_host: *const clap_host) {}

extern "C" fn rescan(_host: *const clap_host, _flags: u32) {}

extern "C" fn request_process(_host: *const clap_host) {
    diary::note("wake");
}

extern "C" fn request_callback(_host: *const clap_host) {
    WANTS_CALL.store(true, Ordering::SeqCst);
}

extern "C" fn mark_dirty(_host: *const clap_host) {
    diary::note_on_main_thread("unsaved");
}

extern "C" fn names_changed(_host: *const clap_host) {
    diary::note_on_main_thread("names");
}

extern "C" fn request_resize(_host: *const clap_host, width: u32, height: u32) -> bool {
    diary::want_size([width, height]);
    true
}

unsafe extern "C" fn receive(
    _: *const clap_output_events,
    event: *const clap_event_header,
) -> bool {
    // SAFETY: the header says what follows it.
    unsafe {
        let gesture = || (*event.cast::<clap_event_param_gesture>()).param_id;
        let value = || (*event.cast::<clap_event_param_value>()).param_id;
        diary::note(match (*event).type_ {
            CLAP_EVENT_PARAM_GESTURE_BEGIN => format!("begin {}", gesture()),
            CLAP_EVENT_PARAM_VALUE => format!("set {}", value()),
            CLAP_EVENT_PARAM_GESTURE_END => format!("end {}", gesture()),
            other => format!("event {other}"),
        });
    }
    true
}

enum RawEvent {
    Midi(clap_event_midi),
    Parameter(clap_event_param_value),
}

pub(super) struct Events(Vec<RawEvent>);

impl Events {
    pub(super) fn new(events: &[Event]) -> Self {
        let header = |size: usize, type_| clap_event_header {
            size: size as u32,
            time: 0,
            space_id: 0,
            type_,
            flags: 0,
        };
        let raw = |event: &Event| match *event {
            Event::Midi(data) => {
                let header = header(size_of::<clap_event_midi>(), CLAP_EVENT_MIDI);
                RawEvent::Midi(clap_event_midi { header, port_index: 0, data })
            }
            Event::Parameter(param_id, value) => RawEvent::Parameter(clap_event_param_value {
                header: header(size_of::<clap_event_param_value>(), CLAP_EVENT_PARAM_VALUE),
                param_id,
                value,
                note_id: -1,
                // SAFETY: zeroes are a valid event.
                ..unsafe { std::mem::zeroed() }
            }),
        };
        Self(events.iter().map(raw).collect())
    }

    pub(super) fn as_list(&self) -> clap_input_events {
        unsafe extern "C" fn count(list: *const clap_input_events) -> u32 {
            // SAFETY: the events outlive the call that is handed their list.
            unsafe { &*(*list).ctx.cast::<Events>() }.0.len() as u32
        }
        unsafe extern "C" fn at(
            list: *const clap_input_events,
            index: u32,
        ) -> *const clap_event_header {
            // SAFETY: as above.
            match &unsafe { &*(*list).ctx.cast::<Events>() }.0[index as usize] {
                RawEvent::Midi(event) => from_ref(event).cast(),
                RawEvent::Parameter(event) => from_ref(event).cast(),
            }
        }
        clap_input_events {
            ctx: from_ref(self).cast_mut().cast(),
            size: Some(count),
            get: Some(at),
        }
    }
}

pub(super) fn writer(bytes: *mut Vec<u8>) -> clap_ostream {
    unsafe extern "C" fn write(stream: *const clap_ostream, more: *const c_void, size: u64) -> i64 {
        // SAFETY: the bytes outlive the stream, and the plugin gives as many as it says.
        unsafe {
            let more = std::slice::from_raw_parts(more.cast::<u8>(), size as usize);
            (*(*stream).ctx.cast::<Vec<u8>>()).extend(more);
        }
        size as i64
    }
    clap_ostream { ctx: bytes.cast(), write: Some(write) }
}

pub(super) fn reader(rest: *mut &[u8]) -> clap_istream {
    unsafe extern "C" fn read(stream: *const clap_istream, room: *mut c_void, size: u64) -> i64 {
        // SAFETY: the bytes outlive the stream, and the plugin gives as much room as it says.
        unsafe {
            let room = std::slice::from_raw_parts_mut(room.cast::<u8>(), size as usize);
            (*(*stream).ctx.cast::<&[u8]>()).read(room).map_or(-1, |count| count as i64)
        }
    }
    clap_istream { ctx: rest.cast(), read: Some(read) }
}
