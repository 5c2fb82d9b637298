//! Finding a vibrato or a tremolo in a curve, as the triangle that a SoundFont's LFOs are.

use super::take::{FRAME_MS, ms};

/// A triangle is nearest to a sine if its peaks are this much higher.
const TRIANGLE_PER_SINE: f32 = 1.18;
const FEWEST_TURNS: usize = 3;
/// By how much of a swing's time or height one may differ from the last.
const SLACK: f32 = 0.35;

/// It starts from 0 after its delay, upwards if its depth is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Oscillation {
    pub(super) delay_ms: f32,
    pub(super) period_ms: f32,
    /// In the curve's unit.
    pub(super) depth: f32,
}

/// A top or a bottom of a curve.
#[derive(Clone, Copy)]
struct Turn {
    ms: f32,
    value: f32,
}

impl Oscillation {
    /// Swings of less than `least_swing` are passed over.
    pub(super) fn find(curve: &[f32], least_swing: f32) -> Option<Self> {
        let all = turns(curve, least_swing);
        let turns = regular_end(&all).filter(|turns| turns.len() >= FEWEST_TURNS)?;
        let (first_ms, swing_ms) = timing(turns);
        let heights = turns.windows(3).map(|it| (it[0].value + it[2].value) / 2.0 - it[1].value);
        let height = heights.map(f32::abs).sum::<f32>() / (turns.len() - 2) as f32;
        let mut depth =
            (TRIANGLE_PER_SINE * height / 2.0).copysign(turns[0].value - turns[1].value);
        let mut delay_ms = first_ms - swing_ms / 2.0;
        // An attack or a scoop can hide the first swing.
        let is_hidden = turns.len() < all.len() || delay_ms < 1.1 * swing_ms;
        if is_hidden && (delay_ms - swing_ms).abs() < 0.2 * swing_ms {
            delay_ms -= swing_ms;
            depth = -depth;
        } else if delay_ms < -0.2 * swing_ms {
            delay_ms += swing_ms;
            depth = -depth;
        }
        Some(Self { delay_ms: delay_ms.max(0.0), period_ms: 2.0 * swing_ms, depth })
    }

    pub(super) fn at(&self, ms: f32) -> f32 {
        let phase = ((ms - self.delay_ms).max(0.0) / self.period_ms + 0.25).fract();
        self.depth * (1.0 - 4.0 * (phase - 0.5).abs())
    }
}

/// The start of the curve is none.
fn turns(curve: &[f32], least_swing: f32) -> Vec<Turn> {
    let mut turns = Vec::new();
    let Some(&opening) = curve.first() else { return turns };
    let Some(start) = curve.iter().position(|it| (it - opening).abs() > least_swing / 2.0) else {
        return turns;
    };
    let mut direction = (curve[start] - opening).signum();
    // The first and the last frame of the furthest value so far.
    let mut furthest = [start; 2];
    for (frame, &value) in curve.iter().enumerate().skip(start) {
        let beyond = direction * (value - curve[furthest[0]]);
        if beyond < -least_swing {
            turns.push(Turn { ms: ms(furthest[0] + furthest[1]) / 2.0, value: curve[furthest[0]] });
            direction = -direction;
        }
        if beyond > 0.0 || beyond < -least_swing {
            furthest = [frame; 2];
        } else if beyond == 0.0 {
            furthest[1] = frame;
        }
    }
    turns
}

/// The last turns, as far back as they keep one period.
fn regular_end(turns: &[Turn]) -> Option<&[Turn]> {
    let period_ms = |three: &[Turn]| three[2].ms - three[0].ms;
    let mut periods = Vec::from_iter(turns.windows(3).map(period_ms));
    periods.sort_by(f32::total_cmp);
    let usual_ms = *periods.get(periods.len() / 2)?;
    let is_odd = |two: &[Turn]| {
        (two[1].ms - two[0].ms - usual_ms / 2.0).abs()
            > SLACK * usual_ms / 2.0 + 2.0 * FRAME_MS as f32
    };
    // The last swing may be the sound's end.
    let turns = &turns[..turns.len() - usize::from(is_odd(&turns[turns.len() - 2..]))];
    Some(&turns[turns.windows(2).rposition(is_odd).map_or(0, |odd| odd + 1)..])
}

/// The time of the first turn and that from one to the next, by a line through all.
fn timing(turns: &[Turn]) -> (f32, f32) {
    let middle = (turns.len() - 1) as f32 / 2.0;
    let mean_ms = turns.iter().map(|turn| turn.ms).sum::<f32>() / turns.len() as f32;
    let places = (0..turns.len()).map(|index| index as f32 - middle);
    let moments: f32 =
        places.clone().zip(turns).map(|(place, turn)| place * (turn.ms - mean_ms)).sum();
    let swing_ms = moments / places.map(|place| place * place).sum::<f32>();
    (mean_ms - middle * swing_ms, swing_ms)
}
