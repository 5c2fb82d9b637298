//! The extensions that the shim adds, or changes.

use std::ffi::{CStr, c_void};
use std::ptr::from_ref;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::gui::CLAP_EXT_GUI;
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_plugin_latency};
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_note_name, clap_plugin_note_name};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::clap_istream;
use clap_sys::string_sizes::CLAP_NAME_SIZE;

use super::{Shim, gui};
use crate::{CHANNELS, KeyName};

static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
static NOTE_NAMES: clap_plugin_note_name =
    clap_plugin_note_name { count: Some(count_key_names), get: Some(key_name) };

/// One of nice-plug's extensions, and the copy of it that the host gets.
struct PatchedExtension<T> {
    original: T,
    copy: T,
}

impl<T: Copy> PatchedExtension<T> {
    /// # Safety
    ///
    /// `plugin` is alive, and `id` names an extension of type `T`.
    unsafe fn new(plugin: &clap_plugin, id: &CStr, change: impl Fn(T) -> T) -> Option<Self> {
        // SAFETY: the caller's promise.
        let original = unsafe { *plugin.get_extension?(plugin, id.as_ptr()).cast::<T>().as_ref()? };
        Some(Self { original, copy: change(original) })
    }
}

pub(super) struct PatchedExtensions {
    params: Option<PatchedExtension<clap_plugin_params>>,
    state: Option<PatchedExtension<clap_plugin_state>>,
}

impl PatchedExtensions {
    /// # Safety
    ///
    /// `wrapped` is a live wrapper's.
    pub(super) unsafe fn new(wrapped: &clap_plugin) -> Self {
        let with_flush = |params| clap_plugin_params { flush: Some(flush), ..params };
        let with_load = |state| clap_plugin_state { load: Some(load), ..state };
        // SAFETY: the caller's promise, and each ID goes with its type.
        unsafe {
            Self {
                params: PatchedExtension::new(wrapped, CLAP_EXT_PARAMS, with_flush),
                state: PatchedExtension::new(wrapped, CLAP_EXT_STATE, with_load),
            }
        }
    }

    pub(super) fn find(&self, id: &CStr) -> Option<*const c_void> {
        Some(match id {
            _ if id == CLAP_EXT_GUI => from_ref(&gui::EXTENSION).cast(),
            _ if id == CLAP_EXT_LATENCY => from_ref(&LATENCY).cast(),
            _ if id == CLAP_EXT_NOTE_NAME => from_ref(&NOTE_NAMES).cast(),
            _ if id == CLAP_EXT_PARAMS => from_ref(&self.params.as_ref()?.copy).cast(),
            _ if id == CLAP_EXT_STATE => from_ref(&self.state.as_ref()?.copy).cast(),
            _ => return None,
        })
    }
}

impl Shim {
    pub(super) fn parameter_id(&self, index: u32) -> u32 {
        let describe = self.replaced.params.as_ref().and_then(|it| it.original.get_info);
        // SAFETY: zeroes are a valid description, and the function is the live wrapper's.
        unsafe {
            let mut info: clap_param_info = std::mem::zeroed();
            describe.map(|describe| describe(&self.wrapped, index, &mut info));
            info.id
        }
    }
}

unsafe extern "C" fn latency(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes its plugin.
    unsafe { Shim::of(plugin) }.instrument.link().latency()
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    incoming: *const clap_input_events,
    outgoing: *const clap_output_events,
) {
    // SAFETY: the host passes its plugin, and lists that last as long as the call.
    unsafe {
        let shim = Shim::of(plugin);
        if let Some(messenger) = shim.messenger.get() {
            messenger.write_edits(outgoing);
        }
        if let Ok(mut blocks) = shim.blocks.try_lock() {
            blocks.hold(incoming);
        }
        if let Some(flush) = shim.replaced.params.as_ref().and_then(|it| it.original.flush) {
            flush(plugin, incoming, outgoing);
        }
    }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: the host passes its plugin.
    let shim = unsafe { Shim::of(plugin) };
    let Some(load) = shim.replaced.state.as_ref().and_then(|it| it.original.load) else {
        return false;
    };
    let mut is_loaded = false;
    // SAFETY: the host's call is passed on as it came.
    shim.instrument.load_state(&mut || is_loaded = unsafe { load(plugin, stream) });
    shim.deliver_news();
    is_loaded
}

unsafe extern "C" fn count_key_names(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes its plugin.
    let Shim { instrument, key_names, .. } = unsafe { Shim::of(plugin) };
    let names_on = |channel| {
        let names = instrument.key_names(channel, instrument.program(channel));
        names.into_iter().map(move |name| (channel, name))
    };
    let names: Vec<_> = (0..CHANNELS).flat_map(names_on).collect();
    let count = names.len() as u32;
    key_names.set(names);
    count
}

unsafe extern "C" fn key_name(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_note_name,
) -> bool {
    // SAFETY: the host passes its plugin.
    let shim = unsafe { Shim::of(plugin) };
    let names = shim.key_names.take();
    let found = names.get(index as usize).map(|(channel, name)| note_name(*channel, name));
    shim.key_names.set(names);
    // SAFETY: the host gives room for the answer.
    found.filter(|_| !place.is_null()).map(|found| unsafe { place.write(found) }).is_some()
}

fn note_name(channel: u8, KeyName { key, name }: &KeyName) -> clap_note_name {
    let bytes = &name.as_bytes()[..name.floor_char_boundary(CLAP_NAME_SIZE - 1)];
    let name = std::array::from_fn(|place| bytes.get(place).map_or(0, |&byte| byte as _));
    clap_note_name { name, port: 0, key: (*key).into(), channel: channel.into() }
}
