//! An instance as the shims see it.

use std::sync::Arc;

use bankshot_engine::PARTS;
use bankshot_library::patch::Patch;
use bankshot_shims::{HostLink, Instrument, KeyName};
use bankshot_window::{View, Window};
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::Params;

use crate::editor::Editor;
use crate::names::PartNames;
use crate::shared::Shared;

pub(crate) struct Hosted {
    shared: Arc<Shared>,
    editor: Editor,
}

impl Hosted {
    pub(crate) fn new(shared: Arc<Shared>) -> Self {
        Self { editor: Editor::new(Arc::clone(&shared)), shared }
    }

    /// The parts that a channel plays, or else the one of its number.
    fn parts_on(&self, channel: u8) -> Vec<usize> {
        let controls = self.shared.params.controls();
        let heard = controls
            .keyboard_part
            .map_or(Some(channel), |part| controls.parts[usize::from(part)].channel);
        let parts = Vec::from_iter(
            (0..PARTS).filter(|&part| controls.parts[part].hears(heard.unwrap_or(channel))),
        );
        if parts.is_empty() { vec![channel.into()] } else { parts }
    }

    fn names<'a>(&self, patch: &'a Patch, part: usize) -> PartNames<'a> {
        let params = &self.shared.params;
        PartNames::new(
            patch,
            part,
            params.parts[part].source.value().into(),
            params.controls[part].drums.value(),
        )
    }

    fn program_on(&self, part: usize) -> u8 {
        let chosen = || self.shared.params.parts[part].program.value().try_into().ok();
        let first = || self.names(&self.shared.project.patch(), part).first_program();
        self.shared.programs.on(part).or_else(chosen).unwrap_or_else(first)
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
        self.program_on(self.parts_on(channel)[0])
    }

    fn program_name(&self, channel: u8, program: u8) -> Option<String> {
        self.names(&self.shared.project.patch(), self.parts_on(channel)[0]).of_program(program)
    }

    /// `program` is that of the channel's first part. Those that are split with it keep their own.
    fn key_names(&self, channel: u8, program: u8) -> Vec<KeyName> {
        let patch = self.shared.project.patch();
        let controls = self.shared.params.controls();
        let mut names = Vec::new();
        for (index, part) in self.parts_on(channel).into_iter().enumerate() {
            let program = if index == 0 { program } else { self.program_on(part) };
            names.extend(self.names(&patch, part).of_keys(program, &controls.parts[part]));
        }
        names.sort_by_key(|name| name.key);
        names.dedup_by_key(|name| name.key);
        names
    }

    fn window(&self) -> Window {
        self.editor.window()
    }

    fn view(&self, context: GuiContext) -> Box<dyn View> {
        self.editor.view(context)
    }
}
