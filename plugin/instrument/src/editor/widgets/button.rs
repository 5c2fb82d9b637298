//! Buttons, switches and rows of choices.

use egui::{Align, Color32, Rect, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2};

use super::icon::Icon;
use super::{Cut, focus_ring, id_at, text};
use crate::editor::theme::{
    ACCENT, BODY, DIM, FAINT, GAP, HOVERED, RADIUS, RAISED, SMALL, STRONG, TEXT, Type, WELL, WINDOW,
};

const ICON_WIDTH: f32 = 14.0;
const SIDE_PADDING: f32 = 10.0;

#[derive(Clone, Copy)]
pub(crate) struct Button<'a> {
    caption: &'a str,
    /// For screen readers, where the caption does not say enough.
    name: &'a str,
    icon: Option<Icon>,
    fill: Color32,
    style: Type,
    is_on: Option<bool>,
    is_enabled: bool,
}

impl<'a> Button<'a> {
    pub(crate) fn new(caption: &'a str) -> Self {
        let icon = None;
        let is_on = None;
        Self { caption, name: caption, icon, fill: RAISED, style: BODY, is_on, is_enabled: true }
    }

    /// An icon alone, with no ground until the pointer is over it.
    pub(crate) fn bare(icon: Icon, name: &'a str) -> Self {
        let fill = Color32::TRANSPARENT;
        let style = BODY.coloured(DIM);
        Self { fill, style, ..Self::new("").named(name).icon(icon) }
    }

    /// Shows its name beside its icon.
    pub(crate) fn captioned(self) -> Self {
        Self { caption: self.name, ..self }
    }

    pub(crate) fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    pub(crate) fn primary(self) -> Self {
        Self { fill: ACCENT, style: STRONG.coloured(WINDOW), ..self }
    }

    pub(crate) fn filled(self, fill: Color32) -> Self {
        Self { fill, ..self }
    }

    pub(crate) fn inked(self, colour: Color32) -> Self {
        Self { style: self.style.coloured(colour), ..self }
    }

    pub(crate) fn small(self) -> Self {
        Self { style: Type { size: SMALL.size, ..self.style }, ..self }
    }

    pub(crate) fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    /// A button that stays down, and is then filled with `colour`.
    pub(crate) fn lit(self, is_on: bool, colour: Color32) -> Self {
        let (fill, ink) = if is_on { (colour, WINDOW) } else { (self.fill, DIM) };
        Self { is_on: Some(is_on), fill, style: self.style.coloured(ink), ..self }
    }

    fn content_width(&self, ui: &Ui) -> f32 {
        match self.icon {
            Some(_) if self.caption.is_empty() => ICON_WIDTH,
            Some(_) => ICON_WIDTH + GAP + text::width(ui, self.caption, self.style),
            None => text::width(ui, self.caption, self.style),
        }
    }

    /// Takes its own width, and a gap, off the left of `row`.
    pub(crate) fn show_left(self, ui: &Ui, row: &mut Rect) -> Response {
        let rect = row.cut_left(self.content_width(ui) + 2.0 * SIDE_PADDING);
        row.cut_left(GAP);
        self.show(ui, rect)
    }

    pub(crate) fn show_right(self, ui: &Ui, row: &mut Rect) -> Response {
        let rect = row.cut_right(self.content_width(ui) + 2.0 * SIDE_PADDING);
        row.cut_right(GAP);
        self.show(ui, rect)
    }

    pub(crate) fn show(self, ui: &Ui, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, id_at(ui, "button", rect), sense);
        let info = WidgetInfo::labeled(Role::Button, self.is_enabled, self.name);
        response.widget_info(|| WidgetInfo { selected: self.is_on, ..info.clone() });
        let fill = match self.fill {
            fill if !response.hovered() || !self.is_enabled => fill,
            Color32::TRANSPARENT | RAISED => HOVERED,
            fill => fill.lerp_to_gamma(Color32::WHITE, 0.2),
        };
        let opacity = if self.is_enabled { 1.0 } else { 0.35 };
        ui.painter().rect_filled(rect, RADIUS, fill.gamma_multiply(opacity));
        self.paint_content(ui, rect, self.style.colour.gamma_multiply(opacity));
        focus_ring(ui, &response);
        if self.caption.is_empty() { response.on_hover_text(self.name) } else { response }
    }

    fn paint_content(&self, ui: &Ui, mut rect: Rect, colour: Color32) {
        rect.cut_left(((rect.width() - self.content_width(ui)) / 2.0).max(0.0).ceil());
        if let Some(icon) = self.icon {
            icon.paint(ui, rect.cut_left(ICON_WIDTH).center(), colour);
            rect.cut_left(GAP);
        }
        text::paint(ui, rect, self.caption, self.style.coloured(colour), Align::Min);
    }
}

/// An on/off switch with its caption to the right.
pub(crate) fn switch(ui: &Ui, mut rect: Rect, caption: &str, is_on: bool) -> Response {
    rect.set_width(rect.width().min(34.0 + text::width(ui, caption, BODY)));
    let response = ui.interact(rect, id_at(ui, "switch", rect), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_on, caption));
    let track = rect.cut_left(26.0).with_height(14.0);
    let (ground, handle, x) = match is_on {
        true => (ACCENT, WINDOW, track.right() - 7.0),
        false => (HOVERED, if response.hovered() { TEXT } else { DIM }, track.left() + 7.0),
    };
    ui.painter().rect_filled(track, 7.0, ground);
    ui.painter().circle_filled(pos2(x, track.center().y), 4.5, handle);
    rect.cut_left(8.0);
    text::paint(ui, rect, caption, BODY, Align::Min);
    focus_ring(ui, &response);
    response
}

/// Choices side by side in a trough. Returns the one that was clicked.
pub(crate) fn segments(
    ui: &Ui,
    rect: Rect,
    name: &str,
    captions: &[impl AsRef<str>],
    chosen: usize,
) -> Option<usize> {
    ui.painter().rect(rect, RADIUS + 1.0, WELL, (1.0, RAISED), StrokeKind::Inside);
    let mut row = rect.shrink(2.0);
    let style = Type { size: 12.0, ..BODY };
    let widths: Vec<f32> = captions.iter().map(|it| text::width(ui, it.as_ref(), style)).collect();
    let spare = (row.width() - widths.iter().sum::<f32>()) / widths.len() as f32;
    let mut clicked = None;
    for (index, (caption, width)) in captions.iter().map(AsRef::as_ref).zip(widths).enumerate() {
        let cell = row.cut_left(width + spare);
        let is_chosen = index == chosen;
        let response =
            choice(ui, cell, Role::RadioButton, &format!("{name}: {caption}"), is_chosen);
        if is_chosen {
            ui.painter().rect_filled(cell, RADIUS, HOVERED);
        }
        let colour = if is_chosen || response.hovered() { TEXT } else { FAINT };
        text::paint(ui, cell, caption, style.coloured(colour), Align::Center);
        clicked = clicked.or(response.clicked().then_some(index));
    }
    clicked
}

/// Underlined captions from the left of `row`. Returns the one that was clicked.
pub(crate) fn tabs(ui: &Ui, mut row: Rect, captions: &[&str], chosen: usize) -> Option<usize> {
    let mut clicked = None;
    for (index, caption) in captions.iter().enumerate() {
        let mut cell = row.cut_left(text::width(ui, caption, STRONG));
        let is_chosen = index == chosen;
        let response = choice(ui, cell.expand2([GAP, 0.0].into()), Role::Tab, caption, is_chosen);
        let colour = if is_chosen || response.hovered() { TEXT } else { FAINT };
        text::paint(ui, cell, caption, STRONG.coloured(colour), Align::Center);
        if is_chosen {
            ui.painter().rect_filled(cell.cut_bottom(2.0), 1.0, ACCENT);
        }
        row.cut_left(18.0);
        clicked = clicked.or(response.clicked().then_some(index));
    }
    clicked
}

fn choice(ui: &Ui, rect: Rect, role: Role, name: &str, is_chosen: bool) -> Response {
    let response = ui.interact(rect, id_at(ui, "choice", rect), Sense::click());
    response.widget_info(|| WidgetInfo::selected(role, true, is_chosen, name));
    focus_ring(ui, &response);
    response
}
