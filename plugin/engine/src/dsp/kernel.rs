//! Windowed-sinc filters, tabled for reading between samples.

use std::sync::OnceLock;

use super::LANES;
use super::window::{kaiser, sinc};

/// As many values as the widest vector holds, aligned so that a load never spans two cache lines.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Block(pub(super) [f32; LANES]);

/// A filter's taps at evenly spaced fractions of a sample, with the slopes between them.
#[derive(Debug)]
pub(crate) struct Kernel {
    /// For each phase and each block of taps: the values, then their change to the next phase.
    pub(super) rows: Vec<[Block; 2]>,
    pub(super) blocks: usize,
    pub(super) phase_bits: u32,
    /// Whether an output that falls on an input is that input.
    pub(super) keeps_samples: bool,
}

impl Kernel {
    /// A low-pass that is 6 dB down at `cutoff`, a fraction of the input's rate. Its output
    /// belongs [`Self::reach`] samples after the first input that it reads.
    pub(super) fn low_pass(taps: usize, phase_bits: u32, cutoff: f64, beta: f64) -> Self {
        let taps = taps.next_multiple_of(LANES);
        let window = kaiser(beta);
        let half = (taps / 2) as f64;
        let tap = |index: usize, fraction: f64| {
            let distance = index as f64 - (half - 1.0) - fraction;
            sinc(2.0 * cutoff * distance) * window(distance / half)
        };
        // Each phase is scaled to pass DC unchanged.
        let phases = 1usize << phase_bits;
        let row = |phase: usize| {
            let fraction = phase as f64 / phases as f64;
            let weights: Vec<f64> = (0..taps).map(|index| tap(index, fraction)).collect();
            let sum: f64 = weights.iter().sum();
            weights.into_iter().map(|weight| weight / sum).collect::<Vec<f64>>()
        };
        // The filter is symmetric, so the later phases are the earlier ones backwards.
        let mut weights: Vec<Vec<f64>> = (0..=phases / 2).map(row).collect();
        for phase in (0..phases / 2).rev() {
            weights.push(weights[phase].iter().rev().copied().collect());
        }
        let mut rows = Vec::with_capacity(phases * taps / LANES);
        for pair in weights.windows(2) {
            for (this, next) in pair[0].chunks(LANES).zip(pair[1].chunks(LANES)) {
                let values = Block(std::array::from_fn(|lane| this[lane] as f32));
                rows.push([
                    values,
                    Block(std::array::from_fn(|lane| (next[lane] - this[lane]) as f32)),
                ]);
            }
        }
        Self { rows, blocks: taps / LANES, phase_bits, keeps_samples: cutoff == 0.5 }
    }

    /// The row before a fraction of a sample, and how far the fraction is on to the next.
    #[inline(always)]
    pub(super) fn row(&self, fraction: u32) -> (&[[Block; 2]], f32) {
        let phase = (fraction >> (32 - self.phase_bits)) as usize;
        let between = (fraction << self.phase_bits >> 8) as f32 / 16_777_216.0;
        (&self.rows[phase * self.blocks..][..self.blocks], between)
    }

    pub(crate) fn taps(&self) -> usize {
        self.blocks * LANES
    }

    pub(crate) fn reach(&self) -> usize {
        self.taps() / 2 - 1
    }
}

/// The filters that read a sample as it is. A sample that plays faster than the host's rate needs a lower
/// cutoff, so there is one filter for each small range of speeds.
pub(crate) struct VoiceKernels(Vec<Kernel>);

impl VoiceKernels {
    /// Source samples per output sample. Nearly all of a faster sample would be inaudible.
    pub(crate) const TOP_SPEED: usize = 64;
    const PER_OCTAVE: usize = 4;
    const TAPS_PER_SPEED: f64 = 40.0;

    /// Builds the tables on first use, so call it before the audio thread does.
    pub(crate) fn shared() -> &'static Self {
        static KERNELS: OnceLock<VoiceKernels> = OnceLock::new();
        KERNELS.get_or_init(|| {
            let faster = 1..=Self::TOP_SPEED.ilog2() as usize * Self::PER_OCTAVE;
            // Flat to 0.4 of the sample's rate, with the images from 0.6 on 95 dB down.
            let unhurried = Kernel::low_pass(32, 6, 0.5, 9.5);
            Self([unhurried].into_iter().chain(faster.map(Self::for_range)).collect())
        })
    }

    /// 80 dB down from the host's Nyquist limit on, at the fastest speed of the range.
    fn for_range(range: usize) -> Kernel {
        let speed = (range as f64 / Self::PER_OCTAVE as f64).exp2();
        let taps = ((Self::TAPS_PER_SPEED * speed) as usize).next_multiple_of(LANES);
        let half_transition = 2.6 / taps as f64;
        let phase_bits = 6u32.saturating_sub((range / Self::PER_OCTAVE) as u32).max(1);
        Kernel::low_pass(taps, phase_bits, 0.5 / speed - half_transition, 8.0)
    }

    /// `None` above the top speed.
    pub(crate) fn at_speed(&self, speed: f32) -> Option<&Kernel> {
        let range =
            if speed <= 1.0 { 0.0 } else { (speed.log2() * Self::PER_OCTAVE as f32).ceil() };
        self.0.get(range as usize)
    }

    pub(crate) fn most_taps(&self) -> usize {
        self.0.last().map_or(0, Kernel::taps)
    }
}
