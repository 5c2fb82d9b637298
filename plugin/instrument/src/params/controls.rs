//! The parameters of one part that a keyboard player needs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_engine::PartControls;
use nice_plug::prelude::{BoolParam, FloatParam, IntParam, Params};

use super::maker::Maker;

#[derive(Params)]
pub(crate) struct ControlParams {
    #[id = "channel"]
    pub(crate) channel: IntParam,
    #[id = "low_key"]
    pub(crate) low_key: IntParam,
    #[id = "high_key"]
    pub(crate) high_key: IntParam,
    #[id = "transpose"]
    pub(crate) transpose: IntParam,
    #[id = "tune"]
    pub(crate) tune: IntParam,
    #[id = "drums"]
    pub(crate) drums: BoolParam,
    #[id = "lock"]
    pub(crate) lock: BoolParam,
    #[id = "sample_attack"]
    pub(crate) attack: FloatParam,
    #[id = "sample_release"]
    pub(crate) release: FloatParam,
}

impl ControlParams {
    /// `has_drums` is kept up to date, for the names of the part's programs.
    pub(super) fn new(
        make: &mut Maker,
        part: usize,
        default: &PartControls,
        has_drums: &Arc<AtomicBool>,
    ) -> Self {
        let name = |what: &str| format!("Part {} {what}", part + 1);
        let has_drums = Arc::clone(has_drums);
        let follow_drums = move |is_on| has_drums.store(is_on, Ordering::Relaxed);
        Self {
            channel: make.one_of_16(&name("channel"), default.channel, "All", ""),
            low_key: make.key(&name("low key"), default.low_key),
            high_key: make.key(&name("high key"), default.high_key),
            transpose: make.offset(&name("transpose"), 48).with_unit(" st"),
            tune: make.offset(&name("tune"), 100).with_unit(" ct"),
            drums: make.followed_switch(&name("drums"), default.has_drums, follow_drums),
            lock: make.switch(&name("lock"), default.is_locked),
            attack: make.own_or_milliseconds(&name("sample attack")),
            release: make.own_or_milliseconds(&name("sample release")),
        }
    }

    pub(super) fn fill(&self, controls: &mut PartControls) {
        controls.channel = (self.channel.value() - 1).try_into().ok();
        controls.low_key = self.low_key.value() as u8;
        controls.high_key = self.high_key.value() as u8;
        controls.transpose_semitones = self.transpose.value() as i8;
        controls.tune_cents = self.tune.value() as i8;
        controls.has_drums = self.drums.value();
        controls.is_locked = self.lock.value();
        controls.attack_ms = self.attack.value();
        controls.release_ms = self.release.value();
    }
}
