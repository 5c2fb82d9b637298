//! A layer in a SoundFont's own units. Where players differ, they are FluidSynth's.

use bankshot_formats::midi::MIDDLE_C;
use bankshot_formats::soundfont::{Generator, Modulator, ModulatorSource, Zone};

use super::description::Description;
use super::envelope::{Envelope, LONGEST_MS, RANGE_DB};
use super::layer::{Layer, Release};
use super::oscillation::Oscillation;
use super::samples::FALL_DURING_TAIL_DB;
use super::stage::Note;
use super::take::db;

/// Players follow E-mu's cards, which attenuate by only this much of what a zone says.
const ATTENUATION_SHARE: f32 = 0.4;
const MOST_ATTENUATION: f32 = 1440.0;
/// A concave modulator of this amount makes the level go with its source's first power.
const CENTIBELS_PER_EXPONENT: f32 = 480.0;
/// Timecents for no time at all.
const AT_ONCE: f32 = -12_000.0;
const LFO_BASE_HZ: f32 = 8.176;
const LOOPS: f32 = 1.0;
const LOOPS_UNTIL_RELEASE: f32 = 3.0;
const USUAL_BEND_RANGE_CENTS: f32 = 200.0;
/// No layer's level at velocity 127 is higher, since the loudest turns all others down.
const LOUDEST_DB: f32 = 6.0;

fn timecents(ms: f32) -> f32 {
    (1200.0 * (ms.min(LONGEST_MS) / 1000.0).log2()).max(AT_ONCE)
}

fn modulator(source: ModulatorSource, target: Generator, amount: f32) -> Modulator {
    Modulator { source, target, amount: amount.round() as i16 }
}

/// Those that hold for all zones of a program. They take the place of a player's defaults.
pub(super) fn of_program(description: &Description) -> Vec<Modulator> {
    let law = |source, exponent| {
        modulator(source, Generator::Attenuation, CENTIBELS_PER_EXPONENT * exponent)
    };
    let mut modulators = vec![
        law(ModulatorSource::Volume, description.volume_exponent),
        law(ModulatorSource::Expression, description.expression_exponent),
        modulator(ModulatorSource::Pressure, Generator::VibratoCents, 0.0),
        modulator(ModulatorSource::ModWheel, Generator::VibratoCents, 0.0),
    ];
    let wider = description.bend_range_cents.map(|cents| cents - USUAL_BEND_RANGE_CENTS);
    let wider = wider.filter(|&cents| cents != 0.0);
    modulators.extend(wider.map(|it| modulator(ModulatorSource::Bend, Generator::TuneCents, it)));
    modulators
}

/// The level at velocity 127, and the exponent that leads there.
pub(super) fn loudest(layer: &Layer) -> (f32, f32) {
    let velocity_db = db(127.0 / f32::from(layer.note.velocity));
    let room_db = (LOUDEST_DB - layer.envelope.peak_db).max(0.0);
    let exponent = layer.velocity_exponent.min(room_db / velocity_db.max(0.01));
    (layer.envelope.peak_db + exponent * velocity_db, exponent)
}

/// Sets all but the ranges and the sample. `gain_db` must not take the layer above full scale.
pub(super) fn fill(zone: &mut Zone, layer: &Layer, has_tail: bool, gain_db: f32) {
    let mut writer = ZoneWriter(zone);
    writer.start(layer);
    writer.pitch(layer);
    writer.vibrato(layer);
    writer.level(layer, gain_db);
    writer.envelope(layer);
    writer.release(layer, has_tail);
}

pub(super) fn tune(zone: &mut Zone, cents: f32) {
    let semitones = (cents / 100.0).round();
    let mut writer = ZoneWriter(zone);
    writer.set(Generator::TuneSemitones, semitones.clamp(-120.0, 120.0));
    writer.set(Generator::TuneCents, cents - 100.0 * semitones);
}

struct ZoneWriter<'a>(&'a mut Zone);

impl ZoneWriter<'_> {
    fn set(&mut self, generator: Generator, amount: f32) {
        self.set_unless(generator, amount, 0.0);
    }

    fn set_time(&mut self, generator: Generator, ms: f32) {
        self.set_unless(generator, timecents(ms), AT_ONCE);
    }

    fn set_unless(&mut self, generator: Generator, amount: f32, default: f32) {
        if amount.round() != default {
            self.0.generators.push((generator, amount.round() as i16));
        }
    }

    fn modulate(&mut self, source: ModulatorSource, target: Generator, amount: f32) {
        if amount.abs() >= 1.0 {
            self.0.modulators.push(modulator(source, target, amount));
        }
    }

    fn start(&mut self, layer: &Layer) {
        let to_loudest = layer.points_per_velocity * f32::from(127 - layer.note.velocity);
        let last = layer.sample.loop_range.as_ref().map_or(layer.sample.pcm.len(), |it| it.end) - 1;
        let point = ((layer.first_point as f32 + to_loudest) as usize).min(last);
        self.set(Generator::StartOffset, (point % 32_768) as f32);
        self.set(Generator::StartOffsetIn32768s, (point / 32_768) as f32);
        let softest = -127.0 * layer.points_per_velocity;
        if softest.abs() < 32_768.0 {
            self.modulate(ModulatorSource::Softness, Generator::StartOffset, softest);
        } else {
            self.modulate(
                ModulatorSource::Softness,
                Generator::StartOffsetIn32768s,
                softest / 32_768.0,
            );
        }
    }

    fn pitch(&mut self, layer: &Layer) {
        tune(self.0, layer.on(Note { key: layer.sample.root_key, ..layer.note }).cents);
        self.set_unless(Generator::CentsPerKey, if layer.follows_key { 100.0 } else { 0.0 }, 100.0);
        if let Some(scoop) = layer.scoop {
            self.set(Generator::PitchEnvelopeCents, scoop.cents.clamp(-12_000.0, 12_000.0));
            self.set_time(Generator::PitchEnvelopeDecay, scoop.ms);
            self.set(Generator::PitchEnvelopeSustain, 1000.0);
            self.set_time(Generator::PitchEnvelopeRelease, scoop.ms);
        }
    }

    fn vibrato(&mut self, layer: &Layer) {
        let Some(timing) = layer.vibrato.or(layer.wheel_vibrato) else { return };
        let depth = layer.vibrato.map_or(0.0, |it| it.depth);
        self.set(Generator::VibratoCents, depth);
        self.lfo([Generator::VibratoDelay, Generator::VibratoRate], timing);
        let by_wheel = layer.wheel_vibrato.map_or(0.0, |it| it.depth.abs() - depth.abs());
        self.modulate(
            ModulatorSource::ModWheel,
            Generator::VibratoCents,
            by_wheel * timing.depth.signum(),
        );
    }

    fn lfo(&mut self, [delay, rate]: [Generator; 2], oscillation: Oscillation) {
        self.set_time(delay, oscillation.delay_ms);
        self.set(rate, 1200.0 * (1000.0 / oscillation.period_ms / LFO_BASE_HZ).log2());
    }

    fn level(&mut self, layer: &Layer, gain_db: f32) {
        let (loudest_db, exponent) = loudest(layer);
        let attenuation = -10.0 * (loudest_db + gain_db) / ATTENUATION_SHARE;
        self.set(Generator::Attenuation, attenuation.clamp(0.0, MOST_ATTENUATION));
        let amount = CENTIBELS_PER_EXPONENT * exponent;
        self.0.modulators.push(modulator(
            ModulatorSource::Velocity,
            Generator::Attenuation,
            amount,
        ));
        self.set(Generator::Pan, 500.0 * layer.pan);
        if let Some(tremolo) = layer.envelope.tremolo {
            self.set(Generator::TremoloDepth, 10.0 * tremolo.depth);
            self.lfo([Generator::TremoloDelay, Generator::TremoloRate], tremolo);
        }
    }

    fn envelope(&mut self, layer: &Layer) {
        let Envelope { attack_ms, hold_ms, decay_ms, sustain_db, .. } =
            layer.on(Note { key: MIDDLE_C, ..layer.note }).envelope;
        self.set_time(Generator::Attack, attack_ms);
        if sustain_db > 0.1 {
            self.set_time(Generator::Hold, hold_ms);
            self.set_time(Generator::Decay, decay_ms);
            self.set(Generator::DecayPerKey, -1200.0 * layer.decay_octaves_per_key);
            self.set(Generator::Sustain, 1000.0 * sustain_db / RANGE_DB);
        }
    }

    fn release(&mut self, layer: &Layer, has_tail: bool) {
        let mut mode = LOOPS;
        let mut release_ms = layer.release_ms();
        if let (Release::Straight { ms, .. }, true) = (layer.release, has_tail) {
            mode = LOOPS_UNTIL_RELEASE;
            release_ms = ms * RANGE_DB / FALL_DURING_TAIL_DB;
        } else if layer.decays_through_release() {
            // The key's modulator runs from -1 to 1, with key 64 in the middle.
            release_ms = layer.on(Note { key: 64, ..layer.note }).release_ms();
            let amount = 64.0 * 1200.0 * layer.decay_octaves_per_key;
            self.modulate(ModulatorSource::Key, Generator::Release, amount);
        }
        self.set_time(Generator::Release, release_ms);
        self.set(Generator::LoopMode, layer.sample.loop_range.as_ref().map_or(0.0, |_| mode));
    }
}
