//! What the editor shows of the sound. A reading may mix two blocks, which no eye can tell.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicU64, AtomicUsize};

use atomic_float::AtomicF32;
use bankshot_engine::{PARTS, PartStatus, Status};
use nice_plug::prelude::Enum;

use crate::params::SourceChoice;

#[derive(Default)]
pub(crate) struct Meters {
    is_fresh: AtomicBool,
    voices: AtomicUsize,
    parts: [PartMeters; PARTS],
    peaks: [AtomicF32; 2],
}

#[derive(Default)]
struct PartMeters {
    source: AtomicUsize,
    /// One more than the number, so that 0 is none.
    program: AtomicU32,
    effect: AtomicU32,
    bend_range_semitones: AtomicU8,
    /// The low half first.
    held_keys: [AtomicU64; 2],
    level: AtomicF32,
}

impl Meters {
    pub(crate) fn show(&self, status: &Status) {
        self.voices.store(status.voices, Relaxed);
        self.parts.iter().zip(&status.parts).for_each(|(meters, part)| meters.show(part));
        self.is_fresh.store(true, Relaxed);
    }

    pub(crate) fn measure(&self, sides: &[&mut [f32]]) {
        for (peak, side) in self.peaks.iter().zip(sides) {
            peak.fetch_max(side.iter().fold(0.0, |peak, sample| sample.abs().max(peak)), Relaxed);
        }
    }

    pub(crate) fn status(&self) -> Status {
        Status {
            voices: self.voices.load(Relaxed),
            parts: self.parts.each_ref().map(PartMeters::status),
        }
    }

    /// Whether a block has been processed since the last call.
    pub(crate) fn take_is_fresh(&self) -> bool {
        self.is_fresh.swap(false, Relaxed)
    }

    pub(crate) fn take_peaks(&self) -> [f32; 2] {
        self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed))
    }
}

impl PartMeters {
    fn show(&self, part: &PartStatus) {
        self.source.store(SourceChoice::from(part.source).to_index(), Relaxed);
        self.program.store(part.program.map_or(0, |program| u32::from(program) + 1), Relaxed);
        self.effect.store(part.effect.map_or(0, |effect| u32::from(effect) + 1), Relaxed);
        self.bend_range_semitones.store(part.bend_range_semitones, Relaxed);
        self.held_keys[0].store(part.held_keys as u64, Relaxed);
        self.held_keys[1].store((part.held_keys >> 64) as u64, Relaxed);
        self.level.store(part.level, Relaxed);
    }

    fn status(&self) -> PartStatus {
        let [low, high] = self.held_keys.each_ref().map(|half| u128::from(half.load(Relaxed)));
        PartStatus {
            source: SourceChoice::from_index(self.source.load(Relaxed)).into(),
            program: self.program.load(Relaxed).checked_sub(1).map(|program| program as u8),
            effect: self.effect.load(Relaxed).checked_sub(1).map(|effect| effect as u16),
            bend_range_semitones: self.bend_range_semitones.load(Relaxed),
            held_keys: high << 64 | low,
            level: self.level.load(Relaxed),
        }
    }
}
