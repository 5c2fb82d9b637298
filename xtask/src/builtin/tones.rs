//! Pitched sounds, built from harmonics: one band-limited sample for each octave of the keyboard.

use std::f64::consts::TAU;

use bankshot_formats::bank::SampleFormat;
use bankshot_formats::bank::writer::Recording;

/// Four voices at velocity 100 stay under full scale with samples of this height.
const PEAK: f64 = 0.5;
/// Evens out the loudness of dull and bright zones.
const RMS: f64 = 0.25;
/// The console's four-tap converter stays clean for harmonics below this share of the rate.
const BANDWIDTH: f64 = 0.23;
const SHORTEST_CYCLE: usize = 8;

/// Keys that share a sample. Its root is the highest of them, so that none can alias.
#[derive(Clone, Copy)]
pub(super) struct Zone {
    pub(super) highest_key: u8,
    /// Keeps the rate high enough for fine tuning, and under the console's ceiling of 128 kHz.
    cycle_samples: usize,
}

pub(super) fn zones() -> [Zone; 7] {
    [(47, 512), (59, 256), (71, 128), (83, 64), (95, 32), (107, 16), (127, SHORTEST_CYCLE)]
        .map(|(highest_key, cycle_samples)| Zone { highest_key, cycle_samples })
}

/// The strength of a harmonic, from its number and its frequency in the middle of the zone.
pub(super) type Spectrum = fn(harmonic: f64, hz: f64) -> f64;

/// A plucked or struck sound: bright at first, and then a steady cycle.
pub(super) struct Strike {
    pub(super) attack: Spectrum,
    pub(super) body: Spectrum,
    /// How long the attack lasts on the highest key of a low zone.
    pub(super) seconds: f64,
    /// The softer the note, the more of the attack it skips.
    pub(super) follows_velocity: bool,
}

impl Zone {
    /// One cycle, looped.
    pub(super) fn steady(self, spectrum: Spectrum) -> Recording {
        let cycle = (0..self.cycle_samples).map(|index| self.level(index, spectrum));
        self.record(&cycle.collect::<Vec<f64>>())
    }

    /// Stored at half the rate of a steady tone, for size.
    pub(super) fn struck(self, strike: &Strike) -> Recording {
        let zone = Self { cycle_samples: (self.cycle_samples / 2).max(SHORTEST_CYCLE), ..self };
        // High notes ring for less long, and the highest have no overtones to lose.
        let cycles = (strike.seconds * zone.root_hz()).min(4.0 * zone.harmonics().pow(3) as f64);
        let attack_samples = (cycles.min(400.0 * strike.seconds) as usize) * zone.cycle_samples;
        let level = |index: usize| {
            let left = 1.0 - (index as f64 / attack_samples as f64).min(1.0);
            zone.level(index, |harmonic, hz| {
                let fading = left.powf(1.4 + 0.15 * harmonic);
                (strike.body)(harmonic, hz) + fading * (strike.attack)(harmonic, hz)
            })
        };
        let levels: Vec<f64> = (0..attack_samples + zone.cycle_samples).map(level).collect();
        // In a short cycle, ADPCM's errors would repeat as loud false harmonics.
        zone.record(&levels).stored_as(match strike.follows_velocity {
            _ if zone.cycle_samples <= 2 * SHORTEST_CYCLE => SampleFormat::Pcm16,
            true => SampleFormat::SeekableAdpcm,
            false => SampleFormat::Adpcm,
        })
    }

    fn root_hz(self) -> f64 {
        440.0 * ((f64::from(self.highest_key) - 69.0) / 12.0).exp2()
    }

    fn harmonics(self) -> usize {
        (self.cycle_samples as f64 * BANDWIDTH) as usize
    }

    fn level(self, index: usize, spectrum: impl Fn(f64, f64) -> f64) -> f64 {
        let phase = TAU * (index % self.cycle_samples) as f64 / self.cycle_samples as f64;
        let middle_hz = 0.73 * self.root_hz();
        let harmonics = (1..=self.harmonics()).map(|harmonic| harmonic as f64);
        harmonics.map(|number| spectrum(number, number * middle_hz) * (number * phase).sin()).sum()
    }

    /// Loops the last cycle.
    fn record(self, levels: &[f64]) -> Recording {
        let loop_start = levels.len() - self.cycle_samples;
        let power: f64 = levels[loop_start..].iter().map(|level| level * level).sum();
        let rms = (power / self.cycle_samples as f64).sqrt();
        let pcm = normalise(levels, PEAK.min(peak(levels) * RMS / rms));
        let rate_hz = (self.root_hz() * self.cycle_samples as f64).round() as u32;
        Recording { rate_hz, root_key: self.highest_key, ..Recording::new(pcm) }
            .looped_from(loop_start)
    }
}

pub(super) fn peak(levels: &[f64]) -> f64 {
    levels.iter().fold(0.0, |peak, level| level.abs().max(peak))
}

/// Scales to 16 bits, so that the highest level is `height` of full scale.
pub(super) fn normalise(levels: &[f64], height: f64) -> Vec<i16> {
    let gain = height * f64::from(i16::MAX) / peak(levels);
    levels.iter().map(|level| (level * gain).round() as i16).collect()
}

/// The gain of a gentle low-pass filter.
pub(super) fn low_pass(hz: f64, cutoff_hz: f64) -> f64 {
    1.0 / (1.0 + (hz / cutoff_hz).powi(2))
}

/// The gain of a resonance, which is 1 at its centre.
pub(super) fn formant(hz: f64, centre_hz: f64, width_hz: f64) -> f64 {
    low_pass(hz - centre_hz, width_hz)
}

/// The strength of `harmonic` in a list that starts with the fundamental.
pub(super) fn listed(harmonic: f64, strengths: &[f64]) -> f64 {
    strengths.get(harmonic as usize - 1).copied().unwrap_or(0.0)
}
