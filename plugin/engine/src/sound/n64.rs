//! An N64 bank as a sound's instruments.

use std::sync::Arc;

use bankshot_formats::n64::{Bank, Playback};

/// Sounds that share one `Arc` of a bank can replace each other under held notes, which keep the
/// playback that they started with.
#[derive(Clone, Debug)]
pub struct N64Sound {
    bank: Arc<Bank>,
    pub playback: Playback,
}

impl N64Sound {
    pub fn new(bank: Arc<Bank>, playback: Playback) -> Self {
        Self { bank, playback }
    }

    pub fn bank(&self) -> &Arc<Bank> {
        &self.bank
    }
}
