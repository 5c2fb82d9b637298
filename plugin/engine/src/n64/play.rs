//! One note as the console's player sees it: an envelope, two oscillators and their timers.
//! It makes no sound, but gives orders to a voice.

use bankshot_formats::n64::{Envelope, Instrument, Zone};

use super::oscillator::RunningOscillator;

/// The ramp of a change of volume that comes after its stage of the envelope.
const LATE_RAMP_US: u64 = 1000;

/// What a note takes from its channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Controls {
    /// Up to 32767.
    pub(super) master: i32,
    pub(super) volume: u8,
    pub(super) pan: u8,
    pub(super) mix: u8,
    pub(super) bend_ratio: f32,
    /// The part's own tuning, and its level after mute and solo.
    pub(super) tune_ratio: f32,
    pub(super) fader: f32,
}

/// Which of a note's values a voice is to take over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Volume { ramp_us: u64 },
    Pan,
    Mix,
    Pitch,
    Stop,
}

impl Order {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Volume { .. } => "volume",
            Self::Pan => "pan",
            Self::Mix => "mix",
            Self::Pitch => "pitch",
            Self::Stop => "stop",
        }
    }
}

/// What a key has found to play.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub(super) zone: &'a Zone,
    /// `None` for a sound effect.
    pub(super) instrument: Option<&'a Instrument>,
    /// The key's pitch against the wave's own.
    pub(super) ratio: f32,
    /// The zone's, unless the part has an attack of its own.
    pub(super) envelope: Envelope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Attack,
    Decay,
    Release,
}

/// Timers that fall due together run in the order in which they were set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Timer {
    due_us: u64,
    serial: u64,
}

const ENVELOPE: usize = 0;
const TREMOLO: usize = 1;
const VIBRATO: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct Play {
    pub(super) controls: Controls,
    pub(super) velocity: u8,
    envelope: Envelope,
    zone_volume: u8,
    zone_pan: u8,
    key_ratio: f32,
    is_effect: bool,
    stage: Stage,
    /// `None` if the stage took no time at all.
    stage_end_us: Option<u64>,
    level: u8,
    tremolo: Option<RunningOscillator>,
    vibrato: Option<RunningOscillator>,
    timers: [Option<Timer>; 3],
    timers_set: u64,
}

impl Play {
    pub(super) fn new(choice: Choice<'_>, velocity: u8, controls: Controls, now_us: u64) -> Self {
        let Choice { zone, instrument, ratio, envelope } = choice;
        let attack_end_us = now_us + u64::from(envelope.attack_us);
        let mut play = Self {
            controls,
            velocity,
            envelope,
            zone_volume: zone.volume,
            zone_pan: zone.pan,
            key_ratio: ratio,
            is_effect: instrument.is_none(),
            stage: Stage::Attack,
            stage_end_us: Some(attack_end_us),
            level: envelope.attack_level,
            tremolo: instrument.and_then(|it| it.tremolo).map(RunningOscillator::new),
            vibrato: instrument.and_then(|it| it.vibrato).map(RunningOscillator::new),
            timers: [None; 3],
            timers_set: 0,
        };
        for (timer, oscillator) in [(TREMOLO, play.tremolo), (VIBRATO, play.vibrato)] {
            if let Some(delay_us) = oscillator.and_then(|it| it.delay_us()) {
                play.set_timer(timer, now_us + delay_us);
            }
        }
        play.set_timer(ENVELOPE, attack_end_us);
        play
    }

    pub(super) fn attack_us(&self) -> u64 {
        self.envelope.attack_us.into()
    }

    /// Before the mixer squares it.
    pub(super) fn volume(&self) -> i32 {
        let tremolo = self.tremolo.map_or(127, |it| it.tremolo());
        let note = i32::from(tremolo) * i32::from(self.velocity) * i32::from(self.level) / 64;
        let fixed =
            i32::from(self.zone_volume) * self.controls.master * i32::from(self.controls.volume);
        note * (fixed / 16_384) / 32_768
    }

    pub(super) fn pan(&self) -> u8 {
        (self.controls.pan + self.zone_pan).saturating_sub(64).min(127)
    }

    pub(super) fn pitch_ratio(&self) -> f32 {
        let vibrato = self.vibrato.map_or(1.0, |it| it.vibrato());
        self.key_ratio * self.controls.bend_ratio * vibrato * self.controls.tune_ratio
    }

    pub(super) fn is_released(&self) -> bool {
        self.stage == Stage::Release
    }

    /// Whether its envelope comes to an end without a note-off.
    pub(super) fn ends_by_itself(&self) -> bool {
        self.is_effect && self.envelope.decay_us.is_some()
    }

    pub(super) fn has_timer_due(&self, now_us: u64) -> bool {
        self.timers.iter().flatten().any(|timer| timer.due_us <= now_us)
    }

    /// Runs the first timer that is due, and gives its time.
    pub(super) fn run_timer(&mut self, now_us: u64) -> Option<(u64, Order)> {
        let set = (0..).zip(self.timers).filter_map(|(which, timer)| Some((timer?, which)));
        let (Timer { due_us, .. }, which) = set.min().filter(|(it, _)| it.due_us <= now_us)?;
        self.timers[which] = None;
        let oscillator = match which {
            TREMOLO => self.tremolo.as_mut()?,
            VIBRATO => self.vibrato.as_mut()?,
            _ => return Some((due_us, self.next_stage(due_us))),
        };
        let interval_us = oscillator.advance();
        self.set_timer(which, due_us + interval_us);
        Some((due_us, if which == TREMOLO { self.volume_update(due_us) } else { Order::Pitch }))
    }

    /// A change of volume is spread over what is left of the present stage.
    pub(super) fn volume_update(&self, now_us: u64) -> Order {
        let left_us = self.stage_end_us.and_then(|end_us| end_us.checked_sub(now_us));
        Order::Volume { ramp_us: left_us.unwrap_or(LATE_RAMP_US) }
    }

    pub(super) fn release(&mut self, now_us: u64) -> Order {
        let ramp_us = self.envelope.release_us.into();
        self.stage = Stage::Release;
        self.stage_end_us = Some(now_us + ramp_us);
        self.level = 0;
        self.set_timer(ENVELOPE, now_us + ramp_us);
        Order::Volume { ramp_us }
    }

    fn next_stage(&mut self, now_us: u64) -> Order {
        match self.stage {
            Stage::Attack => self.decay(now_us),
            Stage::Decay => self.release(now_us),
            Stage::Release => {
                self.timers = [None; 3];
                Order::Stop
            }
        }
    }

    /// An effect's decay runs on into its release. Without a decay it holds its attack level.
    fn decay(&mut self, now_us: u64) -> Order {
        let decay_us = self.envelope.decay_us.map(u64::from);
        self.stage = Stage::Decay;
        self.stage_end_us = decay_us.map(|decay_us| now_us + decay_us);
        if !self.is_effect || decay_us.is_some() {
            self.level = self.envelope.decay_level;
        }
        if let Some(end_us) = self.stage_end_us.filter(|_| self.is_effect) {
            self.set_timer(ENVELOPE, end_us);
        }
        Order::Volume { ramp_us: decay_us.unwrap_or(0) }
    }

    fn set_timer(&mut self, which: usize, due_us: u64) {
        self.timers_set += 1;
        self.timers[which] = Some(Timer { due_us, serial: self.timers_set });
    }
}
