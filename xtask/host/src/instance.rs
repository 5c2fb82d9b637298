//! The main thread's side of a plugin.

use std::ffi::CString;
use std::path::Path;

use anyhow::{Context, Result};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::{
    ClapId, HostInfo, PluginAudioConfiguration, PluginEntry, PluginInstance,
};

use crate::handlers::Host;
use crate::processor::{LONGEST_BLOCK, Processor};

/// The number that nice-plug makes of a parameter's ID.
pub fn parameter_id(id: &str) -> u32 {
    id.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into())) & !(1 << 31)
}

/// A state as nice-plug's CLAP stream, which has the length in front.
pub fn clap_stream(state: &[u8]) -> Vec<u8> {
    [&(state.len() as u64).to_le_bytes(), state].concat()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub id: u32,
    pub name: String,
    /// nice-plug's values run from 0 to the number of steps, or to 1 where there are none.
    pub most: f64,
    pub default: f64,
    pub is_automatable: bool,
}

pub struct Instance {
    plugin: PluginInstance<Host>,
}

impl Instance {
    /// Loading runs the library's code, so `path` has to be a CLAP plugin that can be trusted.
    pub fn load(path: &Path, plugin_id: &str) -> Result<Self> {
        let host = HostInfo::new("Bankshot host", "Bankshot", "", env!("CARGO_PKG_VERSION"))?;
        let id = CString::new(plugin_id)?;
        let plugin = PluginInstance::new(|_| Host, |_| Host, &entry(path)?, &id, &host)
            .with_context(|| format!("{}: cannot start {plugin_id}", path.display()))?;
        Ok(Self { plugin })
    }

    /// The ID and name of each plugin in a library.
    pub fn list(path: &Path) -> Result<Vec<[String; 2]>> {
        let entry = entry(path)?;
        let factory = entry.get_plugin_factory().context("the library has no plugins")?;
        let texts = factory.plugin_descriptors().map(|plugin| {
            [plugin.id(), plugin.name()].map(|name| text(name.unwrap_or_default().to_bytes()))
        });
        Ok(texts.collect())
    }

    pub fn activate(&mut self, rate_hz: u32) -> Result<Processor> {
        let configuration = PluginAudioConfiguration {
            sample_rate: rate_hz.into(),
            min_frames_count: 1,
            max_frames_count: LONGEST_BLOCK as u32,
        };
        let outputs = self.output_names()?.len();
        Ok(Processor::new(self.plugin.activate(|_, _| (), configuration)?.into(), outputs))
    }

    pub fn deactivate(&mut self, processor: Processor) {
        self.plugin.deactivate(processor.plugin.into_stopped());
    }

    /// Runs what the plugin has put off for the main thread.
    pub fn idle(&mut self) {
        self.plugin.call_on_main_thread_callback();
    }

    /// In samples, once the plugin is active.
    pub fn latency(&mut self) -> Result<usize> {
        Ok(self.extension::<PluginLatency>()?.get(&self.plugin.plugin_handle()) as usize)
    }

    pub fn output_names(&mut self) -> Result<Vec<String>> {
        let ports = self.extension::<PluginAudioPorts>()?;
        let plugin = self.plugin.plugin_handle();
        let name = |index| {
            let mut buffer = AudioPortInfoBuffer::new();
            Ok(text(ports.get(&plugin, index, false, &mut buffer).context("no such output")?.name))
        };
        (0..ports.count(&plugin, false)).map(name).collect()
    }

    /// Takes the whole stream: see [`clap_stream`].
    pub fn load_state(&mut self, mut stream: &[u8]) -> Result<()> {
        Ok(self.extension::<PluginState>()?.load(&self.plugin.plugin_handle(), &mut stream)?)
    }

    pub fn save_state(&mut self) -> Result<Vec<u8>> {
        let mut stream = Vec::new();
        self.extension::<PluginState>()?.save(&self.plugin.plugin_handle(), &mut stream)?;
        Ok(stream)
    }

    pub fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let params = self.extension::<PluginParams>()?;
        let plugin = self.plugin.plugin_handle();
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).context("no such parameter")?;
            Ok(Parameter {
                id: info.id.get(),
                name: text(info.name),
                most: info.max_value,
                default: info.default_value,
                is_automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
            })
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    /// How the plugin shows a value.
    pub fn value_to_text(&mut self, id: u32, value: f64) -> Result<String> {
        let params = self.extension::<PluginParams>()?;
        let plugin = self.plugin.plugin_handle();
        Ok(text(params.value_to_text(&plugin, ClapId::new(id), value, &mut [0; 256])?))
    }

    pub fn text_to_value(&mut self, id: u32, typed: &str) -> Result<f64> {
        let params = self.extension::<PluginParams>()?;
        let plugin = self.plugin.plugin_handle();
        let value = params.text_to_value(&plugin, ClapId::new(id), &CString::new(typed)?);
        value.with_context(|| format!("the plugin cannot read {typed:?}"))
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.plugin.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {:?}", E::IDENTIFIERS))
    }
}

#[expect(unsafe_code, reason = "loading a library runs its code")]
fn entry(path: &Path) -> Result<PluginEntry> {
    // SAFETY: callers name this project's own plugin, which keeps to CLAP's rules.
    unsafe { PluginEntry::load(path) }.with_context(|| format!("cannot load {}", path.display()))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
