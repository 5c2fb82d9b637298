//! Recording a note that no SoundFont can describe, with a loop if it never ends.

use std::f32::consts::FRAC_PI_4;
use std::sync::Arc;

use bankshot_formats::soundfont::{Sample, Side};

use super::layer::{Layer, Release};
use super::samples;
use super::stage::{Note, Stage};
use super::take::{FRAME_MS, Take, db, extent, level, mean};

pub(super) const RATE_HZ: u32 = 32_000;
const FRAME_POINTS: usize = FRAME_MS * RATE_HZ as usize / 1000;
pub(super) const LONGEST_MS: usize = 6000;
/// A loop is no shorter and starts no earlier, since the samples themselves change too.
const SHORTEST_LOOP_FRAMES: usize = 500 / FRAME_MS;
const CROSSFADE_POINTS: usize = 3 * FRAME_POINTS;
const PAN_SLACK: f32 = 0.1;
/// In choosing a loop, this many cents count as much as a decibel.
const CENTS_PER_DB: f32 = 20.0;

/// What is known of a recording before it is made, which is enough to tell its size.
#[derive(Clone, Debug)]
pub(super) struct RecordingPlan {
    pub(super) note: Note,
    pub(super) follows_key: bool,
    pub(super) velocity_exponent: f32,
    pub(super) release: Release,
    frames: usize,
    /// They are its last ones.
    loop_frames: Option<usize>,
    /// Whether it ends with a sample, and so lasts longer on lower keys.
    is_timed_by_pitch: bool,
    /// `None` if it needs two sides.
    pan: Option<f32>,
}

impl RecordingPlan {
    pub(super) fn of(take: &Take, note: Note) -> Self {
        let mut levels = take.levels();
        let last = &levels[levels.len().saturating_sub(2 * SHORTEST_LOOP_FRAMES)..];
        let is_endless = levels.len() + SHORTEST_LOOP_FRAMES / 4 > take.frames
            && mean(last) > level(-36.0) * take.peak();
        levels.truncate(LONGEST_MS / FRAME_MS);
        let looped = is_endless.then(|| find_loop(take, &levels));
        let pans = Vec::from_iter(take.strands.iter().flat_map(|strand| extent(&strand.pans)));
        let [left, right] = extent(&pans);
        Self {
            note,
            follows_key: true,
            velocity_exponent: 0.0,
            release: Release::RingsOut,
            frames: looped.map_or(take.audible_frames() + 2, |(end, _)| end),
            loop_frames: looped.map(|(_, frames)| frames),
            is_timed_by_pitch: take.strands.iter().any(|strand| strand.has_run_out),
            pan: (right - left < PAN_SLACK).then_some(left.midpoint(right)),
        }
    }

    pub(super) fn sides(&self) -> usize {
        if self.pan.is_some() { 1 } else { 2 }
    }

    /// Of one side, with no limit.
    fn whole_points(&self, key: u8) -> usize {
        let is_stretched = self.is_timed_by_pitch && self.follows_key && self.loop_frames.is_none();
        let semitones = if is_stretched { self.note.key.saturating_sub(key) } else { 0 };
        ((self.frames * FRAME_POINTS) as f32 * (f32::from(semitones) / 12.0).exp2()) as usize
    }

    pub(super) fn points(&self, key: u8, longest_ms: usize) -> usize {
        self.whole_points(key).min(longest_ms / FRAME_MS * FRAME_POINTS)
    }

    /// A layer for each side. None if the key turns out to be silent.
    pub(super) fn record(&self, stage: &mut Stage<'_>, key: u8, longest_ms: usize) -> Vec<Layer> {
        let note = Note { key, ..self.note };
        let mut sides = self.sides_of(stage.record(note, self.points(key, longest_ms)));
        let loop_start =
            self.loop_frames.and_then(|frames| close_loop(&mut sides, frames * FRAME_POINTS));
        let peak = sides.iter().flatten().fold(0.0, |peak: f32, it| peak.max(it.abs()));
        if loop_start.is_none() {
            end_softly(&mut sides, peak, self.points(key, longest_ms) < self.whole_points(key));
        }
        let places = match self.pan {
            Some(pan) => vec![(Side::Mono, pan, "")],
            None => vec![(Side::Left, -1.0, "L"), (Side::Right, 1.0, "R")],
        };
        let layer = |(audio, (side, pan, letter)): (&Vec<f32>, (Side, f32, &str))| {
            let pcm = Vec::from_iter(audio.iter().map(|it| (32_767.0 * it / peak).round() as i16));
            let points = samples::looped(&pcm, &pcm[loop_start.unwrap_or(pcm.len())..]);
            let name = format!("{:.13} {key}{letter}", stage.subject.program.name);
            let sample = Sample { name, rate_hz: RATE_HZ, root_key: key, side, ..points };
            let mut layer = Layer::plain(Arc::new(sample), note);
            layer.envelope.peak_db = db(peak);
            let Self { follows_key, velocity_exponent, release, .. } = *self;
            Layer { pan, follows_key, velocity_exponent, release, ..layer }
        };
        sides.iter().zip(places).filter(|_| peak > 0.0).map(layer).collect()
    }

    /// Of a sound in one place only the louder side is kept, as the other may lag behind it.
    fn sides_of(&self, [left, right]: [Vec<f32>; 2]) -> Vec<Vec<f32>> {
        let Some(pan) = self.pan else { return vec![left, right] };
        let share = ((1.0 - pan.abs()) * FRAC_PI_4).cos();
        let louder = if pan < 0.0 { left } else { right };
        vec![louder.into_iter().map(|point| point / share).collect()]
    }
}

/// The end and the length of the earliest loop in which level and pitch come round again.
fn find_loop(take: &Take, levels: &[f32]) -> (usize, usize) {
    let end = levels.len();
    let mut cents = vec![0.0; end];
    for strand in &take.strands {
        let own = cents.iter_mut().zip(levels).skip(strand.first_frame);
        for ((sum, all), (cents, level)) in own.zip(strand.cents.iter().zip(&strand.levels)) {
            *sum += cents * (level / all.max(f32::EPSILON)).powi(2);
        }
    }
    let floor_db = db(take.peak()) - 40.0;
    let levels_db = Vec::from_iter(levels.iter().map(|&level| db(level).max(floor_db)));
    let difference = |end: usize, length: usize| {
        let apart = |curve: &[f32], frame: usize| (curve[frame] - curve[frame - length]).abs();
        let frames = end.saturating_sub(SHORTEST_LOOP_FRAMES).max(length)..end;
        let sum: f32 =
            frames.clone().map(|it| apart(&levels_db, it) + apart(&cents, it) / CENTS_PER_DB).sum();
        sum / frames.len().max(1) as f32
    };
    // Of two that are as good, the shorter wins.
    let cost = |length: usize| difference(end, length) + length as f32 / 2000.0;
    let lengths = SHORTEST_LOOP_FRAMES..=end.saturating_sub(SHORTEST_LOOP_FRAMES);
    let Some(length) = lengths.min_by(|&a, &b| cost(a).total_cmp(&cost(b))) else {
        return (end, end / 2);
    };
    let good_enough = 1.5 * difference(end, length) + 0.2;
    let ends = (length + SHORTEST_LOOP_FRAMES..=end).rev().step_by(10);
    (ends.take_while(|&it| difference(it, length) <= good_enough).last().unwrap_or(end), length)
}

/// Fades the end into what comes before the loop, and gives the loop's start. That is moved to
/// where the two are in phase.
fn close_loop(sides: &mut [Vec<f32>], loop_points: usize) -> Option<usize> {
    let end = sides.first()?.len();
    let tail = end.checked_sub(CROSSFADE_POINTS)?;
    let wanted = end.checked_sub(loop_points).filter(|&it| it > end / 8).unwrap_or(end / 2);
    let likeness = |start: usize| {
        let products = sides
            .iter()
            .flat_map(|side| side[start - CROSSFADE_POINTS..].iter().zip(&side[tail..]));
        let distance = start.abs_diff(wanted) as f32 / FRAME_POINTS as f32;
        (1.0 - 0.05 * distance) * products.map(|(a, b)| a * b).sum::<f32>()
    };
    let starts = wanted.saturating_sub(FRAME_POINTS).max(CROSSFADE_POINTS)
        ..(wanted + FRAME_POINTS).min(tail);
    let (start, _) = starts.map(|it| (it, likeness(it))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    for side in sides {
        for index in 0..CROSSFADE_POINTS {
            let share = (index + 1) as f32 / CROSSFADE_POINTS as f32;
            side[tail + index] +=
                share * (side[start - CROSSFADE_POINTS + index] - side[tail + index]);
        }
    }
    Some(start)
}

/// Leaves out the silence at the end, and fades what is cut off.
fn end_softly(sides: &mut [Vec<f32>], peak: f32, is_cut: bool) {
    let last_heard = |side: &Vec<f32>| side.iter().rposition(|it| it.abs() > level(-66.0) * peak);
    let end = sides.iter().filter_map(last_heard).max().map_or(0, |last| last + 1);
    let fade_points = if is_cut { end / 4 } else { FRAME_POINTS.min(end / 8) };
    for side in sides {
        side.truncate(end);
        let fading = side.iter_mut().rev().take(fade_points).enumerate();
        fading.for_each(|(left, point)| *point *= left as f32 / fade_points as f32);
    }
}
