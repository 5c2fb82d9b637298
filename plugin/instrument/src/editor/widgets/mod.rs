//! Controls and plots that know nothing of the plugin. Each is given the rectangle to fill.

pub(super) mod button;
pub(super) mod dial;
pub(super) mod field;
pub(super) mod icon;
pub(super) mod keyboard;
pub(super) mod list;
pub(super) mod menu;
pub(super) mod meter;
pub(super) mod piano_roll;
pub(super) mod plot;
pub(super) mod table;
pub(super) mod text;
pub(super) mod value_menu;
pub(super) mod wave_canvas;
pub(super) mod wheel;

use bankshot_window::claim_keys;
use egui::{
    EventFilter, Id, Key, Modifiers, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo,
};

use super::theme::{ACCENT, RADIUS, WELL};

/// Laying out by cutting strips off a rectangle, which keeps what is left.
pub(super) trait Cut {
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;
    /// A strip through the middle.
    fn with_height(self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_top(&mut self, height: f32) -> Rect {
        let strip;
        (strip, *self) = self.split_top_bottom_at_y((self.top() + height).min(self.bottom()));
        strip
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let strip;
        (*self, strip) = self.split_top_bottom_at_y((self.bottom() - height).max(self.top()));
        strip
    }

    fn cut_left(&mut self, width: f32) -> Rect {
        let strip;
        (strip, *self) = self.split_left_right_at_x((self.left() + width).min(self.right()));
        strip
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let strip;
        (*self, strip) = self.split_left_right_at_x((self.right() - width).max(self.left()));
        strip
    }

    fn with_height(self, height: f32) -> Rect {
        let top = (self.center().y - height / 2.0).round();
        Rect::from_x_y_ranges(self.x_range(), top..=top + height)
    }
}

/// Known by its place, a widget keeps the focus when its caption changes.
fn id_at(ui: &Ui, kind: &str, rect: Rect) -> Id {
    ui.make_persistent_id((kind, [rect.left(), rect.top(), rect.bottom()].map(|edge| edge as i32)))
}

pub(super) fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, ACCENT.gamma_multiply(0.7));
        ui.painter().rect_stroke(response.rect, RADIUS, stroke, StrokeKind::Outside);
    }
}

/// The dark ground of a plot, which screen readers know by `description`.
fn well(ui: &Ui, rect: Rect, description: &str) -> Response {
    ui.painter().rect_filled(rect, RADIUS, WELL);
    let response = ui.interact(rect, id_at(ui, "well", rect), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, description));
    response
}

/// Keeps the arrow keys for a focused widget. They would otherwise move the focus.
fn keep_arrows(ui: &Ui, response: &Response) {
    let filter =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
}

/// The sum of what the keys that were pressed on a focused widget stand for.
fn key_steps(ui: &Ui, response: &Response, keys: &[(Key, i32)]) -> i32 {
    if !response.has_focus() {
        return 0;
    }
    keep_arrows(ui, response);
    pressed_steps(ui, keys)
}

fn pressed_steps(ui: &Ui, keys: &[(Key, i32)]) -> i32 {
    claim_keys(ui, Modifiers::NONE, keys.iter().map(|&(key, _)| key));
    let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
    keys.iter().map(|&(key, step)| presses(key) as i32 * step).sum()
}
