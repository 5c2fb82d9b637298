//! The end of a frame: each slot's orders become sound, and ended samples are reported back.

use bankshot_formats::bank::Runtime;

use super::Synth;
use super::plan::Plan;
use super::render::{Job, Renderer, Stream};
use super::trace::{Trace, VoiceStep};
use crate::capacity::{FRAME_STEPS, MOST_VOICES, PARTS};
use crate::clock::Clock;
use crate::event::NoteId;
use crate::mixer::Mixer;
use crate::settings::Quality;
use crate::sound::Banks;

const FULL: (f32, f32) = (1.0, 1.0);
const FADE_IN: (f32, f32) = (0.0, 1.0);
const FADE_OUT: (f32, f32) = (1.0, 0.0);

/// The samples that are sounding, and the means to play them.
pub(super) struct Stage {
    renderer: Renderer,
    streams: Vec<Option<Stream>>,
    /// Silenced streams, which get one more frame to fade out in. At most one for each slot.
    fading: Vec<(usize, Stream, Plan)>,
    /// That of the last frame. When the setting differs, the next frame crossfades.
    quality: Quality,
    plays: u64,
    trace: Option<Vec<VoiceStep>>,
}

impl Stage {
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
}

impl Synth {
    /// The steps rendered since the last call. The first call turns the recording on.
    pub(crate) fn take_trace(&mut self) -> Vec<VoiceStep> {
        self.stage.trace.replace(Vec::new()).unwrap_or_default()
    }

    /// Ends the voices that pass a test of their part and note, with a fade of one frame.
    pub(crate) fn silence_where(&mut self, test: impl Fn(usize, NoteId) -> bool) {
        for slot in self.active {
            if test(self.voices[slot].origin.part, self.voices[slot].origin.note) {
                self.silence(slot);
            }
        }
    }

    pub(super) fn silence(&mut self, slot: usize) {
        self.free(slot);
        self.active.remove(slot);
        if let Some(stream) = self.stage.streams[slot].take() {
            self.stage.fading.push((slot, stream, self.playbacks[slot].plan.held()));
        }
        self.playbacks[slot].stop();
    }

    /// How many slots are in use, and roughly how loud each part is.
    pub(crate) fn activity(&self) -> (usize, [f32; PARTS]) {
        let mut levels = [0.0f32; PARTS];
        for slot in self.active {
            if let Some(stream) = &self.stage.streams[slot] {
                let level = self.playbacks[slot].plan.level();
                levels[stream.cue.part] = levels[stream.cue.part].max(level);
            }
        }
        (self.active.into_iter().count(), levels)
    }

    /// Renders the five steps that have just run. Silenced voices fade out on `fading_banks`.
    pub(crate) fn render_frame(
        &mut self,
        (banks, fading_banks): (&Banks, &Banks),
        quality: Quality,
        mixer: &mut Mixer,
    ) {
        if self.is_idle() {
            self.stage.quality = quality;
            return;
        }
        let Stage { renderer, fading, quality: old_quality, .. } = &mut self.stage;
        renderer.begin_frame(self.now_ms - FRAME_STEPS as u64, self.runtime == Runtime::Prime1);
        for (slot, mut stream, plan) in fading.drain(..) {
            let job = Job {
                slot,
                plan: &plan,
                banks: fading_banks,
                quality: *old_quality,
                fade: FADE_OUT,
            };
            renderer.render(&job, &mut stream, mixer);
        }
        for slot in self.active {
            self.turn_over(slot, banks, mixer);
            if self.render_slot(slot, banks, quality, mixer) {
                self.stage.streams[slot] = None;
                self.playbacks[slot].stop();
                self.signal_sample_end(slot);
            }
            if !self.playbacks[slot].is_sounding && !self.live.contains(slot) {
                self.active.remove(slot);
            }
        }
        self.stage.quality = quality;
    }

    /// Takes a cut sample off without a click, and puts a new one on.
    fn turn_over(&mut self, slot: usize, banks: &Banks, mixer: &mut Mixer) {
        let playback = &mut self.playbacks[slot];
        let stage = &mut self.stage;
        let turnover = playback.turnover();
        if let Some(mut old) = stage.streams[slot].take_if(|_| turnover.cuts_old) {
            let plan = &playback.plan.held();
            let job = Job { slot, plan, banks, quality: stage.quality, fade: FADE_OUT };
            stage.renderer.cut(&job, &mut old, mixer);
        }
        if let Some(cue) = turnover.starts {
            stage.streams[slot] = Some(Stream::new(cue, stage.plays));
            stage.plays += 1;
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
        let stage = &mut self.stage;
        let Some(stream) = &mut stage.streams[slot] else {
            playback.stop();
            return false;
        };
        if !stream.is_new && stream.has_run_out(banks) {
            return true;
        }
        let has_ended = playback.plan_frame();
        if let Some(trace) = &mut stage.trace {
            let steps =
                Trace { slot, stream, plan: &playback.plan, target_gains: playback.targets };
            steps.record(banks, self.now_ms - FRAME_STEPS as u64, trace);
        }
        let mut job = Job { slot, plan: &playback.plan, banks, quality, fade: FULL };
        if quality != stage.quality && !stream.is_new {
            let leaving = Job { quality: stage.quality, fade: FADE_OUT, ..job };
            stage.renderer.render(&leaving, &mut stream.clone(), mixer);
            stream.restart_glide();
            job.fade = FADE_IN;
        }
        stage.renderer.render(&job, stream, mixer);
        has_ended
    }
}
