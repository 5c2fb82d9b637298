//! A SoundFont's volume envelope, and the one that is nearest to a curve of levels.
//!
//! The attack is straight in amplitude, and decay and release are straight in decibels.

use super::oscillation::Oscillation;
use super::take::{FRAME_MS, db, ms, peak};

/// The times of decay and release are those of a fall by this much.
pub(super) const RANGE_DB: f32 = 96.0;
pub(super) const SHORTEST_RELEASE_MS: f32 = 8.0;
pub(super) const LONGEST_MS: f32 = 100_000.0;
/// What lies further below a curve's peak is taken for silence.
const FITTED_DB: f32 = 46.0;
const LEAST_TREMOLO_DB: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Envelope {
    pub(super) peak_db: f32,
    pub(super) attack_ms: f32,
    pub(super) hold_ms: f32,
    pub(super) decay_ms: f32,
    /// Below the peak.
    pub(super) sustain_db: f32,
    pub(super) tremolo: Option<Oscillation>,
}

/// One point that a fit has to come near.
struct Mark {
    ms: f32,
    db: f32,
    weight: f32,
}

/// Closer together early on, where a curve moves fastest.
struct Marks {
    marks: Vec<Mark>,
    floor_db: f32,
}

impl Marks {
    fn of(curve_db: &[f32], peak_db: f32) -> Self {
        let floor_db = peak_db - FITTED_DB;
        let frames = std::iter::successors(Some(0), |frame| Some(frame + 1 + frame / 16));
        let mark = |frame: usize| {
            let db = curve_db[frame].max(floor_db);
            let loudness = 0.15 + ((db - peak_db) / 12.0).exp2();
            Mark { ms: ms(frame), db, weight: loudness * (1.0 + frame as f32 / 16.0).sqrt() }
        };
        Self { marks: frames.take_while(|&it| it < curve_db.len()).map(mark).collect(), floor_db }
    }

    /// Great errors count less than their squares, so that an odd moment spoils nothing else.
    fn distance(&self, model_db: impl Fn(f32) -> f32) -> f32 {
        let error = |mark: &Mark| {
            let error_db = model_db(mark.ms).max(self.floor_db) - mark.db;
            mark.weight * (error_db * error_db + 4.0).sqrt()
        };
        self.marks.iter().map(error).sum()
    }
}

impl Envelope {
    /// `goes_on` says whether the sound stays at its last level, and else falls further.
    pub(super) fn fit(levels: &[f32], goes_on: bool) -> Self {
        let peak_db = db(peak(levels));
        let curve = Vec::from_iter(levels.iter().map(|&level| db(level)));
        let audible = curve.iter().rposition(|&it| it > peak_db - 30.0).map_or(0, |last| last + 1);
        let tremolo = Oscillation::find(&curve[..audible], LEAST_TREMOLO_DB);
        let guess = Self::guess(&curve, tremolo, goes_on);
        let marks = Marks::of(&curve, peak_db);
        let changed = |[peak_db, attack, hold_ms, decay, sustain_db]: [f32; 5]| Self {
            peak_db: guess.peak_db + peak_db,
            attack_ms: guess.attack_ms * attack.exp2(),
            hold_ms: (guess.hold_ms + hold_ms).max(0.0),
            decay_ms: (guess.decay_ms * decay.exp2()).min(LONGEST_MS),
            sustain_db: (guess.sustain_db + sustain_db + peak_db).clamp(0.0, RANGE_DB),
            tremolo,
        };
        let hold_step_ms = (guess.decay_ms / 32.0).min(ms(levels.len()) / 8.0);
        let steps = [1.0, 0.5, hold_step_ms, 0.5, 1.0];
        changed(minimise(steps, |changes| {
            let envelope = changed(changes);
            marks.distance(|ms| envelope.db_at(ms))
        }))
    }

    fn guess(curve_db: &[f32], tremolo: Option<Oscillation>, goes_on: bool) -> Self {
        let swing = |frame: usize| tremolo.map_or(0.0, |it| it.at(ms(frame)));
        let curve =
            Vec::from_iter(curve_db.iter().enumerate().map(|(frame, db)| db - swing(frame)));
        let peak_db = curve.iter().copied().fold(db(0.0), f32::max);
        let room_db = tremolo.map_or(0.0, |it| it.depth.abs());
        let first_above = |drop_db: f32| curve.iter().position(|&it| it >= peak_db - drop_db);
        let attack_ms = match first_above(6.0).unwrap_or(0) {
            0 => 0.0,
            frame => 2.0 * ms(frame) - 1.5 * FRAME_MS as f32,
        };
        let top = first_above(0.2 + room_db / 2.0).unwrap_or(0);
        let fall_by = |drop_db: f32| curve[top..].iter().position(|&it| it < peak_db - drop_db);
        let last_db = peak_db - curve.last().copied().unwrap_or(peak_db);
        let mut envelope =
            Self { peak_db, attack_ms, hold_ms: 0.0, decay_ms: 1.0, sustain_db: 0.0, tremolo };
        let measured_db = (0.7 * last_db).min(24.0);
        if let Some(end) = fall_by(measured_db).filter(|_| last_db > 0.3 + room_db / 2.0) {
            let start = fall_by(measured_db / 4.0).unwrap_or(0);
            envelope.decay_ms =
                (ms(end - start).max(2.0) * RANGE_DB / (0.75 * measured_db)).min(LONGEST_MS);
            let fall_ms = envelope.decay_ms * measured_db / RANGE_DB;
            envelope.hold_ms = (ms(top + end) - fall_ms - attack_ms - FRAME_MS as f32).max(0.0);
            envelope.sustain_db = if goes_on { last_db } else { RANGE_DB };
        } else {
            envelope.peak_db += room_db;
            envelope.sustain_db = room_db;
        }
        envelope
    }

    /// As FluidSynth has it, a tremolo never rises above the peak.
    pub(super) fn db_at(&self, ms: f32) -> f32 {
        let swing_db = self.tremolo.map_or(0.0, |it| it.at(ms));
        let rise_db = if ms < self.attack_ms { db(ms / self.attack_ms) } else { 0.0 };
        let falling_ms = (ms - self.attack_ms - self.hold_ms).max(0.0);
        let fall_db = (RANGE_DB * falling_ms / self.decay_ms).min(self.sustain_db);
        self.peak_db + rise_db + (swing_db - fall_db).min(0.0)
    }

    /// By how many octaves its decay has to be longer to come nearest to `levels`.
    pub(super) fn decay_change(&self, levels: &[f32]) -> f32 {
        let curve = Vec::from_iter(levels.iter().map(|&level| db(level)));
        let marks = Marks::of(&curve, self.peak_db);
        let [octaves] = minimise([0.5], |[octaves]| {
            let changed = Self { decay_ms: self.decay_ms * octaves.exp2(), ..*self };
            marks.distance(|ms| changed.db_at(ms))
        });
        octaves
    }
}

/// The release time that is nearest to a fade, whose levels count from 1.
pub(super) fn release_ms(fade: &[f32]) -> f32 {
    let curve = Vec::from_iter(fade.iter().map(|&level| db(level)));
    let marks = Marks::of(&curve, 0.0);
    let time_ms = |octaves: f32| {
        (SHORTEST_RELEASE_MS * octaves.exp2()).clamp(SHORTEST_RELEASE_MS, LONGEST_MS)
    };
    let distance = |octaves: f32| marks.distance(|ms| -RANGE_DB * ms / time_ms(octaves));
    let nearest = (0..15_u8).map(f32::from).min_by(|a, b| distance(*a).total_cmp(&distance(*b)));
    let nearest = nearest.unwrap_or(0.0);
    let [change] = minimise([0.5], |[change]| distance(nearest + change));
    time_ms(nearest + change)
}

/// The changes from 0 that make `distance` least, found by ever smaller steps in each direction.
fn minimise<const N: usize>(mut steps: [f32; N], distance: impl Fn([f32; N]) -> f32) -> [f32; N] {
    const ROUNDS: usize = 40;
    const FINEST_STEP: f32 = 1.0 / 128.0;
    let mut best = [0.0; N];
    let mut least = distance(best);
    let mut scale = 1.0;
    for _ in 0..ROUNDS {
        let before = least;
        for (index, sign) in (0..N).flat_map(|index| [(index, 1.0), (index, -1.0)]) {
            let mut tried = best;
            tried[index] += sign * steps[index];
            let found = distance(tried);
            if found < least {
                best = tried;
                least = found;
            }
        }
        if least == before {
            steps = steps.map(|step| step / 2.0);
            scale /= 2.0;
        }
        if scale < FINEST_STEP {
            break;
        }
    }
    best
}
