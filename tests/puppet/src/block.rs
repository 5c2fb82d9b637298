//! One block's events and buffers.

use std::ptr::null_mut;

use serde::Deserialize;

pub(crate) const LONGEST_BLOCK: usize = 512;
const MOST_OUTPUTS: usize = 18;

/// All happen on the block's first sample.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Event {
    Midi([u8; 3]),
    Parameter(u32, f64),
}

/// What the outputs after the first are given.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Buffers {
    All,
    NullChannels,
    NullArrays,
    /// The list ends after the first. What lies behind it in memory points nowhere.
    Unlisted,
}

pub(crate) struct Block {
    pub(crate) samples: usize,
    buffers: Buffers,
    audio: Vec<[Vec<f32>; 2]>,
    sides: Vec<[*mut f32; 2]>,
}

impl Block {
    /// A sample that the plugin leaves alone is NaN.
    pub(crate) fn new(samples: usize, buffers: Buffers) -> Self {
        let mut audio = vec![[(); 2].map(|()| vec![f32::NAN; samples]); MOST_OUTPUTS];
        let pointers = |sides: &mut [Vec<f32>; 2]| sides.each_mut().map(|side| side.as_mut_ptr());
        let mut sides: Vec<_> = audio.iter_mut().map(pointers).collect();
        if buffers != Buffers::All {
            sides[1..].fill([null_mut(); 2]);
        }
        Self { samples, buffers, audio, sides }
    }

    /// How many of a plugin's outputs are listed.
    pub(crate) fn listed(&self, outputs: usize) -> usize {
        if self.buffers == Buffers::Unlisted { 1 } else { outputs }
    }

    /// Each output's array of channels.
    pub(crate) fn arrays(&mut self) -> impl Iterator<Item = *mut *mut f32> {
        let has_arrays = self.buffers != Buffers::NullArrays;
        let outputs = self.sides.iter_mut().enumerate();
        outputs.map(
            move |(index, it)| if has_arrays || index == 0 { it.as_mut_ptr() } else { null_mut() },
        )
    }

    pub(crate) fn main_output(&self) -> impl Iterator<Item = f32> {
        let [left, right] = &self.audio[0];
        left.iter().zip(right).flat_map(|(left, right)| [*left, *right])
    }
}
