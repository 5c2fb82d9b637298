//! A bound on the work of one search.

use crate::limits::Limit;
use crate::{Error, Result};

/// How many steps pass between two questions whether to go on.
const STEPS_PER_PAUSE: usize = 1 << 16;

pub(crate) struct Budget<'a> {
    limit: Limit,
    spent: usize,
    next_pause: usize,
    is_cancelled: &'a dyn Fn() -> bool,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limit: Limit, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        Self { limit, spent: 0, next_pause: 0, is_cancelled }
    }

    /// Fails once the limit is passed, or the search has been cancelled.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent < self.next_pause { Ok(()) } else { self.pause() }
    }

    #[cold]
    fn pause(&mut self) -> Result<()> {
        self.limit.check(self.spent)?;
        if (self.is_cancelled)() {
            return Err(Error::Unsupported("the search was cancelled".into()));
        }
        self.next_pause = self.spent.saturating_add(STEPS_PER_PAUSE).min(self.limit.most);
        Ok(())
    }
}
