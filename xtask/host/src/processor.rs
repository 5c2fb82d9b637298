//! The audio thread's side of a plugin.

use anyhow::{Result, ensure};
use clack_host::prelude::{
    AudioPortBuffer, AudioPortBufferType, AudioPorts, EventBuffer, InputAudioBuffers, OutputEvents,
    ProcessStatus,
};
use clack_host::process::PluginAudioProcessor;

use crate::handlers::Host;
use crate::message::{Message, Timed, transport};

pub const LONGEST_BLOCK: usize = 8192;
/// Up to this many events in a block, the host itself does not allocate.
const USUAL_EVENTS: usize = 8192;

/// Left and right of each output.
pub type Audio = Vec<[Vec<f32>; 2]>;

/// It may move to another thread. Drop it before its instance, or hand it back to deactivate.
pub struct Processor {
    pub(crate) plugin: PluginAudioProcessor<Host>,
    ports: AudioPorts,
    events: EventBuffer,
    block: Audio,
    tempo_bpm: Option<f64>,
    status: ProcessStatus,
}

impl Processor {
    pub(crate) fn new(plugin: PluginAudioProcessor<Host>, outputs: usize) -> Self {
        Self {
            plugin,
            ports: AudioPorts::with_capacity(2 * outputs, outputs),
            events: EventBuffer::with_capacity(USUAL_EVENTS),
            block: vec![[(); 2].map(|()| vec![0.0; LONGEST_BLOCK]); outputs],
            tempo_bpm: None,
            status: ProcessStatus::Continue,
        }
    }

    /// Processes `length` samples, in blocks whose sizes repeat those given.
    /// Events are in order, and timed from the start of this call.
    pub fn render(&mut self, events: &[Timed], length: usize, blocks: &[usize]) -> Result<Audio> {
        ensure!(blocks.iter().any(|&size| size > 0), "no block has a length");
        let mut audio: Audio = vec![Default::default(); self.block.len()];
        let mut rest = events;
        let mut done = 0;
        for &size in blocks.iter().cycle() {
            if done == length {
                break;
            }
            let end = length.min(done + size);
            let (due, later) = rest.split_at(rest.partition_point(|timed| timed.sample < end));
            let due = due.iter().map(|timed| Timed { sample: timed.sample - done, ..*timed });
            let block = self.process(due, end - done)?;
            for (side, block) in audio.iter_mut().flatten().zip(block.iter().flatten()) {
                side.extend_from_slice(block);
            }
            rest = later;
            done = end;
        }
        Ok(audio)
    }

    /// Processes one block, which may be empty. A sample that the plugin leaves alone is NaN.
    pub fn process(
        &mut self,
        events: impl IntoIterator<Item = Timed>,
        length: usize,
    ) -> Result<&Audio> {
        ensure!(length <= LONGEST_BLOCK, "a block of {length} samples is too long");
        let transport = self.tempo_bpm.map(|bpm| transport(0, bpm));
        self.events.clear();
        for Timed { sample, message } in events {
            message.add_to(&mut self.events, sample as u32);
            if let Message::Tempo(bpm) = message {
                self.tempo_bpm = Some(bpm);
            }
        }
        for side in self.block.iter_mut().flatten() {
            side.clear();
            side.resize(length, f32::NAN);
        }
        let mut outputs =
            self.ports.with_output_buffers(self.block.iter_mut().map(|sides| AudioPortBuffer {
                latency: 0,
                channels: AudioPortBufferType::f32_output_only(
                    sides.iter_mut().map(Vec::as_mut_slice),
                ),
            }));
        self.status = self.plugin.ensure_processing_started()?.process(
            &InputAudioBuffers::empty(),
            &mut outputs,
            &self.events.as_input(),
            &mut OutputEvents::void(),
            None,
            transport.as_ref(),
        )?;
        Ok(&self.block)
    }

    /// What the plugin answered to the last block.
    pub fn status(&self) -> ProcessStatus {
        self.status
    }

    /// Resets the plugin, and forgets the tempo.
    pub fn reset(&mut self) {
        self.plugin.reset();
        self.tempo_bpm = None;
    }

    /// Stops processing, as for a plugin that may sleep. The next block starts it again.
    pub fn sleep(&mut self) {
        self.plugin.ensure_processing_stopped();
    }
}
