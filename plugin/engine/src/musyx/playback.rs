//! The sound processor's side of a slot: it collects five steps of orders from the voice, and
//! turns them into a plan that either renderer can play.

use super::envelope::{Envelope, EnvelopeShape};
use super::gain::Gains;
use super::pitch::Speed;
use super::plan::{Converter, FramePlan, GainRamp, SampleCue};
use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS, STEP_SAMPLES};

/// A sample that is cut inside a frame is released this fast, and stopped at the frame's end.
const CUT_RELEASE_MS: u32 = 10;

/// What becomes of the slot's samples when a frame is rendered.
#[derive(Debug, Default)]
pub(super) struct Turnover {
    /// The sample of the last frame stops short, and would click.
    pub(super) cuts_old: bool,
    pub(super) starts: Option<SampleCue>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Playback {
    /// True from the step in which a sample starts until a frame finds it stopped.
    pub(super) is_sounding: bool,
    pub(super) has_itd: bool,
    pub(super) converter: Converter,
    pub(super) cutoff_hz: Option<f32>,
    pub(super) targets: Gains,
    /// The last frame's plan, until the next one is made.
    pub(super) plan: FramePlan,
    /// One bit for each bus whose targets changed in this frame.
    retargeted: u8,
    /// These three hold one bit for each step of this frame.
    speed_steps: u8,
    release_steps: u8,
    cut_steps: u8,
    /// The last plan's gains hold until the targets change.
    are_gains_settled: bool,
    stops_at_next_frame: bool,
    restarts_envelope: bool,
    pan: i32,
    speed: Speed,
    new_speeds: [Speed; FRAME_STEPS],
    envelope: Envelope,
    shape: EnvelopeShape,
    starting: Option<(SampleCue, usize)>,
}

fn step_of(now_ms: u64) -> usize {
    (now_ms % FRAME_STEPS as u64) as usize
}

impl Playback {
    /// On a sounding sample this starts the envelope again, from the frame's start.
    pub(super) fn set_shape(&mut self, shape: EnvelopeShape) {
        self.shape = shape;
        self.restarts_envelope = true;
    }

    pub(super) fn set_speed(&mut self, now_ms: u64, speed: Speed) {
        if self.speed_steps == 0 && speed == self.speed {
            return;
        }
        self.new_speeds[step_of(now_ms)] = speed;
        self.speed_steps |= 1 << step_of(now_ms);
    }

    pub(super) fn set_gains(&mut self, targets: Gains, pan: i32) {
        for (bus, (old, new)) in self.targets.chunks(2).zip(targets.chunks(2)).enumerate() {
            self.retargeted |= u8::from(old != new) << bus;
        }
        self.targets = targets;
        self.pan = pan;
    }

    /// Speeds from earlier in the frame were meant for the sample before. Without one for this
    /// step, the new sample starts at the last frame's.
    pub(super) fn start(&mut self, now_ms: u64, cue: SampleCue) {
        self.speed_steps &= 1 << step_of(now_ms);
        self.starting = Some((cue, step_of(now_ms)));
        self.is_sounding = true;
        self.cut_steps = 0;
        self.release_steps = 0;
        self.stops_at_next_frame = false;
    }

    pub(super) fn release(&mut self, now_ms: u64) {
        self.release_steps |= 1 << step_of(now_ms);
    }

    pub(super) fn cut(&mut self, now_ms: u64) {
        self.cut_steps |= 1 << step_of(now_ms);
    }

    pub(super) fn stop(&mut self) {
        self.is_sounding = false;
        self.starting = None;
        self.stops_at_next_frame = false;
        self.forget_orders();
    }

    pub(super) fn starting_part(&self) -> Option<usize> {
        self.starting.map(|(cue, _)| cue.part)
    }

    /// Settles which sample plays in this frame.
    pub(super) fn turnover(&mut self) -> Turnover {
        if let Some((cue, _)) = self.starting {
            return Turnover { cuts_old: true, starts: Some(cue) };
        }
        let cuts_old = self.stops_at_next_frame || self.cut_steps & 1 != 0;
        if cuts_old {
            self.stop();
        }
        Turnover { cuts_old, starts: None }
    }

    /// Runs the envelope through the frame. Returns whether it ended.
    pub(super) fn plan_frame(&mut self) -> bool {
        let is_undisturbed = self.is_undisturbed();
        if is_undisturbed && self.plan.is_steady {
            return false;
        }
        self.plan.is_steady = is_undisturbed;
        let first_step = self.starting.take().map(|(_, step)| step);
        if first_step.is_some() || self.restarts_envelope {
            self.envelope = Envelope::start(self.shape);
        }
        self.plan_speeds();
        self.plan_envelope(first_step.unwrap_or(0));
        self.plan_gains(first_step.is_some());
        self.plan.converter = self.converter;
        self.plan.cutoff_hz = self.cutoff_hz;
        self.plan.left_delay = self.has_itd.then(|| {
            let angle = std::f32::consts::PI * (self.pan >> 16) as f32 / 127.0;
            // The louder side is the later one, as on the console.
            STEP_SAMPLES as u8 - (16.0 * (1.0 - angle.cos())).round() as u8
        });
        self.forget_orders();
        self.envelope.is_done()
    }

    /// Whether the coming frame has one speed, one level and one set of gains, and nothing else.
    fn is_undisturbed(&self) -> bool {
        self.speed_steps | self.release_steps | self.cut_steps | self.retargeted == 0
            && self.are_gains_settled
            && self.starting.is_none()
            && !self.restarts_envelope
            && self.envelope.is_sustaining()
            && self.converter == self.plan.converter
            && self.cutoff_hz.is_none()
            && !self.has_itd
    }

    fn forget_orders(&mut self) {
        self.speed_steps = 0;
        self.release_steps = 0;
        self.cut_steps = 0;
        self.retargeted = 0;
        self.restarts_envelope = false;
    }

    fn plan_speeds(&mut self) {
        if self.speed_steps == 0 {
            self.plan.speeds = [self.speed; FRAME_STEPS];
            return;
        }
        // A sample that is being cut takes no more orders: they are meant for its successor.
        let taken = self.speed_steps & ((1u16 << self.cut_steps.trailing_zeros()) - 1) as u8;
        let mut steady = self.speed;
        for (step, speed) in self.plan.speeds.iter_mut().enumerate() {
            *speed = if taken >> step & 1 != 0 { self.new_speeds[step] } else { steady };
            steady = Speed { is_jump: false, ..*speed };
        }
        self.speed = steady;
    }

    fn plan_envelope(&mut self, first_step: usize) {
        if self.envelope.is_sustaining() && self.release_steps | self.cut_steps == 0 {
            self.plan.envelope = [self.envelope.step(); FRAME_STEPS];
            self.plan.steps = first_step..FRAME_STEPS;
            return;
        }
        let mut step = first_step;
        while step < FRAME_STEPS && !self.envelope.is_done() {
            if self.cut_steps >> step & 1 != 0 {
                self.envelope.release_in(CUT_RELEASE_MS);
                self.stops_at_next_frame = true;
            } else if self.release_steps >> step & 1 != 0 && !self.stops_at_next_frame {
                self.envelope.release();
            }
            self.plan.envelope[step] = self.envelope.step();
            step += 1;
        }
        self.plan.steps = first_step..step;
    }

    fn plan_gains(&mut self, is_starting: bool) {
        if self.are_gains_settled && self.retargeted == 0 && !is_starting {
            return;
        }
        self.are_gains_settled = self.retargeted == 0;
        for (send, (ramp, target)) in self.plan.gains.iter_mut().zip(self.targets).enumerate() {
            let reached = ramp.after(FRAME_SAMPLES);
            *ramp = if is_starting || reached == target {
                GainRamp::steady(target)
            } else {
                GainRamp::toward(reached, target, self.retargeted >> (send / 2) & 1 != 0)
            };
            self.are_gains_settled &= ramp.is_steady();
        }
    }
}
