//! Which controller moves which parameter, in a form that the audio thread can read.

use std::sync::atomic::AtomicU16;
use std::sync::atomic::Ordering::Relaxed;

use bankshot_library::patch::LearnedController;

use crate::params::Parameters;

const CONTROLLERS: usize = 16 * 128;

/// For each controller of each channel, one more than its parameter's place, so that 0 is none.
pub(crate) struct LearnedTable(Box<[AtomicU16]>);

impl Default for LearnedTable {
    fn default() -> Self {
        Self((0..CONTROLLERS).map(|_| AtomicU16::new(0)).collect())
    }
}

fn index(channel: u8, number: u8) -> usize {
    128 * usize::from(channel % 16) + usize::from(number % 128)
}

impl LearnedTable {
    pub(super) fn follow(&self, learned: &[LearnedController]) {
        let mut targets = vec![0; CONTROLLERS];
        for it in learned.iter().take(CONTROLLERS) {
            let place = Parameters::place_of(&it.parameter_id);
            targets[index(it.channel, it.number)] = place.map_or(0, |place| place as u16 + 1);
        }
        self.0.iter().zip(targets).for_each(|(entry, target)| entry.store(target, Relaxed));
    }

    /// The place of the parameter that a controller moves.
    pub(crate) fn target(&self, channel: u8, number: u8) -> Option<usize> {
        usize::from(self.0[index(channel, number)].load(Relaxed)).checked_sub(1)
    }
}
