//! A part's own attack and release, laid over whatever a sampled sound does.

use crate::controls::PartControls;
use crate::settings::limited;

/// As on a wave part, the release time is that of a fall by 60 dB.
const FLOOR: f32 = 1e-3;
/// 80 dB down, after this many release times, the note is over.
const WHOLE_RELEASE: f32 = 4.0 / 3.0;
const LONGEST_MS: f32 = 60_000.0;

/// The default changes nothing. Times are those of the rack's steps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Contour {
    attack_ms: f32,
    release_ms: f32,
    began_ms: u64,
    is_key_up: bool,
    released_ms: Option<u64>,
}

impl Contour {
    pub(crate) fn new(controls: &PartControls, now_ms: u64) -> Self {
        Self {
            attack_ms: limited(controls.attack_ms, 0.0, LONGEST_MS),
            release_ms: limited(controls.release_ms, 0.0, LONGEST_MS),
            began_ms: now_ms,
            ..Self::default()
        }
    }

    /// If so, the sound should start at once at its peak.
    pub(crate) fn replaces_attack(&self) -> bool {
        self.attack_ms > 0.0
    }

    /// Returns whether this takes the release on. The sound should then go on as if held.
    pub(crate) fn lift_key(&mut self) -> bool {
        self.is_key_up = self.release_ms > 0.0;
        self.is_key_up
    }

    /// Whether it leaves the sound as it is, so far.
    pub(crate) fn is_idle(&self) -> bool {
        !self.replaces_attack() && !self.is_key_up
    }

    pub(crate) fn is_key_up(&self) -> bool {
        self.is_key_up
    }

    /// Starts the release, once neither key nor pedal holds the note.
    pub(crate) fn follow_pedal(&mut self, is_pedal_down: bool, now_ms: u64) {
        if self.is_key_up && !is_pedal_down {
            self.released_ms.get_or_insert(now_ms);
        }
    }

    pub(crate) fn is_over(&self, now_ms: u64) -> bool {
        self.releases_passed(now_ms).is_some_and(|passed| passed >= WHOLE_RELEASE)
    }

    /// From 0 to 1.
    pub(crate) fn gain_at(&self, now_ms: u64) -> f32 {
        let held_ms = self.released_ms.unwrap_or(now_ms).saturating_sub(self.began_ms) as f32;
        let risen = if held_ms < self.attack_ms { held_ms / self.attack_ms } else { 1.0 };
        self.releases_passed(now_ms).map_or(risen, |passed| risen * FLOOR.powf(passed))
    }

    fn releases_passed(&self, now_ms: u64) -> Option<f32> {
        Some(now_ms.saturating_sub(self.released_ms?) as f32 / self.release_ms)
    }
}
