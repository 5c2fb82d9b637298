//! The two plugins, as hosts see them.

use std::num::NonZeroU32;
use std::sync::Arc;

use bankshot_engine::{MULTI_OUTPUTS, Outputs};
use bankshot_library::preset;
use nice_plug::prelude::{
    ActivateContext, AudioIOLayout, AuxiliaryBuffers, Buffer, BufferConfig, ClapFeature,
    ClapPlugin, MidiConfig, Params, Plugin, PluginApi, PluginState, PortNames, ProcessContext,
    ProcessStatus, RemoteControlsContext, Vst3Plugin, Vst3SubCategory, new_nonzero_u32,
};

use crate::audio::{Block, Processor};
use crate::hosted::Hosted;
use crate::shared::Shared;
use crate::state;

/// They are two so that a host which shows every output shows one, unless more are wanted.
pub(crate) type Stereo = Bankshot<false>;
pub(crate) type Multi = Bankshot<true>;

const TWO_CHANNELS: NonZeroU32 = new_nonzero_u32(2);

const STEREO_LAYOUT: AudioIOLayout = AudioIOLayout {
    main_output_channels: Some(TWO_CHANNELS),
    names: PortNames { layout: Some("Stereo"), ..PortNames::const_default() },
    ..AudioIOLayout::const_default()
};

#[rustfmt::skip]
const AUX_OUTPUT_NAMES: [&str; MULTI_OUTPUTS - 1] = [
    "Part 2", "Part 3", "Part 4", "Part 5", "Part 6", "Part 7", "Part 8", "Part 9", "Part 10",
    "Part 11", "Part 12", "Part 13", "Part 14", "Part 15", "Part 16", "Aux A return", "Aux B return",
];

const MULTI_LAYOUT: AudioIOLayout = AudioIOLayout {
    aux_output_ports: &[TWO_CHANNELS; MULTI_OUTPUTS - 1],
    names: PortNames {
        layout: Some("Parts and returns"),
        // nice-plug gives the main output the main input's name.
        main_input: Some("Part 1"),
        main_output: Some("Part 1"),
        aux_inputs: &[],
        aux_outputs: &AUX_OUTPUT_NAMES,
    },
    ..STEREO_LAYOUT
};

pub(crate) struct Bankshot<const IS_MULTI: bool> {
    shared: Arc<Shared>,
    /// It outlives deactivation, since it knows the programs and controllers.
    processor: Option<Box<Processor>>,
}

impl<const IS_MULTI: bool> Default for Bankshot<IS_MULTI> {
    fn default() -> Self {
        let shared = Arc::new(Shared::new(Self::OUTPUTS));
        bankshot_shims::introduce(Arc::new(Hosted::new(Arc::clone(&shared))));
        Self { shared, processor: None }
    }
}

impl<const IS_MULTI: bool> Bankshot<IS_MULTI> {
    const OUTPUTS: Outputs = if IS_MULTI { Outputs::Multi } else { Outputs::Stereo };
}

impl<const IS_MULTI: bool> Plugin for Bankshot<IS_MULTI> {
    const NAME: &'static str = if IS_MULTI { "Bankshot Multi" } else { "Bankshot" };
    const VENDOR: &'static str = "Bankshot";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        &[if IS_MULTI { MULTI_LAYOUT } else { STEREO_LAYOUT }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// A host may send all 2,080 controllers and every parameter in one block. More would allocate.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    /// The shims open the editor.
    type Editor = ();
    type SysExMessage = ();
    /// A task still queued when its instance is removed would abort the host.
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.shared.state.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::vet(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let rate_hz = config.sample_rate.round() as u32;
        let mut processor = match self.processor.take() {
            Some(earlier) => earlier.at_rate(rate_hz),
            None => Processor::new(Arc::clone(&self.shared), rate_hz),
        };
        processor.has_ordered_controllers = context.plugin_api() == PluginApi::Clap;
        self.shared.link.set_latency(processor.latency() as u32);
        self.processor = Some(Box::new(processor));
        true
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(processor) = &mut self.processor else {
            return ProcessStatus::Error("the plugin is not active");
        };
        let is_playing = context.transport().playing;
        let tempo_bpm = context.transport().tempo;
        let mut block = Block { main: buffer.as_slice(), aux: aux.outputs, tempo_bpm, is_playing };
        processor.process(&mut block, std::iter::from_fn(|| context.next_event()))
    }

    fn stop_processing(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.pause();
        }
    }

    fn deactivate(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.rest();
        }
    }
}

impl<const IS_MULTI: bool> ClapPlugin for Bankshot<IS_MULTI> {
    const CLAP_ID: &'static str = preset::clap_id(Self::OUTPUTS);
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("Plays MusyX banks and Konami SCC waves as their hardware did");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Sampler,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        self.shared.params.add_remote_controls(context);
    }
}

impl<const IS_MULTI: bool> Vst3Plugin for Bankshot<IS_MULTI> {
    const VST3_CLASS_ID: [u8; 16] = preset::class_id(Self::OUTPUTS);
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Sampler, Vst3SubCategory::Synth];
}
