//! Knobs, faders and numbers: three looks for one value from 0 to 1.

use std::f32::consts::PI;
use std::ops::RangeInclusive;

use egui::accesskit::Action;
use egui::{
    Align, CursorIcon, Key, PointerButton, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    Vec2, WidgetInfo, lerp, vec2,
};

use super::value_menu::{Learning, Turn, ValueMenu};
use super::{Cut, focus_ring, key_steps, text, wheel};
use crate::editor::theme::{ACCENT, DIM, FAINT, HOVERED, RADIUS, RAISED, SMALL, TEXT, WELL};

pub(crate) const KNOB_SIZE: Vec2 = vec2(58.0, 68.0);
/// How far the pointer moves for the whole range, and how much further with Shift.
const TRAVEL: f32 = 180.0;
const FINE: f32 = 8.0;

#[derive(Clone, Copy)]
pub(crate) enum Look<'a> {
    /// With its caption above and its value below.
    Knob(&'a str),
    /// A bar that fills from the left, or from the middle, under its value.
    Fader {
        is_centred: bool,
    },
    Number,
}

pub(crate) struct Dial<'a> {
    pub(crate) name: &'a str,
    pub(crate) value: f32,
    pub(crate) default: f32,
    /// What one press of an arrow key adds, or one notch of the wheel.
    pub(crate) step: f32,
    pub(crate) text: String,
    /// Shown grey, as something that the user has left to the bank.
    pub(crate) is_unset: bool,
    pub(crate) learning: Learning,
}

/// A dial for a whole number that is no parameter.
pub(crate) struct Counter<'a> {
    pub(crate) name: &'a str,
    pub(crate) range: RangeInclusive<u8>,
    /// `None` while it is left at its `default`.
    pub(crate) value: Option<u8>,
    pub(crate) default: u8,
    pub(crate) text: String,
}

impl Counter<'_> {
    /// Returns what it is to be set to, if that has changed. `parse` reads what is typed.
    pub(crate) fn show(
        self,
        ui: &Ui,
        rect: Rect,
        look: Look<'_>,
        parse: impl Fn(&str) -> Option<f32>,
    ) -> Option<Option<u8>> {
        let Self { name, range, value, default, text } = self;
        let [least, most] = [*range.start(), *range.end()].map(f32::from);
        let step = 1.0 / (most - least);
        let [position, default] =
            [value.unwrap_or(default), default].map(|it| (f32::from(it) - least) * step);
        let learning = Learning::Impossible;
        let dial = Dial {
            name,
            value: position,
            default,
            step,
            text,
            is_unset: value.is_none(),
            learning,
        };
        let wanted = match dial.show(ui, rect, look)? {
            Turn::To(position) => Some(lerp(least..=most, position)),
            Turn::Typed(text) => Some(parse(&text)?.clamp(least, most)),
            _ => None,
        };
        Some(wanted.map(|number| number.round() as u8)).filter(|wanted| *wanted != value)
    }
}

impl Dial<'_> {
    pub(crate) fn show(&self, ui: &Ui, rect: Rect, look: Look<'_>) -> Option<Turn> {
        let response = ui.interact(rect, ui.make_persistent_id(self.name), Sense::click_and_drag());
        let info = WidgetInfo::labeled(Role::Slider, true, self.name);
        response.widget_info(|| WidgetInfo {
            value: Some(self.value.into()),
            current_text_value: Some(self.text.clone()),
            ..info.clone()
        });
        let is_active = response.hovered() || response.dragged();
        match look {
            Look::Knob(caption) => self.paint_knob(ui, rect, caption, is_active),
            Look::Fader { is_centred } => self.paint_fader(ui, rect, Some(is_centred), is_active),
            Look::Number => self.paint_fader(ui, rect, None, is_active),
        }
        focus_ring(ui, &response);
        let cursor = match look {
            Look::Fader { .. } => CursorIcon::ResizeHorizontal,
            _ => CursorIcon::ResizeVertical,
        };
        let response = response.on_hover_cursor(cursor).on_hover_text(self.name);
        let menu = ValueMenu { name: self.name, text: Some(&self.text), learning: self.learning };
        menu.show(ui, &response).or_else(|| self.turn(ui, &response))
    }

    fn turn(&self, ui: &Ui, response: &Response) -> Option<Turn> {
        let resets = key_steps(ui, response, &[(Key::Delete, 1), (Key::Backspace, 1)]) > 0;
        if resets || response.double_clicked() {
            return Some(Turn::Reset);
        }
        let value = match response.dragged_by(PointerButton::Primary) {
            true => self.dragged(ui, response)?,
            false => self.value + self.step * Self::steps(ui, response)? as f32,
        };
        Some(Turn::To(value.clamp(0.0, 1.0)))
    }

    /// The position is kept here, since the value itself may move in steps or arrive late.
    fn dragged(&self, ui: &Ui, response: &Response) -> Option<f32> {
        let travel = if ui.input(|input| input.modifiers.shift) { FINE * TRAVEL } else { TRAVEL };
        let moved = (response.drag_delta().x - response.drag_delta().y) / travel;
        let before =
            ui.data(|data| data.get_temp(response.id)).filter(|_| !response.drag_started());
        let position = (before.unwrap_or(self.value) + moved).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, position));
        (moved != 0.0).then_some(position)
    }

    fn steps(ui: &Ui, response: &Response) -> Option<i32> {
        const KEYS: [(Key, i32); 8] = [
            (Key::ArrowUp, 1),
            (Key::ArrowRight, 1),
            (Key::ArrowDown, -1),
            (Key::ArrowLeft, -1),
            (Key::PageUp, 10),
            (Key::PageDown, -10),
            (Key::End, 1000),
            (Key::Home, -1000),
        ];
        let asked = |action| ui.input(|it| it.num_accesskit_action_requests(response.id, action));
        let assisted = asked(Action::Increment) as i32 - asked(Action::Decrement) as i32;
        Some(key_steps(ui, response, &KEYS) + assisted + wheel::notches(ui, response))
            .filter(|&steps| steps != 0)
    }

    fn paint_knob(&self, ui: &Ui, mut rect: Rect, caption: &str, is_active: bool) {
        text::paint(ui, rect.cut_top(15.0), caption, SMALL, Align::Center);
        let ink = if self.is_unset { FAINT } else { TEXT };
        text::paint(ui, rect.cut_bottom(15.0), &self.text, SMALL.coloured(ink), Align::Center);
        let centre = rect.center() + vec2(0.0, 1.0);
        let radius = 16.0;
        let toward = |value: f32| Vec2::angled(lerp(0.75 * PI..=2.25 * PI, value));
        let arc = |to: f32| -> Vec<Pos2> {
            (0..=32).map(|point| centre + radius * toward(to * point as f32 / 32.0)).collect()
        };
        let painter = ui.painter();
        painter.add(Shape::line(arc(1.0), Stroke::new(2.5, WELL)));
        if self.value > 0.0 {
            let colour = if self.is_unset { FAINT } else { ACCENT };
            painter.add(Shape::line(arc(self.value), Stroke::new(2.5, colour)));
        }
        let fill = if is_active { HOVERED } else { RAISED };
        painter.circle(centre, radius - 5.0, fill, Stroke::new(1.0, HOVERED));
        let pointer = [4.0, radius - 5.5].map(|distance| centre + distance * toward(self.value));
        painter.line_segment(pointer, Stroke::new(2.0, TEXT));
    }

    /// Without `is_centred` there is no bar.
    fn paint_fader(&self, ui: &Ui, mut rect: Rect, is_centred: Option<bool>, is_active: bool) {
        ui.painter().rect_filled(rect, RADIUS - 1.0, if is_active { HOVERED } else { WELL });
        let is_default = (self.value - self.default).abs() < 1e-4;
        let track = rect.cut_bottom(2.0).shrink2(vec2(3.0, 0.0)).translate(vec2(0.0, -1.0));
        if let Some(is_centred) = is_centred {
            let [from, to] = [if is_centred { 0.5 } else { 0.0 }, self.value]
                .map(|share| lerp(track.x_range(), share));
            let bar =
                Rect::from_x_y_ranges(from.min(to) - 1.0..=from.max(to) + 1.0, track.y_range());
            let colour = if is_default { FAINT.gamma_multiply(0.55) } else { ACCENT };
            ui.painter().rect_filled(bar, 1.0, colour);
        }
        let ink = if is_active || !is_default { TEXT } else { DIM };
        text::paint(ui, rect, &self.text, SMALL.coloured(ink), Align::Center);
    }
}
