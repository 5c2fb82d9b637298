//! Passing things that own memory to the audio thread, and taking them back to be dropped.

use crossbeam::queue::ArrayQueue;

/// Every offer first empties the way back, and the audio thread holds two things at most, so
/// that way never fills.
const MOST_SPENT: usize = 16;

pub(crate) struct Handover<New, Spent> {
    latest: ArrayQueue<New>,
    spent: ArrayQueue<Spent>,
}

impl<New, Spent> Default for Handover<New, Spent> {
    fn default() -> Self {
        Self { latest: ArrayQueue::new(1), spent: ArrayQueue::new(MOST_SPENT) }
    }
}

impl<New, Spent> Handover<New, Spent> {
    /// Replaces an offer that has not been taken. Not for the audio thread.
    pub(crate) fn offer(&self, new: New) {
        self.drop_spent();
        self.latest.force_push(new);
    }

    /// Not for the audio thread.
    pub(crate) fn drop_spent(&self) {
        while self.spent.pop().is_some() {}
    }

    /// For the audio thread, as is [`Self::give_back`].
    pub(crate) fn take(&self) -> Option<New> {
        self.latest.pop()
    }

    pub(crate) fn give_back(&self, spent: Option<Spent>) {
        if let Some(spent) = spent {
            // Were it ever full, a leak would do less harm than freeing memory here.
            std::mem::forget(self.spent.push(spent));
        }
    }
}
