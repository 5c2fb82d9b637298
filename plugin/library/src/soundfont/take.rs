//! What one note was heard to do.
//!
//! Curves have a point every [`FRAME_MS`]. Levels are amplitudes with 1 as full scale, pans run
//! from -1 to 1 by angle, and pitches are in cents above a sample's own.

use std::sync::Arc;

use bankshot_formats::soundfont::Sample;

pub(super) const FRAME_MS: usize = 5;
/// A sound that does the same in two stretches of this length is taken to go on so.
const STEADY_FRAMES: usize = 750 / FRAME_MS;
/// 54 dB below the note's peak.
const DIED_AWAY: f32 = 0.002;

#[derive(Clone, Debug, Default)]
pub(super) struct Take {
    /// In the order in which they started.
    pub(super) strands: Vec<Strand>,
    pub(super) frames: usize,
}

/// One start of one sample. Its curves count from that start.
#[derive(Clone, Debug)]
pub(super) struct Strand {
    pub(super) sample: Arc<Sample>,
    pub(super) first_frame: usize,
    pub(super) first_point: usize,
    /// The level that it starts with, but for its envelope.
    pub(super) gain: f32,
    /// How finely its pitch could be told.
    pub(super) grain_cents: f32,
    pub(super) levels: Vec<f32>,
    pub(super) pans: Vec<f32>,
    pub(super) cents: Vec<f32>,
    /// Whether its sample came to its end, so that the rest of its envelope is unknown.
    pub(super) has_run_out: bool,
}

pub(super) fn db(level: f32) -> f32 {
    20.0 * level.max(1e-6).log10()
}

pub(super) fn level(db: f32) -> f32 {
    (db * (std::f32::consts::LN_10 / 20.0)).exp()
}

pub(super) fn ms(frames: usize) -> f32 {
    (frames * FRAME_MS) as f32
}

pub(super) fn peak(curve: &[f32]) -> f32 {
    curve.iter().copied().fold(0.0, f32::max)
}

pub(super) fn mean(curve: &[f32]) -> f32 {
    curve.iter().sum::<f32>() / curve.len().max(1) as f32
}

/// The least and the most.
pub(super) fn extent(curve: &[f32]) -> [f32; 2] {
    curve.iter().fold([f32::MAX, f32::MIN], |[least, most], &it| [least.min(it), most.max(it)])
}

impl Strand {
    pub(super) fn new(sample: Arc<Sample>, first_frame: usize) -> Self {
        Self {
            sample,
            first_frame,
            first_point: 0,
            gain: 1.0,
            grain_cents: 0.0,
            levels: Vec::new(),
            pans: Vec::new(),
            cents: Vec::new(),
            has_run_out: false,
        }
    }

    pub(super) fn push(&mut self, level: f32, pan: f32, cents: f32) {
        self.levels.push(level);
        self.pans.push(pan);
        self.cents.push(cents);
    }

    pub(super) fn end_frame(&self) -> usize {
        self.first_frame + self.levels.len()
    }

    pub(super) fn opening_cents(&self) -> f32 {
        self.cents.first().copied().unwrap_or(0.0)
    }

    /// Its loud moments count most.
    pub(super) fn pan(&self) -> f32 {
        let moments: f32 = self.pans.iter().zip(&self.levels).map(|(pan, level)| pan * level).sum();
        match self.levels.iter().sum::<f32>() {
            0.0 => self.pans.first().copied().unwrap_or(0.0),
            weight => moments / weight,
        }
    }

    fn is_steady(&self) -> bool {
        let Some(first) = self.levels.len().checked_sub(2 * STEADY_FRAMES) else { return false };
        let repeats = |curve: &[f32], slack: f32| {
            let (earlier, later) = curve[first..].split_at(STEADY_FRAMES);
            extent(earlier).iter().zip(extent(later)).all(|(old, new)| (old - new).abs() <= slack)
        };
        repeats(&self.levels, 0.01 * peak(&self.levels[first..])) && repeats(&self.cents, 1.0)
    }
}

impl Take {
    /// Of its loudest strand.
    pub(super) fn peak(&self) -> f32 {
        self.strands.iter().map(|strand| peak(&strand.levels)).fold(0.0, f32::max)
    }

    /// Whether a strand was still playing when the listening ended.
    pub(super) fn outlasts(&self, strand: &Strand) -> bool {
        strand.end_frame() + 2 >= self.frames && !strand.has_run_out
    }

    /// Whether listening on would tell nothing new.
    pub(super) fn has_settled(&self) -> bool {
        let floor = DIED_AWAY * self.peak();
        let has_settled = |strand: &Strand| match self.outlasts(strand) {
            true if strand.levels.len() > STEADY_FRAMES => {
                strand.is_steady() || strand.levels.last().is_some_and(|&level| level < floor)
            }
            true => false,
            false => strand.end_frame() + STEADY_FRAMES < self.frames,
        };
        self.frames > 2 * STEADY_FRAMES && self.strands.iter().all(has_settled)
    }

    /// Of all strands together, from the note's start.
    pub(super) fn levels(&self) -> Vec<f32> {
        let mut powers =
            vec![0.0_f32; self.strands.iter().map(Strand::end_frame).max().unwrap_or(0)];
        for strand in &self.strands {
            let own = powers[strand.first_frame..].iter_mut().zip(&strand.levels);
            own.for_each(|(power, level)| *power += level * level);
        }
        powers.into_iter().map(f32::sqrt).collect()
    }

    /// With the silence after them.
    pub(super) fn levels_to_its_end(&self) -> Vec<f32> {
        let mut levels = self.levels();
        if !self.strands.iter().any(|strand| self.outlasts(strand)) {
            levels.resize(self.frames.max(levels.len()), 0.0);
        }
        levels
    }

    /// Up to where the note has died away.
    pub(super) fn audible_frames(&self) -> usize {
        let floor = DIED_AWAY * self.peak();
        self.levels().iter().rposition(|&level| level > floor).map_or(0, |last| last + 1)
    }
}
