//! A CLAP plugin.

mod host;

use std::ffi::{CStr, c_char};
use std::ptr::{from_mut, from_ref, null, null_mut, with_exposed_provenance_mut};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::audio_ports::{CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui, clap_window, clap_window_handle};
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_note_name, clap_plugin_note_name};
use clap_sys::ext::params::{
    CLAP_EXT_PARAMS, CLAP_PARAM_IS_AUTOMATABLE, CLAP_PARAM_IS_HIDDEN, clap_param_info,
    clap_plugin_params,
};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process};
use libloading::Library;
use serde_json::{Value, json};

use crate::block::{Block, Event, LONGEST_BLOCK};
use crate::frame::CLAP_API;
use crate::{Plugin, RATE_HZ};
use host::Events;

/// Calls a function of the plugin, or of one of its extensions. `None` if there is none.
macro_rules! call {
    ($clap:ident, $table:expr, $function:ident $(, $argument:expr)*) => {
        // SAFETY: the plugin is alive, and every pointer that it is given outlives the call.
        $table.and_then(|it| it.$function).map(|it| unsafe { it($clap.plugin $(, $argument)*) })
    };
}

pub(crate) struct Clap {
    plugin: &'static clap_plugin,
    is_active: AtomicBool,
    outputs: usize,
}

impl Clap {
    pub(crate) fn new(library: &Library, index: u32, has_extensions: bool) -> Result<Self> {
        // SAFETY: these are the steps of the standard, and the library outlives its plugins.
        let plugin = unsafe {
            let entry = &**library.get::<*const clap_plugin_entry>(b"clap_entry")?;
            ensure!(entry.init.is_some_and(|init| init(c"".as_ptr())), "the library did not start");
            let factory = entry.get_factory.context("no factory")?(CLAP_PLUGIN_FACTORY_ID.as_ptr());
            let factory = &*factory.cast::<clap_plugin_factory>();
            let id = (*factory.get_plugin_descriptor.context("no list")?(factory, index)).id;
            let create = factory.create_plugin.context("no way to create")?;
            create(factory, host::host(has_extensions), id).as_ref().context("no plugin")?
        };
        let mut clap = Self { plugin, is_active: AtomicBool::new(false), outputs: 0 };
        ensure!(call!(clap, Some(plugin), init) == Some(true), "the plugin did not start");
        let ports = clap.extension::<clap_plugin_audio_ports>(CLAP_EXT_AUDIO_PORTS);
        clap.outputs = call!(clap, ports, count, false).context("no outputs")? as usize;
        Ok(clap)
    }

    fn extension<T>(&self, id: &CStr) -> Option<&T> {
        let extension = call!(self, Some(self.plugin), get_extension, id.as_ptr())?;
        // SAFETY: the callers name each ID's own type.
        unsafe { extension.cast::<T>().as_ref() }
    }

    fn params(&self) -> Option<&clap_plugin_params> {
        self.extension(CLAP_EXT_PARAMS)
    }

    fn gui(&self) -> Option<&clap_plugin_gui> {
        self.extension(CLAP_EXT_GUI)
    }

    fn state(&self) -> Option<&clap_plugin_state> {
        self.extension(CLAP_EXT_STATE)
    }

    fn parameter(&self, index: u32) -> Value {
        // SAFETY: zeroes are a valid description.
        let mut info: clap_param_info = unsafe { std::mem::zeroed() };
        let mut value = 0.0;
        call!(self, self.params(), get_info, index, &mut info);
        call!(self, self.params(), get_value, info.id, &mut value);
        json!({
            "id": info.id,
            "name": text(&info.name),
            "value": value,
            "is_automatable": info.flags & CLAP_PARAM_IS_AUTOMATABLE != 0,
            "is_hidden": info.flags & CLAP_PARAM_IS_HIDDEN != 0,
        })
    }

    fn key_names(&self) -> Vec<Value> {
        let names = self.extension::<clap_plugin_note_name>(CLAP_EXT_NOTE_NAME);
        let describe = |index| {
            let mut note = clap_note_name { name: [0; _], port: 0, key: 0, channel: 0 };
            call!(self, names, get, index, &mut note);
            json!([note.channel, note.key, text(&note.name)])
        };
        (0..call!(self, names, count).unwrap_or(0)).map(describe).collect()
    }

    fn flush(&self, events: &[Event]) {
        let events = Events::new(events);
        call!(self, self.params(), flush, &events.as_list(), &host::OUTPUT_EVENTS);
    }
}

fn text(letters: &[c_char]) -> String {
    let bytes: Vec<u8> = letters.iter().map(|&it| it as u8).take_while(|&it| it != 0).collect();
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Plugin for Clap {
    fn activate(&self, is_on: bool) -> Result<()> {
        match (self.is_active.swap(is_on, Ordering::SeqCst), is_on) {
            (false, true) => {
                let done =
                    call!(self, Some(self.plugin), activate, RATE_HZ, 1, LONGEST_BLOCK as u32);
                ensure!(done == Some(true), "the plugin was not activated");
                self.set_processing(true);
            }
            (true, false) => {
                self.set_processing(false);
                call!(self, Some(self.plugin), deactivate);
            }
            _ => {}
        }
        Ok(())
    }

    fn set_processing(&self, is_on: bool) {
        match is_on {
            true => drop(call!(self, Some(self.plugin), start_processing)),
            false => drop(call!(self, Some(self.plugin), stop_processing)),
        }
    }

    fn reset(&self) {
        call!(self, Some(self.plugin), reset);
    }

    fn process(&self, block: &mut Block, events: &[Event]) -> Result<bool> {
        let port = |data32| clap_audio_buffer {
            data32,
            data64: null_mut(),
            channel_count: 2,
            latency: 0,
            constant_mask: 0,
        };
        let mut ports: Vec<_> = block.arrays().map(port).collect();
        let events = Events::new(events);
        let process = clap_process {
            steady_time: -1,
            frames_count: block.samples as u32,
            transport: null(),
            audio_inputs: null(),
            audio_outputs: ports.as_mut_ptr(),
            audio_inputs_count: 0,
            audio_outputs_count: block.listed(self.outputs) as u32,
            in_events: &events.as_list(),
            out_events: &host::OUTPUT_EVENTS,
        };
        let status = call!(self, Some(self.plugin), process, &process).context("no process")?;
        ensure!(status != CLAP_PROCESS_ERROR, "the plugin refused a block");
        Ok(status != CLAP_PROCESS_CONTINUE)
    }

    /// Without the length in front, so that it is what VST3 stores.
    fn save(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let stream = host::writer(from_mut(&mut bytes));
        ensure!(call!(self, self.state(), save, &stream) == Some(true), "no state was saved");
        Ok(bytes.split_off(8))
    }

    fn load(&self, state: &[u8]) -> Result<()> {
        let bytes = [&(state.len() as u64).to_le_bytes(), state].concat();
        let mut rest = &bytes[..];
        let stream = host::reader(from_mut(&mut rest));
        ensure!(call!(self, self.state(), load, &stream) == Some(true), "the state was refused");
        Ok(())
    }

    fn describe(&self) -> Value {
        let count = call!(self, self.params(), count).unwrap_or(0);
        let parameters: Vec<_> = (0..count).map(|index| self.parameter(index)).collect();
        json!({ "parameters": parameters, "keys": self.key_names() })
    }

    fn set(&self, id: u32, value: f64) {
        self.flush(&[Event::Parameter(id, value)]);
    }

    fn create_editor(&self, scale: Option<f64>) -> Result<[u32; 2]> {
        let created = call!(self, self.gui(), create, CLAP_API.as_ptr(), false);
        ensure!(created == Some(true), "there is no editor");
        if let Some(scale) = scale {
            call!(self, self.gui(), set_scale, scale);
        }
        let [mut width, mut height] = [0; 2];
        call!(self, self.gui(), get_size, &mut width, &mut height);
        Ok([width, height])
    }

    fn attach_editor(&self, parent: usize, shows: bool) -> Result<()> {
        // An X11 ID lies in the same bytes as a pointer of that value.
        let specific = clap_window_handle { ptr: with_exposed_provenance_mut(parent) };
        let window = clap_window { api: CLAP_API.as_ptr(), specific };
        ensure!(call!(self, self.gui(), set_parent, from_ref(&window)) == Some(true), "no window");
        ensure!(!shows || call!(self, self.gui(), show) == Some(true), "the window was not shown");
        Ok(())
    }

    fn resize_editor(&self, [mut width, mut height]: [u32; 2]) -> [u32; 2] {
        call!(self, self.gui(), adjust_size, &mut width, &mut height);
        call!(self, self.gui(), set_size, width, height);
        [width, height]
    }

    fn close_editor(&self) {
        call!(self, self.gui(), destroy);
    }

    fn idle(&self) {
        if host::WANTS_CALL.swap(false, Ordering::SeqCst) {
            call!(self, Some(self.plugin), on_main_thread);
        }
    }
}

impl Drop for Clap {
    fn drop(&mut self) {
        call!(self, Some(self.plugin), destroy);
    }
}
