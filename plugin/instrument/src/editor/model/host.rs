//! Parameter edits, as gestures that the host can record and undo.

use std::sync::Arc;

use bankshot_engine::{AUX_BUSES, AuxSettings, PARTS, PartSettings, Settings, Source};
use nice_plug::context::gui::{GuiContext, ParamSetter};
use nice_plug::prelude::{Param, ParamPtr};

use crate::params::{Parameters, UNSET};
use crate::shared::Shared;

/// Finds one parameter. Unlike a reference, it can be kept until a gesture ends.
pub(crate) trait Find<P>: Fn(&Parameters) -> &P + Copy + Send + 'static {}

impl<P, F: Fn(&Parameters) -> &P + Copy + Send + 'static> Find<P> for F {}

type Ending = Box<dyn FnOnce(&Parameters, &ParamSetter<'_>) + Send>;

pub(crate) struct Host {
    shared: Arc<Shared>,
    /// Present while the window is open.
    pub(super) context: Option<GuiContext>,
    gesture: Option<(ParamPtr, Ending)>,
}

/// What a part is told to play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) source: Source,
    pub(crate) program: Option<u8>,
    pub(crate) effect: Option<u16>,
    pub(crate) sends: [Option<u8>; 2],
}

impl Choice {
    pub(crate) fn of(&PartSettings { source, program, effect, sends, .. }: &PartSettings) -> Self {
        Self { source, program, effect, sends }
    }
}

/// The parameters that go with a change of sound. `None` leaves them as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Routing {
    pub(crate) parts: [Option<Choice>; PARTS],
    pub(crate) chip_limits: Option<bool>,
    pub(crate) voices: Option<usize>,
    pub(crate) aux: [Option<AuxSettings>; AUX_BUSES],
    /// Every parameter, as a preset has them.
    pub(crate) all: Option<Settings>,
    /// A song needs each channel to reach its own part.
    pub(crate) all_channels_to: Option<i32>,
}

impl Host {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        Self { shared, context: None, gesture: None }
    }

    pub(crate) fn params(&self) -> &Parameters {
        &self.shared.params
    }

    /// Begins a gesture, unless this parameter's is still open.
    pub(crate) fn set_normalized<P: Param>(&mut self, find: impl Find<P>, value: f32) {
        let pointer = find(self.params()).as_ptr();
        if self.gesture.as_ref().is_some_and(|(open, _)| *open != pointer) {
            self.end_gesture();
        }
        let Some(context) = &self.context else { return };
        let setter = context.param_setter();
        let param = find(&self.shared.params);
        if self.gesture.is_none() {
            setter.begin_set_parameter(param);
            let end: Ending =
                Box::new(move |params, setter| setter.end_set_parameter(find(params)));
            self.gesture = Some((pointer, end));
        }
        setter.set_parameter_normalized(param, value);
    }

    /// One whole gesture, or none if the parameter has that value already.
    pub(crate) fn set<P: Param>(&mut self, find: impl Find<P>, value: P::Plain) {
        let param = find(self.params());
        let value = param.preview_normalized(value);
        if value != param.unmodulated_normalized_value() {
            self.set_normalized(find, value);
            self.end_gesture();
        }
    }

    pub(super) fn end_gesture(&mut self) {
        if let Some(((_, end), context)) = self.gesture.take().zip(self.context.as_ref()) {
            end(&self.shared.params, &context.param_setter());
        }
    }

    pub(super) fn mark_changed(&self) {
        if let Some(context) = &self.context {
            self.shared.mark_changed(&context.param_setter());
        }
    }

    /// Returns the routing that takes this one back.
    pub(super) fn route(&mut self, routing: &Routing) -> Routing {
        let before = self.params().settings();
        let mut back = Routing::default();
        for (part, choice) in routing.parts.iter().enumerate() {
            let old = Choice::of(&before.parts[part]);
            if let Some(choice) = choice.filter(|choice| *choice != old) {
                self.choose(part, choice);
                back.parts[part] = Some(old);
            }
        }
        if let Some(is_on) = routing.chip_limits.filter(|&is_on| is_on != before.chip_limits) {
            self.set(|it| &it.chip_limits, is_on);
            back.chip_limits = Some(!is_on);
        }
        if let Some(voices) = routing.voices.filter(|&voices| voices != before.voices) {
            self.set(|it| &it.voices, voices as i32);
            back.voices = Some(before.voices);
        }
        for (bus, &old) in before.aux.iter().enumerate() {
            if let Some(aux) = routing.aux[bus].filter(|&aux| aux != old) {
                self.set_aux(bus, aux);
                back.aux[bus] = Some(old);
            }
        }
        if let Some(all) = routing.all.filter(|all| *all != before) {
            self.set_all(&all);
            back.all = Some(before);
        }
        let only_part = self.params().all_channels_to.value();
        if let Some(part) = routing.all_channels_to.filter(|&part| part != only_part) {
            self.set(|it| &it.all_channels_to, part);
            back.all_channels_to = Some(only_part);
        }
        back
    }

    fn set_all(&mut self, settings: &Settings) {
        self.set(|it| &it.level, settings.level_db);
        self.set(|it| &it.quality, settings.quality.into());
        self.set(|it| &it.voices, settings.voices as i32);
        self.set(|it| &it.chip_limits, settings.chip_limits);
        self.set(|it| &it.select_by_controller, settings.select_by_controller);
        settings.parts.iter().enumerate().for_each(|(part, own)| self.set_part(part, own));
        settings.aux.iter().enumerate().for_each(|(bus, &own)| self.set_aux(bus, own));
    }

    fn set_part(&mut self, part: usize, settings: &PartSettings) {
        self.choose(part, Choice::of(settings));
        self.set(move |it| &it.parts[part].level, settings.level_db);
        self.set(move |it| &it.parts[part].pan, settings.pan);
        self.set(move |it| &it.parts[part].mute, settings.mute);
        self.set(move |it| &it.parts[part].solo, settings.solo);
        self.set(move |it| &it.parts[part].bend_range, settings.bend_range_semitones.into());
        self.set(move |it| &it.parts[part].attack, settings.wave.attack_ms);
        self.set(move |it| &it.parts[part].decay, settings.wave.decay_ms);
        self.set(move |it| &it.parts[part].sustain, settings.wave.sustain);
        self.set(move |it| &it.parts[part].release, settings.wave.release_ms);
        self.set(move |it| &it.parts[part].mode, settings.wave.mode.into());
        self.set(move |it| &it.parts[part].glide, settings.wave.glide_ms);
    }

    fn set_aux(&mut self, bus: usize, AuxSettings { effect, reverb, chorus, delay }: AuxSettings) {
        self.set(move |it| &it.aux[bus].effect, effect.into());
        self.set(move |it| &it.aux[bus].reverb_coloration, reverb.coloration);
        self.set(move |it| &it.aux[bus].reverb_mix, reverb.mix);
        self.set(move |it| &it.aux[bus].reverb_time, reverb.time_s);
        self.set(move |it| &it.aux[bus].reverb_damping, reverb.damping);
        self.set(move |it| &it.aux[bus].reverb_pre_delay, reverb.pre_delay_ms);
        self.set(move |it| &it.aux[bus].reverb_crosstalk, reverb.crosstalk);
        self.set(move |it| &it.aux[bus].chorus_delay, chorus.delay_ms as i32);
        self.set(move |it| &it.aux[bus].chorus_variation, chorus.variation_ms as i32);
        self.set(move |it| &it.aux[bus].chorus_period, chorus.period_ms as i32);
        self.set(move |it| &it.aux[bus].delay_left, delay.time_ms[0] as i32);
        self.set(move |it| &it.aux[bus].delay_right, delay.time_ms[1] as i32);
        self.set(move |it| &it.aux[bus].delay_feedback, delay.feedback_percent as i32);
        self.set(move |it| &it.aux[bus].delay_output, delay.output_percent as i32);
    }

    fn choose(&mut self, part: usize, Choice { source, program, effect, sends }: Choice) {
        let [program, send_a, send_b] =
            [program, sends[0], sends[1]].map(|value| value.map_or(UNSET, i32::from));
        self.set(move |it| &it.parts[part].source, source.into());
        self.set(move |it| &it.parts[part].program, program);
        self.set(move |it| &it.parts[part].effect, effect.map_or(UNSET, i32::from));
        self.set(move |it| &it.parts[part].send_a, send_a);
        self.set(move |it| &it.parts[part].send_b, send_b);
    }
}
