//! From a voice's volume, pan and mix to its levels on the dry and the wet bus.

use bankshot_formats::n64::{Effect, Mixer};

use super::ramp::{RampTime, SideRamp};
use super::studio::Booking;
use super::tables::Tables;
use super::timeline::Timeline;
use crate::dsp::{Ramp, UNIT, Vector};
use crate::settings::Quality;

const CENTRE: u8 = 64;

/// Dry and wet, each with its left and its right factor.
type Sends = [[f32; 2]; 2];

/// What a voice has last been told.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    pub(super) volume: i32,
    /// In the console's frames.
    pub(super) ramp_frames: u64,
    pub(super) pan: u8,
    pub(super) mix: u8,
}

/// On the console, pan is a part of the two ramps, and so glides as slowly as they do. In Clean
/// quality the ramps stay in the centre, and pan acts behind them.
#[derive(Clone, Debug)]
pub(super) struct Gains {
    pub(super) levels: Levels,
    timeline: Timeline,
    has_effect: bool,
    time: RampTime,
    sides: [SideRamp; 2],
    fader: f32,
    sends: Sends,
    wanted_sends: Sends,
    glide_frames_left: usize,
}

impl Gains {
    pub(super) fn new(levels: Levels, booking: Booking, fader: f32) -> Self {
        let Booking { mixer, effect, timeline, .. } = booking;
        let time = RampTime { mixer, length: levels.ramp_frames as f64, elapsed: 0.0 };
        let mut gains = Self {
            levels,
            timeline,
            has_effect: effect != Effect::None,
            time,
            sides: targets(levels, mixer, timeline.quality).map(|it| SideRamp::new(it, time)),
            fader,
            sends: Sends::default(),
            wanted_sends: Sends::default(),
            glide_frames_left: 0,
        };
        gains.jump_to_sends();
        gains
    }

    pub(super) fn set_volume(&mut self, volume: i32, ramp_frames: u64) {
        self.levels.volume = volume;
        self.levels.ramp_frames = ramp_frames;
        self.aim();
        self.time.length = ramp_frames as f64;
        self.time.elapsed = 0.0;
    }

    pub(super) fn set_pan_and_mix(&mut self, pan: u8, mix: u8) {
        self.levels.pan = pan;
        self.levels.mix = mix;
        match self.timeline.quality {
            Quality::Console => {
                self.aim();
                self.jump_to_sends();
            }
            Quality::Clean => self.glide_to_sends(),
        }
    }

    /// The part's own level, which is no matter of the console's.
    pub(super) fn set_fader(&mut self, fader: f32) {
        if std::mem::replace(&mut self.fader, fader) != fader {
            self.glide_to_sends();
        }
    }

    /// With 1 as full scale.
    pub(super) fn loudness(&self) -> f32 {
        self.sides[0].gain().max(self.sides[1].gain()) * UNIT * self.fader
    }

    /// The whole factors on the buses, unless something moves.
    pub(super) fn steady(&self) -> Option<Sends> {
        let left = self.sides[0].steady_gain()?;
        let right = self.sides[1].steady_gain()?;
        let [dry, wet] = self.sends;
        let sends = [[left * dry[0], right * dry[1]], [left * wet[0], right * wet[1]]];
        (self.glide_frames_left == 0).then_some(sends)
    }

    /// One side's signal, which is in `swollen` if its ramp moves, and its dry and wet factor.
    pub(super) fn shape<'a>(
        &mut self,
        side: usize,
        vector: Vector,
        signal: &'a [f32],
        swollen: &'a mut [f32],
    ) -> (&'a [f32], [Ramp; 2]) {
        let (signal, gain) = match self.sides[side].swell(self.time, self.timeline) {
            Some(swell) => {
                vector.swell(swell, signal, swollen);
                (&*swollen, 1.0)
            }
            None => (signal, self.sides[side].gain()),
        };
        (signal, [self.send(0, side, gain), self.send(1, side, gain)])
    }

    pub(super) fn advance(&mut self, frames: usize) {
        self.time.elapsed += frames as f64 * self.timeline.pace();
        if self.glide_frames_left > frames {
            self.sends = [0, 1].map(|bus| [0, 1].map(|side| self.send(bus, side, 1.0).at(frames)));
        } else {
            self.sends = self.wanted_sends;
        }
        self.glide_frames_left = self.glide_frames_left.saturating_sub(frames);
    }

    fn send(&self, bus: usize, side: usize, gain: f32) -> Ramp {
        let wanted = self.wanted_sends[bus][side];
        Ramp::between(gain * self.sends[bus][side], gain * wanted, self.glide_frames_left)
    }

    fn aim(&mut self) {
        let targets = targets(self.levels, self.time.mixer, self.timeline.quality);
        for (side, target) in self.sides.iter_mut().zip(targets) {
            side.aim(target, self.time, self.timeline.quality);
        }
    }

    fn jump_to_sends(&mut self) {
        self.glide_to_sends();
        self.sends = self.wanted_sends;
        self.glide_frames_left = 0;
    }

    /// They also bring gains and samples from 32768ths to full scale.
    fn glide_to_sends(&mut self) {
        let shares = |position: u8| Tables::shared().shares(position).map(|it| it as f32 * UNIT);
        let pans = match self.timeline.quality {
            Quality::Console => [1.0; 2],
            Quality::Clean => {
                [0, 1].map(|side| shares(self.levels.pan)[side] / shares(CENTRE)[side])
            }
        };
        let [dry, wet] = shares(self.levels.mix);
        // Without an effect, the wet share is added as it is.
        let buses = if self.has_effect { [dry, wet] } else { [dry + wet, 0.0] };
        self.wanted_sends =
            buses.map(|share| pans.map(|pan| share * pan * self.fader * UNIT * UNIT));
        self.glide_frames_left = self.timeline.glide_frames() as usize;
    }
}

fn targets(levels: Levels, mixer: Mixer, quality: Quality) -> [i32; 2] {
    let Levels { volume, pan, .. } = levels;
    let gain = if mixer == Mixer::Rare { volume } else { volume * volume / 32_768 };
    let pan = if quality == Quality::Console { pan } else { CENTRE };
    Tables::shared().shares(pan).map(|share| gain * share / 32_768)
}
