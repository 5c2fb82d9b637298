//! What the audio thread has heard of the user's keyboard and its knobs.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU16};

use bankshot_formats::midi::cc;

/// States of learning. Any other is a controller that was caught, with its channel.
const IDLE: u16 = 0;
const WAITING: u16 = 1;
const CAUGHT: u16 = 1 << 15;

#[derive(Default)]
pub(crate) struct KeyboardNews {
    /// One bit for each channel that has played.
    channels: AtomicU16,
    /// Whether the user or a saved state has said where the keyboard goes.
    is_decided: AtomicBool,
    learning: AtomicU16,
}

impl KeyboardNews {
    pub(crate) fn hear_channel(&self, channel: u8) {
        self.channels.fetch_or(1 << (channel % 16), Relaxed);
    }

    /// Several channels mean a song, in which each must reach its own parts.
    pub(crate) fn is_alone(&self) -> bool {
        self.channels.load(Relaxed).count_ones() <= 1
    }

    pub(crate) fn is_decided(&self) -> bool {
        self.is_decided.load(Relaxed)
    }

    /// Channels are counted afresh from here.
    pub(crate) fn decide(&self) {
        self.is_decided.store(true, Relaxed);
        self.channels.store(0, Relaxed);
    }

    pub(crate) fn set_learning(&self, is_learning: bool) {
        self.learning.store(if is_learning { WAITING } else { IDLE }, Relaxed);
    }

    /// Returns whether the controller is the one that was waited for. Hosts and clips send
    /// commands and selectors by themselves, so those cannot be learned.
    pub(crate) fn catch(&self, channel: u8, number: u8) -> bool {
        let is_command = matches!(number, cc::BANK | cc::FINE | cc::SELECT_PROGRAM | cc::SELECT_BEND_RANGE | cc::NRPN_FINE..=cc::RPN | cc::ALL_SOUND_OFF..);
        let caught = CAUGHT | u16::from_be_bytes([channel % 16, number]);
        !is_command && self.learning.compare_exchange(WAITING, caught, Relaxed, Relaxed).is_ok()
    }

    /// Its channel and its number.
    pub(crate) fn caught(&self) -> Option<[u8; 2]> {
        self.learning.load(Relaxed).checked_sub(CAUGHT).map(u16::to_be_bytes)
    }
}
