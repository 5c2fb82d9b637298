//! From a voice's volume, pan and mix to its levels on the dry and the wet bus.

use bankshot_formats::n64::Mixer;

use super::ramp::{RampTime, SideRamp};
use super::tables::Tables;
use super::timeline::Timeline;
use crate::dsp::{Ramp, Swell, UNIT};
use crate::settings::Quality;

const CENTRE: u8 = 64;

/// Left and right, each with its dry and its wet factor.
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
    time: RampTime,
    sides: [SideRamp; 2],
    fader: f32,
    sends: Sends,
    wanted_sends: Sends,
    glide_frames_left: u64,
}

impl Gains {
    pub(super) fn new(levels: Levels, mixer: Mixer, timeline: Timeline, fader: f32) -> Self {
        let time = RampTime { mixer, length: levels.ramp_frames as f64, elapsed: 0.0 };
        let sends = sends(levels, timeline.quality, fader);
        Self {
            levels,
            timeline,
            time,
            sides: targets(levels, mixer, timeline.quality).map(|it| SideRamp::new(it, time)),
            fader,
            sends,
            wanted_sends: sends,
            glide_frames_left: 0,
        }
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
                self.sends = sends(self.levels, Quality::Console, self.fader);
                self.wanted_sends = self.sends;
            }
            Quality::Clean => self.glide(),
        }
    }

    /// The part's own level, which is no matter of the console's.
    pub(super) fn set_fader(&mut self, fader: f32) {
        if std::mem::replace(&mut self.fader, fader) != fader {
            self.glide();
        }
    }

    /// With 1 as full scale.
    pub(super) fn loudness(&self) -> f32 {
        self.sides[0].gain().max(self.sides[1].gain()) * UNIT * self.fader
    }

    /// The gains of a side's coming frames, or else its steady gain.
    pub(super) fn side(&mut self, side: usize) -> (Option<&mut Swell>, f32) {
        let ramp = &mut self.sides[side];
        let steady_gain = ramp.swell(self.time, self.timeline).is_none().then(|| ramp.gain());
        (ramp.swell(self.time, self.timeline), steady_gain.unwrap_or(1.0))
    }

    /// A side's dry and wet factor over the coming frames, times `gain`.
    pub(super) fn sends(&self, side: usize, gain: f32) -> [Ramp; 2] {
        [0, 1].map(|bus| {
            let [from, to] = [self.sends, self.wanted_sends].map(|it| gain * it[side][bus]);
            Ramp::between(from, to, self.glide_frames_left as usize)
        })
    }

    pub(super) fn advance(&mut self, frames: usize) {
        self.time.elapsed += frames as f64 * self.timeline.pace();
        if self.glide_frames_left > frames as u64 {
            self.sends = [0, 1].map(|side| self.sends(side, 1.0).map(|ramp| ramp.at(frames)));
        } else {
            self.sends = self.wanted_sends;
        }
        self.glide_frames_left = self.glide_frames_left.saturating_sub(frames as u64);
    }

    fn aim(&mut self) {
        let targets = targets(self.levels, self.time.mixer, self.timeline.quality);
        for (side, target) in self.sides.iter_mut().zip(targets) {
            side.aim(target, self.time, self.timeline.quality);
        }
    }

    fn glide(&mut self) {
        self.wanted_sends = sends(self.levels, self.timeline.quality, self.fader);
        self.glide_frames_left = self.timeline.glide_frames();
    }
}

fn targets(levels: Levels, mixer: Mixer, quality: Quality) -> [i32; 2] {
    let Levels { volume, pan, .. } = levels;
    let gain = if mixer == Mixer::Rare { volume } else { volume * volume / 32_768 };
    let pan = if quality == Quality::Console { pan } else { CENTRE };
    Tables::shared().shares(pan).map(|share| gain * share / 32_768)
}

/// They also bring gains and samples from 32768ths to full scale.
fn sends(levels: Levels, quality: Quality, fader: f32) -> Sends {
    let shares = |position: u8| Tables::shared().shares(position).map(|share| share as f32 * UNIT);
    [0, 1].map(|side| {
        let pan = match quality {
            Quality::Console => 1.0,
            Quality::Clean => shares(levels.pan)[side] / shares(CENTRE)[side],
        };
        shares(levels.mix).map(|share| share * pan * fader * UNIT * UNIT)
    })
}
