//! The window's contents, as a plain function of a [`Ui`] and the model.

mod aux_effects;
mod browser;
mod controls;
mod dropping;
mod header;
mod inspector;
mod instrument;
mod keys;
mod knobs;
mod n64;
mod notices;
mod opener;
mod page;
mod part;
mod presets;
mod rack;
mod settings;
mod setup;
mod song;
mod song_saving;
mod sound;
mod start;
mod summary;
mod wave;
mod what_changes;

use std::panic::{AssertUnwindSafe, catch_unwind};

use bankshot_window::{claim_keys, drag_out};
use egui::{CursorIcon, Key, Modifiers, Rect, Sense, Stroke, Ui, Vec2, ViewportCommand, vec2};

use super::model::Model;
use super::theme::{self, FAINT, GAP, PANEL, PANEL_RADIUS, WINDOW};
use super::widgets::{Cut, wheel};
use browser::Browser;
use inspector::Inspector;
use presets::PresetBar;

/// In points.
pub(super) const DEFAULT_SIZE: Vec2 = vec2(1240.0, 680.0);
pub(super) const SMALLEST_SIZE: Vec2 = vec2(1100.0, 620.0);

/// What the views remember that is of no concern to the model.
#[derive(Default)]
pub(super) struct Views {
    presets: PresetBar,
    browser: Browser,
    inspector: Inspector,
}

impl Views {
    pub(super) fn show(&mut self, ui: &mut Ui, model: &mut Model) {
        self.contained(model, |views, model| views.show_frame(ui, model));
    }

    /// A panic that reached the window's event loop would end the host, and its unsaved work.
    pub(super) fn contained(
        &mut self,
        model: &mut Model,
        draw: impl FnOnce(&mut Self, &mut Model),
    ) {
        if catch_unwind(AssertUnwindSafe(|| draw(self, model))).is_err() {
            *self = Self::default();
            model.recover_from_fault();
        }
    }

    fn show_frame(&mut self, ui: &mut Ui, model: &mut Model) {
        if !theme::is_installed(ui) {
            theme::install(ui);
            return ui.request_repaint();
        }
        model.begin_frame();
        let window = ui.max_rect();
        let before = (model.version, model.page, model.part, model.inspected);
        ui.painter().rect_filled(window, 0.0, WINDOW);
        self.show_panels(
            ui,
            Rect::from_min_size(window.min, window.size().max(SMALLEST_SIZE)),
            model,
        );
        dropping::show(ui, window, model);
        resize_corner(ui, window);
        shortcuts(ui, model);
        model.end_frame(ui.input(|input| input.pointer.any_down()) || wheel::is_turning(ui));
        if let Some(path) = model.take_dragged_file() {
            drag_out(ui, path);
        }
        if before != (model.version, model.page, model.part, model.inspected) {
            // Panels that were drawn before the change have yet to show it.
            ui.request_repaint();
        }
    }

    fn show_panels(&mut self, ui: &mut Ui, mut room: Rect, model: &mut Model) {
        let place = header::show(ui, room.cut_top(48.0), model);
        self.presets.show(ui, place, model);
        room = room.shrink2(vec2(GAP, 0.0));
        room.cut_bottom(GAP);
        let keys = room.cut_bottom((0.14 * room.height()).round().clamp(88.0, 120.0));
        room.cut_bottom(GAP);
        let share = |share: f32, least, most| (share * room.width()).round().clamp(least, most);
        let browser_width = share(0.225, 256.0, 360.0);
        let rack_width = share(0.385, 436.0, 620.0);
        let browser = panel(ui, room.cut_left(browser_width));
        room.cut_left(GAP);
        let rack = panel(ui, room.cut_left(rack_width));
        room.cut_left(GAP);
        self.browser.show(ui, browser, model);
        rack::show(ui, rack, model);
        self.inspector.show(ui, panel(ui, room), model);
        keys::show(ui, panel(ui, keys), model, self.browser.has_focus);
        notices::show(ui, rack, model);
    }
}

fn panel(ui: &Ui, rect: Rect) -> Rect {
    ui.painter().rect_filled(rect, PANEL_RADIUS, PANEL);
    rect
}

fn shortcuts(ui: &Ui, model: &mut Model) {
    if ui.text_edit_focused() {
        return;
    }
    // With nothing to take back here, the keys are the host's.
    let undo = model.can_undo().then_some(Key::Z);
    claim_keys(ui, Modifiers::COMMAND, undo.into_iter().chain(model.can_redo().then_some(Key::Y)));
    let is_pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, key));
    // It comes first, since the plain shortcut would answer to it too.
    if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)) {
        model.redo();
    }
    if is_pressed(Key::Z) {
        model.undo();
    }
    if is_pressed(Key::Y) {
        model.redo();
    }
}

/// Not every host gives the window a frame that can be dragged.
fn resize_corner(ui: &Ui, window: Rect) {
    let corner = Rect::from_min_max(window.max - Vec2::splat(14.0), window.max);
    let response = ui.interact(corner, ui.make_persistent_id("corner"), Sense::DRAG);
    for length in [4.0, 8.0] {
        let ends = [vec2(length + 2.0, 2.0), vec2(2.0, length + 2.0)].map(|it| window.max - it);
        ui.painter().line_segment(ends, Stroke::new(1.0, FAINT));
    }
    if let Some(pointer) =
        response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO)
    {
        let size = (pointer - window.min + corner.size() / 2.0).round().max(SMALLEST_SIZE);
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size));
    }
    response.on_hover_cursor(CursorIcon::ResizeNwSe);
}
