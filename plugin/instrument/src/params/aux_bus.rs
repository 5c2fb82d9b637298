//! The parameters of one aux effect.

use bankshot_engine::{AuxSettings, ChorusSettings, DelaySettings, ReverbSettings};
use nice_plug::prelude::{EnumParam, FloatParam, IntParam, Params};

use super::{AuxEffectChoice, Maker};

#[derive(Params)]
pub(crate) struct AuxParams {
    #[id = "aux_effect"]
    pub(crate) effect: EnumParam<AuxEffectChoice>,
    #[id = "reverb_coloration"]
    pub(crate) reverb_coloration: FloatParam,
    #[id = "reverb_mix"]
    pub(crate) reverb_mix: FloatParam,
    #[id = "reverb_time"]
    pub(crate) reverb_time: FloatParam,
    #[id = "reverb_damping"]
    pub(crate) reverb_damping: FloatParam,
    #[id = "reverb_pre_delay"]
    pub(crate) reverb_pre_delay: FloatParam,
    #[id = "reverb_crosstalk"]
    pub(crate) reverb_crosstalk: FloatParam,
    #[id = "chorus_delay"]
    pub(crate) chorus_delay: IntParam,
    #[id = "chorus_variation"]
    pub(crate) chorus_variation: IntParam,
    #[id = "chorus_period"]
    pub(crate) chorus_period: IntParam,
    #[id = "delay_left"]
    pub(crate) delay_left: IntParam,
    #[id = "delay_right"]
    pub(crate) delay_right: IntParam,
    #[id = "delay_feedback"]
    pub(crate) delay_feedback: IntParam,
    #[id = "delay_output"]
    pub(crate) delay_output: IntParam,
}

impl AuxParams {
    pub(super) fn new(make: &mut Maker, bus: usize, default: &AuxSettings) -> Self {
        let name = |what: &str| format!("Aux {} {what}", char::from(b'A' + bus as u8));
        let time = |make: &mut Maker, what, default: u32, range| {
            make.whole(&name(what), default as i32, range).with_unit(" ms")
        };
        let percent = |make: &mut Maker, what, default: u32| {
            make.whole(&name(what), default as i32, 0..=100).with_unit(" %")
        };
        let AuxSettings { effect, reverb, chorus, delay } = *default;
        Self {
            effect: make.choice(&name("effect"), effect.into(), |_| ()),
            reverb_coloration: make.share(&name("reverb coloration"), reverb.coloration),
            reverb_mix: make.share(&name("reverb mix"), reverb.mix),
            reverb_time: make.seconds(&name("reverb time"), reverb.time_s, 0.01..=10.0),
            reverb_damping: make.share(&name("reverb damping"), reverb.damping),
            reverb_pre_delay: make.milliseconds(&name("pre-delay"), reverb.pre_delay_ms, 100.0),
            reverb_crosstalk: make.share(&name("reverb crosstalk"), reverb.crosstalk),
            chorus_delay: time(make, "chorus delay", chorus.delay_ms, 5..=15),
            chorus_variation: time(make, "chorus depth", chorus.variation_ms, 0..=5),
            chorus_period: time(make, "chorus sweep time", chorus.period_ms, 500..=10_000),
            delay_left: time(make, "delay left", delay.time_ms[0], 10..=5000),
            delay_right: time(make, "delay right", delay.time_ms[1], 10..=5000),
            delay_feedback: percent(make, "delay feedback", delay.feedback_percent),
            delay_output: percent(make, "delay output", delay.output_percent),
        }
    }

    pub(super) fn settings(&self) -> AuxSettings {
        AuxSettings {
            effect: self.effect.value().into(),
            reverb: ReverbSettings {
                coloration: self.reverb_coloration.value(),
                mix: self.reverb_mix.value(),
                time_s: self.reverb_time.value(),
                damping: self.reverb_damping.value(),
                pre_delay_ms: self.reverb_pre_delay.value(),
                crosstalk: self.reverb_crosstalk.value(),
            },
            chorus: ChorusSettings {
                delay_ms: self.chorus_delay.value() as u32,
                variation_ms: self.chorus_variation.value() as u32,
                period_ms: self.chorus_period.value() as u32,
            },
            delay: DelaySettings {
                time_ms: [self.delay_left.value() as u32, self.delay_right.value() as u32],
                feedback_percent: self.delay_feedback.value() as u32,
                output_percent: self.delay_output.value() as u32,
            },
        }
    }
}
