//! The top bar: name, zoom, undo, voices, output and panic.

use bankshot_window::ZOOMS;
use egui::{Align, Color32, Rect, Shape, Stroke, Ui, vec2};

use super::controls;
use crate::editor::model::Model;
use crate::editor::theme::{
    ACCENT, BODY, CAPTION, CONTROL_HEIGHT, FAINT, GAP, PANEL, RADIUS, SMALL, STRONG, Type,
};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::dial::Look;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::menu::Menu;
use crate::editor::widgets::meter::meter;
use crate::editor::widgets::{Cut, text};

/// Returns the room that it leaves for the presets.
pub(super) fn show(ui: &Ui, rect: Rect, model: &mut Model) -> Rect {
    let mut row = rect.shrink2(vec2(GAP, 0.0)).with_height(CONTROL_HEIGHT);
    row.cut_left(10.0);
    logo(ui, row.cut_left(34.0));
    let name = Type { size: 15.0, spacing: 2.2, ..STRONG };
    text::label(ui, row.cut_left(116.0), "BANKSHOT", name, Align::Min);
    let mut right = row.cut_right(572.0);
    zoom(ui, row.cut_right(86.0));

    let undo = Button::bare(Icon::Undo, "Undo").enabled(model.can_undo());
    if undo.show(ui, right.cut_left(28.0)).clicked() {
        model.undo();
    }
    let redo = Button::bare(Icon::Redo, "Redo").enabled(model.can_redo());
    if redo.show(ui, right.cut_left(28.0)).clicked() {
        model.redo();
    }
    let voices = model.reading.status.map_or(0, |status| status.voices);
    let voices = format!("{voices} / {}", model.all.settings.voices);
    text::label(ui, captioned(ui, &mut right, "VOICES", 66.0), &voices, BODY, Align::Min);
    let quality = right.cut_left(128.0);
    right.cut_left(12.0);
    controls::segments(ui, quality, &mut model.host, |it| &it.quality);
    output(ui, right.cut_left(178.0), model);
    let panic = Button::new("Panic").show(ui, right.cut_right(58.0));
    if panic.on_hover_text("Silence everything, and return the parts to their setup").clicked() {
        model.panic();
    }
    row.cut_right(GAP);
    row.cut_left(380.0)
}

/// Takes a caption and the room for what it names off the left of `row`.
fn captioned(ui: &Ui, row: &mut Rect, caption: &str, width: f32) -> Rect {
    row.cut_left(12.0);
    text::caption(ui, row.cut_left(text::width(ui, caption, CAPTION) + 8.0), caption);
    row.cut_left(width)
}

/// It is up here so that it stays in reach when the window has outgrown the screen.
fn zoom(ui: &Ui, rect: Rect) {
    let percent = |zoom: f32| format!("{:.0}%", 100.0 * zoom);
    let text = format!("Zoom {}", percent(ui.zoom_factor()));
    let fill = Color32::TRANSPARENT;
    let choices = || ZOOMS.map(|zoom| (zoom, percent(zoom))).to_vec();
    let menu = Menu { name: "Zoom", text: &text, style: SMALL, fill };
    if let (_, Some(zoom)) = menu.show(ui, rect, &ui.zoom_factor(), choices) {
        ui.set_zoom_factor(zoom);
    }
}

/// A ball that comes off a cushion.
fn logo(ui: &Ui, rect: Rect) {
    let at = |x: f32, y: f32| rect.left_center() + vec2(x, y);
    let path = vec![at(1.0, -6.0), at(10.0, 7.0), at(17.0, -3.0)];
    ui.painter().add(Shape::line(path, Stroke::new(2.2, ACCENT)));
    ui.painter().line_segment([at(2.0, 11.0), at(18.0, 11.0)], Stroke::new(2.0, FAINT));
    ui.painter().circle_filled(at(20.5, -7.5), 3.4, ACCENT);
}

fn output(ui: &Ui, mut rect: Rect, model: &mut Model) {
    ui.painter().rect_filled(rect, RADIUS, PANEL);
    rect = rect.shrink(3.0);
    let level = rect.cut_left(76.0);
    controls::dial(ui, level, &mut model.host, |it| &it.level, Look::Fader { is_centred: false });
    let mut meters = rect.shrink2(vec2(GAP, 0.0)).with_height(12.0);
    let [left, right] = model.reading.peaks;
    meter(ui, meters.cut_top(5.0), "Left output", left);
    meter(ui, meters.cut_bottom(5.0), "Right output", right);
}
