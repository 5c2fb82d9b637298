//! The built-in setup's players, and writing for them bar by bar.

use bankshot_formats::midi::cc;

use crate::score::{BEAT_TICKS, Note, Score};

const EIGHTH: u32 = BEAT_TICKS / 2;
const BAR: u32 = 8 * EIGHTH;

pub(super) const PIANO: u8 = 0;
pub(super) const BASS: u8 = 1;
pub(super) const STRINGS: u8 = 2;
pub(super) const FLUTE: u8 = 3;
pub(super) const HARP: u8 = 4;
pub(super) const ORGAN: u8 = 5;
pub(super) const BRASS: u8 = 6;
pub(super) const MARIMBA: u8 = 7;
pub(super) const VIBRAPHONE: u8 = 8;
pub(super) const DRUMS: u8 = 9;
pub(super) const CHOIR: u8 = 10;
pub(super) const BELLS: u8 = 11;
pub(super) const LEAD: u8 = 13;

pub(super) const KICK: u8 = 36;
pub(super) const SIDE_STICK: u8 = 37;
pub(super) const SNARE: u8 = 38;
pub(super) const HI_HAT: u8 = 42;
pub(super) const OPEN_HI_HAT: u8 = 46;
pub(super) const CRASH: u8 = 49;
pub(super) const REST: u8 = 0;

pub(super) struct Bar {
    pub(super) bass: u8,
    pub(super) chord: [u8; 4],
    /// Keys, with their lengths in eighths.
    pub(super) melody: &'static [(u8, u32)],
}

pub(super) struct Band {
    pub(super) score: Score,
    /// The one that is being written, from 0.
    pub(super) bar: u32,
}

impl Band {
    /// Each entry of `mix` is a channel, its volume and its pan.
    pub(super) fn new(bpm: u32, mix: &[(u8, u8, u8)]) -> Self {
        let mut score = Score::new(bpm);
        for &(channel, volume, pan) in mix {
            score.set(channel, cc::VOLUME, volume);
            score.set(channel, cc::PAN, pan);
        }
        Self { score, bar: 0 }
    }

    /// `start` and `length` count eighths. Notes stop a little early, as a player's would.
    pub(super) fn play(&mut self, channel: u8, keys: &[u8], velocity: u8, start: u32, length: u32) {
        for &key in keys {
            let tick = self.bar * BAR + start * EIGHTH;
            self.score.play(Note { channel, key, velocity }, tick, length * EIGHTH - 20);
        }
    }

    pub(super) fn melody(&mut self, channel: u8, transpose: u8, bar: &Bar) {
        let mut start = 0;
        for &(key, length) in bar.melody {
            if key != REST {
                let velocity = if length > 1 { 104 } else { 94 };
                self.play(channel, &[key + transpose], velocity, start, length);
            }
            start += length;
        }
    }

    /// Eighths, with the hat opened at the end of every second bar.
    pub(super) fn hi_hats(&mut self) {
        for start in 0..8 {
            let key = if start == 7 && self.bar % 2 == 1 { OPEN_HI_HAT } else { HI_HAT };
            self.play(DRUMS, &[key], if start % 2 == 0 { 98 } else { 76 }, start, 1);
        }
    }

    pub(super) fn mark(&mut self, text: &'static str) {
        self.score.mark(self.bar * BAR, text);
    }
}
