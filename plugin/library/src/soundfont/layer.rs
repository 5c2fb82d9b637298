//! One sample with all that a SoundFont can say about it, and how near that is to the engine.

use std::sync::Arc;

use bankshot_formats::soundfont::Sample;

use super::envelope::{self, Envelope, LONGEST_MS, RANGE_DB};
use super::oscillation::Oscillation;
use super::stage::Note;
use super::take::{FRAME_MS, Strand, Take, db, extent, level, mean, ms};

/// Model and engine are compared in windows of this length, down to this far below a note's peak.
const WINDOW_FRAMES: usize = 50 / FRAME_MS;
const COMPARED_DB: f32 = 40.0;
const LEVEL_SLACK_DB: f32 = 2.2;
const PITCH_SLACK_CENTS: f32 = 5.0;
/// Wider swings are an arpeggio or a siren, whose shape is heard.
const DEEPEST_VIBRATO_CENTS: f32 = 200.0;
/// Most notes are over by then, so this stretch has to fit by itself.
pub(super) const USUAL_NOTE_MS: usize = 1200;
/// A shorter release sounds the same whether it is straight or curved.
const SHORTEST_STRAIGHT_RELEASE_MS: f32 = 50.0;
/// That of MusyX's volume law.
pub(super) const USUAL_EXPONENT: f32 = 2.2;

#[derive(Clone, Debug)]
pub(super) struct Layer {
    pub(super) sample: Arc<Sample>,
    /// The note for which the values hold.
    pub(super) note: Note,
    pub(super) first_point: usize,
    pub(super) points_per_velocity: f32,
    pub(super) cents: f32,
    pub(super) follows_key: bool,
    pub(super) vibrato: Option<Oscillation>,
    /// With the mod wheel at its top.
    pub(super) wheel_vibrato: Option<Oscillation>,
    pub(super) scoop: Option<Scoop>,
    pub(super) pan: f32,
    pub(super) envelope: Envelope,
    /// The level goes with this power of the velocity.
    pub(super) velocity_exponent: f32,
    pub(super) decay_octaves_per_key: f32,
    pub(super) release: Release,
}

/// A start away from the pitch, and a straight line to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scoop {
    pub(super) cents: f32,
    pub(super) ms: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Release {
    /// The sound takes no notice of its key coming up.
    RingsOut,
    Curved {
        ms: f32,
    },
    /// It takes `ms` to silence, and `curved_ms` is the nearest that a player's own comes.
    Straight {
        ms: f32,
        curved_ms: f32,
    },
}

/// The shares of a strand's windows in which the model is off.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Misses {
    pub(super) level: f32,
    pub(super) pitch: f32,
}

impl Misses {
    pub(super) fn or_worse(self, other: Self) -> Self {
        Self { level: self.level.max(other.level), pitch: self.pitch.max(other.pitch) }
    }
}

/// A strand's levels, with the silence after it if it was stopped.
pub(super) fn known_levels(strand: &Strand, take: &Take) -> Vec<f32> {
    let mut levels = strand.levels.clone();
    if !strand.has_run_out && !take.outlasts(strand) {
        levels.resize(levels.len() + levels.len() / 2 + 2 * WINDOW_FRAMES, 0.0);
    }
    levels
}

impl Release {
    /// `fade` is the level from the key's coming up, against what it would be without a release.
    pub(super) fn of(fade: &[f32]) -> Self {
        let curved_ms = envelope::release_ms(fade);
        let frames = fade.iter().position(|&level| level <= 0.0).unwrap_or(0);
        let on_line =
            |quarter: usize| (fade[frames * quarter / 4] - 1.0 + quarter as f32 / 4.0).abs() < 0.13;
        if ms(frames) >= SHORTEST_STRAIGHT_RELEASE_MS && (1..4).all(on_line) {
            Self::Straight { ms: ms(frames), curved_ms }
        } else {
            Self::Curved { ms: curved_ms }
        }
    }
}

impl Layer {
    /// A sample that plays as it is while its key is down.
    pub(super) fn plain(sample: Arc<Sample>, note: Note) -> Self {
        Self {
            sample,
            note,
            first_point: 0,
            points_per_velocity: 0.0,
            cents: 0.0,
            follows_key: true,
            vibrato: None,
            wheel_vibrato: None,
            scoop: None,
            pan: 0.0,
            envelope: Envelope {
                peak_db: 0.0,
                attack_ms: 0.0,
                hold_ms: 0.0,
                decay_ms: 1.0,
                sustain_db: 0.0,
                tremolo: None,
            },
            velocity_exponent: USUAL_EXPONENT,
            decay_octaves_per_key: 0.0,
            release: Release::RingsOut,
        }
    }

    /// All that one held note can tell.
    pub(super) fn fit(strand: &Strand, take: &Take, note: Note) -> Self {
        let levels = known_levels(strand, take);
        let last = &levels[levels.len() - levels.len().div_ceil(8)..];
        let (earlier, later) = last.split_at(last.len() / 2);
        let is_falling =
            mean(later) < 0.995 * mean(earlier) && extent(later)[1] <= extent(earlier)[0];
        let goes_on = mean(last) > level(-COMPARED_DB) * take.peak() && !is_falling;
        let mut layer = Self::plain(Arc::clone(&strand.sample), note);
        layer.first_point = strand.first_point;
        layer.pan = strand.pan();
        layer.envelope = Envelope::fit(&levels, goes_on);
        layer.fit_pitch(strand);
        layer
    }

    fn fit_pitch(&mut self, strand: &Strand) {
        self.vibrato = vibrato_of(strand);
        let swing = |frame: usize| self.vibrato.map_or(0.0, |it| it.at(ms(frame)));
        let curve =
            Vec::from_iter(strand.cents.iter().enumerate().map(|(frame, it)| it - swing(frame)));
        self.cents = mean(&curve[curve.len() / 2..]);
        let cents = strand.opening_cents() - self.cents;
        if cents.abs() > PITCH_SLACK_CENTS + strand.grain_cents {
            let away = curve.iter().map(|it| (it - self.cents) / cents).take_while(|&it| it > 0.02);
            self.scoop = Some(Scoop { cents, ms: 2.0 * FRAME_MS as f32 * away.sum::<f32>() });
        }
    }

    /// The same layer as a player would have it on another note.
    pub(super) fn on(&self, note: Note) -> Self {
        let keys = f32::from(note.key) - f32::from(self.note.key);
        let velocity_db = db(f32::from(note.velocity) / f32::from(self.note.velocity));
        let mut layer = Self { note, ..self.clone() };
        layer.cents += if self.follows_key { 100.0 * keys } else { 0.0 };
        layer.envelope.peak_db += self.velocity_exponent * velocity_db;
        layer.envelope.decay_ms *= (self.decay_octaves_per_key * keys).exp2();
        layer
    }

    /// Whether its release is its decay, carried on.
    pub(super) fn decays_through_release(&self) -> bool {
        let Envelope { sustain_db, decay_ms, hold_ms, .. } = self.envelope;
        self.release == Release::RingsOut && sustain_db > COMPARED_DB && hold_ms < decay_ms / 4.0
    }

    /// What a player's own release is set to.
    pub(super) fn release_ms(&self) -> f32 {
        match self.release {
            Release::RingsOut if self.decays_through_release() => self.envelope.decay_ms,
            Release::RingsOut => LONGEST_MS,
            Release::Curved { ms } | Release::Straight { curved_ms: ms, .. } => ms,
        }
    }

    /// A straight release is taken to get its faded tail.
    fn level_at(&self, frame: usize, key_up_frame: Option<usize>) -> f32 {
        let Some(key_up) = key_up_frame.filter(|&key_up| key_up < frame) else {
            return level(self.envelope.db_at(ms(frame)));
        };
        let swing_db = |frame| self.envelope.tremolo.map_or(0.0, |it| it.at(ms(frame)));
        let held = level(self.envelope.db_at(ms(key_up)) + swing_db(frame) - swing_db(key_up));
        match self.release {
            Release::Straight { ms: fade_ms, .. } => {
                held * (1.0 - ms(frame - key_up) / fade_ms).max(0.0)
            }
            _ => held * level(-RANGE_DB * ms(frame - key_up) / self.release_ms()),
        }
    }

    fn cents_at(&self, ms: f32) -> f32 {
        let scoop = self.scoop.map_or(0.0, |it| it.cents * (1.0 - ms / it.ms).max(0.0));
        self.cents + scoop + self.vibrato.map_or(0.0, |it| it.at(ms))
    }

    pub(super) fn misses(
        &self,
        strand: &Strand,
        take: &Take,
        key_up_frame: Option<usize>,
    ) -> Misses {
        let floor = level(-COMPARED_DB) * take.peak();
        let vibrato_cents = self.vibrato.map_or(0.0, |it| it.depth.abs());
        // A triangle is never quite a sine.
        let shape_cents = 0.22 * vibrato_cents.min(DEEPEST_VIBRATO_CENTS);
        let slack_cents = PITCH_SLACK_CENTS + strand.grain_cents + shape_cents;
        let mut level_misses = Vec::new();
        let mut pitch_misses = Vec::new();
        for (index, heard) in known_levels(strand, take).chunks(WINDOW_FRAMES).enumerate() {
            let frames = index * WINDOW_FRAMES..index * WINDOW_FRAMES + heard.len();
            let model = frames.clone().map(|frame| self.level_at(frame, key_up_frame));
            let [model, heard] = [model.sum::<f32>() / heard.len() as f32, mean(heard)];
            if model.max(heard) > floor {
                level_misses
                    .push((db(model.max(floor)) - db(heard.max(floor))).abs() > LEVEL_SLACK_DB);
            }
            if let Some(cents) = strand.cents.get(frames.clone()).filter(|_| heard > floor) {
                let errors =
                    frames.zip(cents).map(|(frame, it)| (self.cents_at(ms(frame)) - it).abs());
                pitch_misses.push(errors.sum::<f32>() > slack_cents * cents.len() as f32);
            }
        }
        Misses { level: share(&level_misses), pitch: share(&pitch_misses) }
    }
}

pub(super) fn vibrato_of(strand: &Strand) -> Option<Oscillation> {
    Oscillation::find(&strand.cents, 2.0 + strand.grain_cents / 2.0)
}

/// Of a usual note or of the whole one, whichever is worse. One window is never much.
fn share(misses: &[bool]) -> f32 {
    let usual = USUAL_NOTE_MS / FRAME_MS / WINDOW_FRAMES;
    let of = |misses: &[bool]| {
        misses.iter().filter(|&&it| it).count() as f32 / misses.len().max(usual / 2) as f32
    };
    of(misses).max(of(&misses[..misses.len().min(usual)]))
}
