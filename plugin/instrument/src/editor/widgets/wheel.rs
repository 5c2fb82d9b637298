//! The mouse's wheel over a control, and the bend and modulation wheels beside the keyboard.

use egui::{Event, Id, MouseWheelUnit, Rect, Response, Sense, Ui, WidgetInfo, lerp};

use super::Cut;
use crate::editor::theme::{ACCENT, DIM, RADIUS, WELL};

/// How far a touchpad scrolls for one notch.
const POINTS_PER_NOTCH: f32 = 16.0;
/// Notches this close together are one gesture.
const PAUSE_SECONDS: f64 = 0.4;

fn last_turn() -> Id {
    Id::unique("last turn of the wheel")
}

/// How many notches the mouse's wheel has turned up over a control.
pub(super) fn notches(ui: &Ui, response: &Response) -> i32 {
    let turned = |event: &Event| match *event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
            (delta.x + delta.y) / POINTS_PER_NOTCH
        }
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    let (turned, now) =
        ui.input(|input| (input.events.iter().map(turned).sum::<f32>(), input.time));
    if turned == 0.0 || !response.hovered() {
        return 0;
    }
    let rest = response.id.with("part of a notch");
    let total = turned + ui.data(|data| data.get_temp(rest)).unwrap_or(0.0);
    ui.data_mut(|data| {
        data.insert_temp(rest, total.fract());
        data.insert_temp(last_turn(), now);
    });
    total as i32
}

/// Whether the mouse's wheel has just turned a control. If so, a frame is asked for when that ends.
pub(crate) fn is_turning(ui: &Ui) -> bool {
    let last: Option<f64> = ui.data(|data| data.get_temp(last_turn()));
    let seconds_left = last.map_or(0.0, |last| last + PAUSE_SECONDS - ui.input(|input| input.time));
    if seconds_left > 0.0 {
        ui.request_repaint_after_secs(seconds_left as f32);
    }
    seconds_left > 0.0
}

/// A wheel that is played. `position` runs from 0 to 1. Returns where it is being held.
pub(crate) fn played(ui: &Ui, rect: Rect, name: &str, position: f32) -> Option<f32> {
    let response = ui.interact(rect, ui.make_persistent_id(name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::slider(true, position.into(), name));
    ui.painter().rect_filled(rect, RADIUS, WELL);
    let travel = rect.shrink(5.0);
    let y = lerp(travel.bottom()..=travel.top(), position);
    let handle = Rect::from_x_y_ranges(rect.shrink(2.0).x_range(), y..=y).with_height(5.0);
    let is_held = response.is_pointer_button_down_on();
    ui.painter().rect_filled(handle, 2.0, if is_held || response.hovered() { ACCENT } else { DIM });
    let pointer = response.interact_pointer_pos().filter(|_| is_held);
    response.on_hover_text(name);
    pointer.map(|pointer| ((travel.bottom() - pointer.y) / travel.height()).clamp(0.0, 1.0))
}
