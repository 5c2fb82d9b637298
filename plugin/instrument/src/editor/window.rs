//! The editor in the host's window.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bankshot_window::{Layout, View, Window};
use egui::Ui;
use nice_plug::context::gui::GuiContext;

use super::layout::{self, Keeper};
use super::model::Model;
use super::views::{SMALLEST_SIZE, Views};
use super::work::Desktop;
use super::work::dialog::ask_system;
use crate::shared::Shared;

/// It outlasts its windows. Nothing runs, and no file is read, until the host asks for one.
pub(crate) struct Editor {
    contents: Arc<Mutex<Contents>>,
    has_news: Arc<AtomicBool>,
}

struct Contents {
    model: Model,
    views: Views,
}

impl Editor {
    pub(crate) fn new(shared: Arc<Shared>) -> Self {
        let has_news = Arc::<AtomicBool>::default();
        let news = Arc::clone(&has_news);
        let desktop = Desktop {
            wake: Arc::new(move || news.store(true, Ordering::Release)),
            config_folder: config_folder(),
            ask: Arc::new(ask_system),
        };
        let contents = Contents { model: Model::new(shared, desktop), views: Views::default() };
        Self { contents: Arc::new(Mutex::new(contents)), has_news }
    }

    pub(crate) fn window(&self) -> Window {
        let kept = config_folder().and_then(|folder| layout::read(&folder));
        let layout = kept.unwrap_or_else(|| layout::first(bankshot_window::screen_height()));
        Window::new("Bankshot", layout, SMALLEST_SIZE)
    }

    pub(crate) fn view(&self, host: GuiContext) -> Box<dyn View> {
        Box::new(Opening {
            number: lock(&self.contents).model.open(host),
            contents: Arc::clone(&self.contents),
            has_news: Arc::clone(&self.has_news),
            keeper: Keeper::new(config_folder()),
        })
    }
}

struct Opening {
    number: u64,
    contents: Arc<Mutex<Contents>>,
    has_news: Arc<AtomicBool>,
    keeper: Keeper,
}

impl View for Opening {
    fn show(&mut self, ui: &mut Ui) {
        let Contents { model, views } = &mut *lock(&self.contents);
        views.show(ui, model);
    }

    fn take_has_news(&mut self) -> bool {
        self.keeper.write_once_settled();
        self.has_news.swap(false, Ordering::AcqRel)
    }

    fn laid_out(&mut self, layout: Layout) {
        self.keeper.note(layout);
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        lock(&self.contents).model.close(self.number);
    }
}

fn config_folder() -> Option<PathBuf> {
    dirs::config_dir().map(|folder| folder.join("bankshot"))
}

fn lock(contents: &Mutex<Contents>) -> MutexGuard<'_, Contents> {
    contents.lock().unwrap_or_else(PoisonError::into_inner)
}
