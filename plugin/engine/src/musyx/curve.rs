//! Envelopes as a display draws them.

use bankshot_formats::bank::{DlsAdsr, LinearAdsr};

use super::envelope::{Envelope, EnvelopeShape};

/// How many levels describe one stage.
const POINTS: usize = 33;
/// No stage of the console's envelope lasts longer.
const LONGEST_MS: usize = 1 << 16;

/// The course of one note that is held until its level has settled. Levels run from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct EnvelopeCurve {
    pub attack: CurveStage,
    pub decay: CurveStage,
    pub sustain: f32,
    pub release: CurveStage,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CurveStage {
    pub ms: f32,
    /// Evenly spaced, from the stage's start to its end.
    pub levels: [f32; POINTS],
}

impl CurveStage {
    /// `level` is asked for shares of the stage's time, from 0 to 1.
    pub fn new(ms: f32, level: impl Fn(f32) -> f32) -> Self {
        Self { ms, levels: std::array::from_fn(|point| level(point as f32 / (POINTS - 1) as f32)) }
    }

    /// From the level at each millisecond, both ends included.
    fn of(levels: &[f32]) -> Self {
        let ms = (levels.len() - 1) as f32;
        Self::new(ms, |share| {
            let at = share * ms;
            let before = levels[at as usize];
            let after = levels[at.ceil() as usize];
            before + (after - before) * at.fract()
        })
    }
}

impl EnvelopeCurve {
    /// What a macro plays with when it sets no envelope.
    pub fn gate() -> Self {
        Self::run(EnvelopeShape::default())
    }

    pub fn linear(table: LinearAdsr) -> Self {
        Self::run(EnvelopeShape::linear(table))
    }

    pub fn dls(table: DlsAdsr, key: u8, velocity: u8) -> Self {
        Self::run(EnvelopeShape::dls(table, key, velocity))
    }

    /// From the values of the attack, decay, sustain and release controllers.
    pub fn from_controllers(values: [u8; 4]) -> Self {
        Self::run(EnvelopeShape::from_controllers(values.map(|value| value.min(127))))
    }

    fn run(shape: EnvelopeShape) -> Self {
        let mut envelope = Envelope::start(shape);
        let held = levels(&mut envelope, |it| it.is_sustaining() || it.is_done());
        let top = held.iter().copied().fold(0.0, f32::max);
        let peak = held.iter().position(|&level| level == top).unwrap_or(0);
        let sustain = held[held.len() - 1];
        let released = match !envelope.is_done() && envelope.release() {
            true => levels(&mut envelope, Envelope::is_done),
            false => vec![sustain],
        };
        let attack = CurveStage::of(&held[..=peak]);
        let decay = CurveStage::of(&held[peak..]);
        Self { attack, decay, sustain, release: CurveStage::of(&released) }
    }
}

/// Never empty.
fn levels(envelope: &mut Envelope, is_over: impl Fn(&Envelope) -> bool) -> Vec<f32> {
    let level = |envelope: &Envelope| f32::from(envelope.level()) / f32::from(i16::MAX);
    let mut levels = vec![level(envelope)];
    while !is_over(envelope) && levels.len() <= 2 * LONGEST_MS {
        envelope.step();
        levels.push(level(envelope));
    }
    levels
}

#[cfg(test)]
mod tests;
