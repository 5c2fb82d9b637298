//! What each part plays, for a host that asks for the names of its keys.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use bankshot_engine::{PARTS, Rack};

/// One more than each part's program, so that 0 is none. Only parts with named keys have one.
#[derive(Default)]
pub(crate) struct Programs([AtomicU8; PARTS]);

impl Programs {
    /// Returns whether the names have changed.
    pub(crate) fn follow(&self, rack: &Rack) -> bool {
        let mut has_changed = false;
        for (part, known) in self.0.iter().enumerate() {
            let number = rack.kit_on(part).map_or(0, |program| program.saturating_add(1));
            if known.load(Relaxed) != number {
                known.store(number, Relaxed);
                has_changed = true;
            }
        }
        has_changed
    }

    /// `None` also until a block has been played with the present state.
    pub(crate) fn on(&self, part: usize) -> Option<u8> {
        self.0[part].load(Relaxed).checked_sub(1)
    }

    pub(crate) fn forget(&self) {
        self.0.iter().for_each(|known| known.store(0, Relaxed));
    }
}
