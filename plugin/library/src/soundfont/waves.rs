//! An SCC wave as a cycle for each octave, with its part's envelope.

use std::collections::BTreeSet;
use std::f32::consts::SQRT_2;
use std::sync::Arc;

use bankshot_engine::{Quality, VoiceMode, WaveSettings};
use bankshot_formats::soundfont::Sample;

use super::description::{Description, Loss, RegionSound};
use super::envelope::{Envelope, RANGE_DB};
use super::layer::{Layer, Release};
use super::oscillation::Oscillation;
use super::regions::Region;
use super::samples;
use super::stage::{Note, Stage, Subject};
use super::take::db;

/// At this rate, every A has a whole number of points in its cycle.
const RATE_HZ: u32 = 440 * 128;
const LOWEST_A: u8 = 33;
const LOWEST_CYCLE_POINTS: usize = 1024;
const OCTAVES: u8 = 7;
/// Until then the note has not settled.
const SKIPPED_POINTS: usize = 4096;
/// A cycle serves mostly the keys below it, since its top harmonics would alias above.
const KEYS_ABOVE_ROOT: u8 = 2;
/// The times of a wave's decay and release are those of a fall by this much.
const WAVE_RANGE_DB: f32 = 60.0;
const WHEEL_VIBRATO: Oscillation =
    Oscillation { delay_ms: 0.0, period_ms: 1000.0 / 5.5, depth: 59.0 };

pub(super) fn describe(subject: Subject<'_>) -> Description {
    let settings = &subject.selection.settings;
    let wave = settings.parts[subject.part()].wave;
    let mut stage = Stage::new(subject, Quality::Clean, RATE_HZ);
    let sounds = (0..OCTAVES).filter_map(|octave| {
        let layer = cycle(&mut stage, octave)?;
        let top = layer.note.key + KEYS_ABOVE_ROOT;
        let keys =
            if octave == 0 { 0 } else { top - 11 }..=if octave + 1 == OCTAVES { 127 } else { top };
        let region = Region { keys, velocities: 1..=127 };
        Some(RegionSound {
            region,
            layers: vec![shaped(layer, &wave)],
            recording: None,
            key_group: None,
        })
    });
    let is_voiced = settings.chip_limits || wave.mode != VoiceMode::Poly;
    Description {
        sounds: sounds.collect(),
        losses: BTreeSet::from_iter(is_voiced.then_some(Loss::WaveVoicing)),
        volume_exponent: 1.0,
        expression_exponent: 1.0,
        bend_range_cents: None,
    }
}

/// `None` if it is silent.
fn cycle(stage: &mut Stage<'_>, octave: u8) -> Option<Layer> {
    let note = Note { key: LOWEST_A + 12 * octave, velocity: 127 };
    let [left, right] = stage.record(note, SKIPPED_POINTS + (LOWEST_CYCLE_POINTS >> octave));
    let both = left.iter().zip(&right).skip(SKIPPED_POINTS);
    let points = Vec::from_iter(both.map(|(left, right)| (left + right) / SQRT_2));
    let peak = points.iter().map(|point| point.abs()).reduce(f32::max).filter(|&it| it > 1e-5)?;
    let pcm = Vec::from_iter(points.iter().map(|point| (32_767.0 * point / peak).round() as i16));
    let name = format!("{:.15} {}", stage.subject.program.name, note.key);
    let sample =
        Sample { name, rate_hz: RATE_HZ, root_key: note.key, ..samples::looped(&pcm, &pcm) };
    let mut layer = Layer::plain(Arc::new(sample), note);
    layer.envelope.peak_db = db(peak);
    Some(layer)
}

fn shaped(layer: Layer, wave: &WaveSettings) -> Layer {
    let stretched = |ms: f32| ms.max(1.0) * RANGE_DB / WAVE_RANGE_DB;
    let sustain = wave.sustain.clamp(0.0, 1.0);
    // A wave's decay slows as it nears the sustain. The two meet half-way down, in decibels.
    let half_way = sustain.sqrt().max(0.03);
    let slowing = db((half_way - sustain) / (1.0 - sustain)) / db(half_way);
    let envelope = Envelope {
        attack_ms: wave.attack_ms.max(1.0),
        decay_ms: stretched(wave.decay_ms) * if slowing.is_finite() { slowing } else { 1.0 },
        sustain_db: (-db(sustain)).min(RANGE_DB),
        ..layer.envelope
    };
    let release = Release::Curved { ms: stretched(wave.release_ms) };
    Layer { envelope, release, velocity_exponent: 1.0, wheel_vibrato: Some(WHEEL_VIBRATO), ..layer }
}
