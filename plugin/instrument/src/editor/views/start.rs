//! The first page, which says what to do.

use bankshot_library::wording::count;
use egui::{Align, Key, Rect, Ui, vec2};

use super::page::section;
use crate::editor::model::Model;
use crate::editor::theme::{
    ACCENT, BODY, DIM, FAINT, RAISED, SIGNAL, SMALL, STRONG, TITLE, Type, WARNING,
};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::list::List;
use crate::editor::widgets::{Cut, text};
use crate::editor::work::dialog::Question;
use crate::editor::work::files::short_name;

const STEPS: [(&str, &str); 3] = [
    ("Open a game", "A GameCube disc image, an N64 ROM, or loose banks and songs."),
    ("Click to listen", "Everything on the left plays when you click it."),
    ("Load what you like", "Drag a sound onto a part, or load a whole bank."),
];

const SONG_STEPS: [(&str, &str); 3] = [
    STEPS[0],
    ("Click a song", "It plays on its own instruments, as the game mixes it."),
    ("Take it to your DAW", "Use the song's setup, and drag it onto a track."),
];

const FORMATS: [(&str, &str); 3] = [
    ("Games", "GameCube images and folders, N64 ROMs"),
    ("Banks", "AGSC; pool, proj, sdir and samp; ctl and tbl"),
    ("Songs", "MusyX, SCC-Musixx, N64, Korg OASYS and KRONOS"),
];

pub(super) fn show(ui: &mut Ui, rect: Rect, model: &mut Model) {
    let mut room = rect.shrink2(vec2(8.0, 0.0));
    let is_open = !model.library.name.is_empty();
    room.cut_top(8.0);
    heading(ui, &mut room, is_open, model);
    room.cut_top(16.0);
    let steps = if model.library.has_soundtrack() { SONG_STEPS } else { STEPS };
    for (number, (title, advice)) in (1..).zip(steps) {
        step(ui, &mut room, (!is_open || number > 1).then_some(number), title, advice);
    }
    let open = Button::new("Open a disc image or file…")
        .icon(Icon::Disc)
        .enabled(!model.files.has_dialog());
    let open = if is_open { open } else { open.primary() };
    if open.show_left(ui, &mut room.cut_top(34.0)).clicked() {
        model.ask_to_open(Question::File);
    }
    room.cut_top(14.0);
    if model.files.recent.is_empty() {
        section(ui, &mut room, "What it opens");
        for (kind, formats) in FORMATS {
            let mut row = room.cut_top(21.0);
            text::label(ui, row.cut_left(52.0), kind, SMALL, Align::Min);
            text::label(ui, row, formats, SMALL.coloured(FAINT), Align::Min);
        }
    } else {
        section(ui, &mut room, "Recent");
        recent(ui, room.expand2(vec2(6.0, 0.0)), model);
    }
}

fn heading(ui: &Ui, room: &mut Rect, is_open: bool, model: &Model) {
    let catalogue = &model.library.catalogue;
    let banks = count(catalogue.banks.len(), "bank");
    let songs = count(catalogue.songs.len(), "song");
    let found = match catalogue.games()[..] {
        [game] => format!("{game}: {banks} and {songs} found"),
        _ => format!("{banks} and {songs} found"),
    };
    let (title, line) = match is_open {
        true => (&*model.library.name, &*found),
        false => {
            ("Play a game's instruments", "The built-in sounds are ready: try the keys below.")
        }
    };
    text::label(ui, room.cut_top(32.0), title, Type { size: 22.0, ..TITLE }, Align::Min);
    text::label(ui, room.cut_top(22.0), line, BODY.coloured(DIM), Align::Min);
    if let Some(remark) = &model.library.remark {
        text::paragraph(ui, room, remark, SMALL.coloured(WARNING), Align::Min);
    }
}

/// A step without a number is done.
fn step(ui: &Ui, room: &mut Rect, number: Option<u8>, title: &str, advice: &str) {
    let mut inside = *room;
    let badge = inside.cut_left(38.0).cut_top(30.0).cut_left(26.0);
    ui.painter().circle_filled(badge.center(), 13.0, RAISED);
    match number {
        Some(number) => {
            _ = text::paint(ui, badge, &number.to_string(), STRONG.coloured(ACCENT), Align::Center)
        }
        None => Icon::Check.paint(ui, badge.center(), SIGNAL),
    }
    text::label(ui, inside.cut_top(18.0), title, STRONG, Align::Min);
    text::paragraph(ui, &mut inside, advice, Type { size: 12.0, ..SMALL }, Align::Min);
    room.min.y = inside.top() + 14.0;
}

fn recent(ui: &mut Ui, rect: Rect, model: &mut Model) {
    let paths = &model.files.recent;
    let mut clicked = None;
    let list = List::with_own_cursor(ui, "Recently opened", paths.len(), 24.0);
    let (response, _) = list.show(ui, rect, |ui, slot| {
        let path = &paths[slot.index];
        let mut row = slot.rect.shrink2(vec2(6.0, 0.0));
        let name = short_name(path);
        if slot.interact(ui, &name).clicked() {
            clicked = Some(path.clone());
        }
        text::paint(ui, row.cut_left(text::width(ui, &name, BODY) + 10.0), &name, BODY, Align::Min);
        let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
        text::paint(ui, row, &folder, SMALL.coloured(FAINT), Align::Min);
    });
    let is_entered = response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    let entered = list.selected.filter(|_| is_entered).map(|index| paths[index].clone());
    if let Some(path) = clicked.or(entered) {
        model.open_path(path);
    }
}
