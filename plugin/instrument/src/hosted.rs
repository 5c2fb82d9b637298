//! An instance as the shims see it.

use std::sync::Arc;

use bankshot_engine::Source;
use bankshot_shims::{HostLink, Instrument, KeyName};
use bankshot_window::{View, Window};
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::Params;

use crate::editor::Editor;
use crate::names;
use crate::shared::Shared;

pub(crate) struct Hosted {
    shared: Arc<Shared>,
    editor: Editor,
}

impl Hosted {
    pub(crate) fn new(shared: Arc<Shared>) -> Self {
        Self { editor: Editor::new(Arc::clone(&shared)), shared }
    }

    fn source(&self, part: usize) -> Source {
        self.shared.params.parts[part].source.value().into()
    }
}

impl Instrument for Hosted {
    fn link(&self) -> &HostLink {
        &self.shared.link
    }

    fn parameters(&self) -> Arc<dyn Params> {
        self.shared.state.clone()
    }

    fn load_state(&self, load: &mut dyn FnMut()) {
        self.shared.load_state(load);
    }

    fn program(&self, channel: u8) -> u8 {
        let part = usize::from(channel);
        let chosen = || self.shared.params.parts[part].program.value().try_into().ok();
        let first = || names::first_program(&self.shared.project.patch(), self.source(part), part);
        self.shared.programs.on(part).or_else(chosen).unwrap_or_else(first)
    }

    fn program_name(&self, channel: u8, program: u8) -> Option<String> {
        let part = usize::from(channel);
        names::of_program(&self.shared.project.patch(), self.source(part), part, program)
    }

    fn key_names(&self, channel: u8, program: u8) -> Vec<KeyName> {
        let part = usize::from(channel);
        names::of_keys(&self.shared.project.patch(), self.source(part), part, program)
    }

    fn window(&self) -> Window {
        self.editor.window()
    }

    fn view(&self, context: GuiContext) -> Box<dyn View> {
        self.editor.view(context)
    }
}
