//! The end of a frame: each slot's orders become sound, and ended samples are reported back.

use bankshot_formats::midi::cc;

use super::Synth;
use super::plan::FramePlan;
use super::render::{Renderer, SampleFrame, SampleStream};
use super::trace::{FrameTrace, VoiceStep};
use super::voice::Voice;
use crate::capacity::{FRAME_STEPS, MOST_VOICES};
use crate::clock::Clock;
use crate::engine::Engine;
use crate::mixer::Mixer;
use crate::part::Parts;
use crate::settings::Quality;
use crate::sound::Sound;

/// The samples that are sounding, and the means to play them.
pub(super) struct SoundingSamples {
    renderer: Renderer,
    streams: Vec<Option<SampleStream>>,
    /// Silenced streams, which get one more frame to fade out in. At most one for each slot.
    fading: Vec<(usize, SampleStream, FramePlan)>,
    plays: u64,
    trace: Option<Vec<VoiceStep>>,
}

impl SoundingSamples {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            renderer: Renderer::new(clock),
            streams: vec![None; MOST_VOICES],
            fading: Vec::with_capacity(MOST_VOICES),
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
        self.silence_sample(slot);
    }

    pub(super) fn silence_sample(&mut self, slot: usize) {
        if let Some(stream) = self.sounding.streams[slot].take() {
            self.sounding.fading.push((slot, stream, self.playbacks[slot].plan.held()));
        }
        self.playbacks[slot].stop();
    }

    /// Renders the five steps that have just run. Silenced voices fade out on `earlier`.
    pub(super) fn render_frame(&mut self, parts: &Parts, earlier: &Sound, mixer: &mut Mixer) {
        let quality = parts.settings.quality;
        if self.is_idle() {
            return;
        }
        let SoundingSamples { renderer, fading, .. } = &mut self.sounding;
        renderer.begin_frame(self.now_ms - FRAME_STEPS as u64);
        for (slot, mut stream, plan) in fading.drain(..) {
            let frame = SampleFrame::new(slot, &plan, earlier.of_part(stream.cue.part));
            renderer.render(&frame.fading_out(), &mut stream, mixer);
        }
        for slot in self.active {
            self.turn_over(slot, &parts.sound, mixer);
            self.follow_contour(slot, parts);
            if self.render_slot(slot, &parts.sound, quality, mixer) {
                self.sounding.streams[slot] = None;
                self.playbacks[slot].stop();
                self.signal_sample_end(slot);
            }
            if self.voices[slot].origin.contour.is_over(self.now_ms) {
                self.kill(slot);
            }
            if !self.playbacks[slot].is_sounding && !self.live.contains(slot) {
                self.active.remove(slot);
            }
        }
    }

    /// Takes a cut sample off without a click, and puts a new one on.
    fn turn_over(&mut self, slot: usize, sound: &Sound, mixer: &mut Mixer) {
        let playback = &mut self.playbacks[slot];
        let sounding = &mut self.sounding;
        let turnover = playback.turnover();
        if let Some(mut old) = sounding.streams[slot].take_if(|_| turnover.cuts_old) {
            let plan = playback.plan.held();
            let frame = SampleFrame::new(slot, &plan, sound.of_part(old.cue.part));
            sounding.renderer.cut(&frame.fading_out(), &mut old, mixer);
        }
        if let Some(cue) = turnover.starts {
            sounding.streams[slot] = Some(SampleStream::new(cue, sounding.plays));
            sounding.plays += 1;
            playback.plan.contour = [1.0; 2];
        }
    }

    /// A sample whose voice has lost the slot holds its level until it is cut.
    fn follow_contour(&mut self, slot: usize, parts: &Parts) {
        let Voice { origin, handle, .. } = &mut self.voices[slot];
        if origin.contour.is_idle() && self.playbacks[slot].plan.contour == [1.0; 2] {
            return;
        }
        let start_ms = self.now_ms - FRAME_STEPS as u64;
        origin.contour.follow_pedal(parts.channel(origin.part).is_on(cc::PEDAL), self.now_ms);
        let stream = self.sounding.streams[slot].as_ref();
        let gains = &mut self.playbacks[slot].plan.contour;
        *gains = match stream.is_some_and(|stream| stream.cue.voice_handle == *handle) {
            true => [start_ms, self.now_ms].map(|ms| origin.contour.gain_at(ms)),
            false => [gains[1]; 2],
        };
    }

    /// Returns whether the slot's sample has come to its end.
    fn render_slot(
        &mut self,
        slot: usize,
        sound: &Sound,
        quality: Quality,
        mixer: &mut Mixer,
    ) -> bool {
        let playback = &mut self.playbacks[slot];
        let sounding = &mut self.sounding;
        let Some(stream) = &mut sounding.streams[slot] else {
            playback.stop();
            return false;
        };
        let sound = sound.of_part(stream.cue.part);
        if !stream.is_new && stream.has_run_out(sound.banks()) {
            return true;
        }
        let has_ended = playback.plan_frame();
        let plan = &playback.plan;
        if let Some(trace) = &mut sounding.trace {
            let steps = FrameTrace { slot, stream, plan, target_gains: playback.targets };
            steps.record(sound.banks(), self.now_ms - FRAME_STEPS as u64, trace);
        }
        let mut frame = SampleFrame::new(slot, plan, sound);
        let rate = sounding.renderer.rate_for(quality, plan, stream);
        if rate != stream.rate {
            if !stream.is_new {
                sounding.renderer.render(&frame.fading_out(), &mut stream.clone(), mixer);
                frame = frame.fading_in();
            }
            stream.move_to(rate);
        }
        sounding.renderer.render(&frame, stream, mixer);
        has_ended
    }
}
