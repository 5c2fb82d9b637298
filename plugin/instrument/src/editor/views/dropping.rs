//! Files that are dragged onto the window.

use std::path::PathBuf;

use egui::{Align, Id, LayerId, Order, Rect, Stroke, StrokeKind, Ui, UiBuilder};

use crate::editor::model::Model;
use crate::editor::theme::{ACCENT, GAP, PANEL_RADIUS, TITLE, shade};
use crate::editor::widgets::text;
use crate::editor::work::files::name_of_all;

pub(super) fn show(ui: &mut Ui, window: Rect, model: &mut Model) {
    let hovered: Vec<PathBuf> =
        ui.input(|input| input.raw.hovered_files.iter().filter_map(|it| it.path.clone()).collect());
    if !hovered.is_empty() {
        invite(ui, window, &format!("Drop to open {}", name_of_all(&hovered)));
    }
    let dropped: Vec<PathBuf> =
        ui.input(|input| input.raw.dropped_files.iter().map(|it| it.path().to_owned()).collect());
    if !dropped.is_empty() {
        model.open_paths(dropped);
        ui.request_repaint();
    }
}

fn invite(ui: &mut Ui, window: Rect, words: &str) {
    let layer = LayerId::new(Order::Foreground, Id::unique("drop"));
    let above = ui.new_child(UiBuilder::new().layer_id(layer));
    let outline = Stroke::new(2.0, ACCENT);
    above.painter().rect(window.shrink(GAP), PANEL_RADIUS, shade(200), outline, StrokeKind::Inside);
    text::label(&above, window.shrink(4.0 * GAP), words, TITLE, Align::Center);
}
