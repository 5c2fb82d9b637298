//! What the renderer is given, millisecond by millisecond, to hold against the console.

use super::plan::FramePlan;
use super::render::SampleStream;
use crate::capacity::{SENDS, STEP_SAMPLES};
use crate::sound::Banks;

/// One millisecond of one sounding sample, as the renderer gets it. Levels have 32767 as 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VoiceStep {
    pub ms: u64,
    /// Counts sample starts.
    pub play: u64,
    pub slot: usize,
    /// `None` for a game's effect.
    pub channel: Option<usize>,
    /// The key and the macro that the voice started with.
    pub key: u8,
    pub macro_id: u16,
    pub sample_id: u16,
    /// The next source sample, or `None` once a one-shot has run out.
    pub position: Option<usize>,
    /// Source samples per 32 kHz sample, in 16.16.
    pub pitch: u32,
    pub envelope: i16,
    /// Left and right of the dry bus, then of each aux bus.
    pub target_gains: [i16; SENDS],
    /// The dry gains in force, which ramp to their targets.
    pub gains: [i16; 2],
}

/// What a frame's [`VoiceStep`]s are read from.
pub(super) struct FrameTrace<'a> {
    pub(super) slot: usize,
    pub(super) stream: &'a SampleStream,
    pub(super) plan: &'a FramePlan,
    pub(super) target_gains: [i16; SENDS],
}

impl FrameTrace<'_> {
    pub(super) fn record(self, banks: &Banks, frame_ms: u64, trace: &mut Vec<VoiceStep>) {
        let Self { slot, stream, plan, target_gains } = self;
        let cue = stream.cue;
        let mut stream = stream.clone();
        for step in plan.steps.clone() {
            trace.push(VoiceStep {
                ms: frame_ms + step as u64,
                play: stream.play,
                slot,
                channel: (!cue.is_effect).then_some(cue.part),
                key: cue.key,
                macro_id: cue.macro_id,
                sample_id: banks.sample_at(cue.sample).id,
                position: stream.next_index(banks),
                pitch: plan.speeds[step].in_16_16(),
                envelope: plan.envelope[step].level,
                target_gains,
                gains: [0, 1].map(|side| plan.gains[side].after(step * STEP_SAMPLES)),
            });
            stream.advance(plan.console_speed(step), STEP_SAMPLES);
        }
    }
}
