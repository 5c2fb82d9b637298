//! A plugin's parameters by their places, for code that treats them all alike.

use std::sync::Arc;

use nice_plug::prelude::{Param, ParamPtr, Params};
use nice_plug_core::context::gui::GuiContext;

/// Values run from 0 to 1 unless they are called plain. A place past the end panics.
pub struct ParameterTable {
    entries: Vec<(String, ParamPtr)>,
    /// What the pointers point into. Every `unsafe` below rests on it.
    _owner: Arc<dyn Params>,
}

impl ParameterTable {
    pub fn new(owner: Arc<dyn Params>) -> Self {
        let entries = owner.param_map().into_iter().map(|(id, pointer, _)| (id, pointer));
        Self { entries: entries.collect(), _owner: owner }
    }

    pub fn place_of(&self, parameter: &impl Param) -> Option<usize> {
        self.entries.iter().position(|(_, pointer)| *pointer == parameter.as_ptr())
    }

    pub fn id(&self, place: usize) -> &str {
        &self.entries[place].0
    }

    pub fn name(&self, place: usize) -> &str {
        // SAFETY: the table keeps the parameters alive.
        unsafe { self.entries[place].1.name() }
    }

    pub fn value(&self, place: usize) -> f32 {
        // SAFETY: the table keeps the parameters alive.
        unsafe { self.entries[place].1.unmodulated_normalized_value() }
    }

    /// A switch's plain value is 0 or 1, and a choice's is its place among the choices.
    pub fn value_of_plain(&self, place: usize, plain: f32) -> f32 {
        // SAFETY: the table keeps the parameters alive.
        unsafe { self.entries[place].1.preview_normalized(plain) }
    }

    /// For the audio thread. Follow it with [`crate::HostLink::note_new_values`].
    pub fn set_unannounced(&self, place: usize, value: f32) {
        // SAFETY: the table keeps the parameters alive, and their values are atomic.
        unsafe { self.entries[place].1._internal_set_normalized_value(value) };
    }

    pub fn begin_gesture(&self, place: usize, host: &GuiContext) {
        // SAFETY: the table keeps the parameters alive.
        unsafe { host.raw_begin_set_parameter(self.entries[place].1) }
    }

    pub fn set_in_gesture(&self, place: usize, value: f32, host: &GuiContext) {
        // SAFETY: the table keeps the parameters alive.
        unsafe { host.raw_set_parameter_normalized(self.entries[place].1, value) }
    }

    pub fn end_gesture(&self, place: usize, host: &GuiContext) {
        // SAFETY: the table keeps the parameters alive.
        unsafe { host.raw_end_set_parameter(self.entries[place].1) }
    }
}
