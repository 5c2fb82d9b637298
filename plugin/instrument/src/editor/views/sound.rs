//! The page for the selected part, or for what was clicked in the browser.

use bankshot_library::patch::{Nameable, Patch};
use egui::{Align, Key, Rect, Ui};

use super::instrument::InstrumentView;
use super::page::{empty_state, subtitle, unread};
use super::what_changes::what_changes;
use super::{summary, wave};
use crate::editor::model::Model;
use crate::editor::model::fit::Fit;
use crate::editor::model::item::{self, Item, Origin, Thing};
use crate::editor::theme::{CONTROL_HEIGHT, FAINT, GAP, SMALL, TITLE};
use crate::editor::widgets::button::{Button, switch};
use crate::editor::widgets::field::Field;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{Cut, text};

const LONGEST_NAME: usize = 60;

#[derive(Default)]
pub(super) struct SoundPage {
    /// What is being renamed, and the name so far.
    renaming: Option<(Thing, String)>,
    instrument: InstrumentView,
}

impl SoundPage {
    pub(super) fn show(&mut self, ui: &mut Ui, room: Rect, model: &mut Model, is_holding: bool) {
        match model.inspected {
            Some(item) => self.show_item(ui, room, item, model),
            None => self.show_part(ui, room, model, is_holding),
        }
    }

    fn show_part(&mut self, ui: &mut Ui, mut room: Rect, model: &mut Model, is_holding: bool) {
        let part = model.part;
        let patch = model.patch.clone();
        let Some(thing) = model.thing_on(part) else {
            let Some(name) = model.name_on(part) else {
                let advice =
                    "Choose a program in the rack, or double-click a sound in the browser.";
                return empty_state(
                    ui,
                    room,
                    Icon::Keys,
                    &format!("Part {} is silent", part + 1),
                    advice,
                );
            };
            let mut row = room.cut_top(CONTROL_HEIGHT);
            one_shot_switch(ui, &mut row, part, model);
            text::label(ui, row, &name, TITLE, Align::Min);
            subtitle(ui, &mut room, &format!("A kit on part {}: one effect on each key", part + 1));
            return summary::kit(ui, room, model);
        };
        let mut row = room.cut_top(CONTROL_HEIGHT);
        if matches!(thing, Thing::Named(Nameable::Effect(_))) {
            one_shot_switch(ui, &mut row, part, model);
        }
        self.title(ui, row, Item { origin: Origin::Project, thing }, &patch, model);
        subtitle(ui, &mut room, &whereabouts(thing, &patch, &format!("on part {}", part + 1)));
        match thing {
            Thing::Wave(program) => wave::on_part(ui, room, program, model, is_holding),
            _ => self.instrument.show(ui, room, (thing, &patch), Some(part), model),
        }
    }

    fn show_item(&mut self, ui: &mut Ui, mut room: Rect, item: Item, model: &mut Model) {
        let Item { origin, thing } = item;
        model.request(origin);
        let Some(patch) = model.patch_of(origin).cloned() else {
            return unread(ui, room, origin, model);
        };
        self.title(ui, room.cut_top(CONTROL_HEIGHT), item, &patch, model);
        let place = match thing {
            Thing::Bank | Thing::Waves => &model.library.name,
            _ => model.library.name_of(origin),
        };
        subtitle(ui, &mut room, &whereabouts(thing, &patch, &format!("in {place}")));
        actions(ui, &mut room, item, &patch, model);
        match thing {
            Thing::Wave(program) => wave::in_browser(ui, room, (origin, program), &patch, model),
            Thing::Waves => wave::set(ui, room, &patch),
            Thing::Named(Nameable::Setup { group, setup }) => {
                summary::setup(ui, room, (group, setup), &patch)
            }
            Thing::Named(Nameable::Group(id)) => summary::group(ui, room, id, &patch),
            Thing::Named(_) => self.instrument.show(ui, room, (thing, &patch), None, model),
            Thing::Bank | Thing::Song => summary::bank(ui, room, origin, model),
        }
    }

    /// Names are saved with the project, so only what it holds can be renamed.
    fn title(&mut self, ui: &mut Ui, mut row: Rect, item: Item, patch: &Patch, model: &mut Model) {
        let Item { origin, thing } = item;
        if matches!(thing, Thing::Bank | Thing::Waves) {
            return text::label(ui, row, model.library.name_of(origin), TITLE, Align::Min);
        }
        let hint = thing.plain_name(patch.banks());
        let field = Field { name: "Name", hint: &hint, icon: Some(Icon::Pencil) };
        self.renaming.take_if(|(renamed, _)| *renamed != thing);
        if let Some((_, name)) = &mut self.renaming {
            let response = field.show(ui, row, name);
            if response.lost_focus() {
                if !ui.input(|input| input.key_pressed(Key::Escape)) {
                    model.rename(thing, &String::from_iter(name.chars().take(LONGEST_NAME)));
                }
                self.renaming = None;
            } else if !response.has_focus() {
                field.select_all(ui, name);
            }
            return;
        }
        let name = thing.name(patch);
        let is_held = model.home_of(origin) == Origin::Project;
        let width = text::width(ui, &name, TITLE).min(row.width() - CONTROL_HEIGHT - GAP);
        text::label(ui, row.cut_left(width + GAP), &name, TITLE, Align::Min);
        let caption = if is_held { "Rename" } else { "Load its bank to rename it" };
        let rename = Button::bare(Icon::Pencil, caption).enabled(is_held);
        if rename.show(ui, row.cut_left(CONTROL_HEIGHT)).clicked() {
            self.renaming = Some((thing, thing.given_name(patch).unwrap_or_default().to_owned()));
        }
    }
}

fn one_shot_switch(ui: &Ui, row: &mut Rect, part: usize, model: &mut Model) {
    let is_on = model.patch.one_shots[part];
    let advice = "Effects play on when their keys come up, as they do in the game";
    if switch(ui, row.cut_right(96.0), "One-shot", is_on).on_hover_text(advice).clicked() {
        model.edit_patch(|patch| patch.one_shots[part] = !is_on);
    }
}

/// Gives the number only if the title does not.
fn whereabouts(thing: Thing, patch: &Patch, place: &str) -> String {
    let is_silent = matches!(thing, Thing::Named(Nameable::Effect(id)) if patch.is_silent(id));
    let mark = if is_silent { " · makes no sound" } else { "" };
    match thing.given_name(patch) {
        Some(_) => format!("{} {place}{mark}", thing.plain_name(patch.banks())),
        None => format!("{} {place}{mark}", thing.kind_and_number(patch.banks()).0),
    }
}

fn actions(ui: &Ui, room: &mut Rect, item: Item, patch: &Patch, model: &mut Model) {
    let mut row = room.cut_top(28.0);
    let part = item.thing.part(model.part);
    let is_bank = item.thing == Thing::Bank;
    let caption = match item.thing {
        Thing::Bank => "Load bank".to_owned(),
        Thing::Waves => "Load these waves".to_owned(),
        Thing::Named(Nameable::Setup { .. }) => "Use this setup".to_owned(),
        Thing::Named(Nameable::Group(id)) if item::is_song_group(patch.banks(), id) => {
            "Use this group".to_owned()
        }
        Thing::Named(Nameable::Group(_)) => format!("Put as a kit on part {}", part + 1),
        _ => format!("Put on part {}", part + 1),
    };
    if Button::new(&caption).primary().show_left(ui, &mut row).clicked() {
        model.use_item(item, part, is_bank);
    }
    if is_bank
        && model.library.fit(item.origin) == Some(Fit::Beside)
        && Button::new("Add to project").show_left(ui, &mut row).clicked()
    {
        model.use_item(item, part, false);
    }
    if Button::new("Listen").icon(Icon::Play).show_left(ui, &mut row).clicked() {
        model.audition(item);
    }
    room.cut_top(GAP);
    let what_changes = what_changes(item, part, model).join(" ");
    if !what_changes.is_empty() {
        text::paragraph(ui, room, &what_changes, SMALL.coloured(FAINT), Align::Min);
        room.cut_top(GAP);
    }
    room.cut_top(4.0);
}
