//! Shapes to start a wave from, and the envelope of a wave part.

use std::f32::consts::TAU;

use bankshot_engine::{CurveStage, EnvelopeCurve, Wave, WaveSettings};

/// Each gives a level from -1 to 1 for a phase from 0 to 1.
type Shape = fn(f32) -> f32;

pub(crate) const SHAPES: [(&str, Shape); 5] = [
    ("Sine", |phase| (TAU * phase).sin()),
    ("Triangle", |phase| 4.0 * ((phase + 0.75).fract() - 0.5).abs() - 1.0),
    ("Saw", |phase| 1.0 - 2.0 * phase),
    ("Square", |phase| if phase < 0.5 { 1.0 } else { -1.0 }),
    ("Pulse", |phase| if phase < 0.25 { 1.0 } else { -1.0 }),
];

pub(crate) fn wave_of(shape: Shape) -> Wave {
    std::array::from_fn(|step| (127.0 * shape((step as f32 + 0.5) / 32.0)).round() as i8)
}

pub(crate) fn smoothed(wave: &Wave) -> Wave {
    let at = |step: usize| i32::from(wave[step % wave.len()]);
    std::array::from_fn(|step| {
        ((at(step + wave.len() - 1) + 2 * at(step) + at(step + 1)) / 4) as i8
    })
}

/// The attack is straight. Decay and release come within 60 dB of their goal in their time.
pub(crate) fn envelope(settings: &WaveSettings) -> EnvelopeCurve {
    let sustain = settings.sustain;
    let left = |share: f32| 0.001f32.powf(share);
    EnvelopeCurve {
        attack: CurveStage::new(settings.attack_ms, |share| share),
        decay: CurveStage::new(settings.decay_ms, |it| sustain + (1.0 - sustain) * left(it)),
        sustain,
        release: CurveStage::new(settings.release_ms, |share| sustain * left(share)),
    }
}
