//! Constructors for tables and entries, with neutral values for whatever is not named.

use std::collections::BTreeMap;

use crate::bank::{
    ChannelSetup, Effect, KeymapEntry, LayerEntry, ObjectId, Page, Setup, SongGroup, Table,
};

const CENTRE: u8 = 64;

impl Table {
    /// A `sustain` of 0x1000 is full level.
    pub fn from_linear_adsr(attack_ms: u16, decay_ms: u16, sustain: u16, release_ms: u16) -> Self {
        Self([attack_ms, decay_ms, sustain, release_ms].map(u16::to_le_bytes).concat())
    }

    /// Decay and release are the times of a fall through the whole range of 96 dB.
    pub fn from_dls_adsr(attack_ms: u16, decay_ms: u16, sustain: u16, release_ms: u16) -> Self {
        // The half makes up for the console's rounding down.
        let time_cents = |ms: u16| ((f64::from(ms) + 0.5) / 1000.0).log2() * 1200.0 * 65536.0;
        let sustain_and_release = i32::from(sustain) | i32::from(release_ms) << 16;
        let attack = time_cents(attack_ms) as i32;
        let decay = time_cents(decay_ms) as i32;
        let unscaled = i32::MIN;
        Self(
            [attack, decay, sustain_and_release, unscaled, unscaled].map(i32::to_le_bytes).concat(),
        )
    }

    /// Makes a DLS envelope's decay halve `halvings` times from the lowest key to the highest.
    pub fn with_shorter_high_notes(mut self, halvings: u8) -> Self {
        self.0.resize(16, 0);
        self.0.extend(i32::from(halvings).saturating_mul(-1200 * 65536).to_le_bytes());
        self
    }
}

impl KeymapEntry {
    pub fn new(object: ObjectId) -> Self {
        Self { object, transpose: 0, pan: CENTRE, priority_offset: 0 }
    }
}

impl LayerEntry {
    /// On every key.
    pub fn new(object: ObjectId) -> Self {
        let lowest_key = 0;
        let highest_key = 127;
        let volume = 127;
        let pan = CENTRE;
        Self { object, lowest_key, highest_key, transpose: 0, volume, priority_offset: 0, pan }
    }
}

impl Page {
    /// Of middling priority, with no voice limit.
    pub fn new(object: ObjectId) -> Self {
        Self { object, priority: 64, voice_limit: u8::MAX }
    }
}

impl Effect {
    /// Key 60 at full velocity.
    pub fn new(id: u16, object: ObjectId) -> Self {
        Self { id, page: Page::new(object), velocity: 127, pan: CENTRE, key: 60 }
    }
}

impl SongGroup {
    /// Programs 0, 1 and so on, also as drum programs, and setup 0 with program 0 on every channel.
    pub fn with_programs(objects: impl IntoIterator<Item = ObjectId>) -> Self {
        let pages: BTreeMap<u8, Page> = (0..128).zip(objects.into_iter().map(Page::new)).collect();
        let setups = vec![Setup { id: 0, channels: [ChannelSetup::default(); 16] }];
        Self { drum_pages: pages.clone(), pages, setups }
    }
}
