//! The 32 steps of an SCC wave, to look at or to draw on.

use bankshot_engine::Wave;
use egui::{
    Align, Color32, CursorIcon, Key, Pos2, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo,
    lerp, pos2, remap_clamp,
};

use super::plot::polyline;
use super::{Cut, focus_ring, key_steps, text, well};
use crate::editor::theme::{ACCENT, FAINT, LINE, RADIUS, SMALL, TEXT, WELL};

const STEPS: usize = 32;
const MARGIN: f32 = 8.0;

pub(crate) fn picture(ui: &Ui, rect: Rect, wave: &Wave) {
    well(ui, rect, "Wave steps");
    paint_bars(ui, rect.shrink(MARGIN), wave, None);
}

/// The outline alone, small enough for a row of a list.
pub(crate) fn thumbnail(ui: &Ui, rect: Rect, wave: &Wave, colour: Color32) {
    let point = |(step, &value): (usize, &i8)| pos2(left_of(rect, step), height_of(rect, value));
    let points: Vec<Pos2> = wave.iter().enumerate().map(point).collect();
    ui.painter().extend(polyline(&points, Stroke::new(1.0, colour)));
}

/// Returns the wave if the pointer or the arrow keys have changed it.
pub(crate) fn canvas(ui: &Ui, mut rect: Rect, wave: &Wave) -> Option<Wave> {
    let response = ui.interact(rect, ui.make_persistent_id("wave"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Wave steps"));
    ui.painter().rect_filled(rect, RADIUS, WELL);
    let readout = rect.cut_bottom(20.0).shrink2([MARGIN, 0.0].into());
    let area = rect.shrink(MARGIN).with_max_y(rect.bottom());
    let mut drawn = *wave;
    draw(ui, &response, area, &mut drawn);
    let pointed = response.hover_pos().map(|pointer| point_at(area, pointer).0);
    let cursor = nudge(ui, &response, &mut drawn).or(pointed);
    paint_bars(ui, area, &drawn, cursor);
    let hint = cursor.map_or("Drag to draw".to_owned(), |step| {
        format!("Step {} of {STEPS}: {}", step + 1, drawn[step])
    });
    text::paint(ui, readout, &hint, SMALL.coloured(FAINT), Align::Min);
    focus_ring(ui, &response);
    response.on_hover_cursor(CursorIcon::Crosshair);
    Some(drawn).filter(|drawn| drawn != wave)
}

/// Joins this point of a stroke to the last, so that a quick hand leaves no gaps.
fn draw(ui: &Ui, response: &Response, area: Rect, wave: &mut Wave) {
    let id = response.id.with("pen");
    let to = response.interact_pointer_pos().map(|pointer| point_at(area, pointer));
    let from = ui.data(|data| data.get_temp::<Option<(usize, f32)>>(id)).flatten();
    ui.data_mut(|data| data.insert_temp(id, to.filter(|_| response.is_pointer_button_down_on())));
    let Some(to) = to else { return };
    let from = from.filter(|from| from.0 != to.0).unwrap_or(to);
    for (step, value) in
        wave.iter_mut().enumerate().take(from.0.max(to.0) + 1).skip(from.0.min(to.0))
    {
        let share = step.abs_diff(to.0) as f32 / from.0.abs_diff(to.0).max(1) as f32;
        *value = lerp(to.1..=from.1, share).round() as i8;
    }
}

/// Left and right choose a step, up and down move it. Returns that step, given the focus.
fn nudge(ui: &Ui, response: &Response, wave: &mut Wave) -> Option<usize> {
    let moved = key_steps(ui, response, &[(Key::ArrowRight, 1), (Key::ArrowLeft, -1)]);
    let before: i32 = ui.data(|data| data.get_temp(response.id)).unwrap_or(0);
    let step = (before + moved).rem_euclid(STEPS as i32);
    ui.data_mut(|data| data.insert_temp(response.id, step));
    let keys = [(Key::ArrowUp, 1), (Key::ArrowDown, -1), (Key::PageUp, 16), (Key::PageDown, -16)];
    let value = &mut wave[step as usize];
    *value = (i32::from(*value) + key_steps(ui, response, &keys)).clamp(-128, 127) as i8;
    response.has_focus().then_some(step as usize)
}

fn point_at(area: Rect, pointer: Pos2) -> (usize, f32) {
    let step = remap_clamp(pointer.x, area.x_range(), 0.0..=STEPS as f32) as usize;
    (step.min(STEPS - 1), remap_clamp(pointer.y, area.y_range(), 127.0..=-128.0))
}

fn left_of(area: Rect, step: usize) -> f32 {
    lerp(area.x_range(), step as f32 / STEPS as f32)
}

fn height_of(area: Rect, value: i8) -> f32 {
    remap_clamp(f32::from(value), -128.0..=127.0, area.bottom()..=area.top())
}

fn paint_bars(ui: &Ui, area: Rect, wave: &Wave, cursor: Option<usize>) {
    let painter = ui.painter();
    let zero = height_of(area, 0);
    for value in [-64, 0, 64] {
        painter.hline(area.x_range(), height_of(area, value), Stroke::new(1.0, LINE));
    }
    for (step, &value) in wave.iter().enumerate() {
        let span = left_of(area, step) + 0.5..=left_of(area, step + 1) - 0.5;
        let y = height_of(area, value);
        let colour = if cursor == Some(step) { TEXT } else { ACCENT };
        let bar = Rect::from_x_y_ranges(span.clone(), y.min(zero)..=y.max(zero));
        painter.rect_filled(bar, 0.0, colour.gamma_multiply(0.22));
        painter.rect_filled(Rect::from_x_y_ranges(span, y - 1.0..=y + 1.0), 0.0, colour);
    }
}
