//! The editor's changes to parameters, on their way to the host.

use std::collections::HashMap;
use std::sync::Arc;

use bankshot_window::View;
use nice_plug::prelude::{ParamPtr, PluginApi, PluginState};
use nice_plug_core::context::gui::{GuiContext, GuiContextInner};

use crate::Instrument;
use crate::edit::{Edit, GestureStep};

/// Each parameter with the ID that nice-plug has given it, which lists them in the same order.
pub(crate) fn parameter_ids(
    instrument: &dyn Instrument,
    id_at: impl Fn(u32) -> u32,
) -> HashMap<ParamPtr, u32> {
    let parameters = instrument.parameters().param_map();
    (0..).zip(parameters).map(|(index, (_, parameter, _))| (parameter, id_at(index))).collect()
}

pub(crate) struct Gestures {
    pub(crate) api: PluginApi,
    pub(crate) instrument: Arc<dyn Instrument>,
    pub(crate) ids: HashMap<ParamPtr, u32>,
}

impl Gestures {
    pub(crate) fn view(self: &Arc<Self>) -> Box<dyn View> {
        self.instrument.view(GuiContext::new(self.clone()))
    }

    fn send(&self, parameter: ParamPtr, step: GestureStep) {
        let link = self.instrument.link();
        if let Some(&id) = self.ids.get(&parameter) {
            link.with_host(|host| {
                host.edit(Edit { id, step });
                host.pass_on(link);
            });
        }
    }
}

impl GuiContextInner for Gestures {
    fn plugin_api(&self) -> PluginApi {
        self.api
    }

    unsafe fn raw_begin_set_parameter(&self, parameter: ParamPtr) {
        self.send(parameter, GestureStep::Begin);
    }

    /// The value holds at once. A host that sends no blocks would never hand it back.
    unsafe fn raw_set_parameter_normalized(&self, parameter: ParamPtr, normalized: f32) {
        // SAFETY: the caller vouches for the pointer, and a parameter's value is atomic.
        let steps = unsafe {
            parameter._internal_set_normalized_value(normalized);
            parameter.step_count().unwrap_or(1)
        };
        self.send(parameter, GestureStep::Set { normalized, steps });
    }

    unsafe fn raw_end_set_parameter(&self, parameter: ParamPtr) {
        self.send(parameter, GestureStep::End);
    }

    /// Whole states pass between host and wrapper alone, so an editor sees an empty one.
    fn get_state(&self) -> PluginState {
        PluginState { version: String::new(), params: [].into(), fields: [].into() }
    }

    fn set_state(&self, _state: PluginState) {}

    fn request_restart(&self) {}
}
