//! Level meters and the progress bar.

use egui::{Color32, Rect, Role, Sense, Ui, WidgetInfo};

use super::{Cut, id_at};
use crate::editor::theme::{ACCENT, ERROR, SIGNAL, WARNING, WELL};

const FLOOR_DB: f32 = -54.0;
const FALL_DB_PER_SECOND: f32 = 60.0;
/// Half of a common display rate is smooth enough for a falling meter.
const FRAME_SECONDS: f32 = 1.0 / 30.0;

/// Rises at once to `gain`, where 1 is full scale, and falls slowly. It fills its longer side.
pub(crate) fn meter(ui: &Ui, mut rect: Rect, name: &str, gain: f32) {
    let id = ui.make_persistent_id(name);
    let now = ui.input(|input| input.time);
    let level_db = (20.0 * gain.log10()).clamp(FLOOR_DB, 6.0);
    let (held_db, since) = ui.data(|data| data.get_temp(id)).unwrap_or((FLOOR_DB, now));
    let shown_db = level_db.max(held_db - FALL_DB_PER_SECOND * (now - since) as f32);
    ui.data_mut(|data| data.insert_temp(id, (shown_db, now)));
    if shown_db > level_db {
        ui.request_repaint_after_secs(FRAME_SECONDS);
    }
    let share = (1.0 - shown_db / FLOOR_DB).min(1.0);
    trough(ui, rect, Role::Meter, name, share);
    let colour = match shown_db {
        db if db > 0.0 => ERROR,
        db if db > -3.0 => WARNING,
        _ => SIGNAL,
    };
    let bar = match rect.width() > rect.height() {
        true => rect.cut_left(share * rect.width()),
        false => rect.cut_bottom(share * rect.height()),
    };
    fill(ui, bar, colour);
}

pub(crate) fn progress(ui: &Ui, mut rect: Rect, name: &str, share: f32) {
    trough(ui, rect, Role::ProgressIndicator, name, share);
    fill(ui, rect.cut_left(share.max(0.04) * rect.width()), ACCENT);
}

fn trough(ui: &Ui, rect: Rect, role: Role, name: &str, share: f32) {
    let info = WidgetInfo { value: Some(share.into()), ..WidgetInfo::labeled(role, true, name) };
    ui.interact(rect, id_at(ui, "meter", rect), Sense::hover()).widget_info(|| info.clone());
    fill(ui, rect, WELL);
}

fn fill(ui: &Ui, rect: Rect, colour: Color32) {
    if rect.is_positive() {
        ui.painter().rect_filled(rect, 1.5, colour);
    }
}
