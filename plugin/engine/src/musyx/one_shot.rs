//! Effects that play on when their key comes up, so that a short pad hit cannot cut them.

use super::Synth;
use super::voice::Origin;

/// Metroid Prime gives a one-shot its key-off this late, which also ends one that loops.
const HELD_MS: u64 = 15_000;

impl Synth {
    /// When a one-shot that starts now gets its key-off.
    pub(super) fn time_one_shot(&mut self) -> u64 {
        let due_ms = self.now_ms + HELD_MS;
        self.earliest_one_shot_ms = self.earliest_one_shot_ms.min(due_ms);
        due_ms
    }

    pub(super) fn end_due_one_shots(&mut self) {
        let now_ms = self.now_ms;
        if self.earliest_one_shot_ms <= now_ms {
            self.end_one_shots(|origin| origin.key_off_ms <= Some(now_ms));
            let due = self.live.into_iter().filter_map(|slot| self.voices[slot].origin.key_off_ms);
            self.earliest_one_shot_ms = due.min().unwrap_or(u64::MAX);
        }
    }

    pub(super) fn end_one_shots(&mut self, is_over: impl Fn(&Origin) -> bool) {
        for slot in self.live {
            let origin = &mut self.voices[slot].origin;
            if is_over(origin) && origin.key_off_ms.take().is_some() {
                self.key_off(slot);
            }
        }
    }
}
