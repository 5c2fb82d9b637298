//! The parameters of one part.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_engine::{PartSettings, WaveSettings};
use bankshot_library::patch::Nameable;
use crossbeam::atomic::AtomicCell;
use nice_plug::prelude::{BoolParam, EnumParam, FloatParam, IntParam, Params};

use super::maker::{LONGEST_ENVELOPE_MS, Maker};
use super::{CurrentPatch, SourceChoice, VoiceModeChoice};
use crate::names::PartNames;

const LONGEST_GLIDE_MS: f32 = 5_000.0;
/// A MIDI value that the setup supplies until it is set.
const FROM_SETUP: &str = "Setup";

#[derive(Params)]
pub(crate) struct PartParams {
    #[id = "source"]
    pub(crate) source: EnumParam<SourceChoice>,
    #[id = "program"]
    pub(crate) program: IntParam,
    #[id = "effect"]
    pub(crate) effect: IntParam,
    #[id = "level"]
    pub(crate) level: FloatParam,
    #[id = "pan"]
    pub(crate) pan: FloatParam,
    #[id = "mute"]
    pub(crate) mute: BoolParam,
    #[id = "solo"]
    pub(crate) solo: BoolParam,
    #[id = "bend_range"]
    pub(crate) bend_range: IntParam,
    #[id = "send_a"]
    pub(crate) send_a: IntParam,
    #[id = "send_b"]
    pub(crate) send_b: IntParam,
    #[id = "attack"]
    pub(crate) attack: FloatParam,
    #[id = "decay"]
    pub(crate) decay: FloatParam,
    #[id = "sustain"]
    pub(crate) sustain: FloatParam,
    #[id = "release"]
    pub(crate) release: FloatParam,
    #[id = "mode"]
    pub(crate) mode: EnumParam<VoiceModeChoice>,
    #[id = "glide"]
    pub(crate) glide: FloatParam,
}

impl PartParams {
    pub(super) fn new(
        make: &mut Maker,
        part: usize,
        default: &PartSettings,
        patch: &CurrentPatch,
        has_drums: &Arc<AtomicBool>,
    ) -> Self {
        let name = |what: &str| format!("Part {} {what}", part + 1);
        let wave = default.wave;
        let bend_range = default.bend_range_semitones.into();
        let source = Arc::new(AtomicCell::new(default.source));
        let program_label = {
            let patch = Arc::clone(patch);
            let source = Arc::clone(&source);
            let has_drums = Arc::clone(has_drums);
            move |program| {
                let has_drums = has_drums.load(Ordering::Relaxed);
                PartNames::new(&patch(), part, source.load(), has_drums).of_program(program as u8)
            }
        };
        let patch = Arc::clone(patch);
        let effect_label =
            move |id| patch().of_part(part).name(Nameable::Effect(id)).map(str::to_owned);
        let follow_source = move |choice: SourceChoice| source.store(choice.into());
        Self {
            source: make.choice(&name("source"), default.source.into(), follow_source),
            program: make.optional(&name("program"), FROM_SETUP, 127, program_label),
            effect: make.optional(&name("effect ID"), "By program", u16::MAX, effect_label),
            level: make.level(&name("level"), default.level_db),
            pan: make.pan(&name("pan"), default.pan),
            mute: make.switch(&name("mute"), default.mute),
            solo: make.switch(&name("solo"), default.solo),
            bend_range: make.whole(&name("bend range"), bend_range, 0..=48).with_unit(" st"),
            send_a: make.optional(&name("send A"), FROM_SETUP, 127, |_| None),
            send_b: make.optional(&name("send B"), FROM_SETUP, 127, |_| None),
            attack: make.milliseconds(&name("wave attack"), wave.attack_ms, LONGEST_ENVELOPE_MS),
            decay: make.milliseconds(&name("wave decay"), wave.decay_ms, LONGEST_ENVELOPE_MS),
            sustain: make.share(&name("wave sustain"), wave.sustain),
            release: make.milliseconds(&name("wave release"), wave.release_ms, LONGEST_ENVELOPE_MS),
            mode: make.choice(&name("wave mode"), wave.mode.into(), |_| ()),
            glide: make.milliseconds(&name("wave glide"), wave.glide_ms, LONGEST_GLIDE_MS),
        }
    }

    pub(super) fn settings(&self) -> PartSettings {
        PartSettings {
            source: self.source.value().into(),
            program: self.program.value().try_into().ok(),
            effect: self.effect.value().try_into().ok(),
            level_db: self.level.value(),
            pan: self.pan.value(),
            mute: self.mute.value(),
            solo: self.solo.value(),
            bend_range_semitones: self.bend_range.value() as u8,
            sends: [&self.send_a, &self.send_b].map(|send| send.value().try_into().ok()),
            wave: WaveSettings {
                attack_ms: self.attack.value(),
                decay_ms: self.decay.value(),
                sustain: self.sustain.value(),
                release_ms: self.release.value(),
                mode: self.mode.value().into(),
                glide_ms: self.glide.value(),
            },
        }
    }
}
