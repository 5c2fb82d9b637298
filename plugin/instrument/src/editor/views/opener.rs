//! The ways to open something: dialogs, recent files and a typed path.

use egui::{Align, Rect, Ui};

use crate::editor::model::Model;
use crate::editor::theme::{CONTROL_HEIGHT, GAP, SMALL};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::field::{Field, is_entered};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, menu, meter, text};
use crate::editor::work::dialog::Question;
use crate::editor::work::files::typed_path;

/// Takes two rows off the top of `room`.
pub(super) fn show(ui: &mut Ui, room: &mut Rect, model: &mut Model, path: &mut String) {
    buttons(ui, room.cut_top(CONTROL_HEIGHT), model);
    room.cut_top(GAP);
    let mut row = room.cut_top(CONTROL_HEIGHT);
    let Some((doing, share)) = model.progress() else {
        let field =
            Field { name: "Path to open", hint: "Or type a path and press Enter", icon: None };
        if is_entered(&field.show(ui, row, path)) && !path.trim().is_empty() {
            model.open_path(typed_path(path));
        }
        return;
    };
    let cancel = Button::new("Cancel").show_right(ui, &mut row);
    meter::progress(ui, row.cut_bottom(4.0), "Progress", share);
    text::label(ui, row, doing, SMALL, Align::Min);
    if cancel.clicked() {
        model.cancel_progress();
    }
}

fn buttons(ui: &Ui, mut row: Rect, model: &mut Model) {
    let recent = row.cut_right(CONTROL_HEIGHT + 4.0);
    let folder = row.cut_right(88.0 + GAP);
    row.cut_right(GAP);
    let dialogs = [
        (Button::new("Open file…").icon(Icon::Disc), row, Question::File),
        (
            Button::new("Folder…").icon(Icon::Folder),
            folder.with_max_x(folder.right() - GAP),
            Question::Folder,
        ),
    ];
    for (button, rect, question) in dialogs {
        if button.enabled(!model.files.has_dialog()).show(ui, rect).clicked() {
            model.ask_to_open(question);
        }
    }
    let paths = &model.files.recent;
    let button = Button::new("").named("Recent files").icon(Icon::Clock).enabled(!paths.is_empty());
    let choices = || paths.iter().map(|path| (path.clone(), path.display().to_string())).collect();
    if let Some(path) = menu::popup(&button.show(ui, recent), "Recent files", None, choices) {
        model.open_path(path);
    }
}
