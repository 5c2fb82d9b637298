//! The CLAP shim.
//!
//! The host is given a copy of the wrapper's `clap_plugin` with some functions replaced. Its
//! `plugin_data` is still the wrapper, so nice-plug's own extensions work on it as they are.

mod blocks;
mod entry;
mod extensions;
mod gui;
mod messenger;

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bankshot_window::Window;
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::Wrapper;

pub use entry::{Entry, Kind, Library, entry};

use crate::instrument::meet;
use crate::outputs::Outputs;
use crate::{Instrument, KeyName};
use blocks::Blocks;
use extensions::PatchedExtensions;
use messenger::Messenger;

/// The cells are for the main thread alone.
#[repr(C)]
struct Shim {
    /// First, so that a pointer to it is one to the shim.
    plugin: clap_plugin,
    wrapped: clap_plugin,
    replaced: PatchedExtensions,
    instrument: Arc<dyn Instrument>,
    host: *const clap_host,
    /// Set once the host's extensions may be asked for.
    messenger: OnceLock<Arc<Messenger>>,
    outputs: usize,
    /// The audio thread never waits for it.
    blocks: Mutex<Blocks>,
    window: RefCell<Option<Rc<Window>>>,
    /// With their channels, as they were when the host last counted them.
    key_names: Cell<Vec<(u8, KeyName)>>,
}

/// # Safety
///
/// `host` outlives the plugin.
unsafe fn create<P: ClapPlugin>(host: *const clap_host) -> *const clap_plugin {
    // SAFETY: the caller's promise.
    let Some((wrapper, instrument)) = meet::<P, _>(|| unsafe { Wrapper::<P>::new(host) }) else {
        return null();
    };
    let wrapped = *wrapper.clap_plugin.borrow();
    // The wrapper's `destroy` takes this reference back.
    _ = Arc::into_raw(wrapper);
    let shim = Shim {
        plugin: clap_plugin {
            init: Some(init),
            destroy: Some(destroy),
            activate: Some(activate),
            reset: Some(reset),
            process: Some(process),
            get_extension: Some(get_extension),
            on_main_thread: Some(on_main_thread),
            ..wrapped
        },
        // SAFETY: the wrapper is alive.
        replaced: unsafe { PatchedExtensions::new(&wrapped) },
        wrapped,
        instrument,
        host,
        messenger: OnceLock::new(),
        outputs: Outputs::count::<P>(),
        blocks: Mutex::new(Blocks::new(0, 0)),
        window: RefCell::new(None),
        key_names: Cell::default(),
    };
    Box::into_raw(Box::new(shim)).cast()
}

impl Shim {
    /// # Safety
    ///
    /// `plugin` came from [`create`], and has not been destroyed.
    unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: the caller's promise.
        unsafe { &*plugin.cast() }
    }

    fn deliver_news(&self) {
        if let Some(messenger) = self.messenger.get() {
            messenger.deliver(self.instrument.link());
        }
    }
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes its plugin, and may be asked for extensions from now on.
    unsafe {
        let shim = Shim::of(plugin);
        let messenger = shim.messenger.get_or_init(|| Arc::new(Messenger::new(shim.host)));
        shim.instrument.link().connect(Some(messenger.clone()));
        shim.wrapped.init.is_some_and(|init| init(plugin))
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin, for the last time.
    let shim = unsafe { Box::from_raw(plugin.cast::<Shim>().cast_mut()) };
    drop(shim.window.take());
    shim.instrument.link().connect(None);
    if let Some(destroy) = shim.wrapped.destroy {
        // SAFETY: the wrapper is destroyed once, and nothing uses it afterwards.
        unsafe { destroy(&shim.wrapped) };
    }
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate_hz: f64,
    shortest_block: u32,
    longest_block: u32,
) -> bool {
    // SAFETY: the host passes its plugin.
    let shim = unsafe { Shim::of(plugin) };
    let blocks = Blocks::new(shim.outputs, longest_block as usize);
    *shim.blocks.lock().unwrap_or_else(PoisonError::into_inner) = blocks;
    let latency = shim.instrument.link().latency();
    // SAFETY: the host's call is passed on as it came.
    let activate = shim
        .wrapped
        .activate
        .map(|it| unsafe { it(plugin, rate_hz, shortest_block, longest_block) });
    if let Some(messenger) = shim.messenger.get()
        && shim.instrument.link().latency() != latency
    {
        messenger.announce_latency();
    }
    activate == Some(true)
}

unsafe extern "C" fn reset(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin.
    let shim = unsafe { Shim::of(plugin) };
    if let Ok(mut blocks) = shim.blocks.try_lock() {
        blocks.forget_notes();
    }
    if let Some(reset) = shim.wrapped.reset {
        // SAFETY: the host's call is passed on as it came.
        unsafe { reset(plugin) };
    }
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host passes its plugin, and a block that lasts as long as the call.
    let (shim, block) = unsafe { (Shim::of(plugin), block.as_ref()) };
    let (Some(block), Some(process), Some(messenger), Ok(mut blocks)) =
        (block, shim.wrapped.process, shim.messenger.get(), shim.blocks.try_lock())
    else {
        return CLAP_PROCESS_ERROR;
    };
    // SAFETY: this is the host's block, and the mended one is as good.
    let status = unsafe {
        messenger.write_edits(block.out_events);
        blocks.mend(block, |mended| process(plugin, mended))
    };
    if shim.instrument.link().has_news() {
        messenger.call_back();
    }
    status
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    if id.is_null() {
        return null();
    }
    // SAFETY: the host passes its plugin, and an ID that ends in a zero.
    unsafe {
        let shim = Shim::of(plugin);
        let wrapped = || Some(shim.wrapped.get_extension?(plugin, id));
        shim.replaced.find(CStr::from_ptr(id)).or_else(wrapped).unwrap_or(null())
    }
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host passes its plugin.
    let shim = unsafe { Shim::of(plugin) };
    if let Some(window) = shim.window() {
        window.catch_up();
    }
    shim.deliver_news();
    if let Some(on_main_thread) = shim.wrapped.on_main_thread {
        // SAFETY: the host's call is passed on as it came.
        unsafe { on_main_thread(plugin) };
    }
}
