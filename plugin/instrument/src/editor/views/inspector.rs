//! The right panel, which shows one of five pages.

use egui::{Rect, Ui, vec2};

use super::song::SongPage;
use super::sound::SoundPage;
use super::{aux_effects, settings, start};
use crate::editor::model::{Model, Page};
use crate::editor::theme::{LINE, PADDING};
use crate::editor::widgets::{Cut, button};

const PAGES: [(Page, &str); 5] = [
    (Page::Start, "Start"),
    (Page::Sound, "Sound"),
    (Page::Song, "Song"),
    (Page::Aux, "Aux"),
    (Page::Settings, "Settings"),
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
            Page::Aux => aux_effects::show(ui, room, model),
            Page::Settings => settings::show(ui, room, model),
        }
    }
}
