//! What the inspector's pages have in common.

use egui::{Align, Rect, Ui, vec2};

use crate::editor::model::Model;
use crate::editor::model::item::Origin;
use crate::editor::theme::{CAPTION, DIM, FAINT, LINE, PADDING, SMALL, STRONG, WARNING};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, text};

/// Says why there is nothing to show, and what to do about it.
pub(super) fn empty_state(ui: &Ui, rect: Rect, icon: Icon, title: &str, advice: &str) {
    let mut room = rect.shrink2(vec2(((rect.width() - 320.0) / 2.0).max(PADDING), 0.0));
    room.cut_top((room.height() / 2.0 - 70.0).max(0.0).round());
    icon.paint_scaled(ui, room.cut_top(40.0).center(), FAINT, 2.2);
    text::label(ui, room.cut_top(28.0), title, STRONG.coloured(DIM), Align::Center);
    let colour = if icon == Icon::Alert { WARNING } else { FAINT };
    text::paragraph(ui, &mut room, advice, SMALL.coloured(colour), Align::Center);
}

/// A heading in capitals, with a rule to its right. Takes its height off the top of `room`.
pub(super) fn section(ui: &Ui, room: &mut Rect, heading: &str) {
    let mut line = room.cut_top(22.0);
    let width = text::width(ui, &heading.to_uppercase(), CAPTION);
    text::caption(ui, line.cut_left(width + 8.0), heading);
    ui.painter().hline(line.x_range(), line.center().y.round(), (1.0, LINE));
}

pub(super) fn subtitle(ui: &Ui, room: &mut Rect, line: &str) {
    text::label(ui, room.cut_top(16.0), line, SMALL, Align::Min);
    room.cut_top(10.0);
}

/// In place of something that is still being read, or cannot be.
pub(super) fn unread(ui: &Ui, room: Rect, origin: Origin, model: &Model) {
    let name = model.library.name_of(origin);
    match model.library.source(origin) {
        Some(Err(error)) => {
            empty_state(ui, room, Icon::Alert, "Could not read it", &error.to_string())
        }
        _ => empty_state(ui, room, Icon::Clock, &format!("Reading {name}…"), ""),
    }
}
