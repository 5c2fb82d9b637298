//! The menus above the parts: the banks, group and MIDI setup in use.

use bankshot_library::patch::Nameable;
use egui::{Rect, Ui, vec2};

use crate::editor::model::Model;
use crate::editor::model::fit::is_built_in;
use crate::editor::model::item::{self, Thing};
use crate::editor::theme::{BODY, FAINT, GAP, RAISED};
use crate::editor::widgets::menu::Menu;
use crate::editor::widgets::{Cut, text};

pub(super) fn show(ui: &Ui, mut top: Rect, model: &mut Model) {
    let third = ((top.width() - 2.0 * GAP) / 3.0).floor();
    for show in [banks_menu, group_menu, setup_menu] {
        show(ui, top.cut_left(third), model);
        top.cut_left(GAP);
    }
}

/// Shows a caption, and returns the menu to go under it.
fn top_menu<'a>(ui: &Ui, rect: &mut Rect, name: &'a str, text: Option<&'a str>) -> Menu<'a> {
    text::caption(ui, rect.cut_top(18.0).shrink2(vec2(2.0, 0.0)), name);
    let style = if text.is_some() { BODY } else { BODY.coloured(FAINT) };
    Menu { name, text: text.unwrap_or("None"), style, fill: RAISED }
}

fn banks_menu(ui: &Ui, mut rect: Rect, model: &mut Model) {
    let names: Vec<&str> = model.patch.bank_names().collect();
    let text = if is_built_in(&model.patch) { "Built-in".to_owned() } else { names.join(", ") };
    let choices = || match names[..] {
        _ if is_built_in(&model.patch) => vec![(None, "The built-in bank".to_owned())],
        [only] => {
            vec![(None, only.to_owned()), (Some(0), "Go back to the built-in bank".to_owned())]
        }
        _ => {
            (0..).zip(&names).map(|(index, name)| (Some(index), format!("Remove {name}"))).collect()
        }
    };
    let menu = top_menu(ui, &mut rect, "Banks in project", Some(&text));
    if let Some(index) = menu.show(ui, rect, &None, choices).1.flatten() {
        model.remove_bank(index);
    }
}

fn group_menu(ui: &Ui, mut rect: Rect, model: &mut Model) {
    let name = |id| Thing::Named(Nameable::Group(id)).name(&model.patch);
    let chosen = model.sound.group().map(|group| group.id);
    let text = chosen.map_or("All effects".to_owned(), name);
    let choices = || model.patch.banks().groups().map(|it| (Some(it.id), name(it.id))).collect();
    let menu = top_menu(ui, &mut rect, "Group", Some(&text));
    if let Some(id) = menu.show(ui, rect, &chosen, choices).1.flatten() {
        model.choose_setup(id, None);
    }
}

fn setup_menu(ui: &Ui, mut rect: Rect, model: &mut Model) {
    let group = model.sound.group();
    let setup = model.sound.setup();
    let chosen = group
        .zip(setup)
        .map(|(group, it)| Thing::Named(Nameable::Setup { group: group.id, setup: it.id }));
    let text = chosen.map(|setup| setup.name(&model.patch));
    let choices = || {
        let [_, _, setups, _] = group.map(item::contents).unwrap_or_default();
        let named = setups.into_iter().map(|it| (Some(it), it.numbered_name(&model.patch)));
        named
            .chain(chosen.is_none().then(|| (None, "This group has no setups".to_owned())))
            .collect()
    };
    let menu = top_menu(ui, &mut rect, "MIDI setup", text.as_deref());
    if let Some(Some(Thing::Named(Nameable::Setup { group, setup }))) =
        menu.show(ui, rect, &chosen, choices).1
    {
        model.choose_setup(group, Some(setup));
    }
}
