//! A bank's samples in the form that a SoundFont has for them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bankshot_formats::midi::MIDDLE_C;
use bankshot_formats::soundfont::Sample;
use bankshot_formats::{bank, n64};

use super::take::level;

/// Players interpolate across a loop's end, and the format asks for this many points after it.
const POINTS_AFTER_LOOP: usize = 8;
/// And for a loop of this many.
const SHORTEST_LOOP: usize = 32;
const LONGEST_DOUBLED_LOOP: usize = 4096;
/// An N64 loop that would end only after this many points is made endless.
const LONGEST_UNROLLING: usize = 1 << 18;
/// How far a player's own release falls during a faded tail, so that the tail never has to rise.
pub(super) const FALL_DURING_TAIL_DB: f32 = 8.6;

/// Each sample is converted once, whichever program or thread meets it first.
#[derive(Default)]
pub(super) struct SampleStore(Mutex<BTreeMap<(usize, usize), Arc<Sample>>>);

impl SampleStore {
    /// `set` tells apart the banks whose samples may share a `number`.
    pub(super) fn get(
        &self,
        set: usize,
        number: usize,
        make: impl FnOnce() -> Sample,
    ) -> Arc<Sample> {
        let mut samples = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(samples.entry((set, number)).or_insert_with(|| Arc::new(make())))
    }
}

pub(super) fn of_musyx(sample: &bank::Sample) -> Sample {
    let (first, later) = sample.passes(false);
    let once = &later[..sample.loop_range().map_or(0, |range| range.len()).min(later.len())];
    let is_repeated = later.chunks(once.len().max(1)).all(|pass| pass == once);
    Sample {
        name: format!("Sample {}", sample.id),
        rate_hz: sample.rate_hz,
        root_key: sample.root_key.min(127),
        ..looped(first, if is_repeated { once } else { later })
    }
}

pub(super) fn of_n64(number: usize, sample: &n64::Sample, rate_hz: u32) -> Sample {
    let is_endless = |it: &&n64::Loop| {
        it.repeats.is_none_or(|repeats| {
            it.samples.len().saturating_mul(repeats as usize) > LONGEST_UNROLLING
        })
    };
    let points = match sample.looped().filter(is_endless) {
        Some(it) => looped(sample.run_from(0), sample.run_from(it.samples.end as u64)),
        None => {
            let mut pcm = Vec::new();
            while let run @ [_, ..] = sample.run_from(pcm.len() as u64) {
                pcm.extend_from_slice(run);
            }
            looped(&pcm, &[])
        }
    };
    Sample { name: format!("Wave {number}"), rate_hz, root_key: MIDDLE_C, ..points }
}

/// `first` plays once, and then `repeated` for ever, unless it is empty.
pub(super) fn looped(first: &[i16], repeated: &[i16]) -> Sample {
    let mut pcm = first.strip_suffix(repeated).unwrap_or(first).to_vec();
    if repeated.is_empty() {
        pcm.resize(pcm.len().max(SHORTEST_LOOP), 0);
        return Sample { pcm, ..Sample::default() };
    }
    // Points before the loop are wanted too, but are not worth doubling a long one.
    if pcm.len() < POINTS_AFTER_LOOP && repeated.len() < LONGEST_DOUBLED_LOOP {
        pcm.extend(repeated.repeat(POINTS_AFTER_LOOP.div_ceil(repeated.len())));
    }
    let start = pcm.len();
    pcm.extend(repeated.repeat(SHORTEST_LOOP.div_ceil(repeated.len())));
    let loop_range = Some(start..pcm.len());
    pcm.extend(repeated.iter().cycle().take(POINTS_AFTER_LOOP));
    Sample { pcm, loop_range, ..Sample::default() }
}

/// A SoundFont's release is always a curve. A straight one is played by leaving the loop for a
/// tail of `points` in which the fade is part of the sample.
pub(super) fn with_faded_tail(sample: &Sample, points: usize) -> Sample {
    let looped = sample.loop_range.clone().unwrap_or(0..sample.pcm.len());
    let faded = |(index, &point): (usize, &i16)| {
        let share = index as f32 / points as f32;
        (f32::from(point) * (1.0 - share) * level(FALL_DURING_TAIL_DB * share)).round() as i16
    };
    let tail = sample.pcm[looped.clone()].iter().cycle().take(points).enumerate().map(faded);
    let pcm = sample.pcm[..looped.end].iter().copied().chain(tail).collect();
    Sample { name: format!("{} {points}", sample.name), pcm, loop_range: Some(looped), ..*sample }
}
