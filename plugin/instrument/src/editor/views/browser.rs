//! The left panel: what is open and what the project holds.

use bankshot_library::patch::Nameable;
use egui::{
    Align, CursorIcon, Id, Key, LayerId, Order, PointerButton, Rect, Response, Ui, UiBuilder, vec2,
};

use super::opener;
use crate::editor::model::Model;
use crate::editor::model::item::{Item, Origin, Thing};
use crate::editor::model::tree::{Entry, Outline, Row, Shelf};
use crate::editor::theme::{
    ACCENT, BODY, CAPTION, CONTROL_HEIGHT, DIM, FAINT, GAP, LINE, RADIUS, SIGNAL, SMALL, STRONG,
    WARNING, WINDOW,
};
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::field::Field;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::list::{List, Slot};
use crate::editor::widgets::{Cut, text, wave_canvas};

const ROW_HEIGHT: f32 = 23.0;
const INDENT: f32 = 10.0;
const SHELVES: [Shelf; 3] = [Shelf::Banks, Shelf::Waves, Shelf::Songs];

#[derive(Default)]
pub(super) struct Browser {
    path: String,
    outline: Outline,
    cursor: Option<Entry>,
    rows: Vec<Row>,
    /// What the rows were made from.
    made_from: Option<(u64, Outline)>,
    opened: u64,
    /// Whether its list has, which leaves the letter keys free to play.
    pub(super) has_focus: bool,
}

/// What the user has done to a row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Deed {
    Click,
    Move,
    Fold,
    Use,
    Star,
    /// Out of the window.
    Drag,
}

impl Browser {
    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, model: &mut Model) {
        let mut room = rect.shrink(10.0);
        opener::show(ui, &mut room, model, &mut self.path);
        if std::mem::replace(&mut self.opened, model.files.opened) != model.files.opened {
            self.start_afresh(model);
        }
        room.cut_top(GAP);
        let tabs = room.cut_top(28.0).shrink2(vec2(2.0, 0.0));
        let chosen = SHELVES.iter().position(|&shelf| shelf == self.outline.shelf).unwrap_or(0);
        ui.painter().hline(rect.x_range(), tabs.bottom(), (1.0, LINE));
        if let Some(index) = button::tabs(ui, tabs, &["Banks", "Waves", "Songs"], chosen) {
            self.outline.shelf = SHELVES[index];
        }
        room.cut_top(8.0);
        let search = Field { name: "Search", hint: "Search", icon: Some(Icon::Search) };
        let mut row = room.cut_top(CONTROL_HEIGHT);
        self.favourites_button(ui, &mut row);
        search.show(ui, row, &mut self.outline.search);
        self.has_focus = false;
        room.cut_top(4.0);
        self.refresh(model);
        if self.rows.is_empty() {
            return self.show_nothing(ui, room);
        }
        footer(ui, room.cut_bottom(22.0).translate(vec2(0.0, 4.0)), self.outline.shelf, model);
        // Another file or another search starts at the top.
        let salt = (self.opened, &self.outline.search);
        let mut inside = ui.new_child(UiBuilder::new().id_salt(salt).max_rect(rect));
        self.show_rows(&mut inside, room.expand2(vec2(4.0, 0.0)), model);
    }

    fn favourites_button(&mut self, ui: &Ui, row: &mut Rect) {
        let is_on = &mut self.outline.is_of_favourites;
        *is_on &= self.outline.shelf != Shelf::Songs;
        if self.outline.shelf != Shelf::Songs {
            let button =
                Button::new("").named("Favourites only").icon(Icon::Star).lit(*is_on, ACCENT);
            *is_on ^= button.show(ui, row.cut_right(CONTROL_HEIGHT + 4.0)).clicked();
            row.cut_right(GAP);
        }
    }

    fn start_afresh(&mut self, model: &Model) {
        self.outline = Outline::default();
        self.cursor = None;
        self.path.clear();
        if model.library.has_soundtrack() {
            self.outline.shelf = Shelf::Songs;
        }
        if let Some(index) = model.song {
            self.outline.shelf = Shelf::Songs;
            self.cursor =
                Some(Entry::Item(Item { origin: Origin::Song(index), thing: Thing::Song }));
        }
    }

    fn refresh(&mut self, model: &mut Model) {
        let made_from = Some((model.version, self.outline.clone()));
        if self.made_from != made_from {
            self.rows = self.outline.rows(model);
            self.made_from = made_from;
            // A search may open every bank of a disc.
            let rows = self.rows.iter().filter(|_| !self.outline.is_searching());
            for row in rows.filter(|row| row.is_open == Some(true)) {
                if let Entry::Item(Item { origin, thing: Thing::Bank }) = row.entry {
                    model.survey(origin);
                }
            }
        }
    }

    fn show_nothing(&self, ui: &Ui, room: Rect) {
        let (icon, title, advice) = match self.outline.shelf {
            _ if self.outline.is_of_favourites && self.outline.search.is_empty() => {
                (Icon::Star, "No favourites here", "Point at a sound, and click its star.")
            }
            _ if self.outline.is_searching() => {
                (Icon::Search, "Nothing matches", "Try fewer words, a number, or another tab.")
            }
            Shelf::Songs => (
                Icon::Note,
                "No songs",
                "Open a disc image, or a MusyX, SCC-Musixx, N64 or Korg song.",
            ),
            Shelf::Waves => (Icon::Wave, "No waves", "Open an SCC-Musixx song to use its waves."),
            Shelf::Banks => {
                (Icon::Bank, "No banks", "Open a disc image, an N64 ROM or a bank file.")
            }
        };
        super::page::empty_state(ui, room, icon, title, advice);
    }

    fn show_rows(&mut self, ui: &mut Ui, rect: Rect, model: &mut Model) {
        let selected = self.rows.iter().position(|row| Some(row.entry) == self.cursor);
        let name = format!("{:?} list", self.outline.shelf);
        let list = List { name: &name, length: self.rows.len(), row_height: ROW_HEIGHT, selected };
        let mut done = None;
        let (response, moved) = list.show(ui, rect, |ui, slot| {
            let deed = show_row(ui, &slot, &self.rows[slot.index], model);
            done = done.or(deed.map(|deed| (slot.index, deed)));
        });
        self.has_focus = response.has_focus();
        let typed =
            selected.and_then(|index| Some((index, typed_deed(ui, &response, &self.rows[index])?)));
        if let Some((index, deed)) = done.or(moved.map(|index| (index, Deed::Move))).or(typed) {
            self.act(index, deed, model);
            ui.request_repaint();
        }
    }

    /// A first click opens a row, and only a click on the selected row shuts it again.
    fn act(&mut self, index: usize, deed: Deed, model: &mut Model) {
        let Row { entry, is_open, .. } = self.rows[index];
        if let Some(key) = self.rows[index].key.clone().filter(|_| deed == Deed::Star) {
            return model.toggle_favourite(key);
        }
        let was_selected = self.cursor.replace(entry) == Some(entry);
        let is_item = matches!(entry, Entry::Item(_));
        let folds = match deed {
            Deed::Click => is_open == Some(false) || was_selected || !is_item,
            Deed::Move | Deed::Drag | Deed::Star => false,
            Deed::Use => !is_item,
            Deed::Fold => true,
        };
        if folds && is_open.is_some() {
            self.outline.toggle(entry);
        }
        match (entry, deed) {
            (Entry::Item(item), Deed::Click | Deed::Move) => {
                model.inspect(item);
                model.audition(item);
            }
            (Entry::Item(item), Deed::Use) => {
                model.use_item(item, model.part, item.thing == Thing::Bank)
            }
            (Entry::Item(item @ Item { origin: Origin::Song(song), .. }), Deed::Drag) => {
                model.inspect(item);
                model.begin_drag(song, None);
            }
            _ => {}
        }
    }
}

/// A song plays on while other pages show, so it can be stopped from here.
fn footer(ui: &Ui, mut rect: Rect, shelf: Shelf, model: &mut Model) {
    let song = model.song.map(|index| Item { origin: Origin::Song(index), thing: Thing::Song });
    let offers_all = shelf == Shelf::Songs && model.library.catalogue.songs.len() > 1;
    let all = Button::new("Save all songs…").small().enabled(!model.files.has_dialog());
    if offers_all && all.show_right(ui, &mut rect).clicked() {
        model.save_all_songs(None);
    }
    if song.and_then(|song| model.preview_seconds(song)).is_none() {
        let hint = if offers_all { "Click to hear" } else { "Click to hear, double-click to use" };
        text::label(ui, rect, hint, SMALL.coloured(FAINT), Align::Center);
    } else if Button::new("Stop the preview").icon(Icon::Stop).small().show(ui, rect).clicked() {
        model.stop_preview();
    }
}

/// Lets a sound be dragged onto a part, with its name beside the pointer.
fn offer_drag(ui: &mut Ui, response: &Response, item: Item, name: &str) {
    response.dnd_set_drag_payload(item);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let size = vec2(text::width(ui, name, BODY) + 16.0, ROW_HEIGHT);
        let tag = Rect::from_min_size(pointer + vec2(12.0, 8.0), size);
        let layer = LayerId::new(Order::Tooltip, Id::unique("dragged sound"));
        let mut above = ui.new_child(UiBuilder::new().layer_id(layer));
        above.set_clip_rect(tag);
        above.painter().rect_filled(tag, RADIUS, ACCENT);
        text::paint(&above, tag, name, BODY.coloured(WINDOW), Align::Center);
    }
}

fn typed_deed(ui: &Ui, list: &Response, row: &Row) -> Option<Deed> {
    let is_pressed = |key| list.has_focus() && ui.input(|input| input.key_pressed(key));
    let fold = row.is_open.map(|is_open| if is_open { Key::ArrowLeft } else { Key::ArrowRight });
    if fold.is_some_and(is_pressed) {
        Some(Deed::Fold)
    } else {
        is_pressed(Key::Enter).then_some(Deed::Use)
    }
}

fn show_row(ui: &mut Ui, slot: &Slot, row: &Row, model: &Model) -> Option<Deed> {
    let mut rect = slot.rect.shrink2(vec2(4.0, 0.0));
    if row.entry == Entry::Heading {
        rect.cut_top(4.0);
        text::label(
            ui,
            rect.shrink2(vec2(2.0, 0.0)),
            &row.text.to_uppercase(),
            CAPTION,
            Align::Min,
        );
        return None;
    }
    let response = slot.interact(ui, &row.text);
    rect.cut_left(INDENT * row.depth as f32);
    let arrow = rect.cut_left(if row.is_open.is_some() { 16.0 } else { 8.0 });
    if let Some(is_open) = row.is_open {
        if is_open { Icon::Expanded } else { Icon::Collapsed }.paint(ui, arrow.center(), FAINT);
    }
    rect.cut_right(4.0);
    if let Entry::Item(item) = row.entry {
        if row.is_for_a_part {
            offer_drag(ui, &response, item, &row.text);
        }
        if item.thing == Thing::Song && response.dragged_by(PointerButton::Primary) {
            ui.set_cursor_icon(CursorIcon::Grabbing);
            return Some(Deed::Drag);
        }
        if item.thing == Thing::Bank && bank_button(ui, &mut rect, row, model.home_of(item.origin))
        {
            return Some(Deed::Use);
        }
    }
    if star(ui, &mut rect, row, slot.is_selected || response.contains_pointer()) {
        return Some(Deed::Star);
    }
    paint_row(ui, rect, row, slot.is_selected);
    let is_on_arrow = response.interact_pointer_pos().is_some_and(|it| it.x < arrow.right());
    match () {
        () if response.clicked() && is_on_arrow && row.is_open.is_some() => Some(Deed::Fold),
        // Two quick clicks on neighbouring rows are no double click.
        () if response.double_clicked() && slot.is_selected && row.item().is_some() => {
            Some(Deed::Use)
        }
        () => response.clicked().then_some(Deed::Click),
    }
}

/// Returns whether it was clicked. Only a favourite's shows all the time.
fn star(ui: &Ui, rect: &mut Rect, row: &Row, is_at_hand: bool) -> bool {
    if row.key.is_none() {
        return false;
    }
    rect.max.x += 4.0;
    let place = rect.cut_right(20.0).with_height(19.0);
    let name = format!("{} {}", if row.is_favourite { "Unstar" } else { "Star" }, row.text);
    let button =
        Button::bare(Icon::Star, &name).inked(if row.is_favourite { ACCENT } else { FAINT });
    (row.is_favourite || is_at_hand) && button.show(ui, place).clicked()
}

/// Returns whether the bank is to be loaded.
fn bank_button(ui: &Ui, rect: &mut Rect, row: &Row, home: Origin) -> bool {
    if !row.detail.is_empty() {
        return false;
    }
    let place = rect.cut_right(44.0).with_height(19.0);
    if home == Origin::Project(0) {
        text::label(ui, place, "Loaded", SMALL.coloured(SIGNAL), Align::Max);
        return false;
    }
    Button::new("Load").named(&format!("Load {}", row.text)).small().show(ui, place).clicked()
}

fn paint_row(ui: &Ui, mut rect: Rect, row: &Row, is_selected: bool) {
    let thing = row.item().map(|item| item.thing);
    let colour = if is_selected { ACCENT } else { FAINT };
    if let Some(wave) = &row.wave {
        wave_canvas::thumbnail(ui, rect.cut_left(26.0).with_height(13.0), wave, colour);
        rect.cut_left(8.0);
    } else if let Some(icon) = thing.and_then(icon) {
        icon.paint(ui, rect.cut_left(14.0).center(), colour);
        rect.cut_left(GAP);
    }
    let detail = rect.cut_right(text::width(ui, &row.detail, SMALL) + GAP);
    if row.is_marked {
        text::label(ui, detail, &row.detail, SMALL.coloured(WARNING), Align::Max);
    } else {
        text::paint(ui, detail, &row.detail, SMALL.coloured(FAINT), Align::Max);
    }
    let style = match thing {
        Some(Thing::Bank | Thing::Waves) => STRONG,
        None => BODY.coloured(DIM),
        _ => BODY,
    };
    text::paint(
        ui,
        rect,
        &row.text,
        if is_selected { style.coloured(ACCENT) } else { style },
        Align::Min,
    );
}

fn icon(thing: Thing) -> Option<Icon> {
    Some(match thing {
        Thing::Bank => Icon::Bank,
        Thing::Song => Icon::Note,
        Thing::Waves | Thing::Wave(_) => Icon::Wave,
        Thing::Named(Nameable::Group(_)) => return None,
        Thing::Named(Nameable::Setup { .. }) => Icon::Sliders,
        Thing::Named(Nameable::Program { .. }) => Icon::Keys,
        Thing::Named(Nameable::DrumProgram { .. }) => Icon::Drum,
        Thing::Named(Nameable::Effect(_)) => Icon::Effect,
    })
}
