//! The page for the selected part, or for what was clicked in the browser.

use bankshot_library::patch::{Nameable, Patch};
use egui::{Align, Key, Rect, Ui};

use super::instrument::InstrumentView;
use super::n64::N64View;
use super::page::{empty_state, subtitle, unread};
use super::what_changes::what_changes;
use super::{part, summary, wave};
use crate::editor::model::Model;
use crate::editor::model::change::bank_list;
use crate::editor::model::fit::Fit;
use crate::editor::model::item::{self, Item, Thing};
use crate::editor::theme::{ACCENT, CONTROL_HEIGHT, FAINT, GAP, SMALL, TITLE};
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
    n64: N64View,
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
        let mut row = room.cut_top(CONTROL_HEIGHT);
        let held = model.item_on(part).map(|(item, patch)| (item, patch.clone()));
        let Some((item, patch)) = held else { return show_kit(ui, row, room, model) };
        match item.thing {
            Thing::Named(Nameable::Effect(_)) => one_shot_switch(ui, &mut row, part, model),
            Thing::Wave(_) => hold_button(ui, &mut row, is_holding, model),
            _ => {}
        }
        self.title(ui, row, item, &patch, model);
        let place = match item.thing {
            Thing::Named(_) if model.patch.sets().count() > 1 => {
                format!("of {} on part {}", bank_list(&patch), part + 1)
            }
            _ => format!("on part {}", part + 1),
        };
        subtitle(ui, &mut room, &whereabouts(item.thing, &patch, &place));
        part::show(ui, &mut room, model);
        match item.thing {
            Thing::Wave(_) => wave::on_part(ui, room, item, model),
            thing if patch.n64_bank().is_some() => {
                self.n64.show(ui, room, thing, &patch, Some(part), model)
            }
            thing => self.instrument.show(ui, room, thing, &patch, Some(part), model),
        }
    }

    fn show_item(&mut self, ui: &mut Ui, mut room: Rect, item: Item, model: &mut Model) {
        let Item { origin, thing } = item;
        model.request(origin);
        let Some(mut patch) = model.patch_of(origin).cloned() else {
            return unread(ui, room, origin, model);
        };
        model.marks.kept.lend_names(&mut patch);
        self.title(ui, room.cut_top(CONTROL_HEIGHT), item, &patch, model);
        let place = match thing {
            Thing::Bank | Thing::Waves => &model.library.name,
            _ => model.library.name_of(origin),
        };
        subtitle(ui, &mut room, &whereabouts(thing, &patch, &format!("in {place}")));
        actions(ui, &mut room, item, &patch, model);
        match thing {
            Thing::Wave(_) => wave::in_browser(ui, room, item, &patch, model),
            Thing::Waves => wave::set(ui, room, &patch),
            Thing::Named(Nameable::Setup { group, setup }) => {
                summary::setup(ui, room, group, setup, &patch)
            }
            Thing::Named(Nameable::Group(id)) => summary::group(ui, room, id, &patch),
            Thing::Named(_) if patch.n64_bank().is_some() => {
                self.n64.show(ui, room, thing, &patch, None, model)
            }
            Thing::Named(_) => self.instrument.show(ui, room, thing, &patch, None, model),
            Thing::Bank | Thing::Song => summary::bank(ui, room, origin, model),
        }
    }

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
                    model.rename(item, patch, &String::from_iter(name.chars().take(LONGEST_NAME)));
                }
                self.renaming = None;
            } else if !response.has_focus() {
                field.select_all(ui, name);
            }
            return;
        }
        let name = thing.name(patch);
        let width = text::width(ui, &name, TITLE).min(row.width() - CONTROL_HEIGHT - GAP);
        text::label(ui, row.cut_left(width + GAP), &name, TITLE, Align::Min);
        if Button::bare(Icon::Pencil, "Rename").show(ui, row.cut_left(CONTROL_HEIGHT)).clicked() {
            self.renaming = Some((thing, thing.given_name(patch).unwrap_or_default().to_owned()));
        }
    }
}

/// Or a part with nothing to play.
fn show_kit(ui: &mut Ui, mut row: Rect, mut room: Rect, model: &mut Model) {
    let part = model.part;
    let Some(name) = model.name_on(part) else {
        part::show(ui, &mut room, model);
        let advice = "Choose a program in the rack, or double-click a sound in the browser.";
        return empty_state(ui, room, Icon::Keys, &format!("Part {} is silent", part + 1), advice);
    };
    one_shot_switch(ui, &mut row, part, model);
    text::label(ui, row, &name, TITLE, Align::Min);
    subtitle(ui, &mut room, &format!("A kit on part {}: one effect on each key", part + 1));
    part::show(ui, &mut room, model);
    summary::kit(ui, room, model);
}

fn hold_button(ui: &Ui, row: &mut Rect, is_holding: bool, model: &mut Model) {
    let hold =
        Button::new("Hold note").icon(Icon::Note).lit(is_holding, ACCENT).show_right(ui, row);
    model.hold_note(
        is_holding != hold.on_hover_text("Keep middle C sounding while you draw").clicked(),
    );
}

fn one_shot_switch(ui: &Ui, row: &mut Rect, part: usize, model: &mut Model) {
    let is_on = model.patch.of_part(part).one_shots[part];
    let advice = "Effects play on when their keys come up, as they do in the game";
    if switch(ui, row.cut_right(96.0), "One-shot", is_on).on_hover_text(advice).clicked() {
        model.edit_patch(|patch| patch.of_part_mut(part).one_shots[part] = !is_on);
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
    let part = model.part;
    let is_bank = item.thing == Thing::Bank;
    let caption = match item.thing {
        Thing::Bank => "Load bank".to_owned(),
        Thing::Waves => format!("Put these waves on part {}", part + 1),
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
    let remark = what_changes(item, patch, model);
    if !remark.is_empty() {
        text::paragraph(ui, room, &remark, SMALL.coloured(FAINT), Align::Min);
        room.cut_top(GAP);
    }
    room.cut_top(4.0);
}
