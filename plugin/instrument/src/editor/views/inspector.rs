//! The right panel, and what its pages have in common.

use egui::{Align, Rect, Ui, vec2};

use super::song::SongPage;
use super::sound::SoundPage;
use super::{effects, start};
use crate::editor::model::{Model, Page};
use crate::editor::theme::{CAPTION, DIM, FAINT, LINE, PADDING, SMALL, STRONG, WARNING};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, button, text};

const PAGES: [(Page, &str); 4] = [
    (Page::Start, "Start"),
    (Page::Sound, "Sound"),
    (Page::Song, "Song"),
    (Page::Effects, "Effects"),
];

#[derive(Default)]
pub(super) struct Inspector {
    sound: SoundPage,
    song: SongPage,
}

impl Inspector {
    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, model: &mut Model) {
        let mut room = rect.shrink2(vec2(PADDING, 0.0));
        let tabs = room.cut_top(34.0).shrink2(vec2(2.0, 0.0));
        ui.painter().hline(rect.x_range(), tabs.bottom(), (1.0, LINE));
        let chosen = PAGES.iter().position(|&(page, _)| page == model.page).unwrap_or(0);
        if let Some(index) = button::tabs(ui, tabs, &PAGES.map(|(_, name)| name), chosen) {
            model.page = PAGES[index].0;
        }
        room = room.shrink2(vec2(0.0, 10.0));
        // A held note lasts only while its button shows.
        let was_holding = model.is_holding_note();
        model.hold_note(false);
        match model.page {
            Page::Start => start::show(ui, room, model),
            Page::Sound => self.sound.show(ui, room, model, was_holding),
            Page::Song => self.song.show(ui, room, model),
            Page::Effects => effects::show(ui, room, model),
        }
    }
}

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
