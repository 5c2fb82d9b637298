//! The editor in the host's window.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{Context, Id, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::LogicalSize;
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{
    EguiEditor, EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp,
    RepaintNotifier, create_egui_editor,
};

use super::model::Model;
use super::views::{DEFAULT_SIZE, SMALLEST_SIZE, Views};
use super::work::Surroundings;
use super::work::dialog::ask_system;
use crate::Shared;

/// Nothing runs, and no file is read, until the host opens the window.
pub(crate) fn create(shared: Arc<Shared>) -> Option<EguiEditor<Window>> {
    let notifier = RepaintNotifier::new();
    let waker = notifier.clone();
    let surroundings = Surroundings {
        wake: Arc::new(move || waker.request_repaint()),
        config_folder: dirs::config_dir().map(|folder| folder.join("bankshot")),
        ask: Arc::new(ask_system),
    };
    let model = Arc::new(Mutex::new(Model::new(shared, surroundings)));
    let [default, smallest] = [DEFAULT_SIZE, SMALLEST_SIZE].map(|it| LogicalSize::new(it.x, it.y));
    let settings = EguiNiceSettings::new()
        .with_tile("Bankshot")
        .with_resize_hint(ResizeHint::resizable().with_min_logical_size(smallest));
    let window = Window { model, views: Views::default() };
    create_egui_editor(EguiEditorState::from_size(default, 1.0), notifier, settings, window)
}

pub(crate) struct Window {
    model: Arc<Mutex<Model>>,
    views: Views,
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        egui: Context,
        host: GuiContext,
        _: &mut Frame,
    ) -> Result<(), HandlerError> {
        #[cfg(target_os = "linux")]
        if host.plugin_api() == nice_plug::prelude::PluginApi::Vst3 {
            super::descriptors::make_up_for_leak();
        }
        let opening = lock(&self.model).open(host);
        let closer = Arc::new(Closer { model: Arc::clone(&self.model), opening });
        egui.data_mut(|data| data.insert_temp(Id::unique("closer"), closer));
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.views.show(ui, &mut lock(&self.model));
        // The space bar stays the host's, for its transport.
        frame.set_key_capture(match ui.text_edit_focused() {
            true => KeyCapture::CaptureAll,
            false => KeyCapture::IgnoreKeys(vec![Key::Character(" ".into())]),
        });
    }
}

/// nice-plug-egui never calls `editor_closed`, but it does drop the context that holds this.
struct Closer {
    model: Arc<Mutex<Model>>,
    opening: u64,
}

impl Drop for Closer {
    fn drop(&mut self) {
        lock(&self.model).close(self.opening);
    }
}

fn lock(model: &Mutex<Model>) -> MutexGuard<'_, Model> {
    model.lock().unwrap_or_else(PoisonError::into_inner)
}
