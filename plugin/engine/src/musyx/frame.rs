//! The end of a frame: each slot's orders become sound, and ended samples are reported back.

use bankshot_formats::bank::Runtime;

use super::Synth;
use super::plan::FramePlan;
use super::render::{Renderer, SampleFrame, SampleStream};
use super::trace::{FrameTrace, VoiceStep};
use crate::capacity::{FRAME_STEPS, MOST_VOICES};
use crate::clock::Clock;
use crate::engine::Engine;
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::settings::Quality;
use crate::sound::{Banks, Sound};

const FULL: (f32, f32) = (1.0, 1.0);
const FADE_IN: (f32, f32) = (0.0, 1.0);
const FADE_OUT: (f32, f32) = (1.0, 0.0);

/// The samples that are sounding, and the means to play them.
pub(super) struct SoundingSamples {
    renderer: Renderer,
    streams: Vec<Option<SampleStream>>,
    /// Silenced streams, which get one more frame to fade out in. At most one for each slot.
    fading: Vec<(usize, SampleStream, FramePlan)>,
    /// That of the last frame. When the setting differs, the next frame crossfades.
    quality: Quality,
    plays: u64,
    trace: Option<Vec<VoiceStep>>,
}

impl SoundingSamples {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            renderer: Renderer::new(clock),
            streams: vec![None; MOST_VOICES],
            fading: Vec::with_capacity(MOST_VOICES),
            quality: Quality::Console,
            plays: 0,
            trace: None,
        }
    }

    pub(super) fn reset(&mut self) {
        self.streams.fill(None);
        self.fading.clear();
        self.plays = 0;
    }

    pub(super) fn is_idle(&self) -> bool {
        self.fading.is_empty()
    }

    pub(super) fn part_in(&self, slot: usize) -> Option<usize> {
        self.streams[slot].as_ref().map(|stream| stream.cue.part)
    }
}

impl Synth {
    /// The steps rendered since the last call. The first call turns the recording on.
    pub(crate) fn take_trace(&mut self) -> Vec<VoiceStep> {
        self.sounding.trace.replace(Vec::new()).unwrap_or_default()
    }

    /// Ends a voice with a fade of one frame.
    pub(super) fn silence(&mut self, slot: usize) {
        self.free(slot);
        self.active.remove(slot);
        if let Some(stream) = self.sounding.streams[slot].take() {
            self.sounding.fading.push((slot, stream, self.playbacks[slot].plan.held()));
        }
        self.playbacks[slot].stop();
    }

    /// Renders the five steps that have just run. Silenced voices fade out on `earlier`.
    pub(super) fn render_frame(&mut self, parts: &Parts, earlier: &Sound, mixer: &mut Mixer) {
        let banks = parts.sound.banks();
        let quality = parts.settings.quality;
        if self.is_idle() {
            self.sounding.quality = quality;
            return;
        }
        let SoundingSamples { renderer, fading, quality: old_quality, .. } = &mut self.sounding;
        renderer.begin_frame(self.now_ms - FRAME_STEPS as u64, self.runtime == Runtime::Prime1);
        for (slot, mut stream, plan) in fading.drain(..) {
            let frame = SampleFrame {
                slot,
                plan: &plan,
                banks: earlier.banks(),
                quality: *old_quality,
                fade: FADE_OUT,
            };
            renderer.render(&frame, &mut stream, mixer);
        }
        for slot in self.active {
            self.turn_over(slot, banks, mixer);
            if self.render_slot(slot, banks, quality, mixer) {
                self.sounding.streams[slot] = None;
                self.playbacks[slot].stop();
                self.signal_sample_end(slot);
            }
            if !self.playbacks[slot].is_sounding && !self.live.contains(slot) {
                self.active.remove(slot);
            }
        }
        self.sounding.quality = quality;
    }

    /// Takes a cut sample off without a click, and puts a new one on.
    fn turn_over(&mut self, slot: usize, banks: &Banks, mixer: &mut Mixer) {
        let playback = &mut self.playbacks[slot];
        let sounding = &mut self.sounding;
        let turnover = playback.turnover();
        if let Some(mut old) = sounding.streams[slot].take_if(|_| turnover.cuts_old) {
            let plan = &playback.plan.held();
            let frame =
                SampleFrame { slot, plan, banks, quality: sounding.quality, fade: FADE_OUT };
            sounding.renderer.cut(&frame, &mut old, mixer);
        }
        if let Some(cue) = turnover.starts {
            sounding.streams[slot] = Some(SampleStream::new(cue, sounding.plays));
            sounding.plays += 1;
        }
    }

    /// Returns whether the slot's sample has come to its end.
    fn render_slot(
        &mut self,
        slot: usize,
        banks: &Banks,
        quality: Quality,
        mixer: &mut Mixer,
    ) -> bool {
        let playback = &mut self.playbacks[slot];
        let sounding = &mut self.sounding;
        let Some(stream) = &mut sounding.streams[slot] else {
            playback.stop();
            return false;
        };
        if !stream.is_new && stream.has_run_out(banks) {
            return true;
        }
        let has_ended = playback.plan_frame();
        if let Some(trace) = &mut sounding.trace {
            let steps =
                FrameTrace { slot, stream, plan: &playback.plan, target_gains: playback.targets };
            steps.record(banks, self.now_ms - FRAME_STEPS as u64, trace);
        }
        let mut frame = SampleFrame { slot, plan: &playback.plan, banks, quality, fade: FULL };
        if quality != sounding.quality && !stream.is_new {
            let leaving = SampleFrame { quality: sounding.quality, fade: FADE_OUT, ..frame };
            sounding.renderer.render(&leaving, &mut stream.clone(), mixer);
            stream.restart_glide();
            frame.fade = FADE_IN;
        }
        sounding.renderer.render(&frame, stream, mixer);
        has_ended
    }
}
