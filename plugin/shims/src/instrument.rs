//! What the shims ask of a plugin, beyond what nice-plug does.

use std::cell::Cell;
use std::sync::Arc;

use bankshot_window::{View, Window};
use nice_plug::prelude::{Params, Plugin};
use nice_plug_core::context::gui::GuiContext;

use crate::HostLink;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyName {
    pub key: u8,
    pub name: String,
}

/// Only [`Self::link`] is called on the audio thread. Channels count from 0.
pub trait Instrument: Send + Sync {
    fn link(&self) -> &HostLink;

    fn parameters(&self) -> Arc<dyn Params>;

    /// Has to call `load`, which hands the host's state to nice-plug.
    fn load_state(&self, load: &mut dyn FnMut());

    /// The program that a channel plays now.
    fn program(&self, channel: u8) -> u8;

    fn program_name(&self, channel: u8, program: u8) -> Option<String>;

    /// Empty unless each key has a sound of its own.
    fn key_names(&self, channel: u8, program: u8) -> Vec<KeyName>;

    /// The editor's window, not yet open.
    fn window(&self) -> Window;

    fn view(&self, context: GuiContext) -> Box<dyn View>;
}

thread_local! {
    static NEWCOMER: Cell<Option<Arc<dyn Instrument>>> = const { Cell::new(None) };
}

/// Call it from the plugin's `Default`. A wrapper builds its plugin itself, and never shows it.
pub fn introduce(instrument: Arc<dyn Instrument>) {
    NEWCOMER.set(Some(instrument));
}

/// A new wrapper, and the instrument inside it if that has introduced itself.
pub(crate) fn meet<P: Plugin, W>(wrap: impl FnOnce() -> W) -> Option<(W, Arc<dyn Instrument>)> {
    nice_plug::wrapper::setup_logger::<P>();
    let wrapper = wrap();
    Some((wrapper, NEWCOMER.take()?))
}
