//! How closely a rendering follows a reference, which may have another rate.

use std::fmt;

use crate::measure::{Spectrum, cents, db, rms};

const WINDOW_S: f64 = 0.02;
/// A rendering may be this early or late.
const SHIFTS_S: [f64; 9] =
    [0.0, -0.25e-3, 0.25e-3, -0.5e-3, 0.5e-3, -0.75e-3, 0.75e-3, -1e-3, 1e-3];
/// The reference has 16 bits, so what is quieter than this is mostly its rounding.
const QUIETEST_DB: f64 = -60.0;
/// The share of the windows that has to be within the tolerance.
const NEARLY_ALL: f64 = 0.97;
/// No conversion to another rate keeps what lies just below half of the first. Centres are then
/// taken up to this share of it, and the rest is left to the bands.
const PASSBAND: f64 = 0.4;
const BAND_TOLERANCE_DB: f64 = 2.0;
/// Bands this far below the strongest hold only that rounding.
const BAND_RANGE_DB: f64 = 50.0;

#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    level_db: f64,
    centre_cents: f64,
}

pub const NOTES: Tolerance = Tolerance { level_db: 0.75, centre_cents: 20.0 };

#[derive(Clone, Copy, Debug)]
pub struct Likeness {
    /// Of the windows in which either sounds: those that agree in level on both sides, and those
    /// that agree in the centre of their spectrum.
    level_share: f64,
    centre_share: f64,
    /// Of any third of an octave, over the whole length.
    band_error_db: f64,
}

#[derive(Clone, Copy)]
struct Audio<'a> {
    sides: &'a [Vec<f32>; 2],
    rate_hz: u32,
}

impl Likeness {
    pub fn of(
        audio: &[Vec<f32>; 2],
        rate_hz: u32,
        reference: &[Vec<f32>; 2],
        reference_rate_hz: u32,
        tolerance: Tolerance,
    ) -> Self {
        let audio = Audio { sides: audio, rate_hz };
        let reference = Audio { sides: reference, rate_hz: reference_rate_hz };
        let error = |shift_s: &f64| level_errors_db(audio, reference, *shift_s).iter().sum::<f64>();
        let shift_s =
            SHIFTS_S.into_iter().min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(0.0);
        Self {
            level_share: share(&level_errors_db(audio, reference, shift_s), tolerance.level_db),
            centre_share: share(&centre_errors(audio, reference, shift_s), tolerance.centre_cents),
            band_error_db: band_error_db(audio, reference),
        }
    }

    pub fn is_enough(&self) -> bool {
        self.level_share.min(self.centre_share) >= NEARLY_ALL
            && self.band_error_db <= BAND_TOLERANCE_DB
    }
}

impl fmt::Display for Likeness {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [level, centre] = [self.level_share, self.centre_share].map(|share| 100.0 * share);
        let band_error_db = self.band_error_db;
        write!(text, "level {level:.1}%, centre {centre:.1}%, bands within {band_error_db:.2} dB")
    }
}

impl<'a> Audio<'a> {
    fn window(self, side: usize, start_s: f64) -> &'a [f32] {
        let start = (start_s * f64::from(self.rate_hz)).round() as usize;
        &self.sides[side][start..start + (WINDOW_S * f64::from(self.rate_hz)) as usize]
    }

    /// They leave room for a shift at both ends.
    fn window_starts_s(self) -> impl Iterator<Item = f64> {
        let seconds = self.sides[0].len() as f64 / f64::from(self.rate_hz);
        (0..(seconds / WINDOW_S) as usize - 1).map(|window| (window as f64 + 0.1) * WINDOW_S)
    }

    fn spectrum(self, [left, right]: [&[f32]; 2]) -> Spectrum {
        let sum = Vec::from_iter(left.iter().zip(right).map(|(left, right)| left + right));
        Spectrum::of(&sum, self.rate_hz)
    }
}

fn share(errors: &[f64], tolerance: f64) -> f64 {
    errors.iter().filter(|&&error| error <= tolerance).count() as f64 / errors.len().max(1) as f64
}

fn level_errors_db(audio: Audio<'_>, reference: Audio<'_>, shift_s: f64) -> Vec<f64> {
    let error = |start_s: f64| {
        let levels = [0, 1].map(|side| {
            [audio.window(side, start_s + shift_s), reference.window(side, start_s)]
                .map(|window| db(rms(window)).max(QUIETEST_DB))
        });
        let sounds = levels.as_flattened().iter().any(|&level| level > QUIETEST_DB);
        sounds.then(|| levels.iter().map(|[own, other]| (own - other).abs()).fold(0.0, f64::max))
    };
    reference.window_starts_s().filter_map(error).collect()
}

fn centre_errors(audio: Audio<'_>, reference: Audio<'_>, shift_s: f64) -> Vec<f64> {
    let share_of_rate = if audio.rate_hz == reference.rate_hz { 0.5 } else { PASSBAND };
    let top_hz = share_of_rate * f64::from(reference.rate_hz);
    let spectrum =
        |audio: Audio<'_>, start_s: f64| audio.spectrum([0, 1].map(|it| audio.window(it, start_s)));
    let error = |start_s: f64| {
        let expected = spectrum(reference, start_s);
        let sounds = db(expected.energy(0.0..top_hz).sqrt() / 2.0) > QUIETEST_DB;
        let own = spectrum(audio, start_s + shift_s);
        sounds.then(|| cents(own.centre_hz(top_hz), expected.centre_hz(top_hz)).abs())
    };
    reference.window_starts_s().filter_map(error).collect()
}

fn band_error_db(audio: Audio<'_>, reference: Audio<'_>) -> f64 {
    let top_hz = f64::from(reference.rate_hz) / 2.0;
    let edge_hz = |band: i32| top_hz * (-f64::from(band) / 3.0).exp2();
    let [own, other] = [audio, reference].map(|audio| {
        let spectrum = audio.spectrum([&audio.sides[0], &audio.sides[1]]);
        Vec::from_iter(
            (0..24).map(|band| db(spectrum.energy(edge_hz(band + 1)..edge_hz(band)).sqrt())),
        )
    });
    let floor = other.iter().copied().fold(f64::MIN, f64::max) - BAND_RANGE_DB;
    own.iter()
        .zip(other)
        .map(|(own, other)| (own.max(floor) - other.max(floor)).abs())
        .fold(0.0, f64::max)
}
