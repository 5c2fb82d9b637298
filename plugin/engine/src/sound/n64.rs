//! An N64 bank as a sound's instruments.

use std::sync::Arc;

use bankshot_formats::n64::{Bank, Playback};

/// Sounds that share one `Arc` of a bank can replace each other under held notes, which keep the
/// playback that they started with.
#[derive(Clone, Debug)]
pub struct N64Sound {
    bank: Arc<Bank>,
    pub playback: Playback,
    /// From 0 up. Kits are made of them.
    pub(super) effect_ids: Arc<[u16]>,
}

impl N64Sound {
    pub fn new(bank: Arc<Bank>, playback: Playback) -> Self {
        let effect_ids = (0..=u16::MAX).take(bank.effects().len()).collect();
        Self { bank, playback, effect_ids }
    }

    pub fn bank(&self) -> &Arc<Bank> {
        &self.bank
    }
}
