//! A set of voice slots.

use crate::capacity::MOST_VOICES;

/// Iterating goes over a copy, so the set may change meanwhile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Slots([u64; MOST_VOICES / 64]);

impl Slots {
    pub(super) fn insert(&mut self, slot: usize) {
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    pub(super) fn remove(&mut self, slot: usize) {
        self.0[slot / 64] &= !(1 << (slot % 64));
    }

    pub(super) fn contains(&self, slot: usize) -> bool {
        self.0[slot / 64] & 1 << (slot % 64) != 0
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn take(&mut self) -> Self {
        std::mem::take(self)
    }
}

impl FromIterator<usize> for Slots {
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Self {
        let mut set = Self::default();
        slots.into_iter().for_each(|slot| set.insert(slot));
        set
    }
}

impl IntoIterator for Slots {
    type Item = usize;
    type IntoIter = SlotsInOrder;

    fn into_iter(self) -> SlotsInOrder {
        SlotsInOrder { slots: self, word: 0, bits: self.0[0] }
    }
}

pub(super) struct SlotsInOrder {
    slots: Slots,
    word: usize,
    bits: u64,
}

impl Iterator for SlotsInOrder {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.word += 1;
            self.bits = *self.slots.0.get(self.word)?;
        }
        let slot = 64 * self.word + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(slot)
    }
}
