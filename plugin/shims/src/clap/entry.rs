//! The list of plugins that a host scans.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::OnceLock;

use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::version::CLAP_VERSION;
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::PluginDescriptor;

pub type Entry = clap_sys::entry::clap_plugin_entry;

/// A library file has one.
pub trait Library {
    const PLUGINS: &[Kind];
}

/// One of a library's plugins.
pub struct Kind {
    describe: fn() -> PluginDescriptor,
    create: unsafe fn(*const clap_host) -> *const clap_plugin,
}

impl Kind {
    pub const fn of<P: ClapPlugin>() -> Self {
        Self { describe: PluginDescriptor::for_plugin::<P>, create: super::create::<P> }
    }
}

/// What a library exports as `clap_entry`.
pub const fn entry<L: Library>() -> Entry {
    extern "C" fn init(_path: *const c_char) -> bool {
        true
    }
    extern "C" fn deinit() {}
    Entry {
        clap_version: CLAP_VERSION,
        init: Some(init),
        deinit: Some(deinit),
        get_factory: Some(get_factory::<L>),
    }
}

unsafe extern "C" fn get_factory<L: Library>(id: *const c_char) -> *const c_void {
    let factory: &'static clap_plugin_factory = &const {
        clap_plugin_factory {
            get_plugin_count: Some(count::<L>),
            get_plugin_descriptor: Some(describe::<L>),
            create_plugin: Some(create::<L>),
        }
    };
    // SAFETY: the ID ends in a zero.
    let is_wanted = !id.is_null() && unsafe { CStr::from_ptr(id) } == CLAP_PLUGIN_FACTORY_ID;
    if is_wanted { std::ptr::from_ref(factory).cast() } else { null() }
}

fn descriptors<L: Library>() -> &'static [PluginDescriptor] {
    static DESCRIPTORS: OnceLock<Vec<PluginDescriptor>> = OnceLock::new();
    DESCRIPTORS.get_or_init(|| L::PLUGINS.iter().map(|kind| (kind.describe)()).collect())
}

extern "C" fn count<L: Library>(_factory: *const clap_plugin_factory) -> u32 {
    L::PLUGINS.len() as u32
}

extern "C" fn describe<L: Library>(
    _factory: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    descriptors::<L>().get(index as usize).map_or(null(), |it| it.clap_plugin_descriptor())
}

unsafe extern "C" fn create<L: Library>(
    _factory: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    if host.is_null() || id.is_null() {
        return null();
    }
    // SAFETY: the ID ends in a zero.
    let id = unsafe { CStr::from_ptr(id) };
    let place = descriptors::<L>().iter().position(|descriptor| descriptor.clap_id() == id);
    // SAFETY: a host outlives its plugins.
    place.map_or(null(), |place| unsafe { (L::PLUGINS[place].create)(host) })
}
