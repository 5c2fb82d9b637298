//! What else changes when a sound is used, said before it does.

use bankshot_library::patch::Patch;

use crate::editor::model::Model;
use crate::editor::model::change::bank_list;
use crate::editor::model::fit::{Fit, is_built_in};
use crate::editor::model::item::{Item, Origin, Thing};

/// What making a bank from there the rack's does to the banks that it has.
pub(super) fn change_of_banks(origin: Origin, model: &Model) -> Option<String> {
    let held = bank_list(&model.patch);
    let fit = match origin {
        Origin::Project(0) => Fit::Held,
        Origin::BuiltIn if is_built_in(&model.patch) => Fit::Held,
        Origin::Project(_) | Origin::BuiltIn => Fit::Instead,
        _ => model.library.fit(origin)?,
    };
    Some(match fit {
        Fit::Held => return None,
        Fit::Beside => format!("Its bank joins {held} in the project."),
        _ => format!("Its bank takes the place of {held}."),
    })
}

/// `patch` holds the thing.
pub(super) fn what_changes(Item { origin, thing }: Item, patch: &Patch, model: &Model) -> String {
    match thing {
        Thing::Bank if model.library.fit(origin) == Some(Fit::Held) => {
            "This bank is in the project.".to_owned()
        }
        Thing::Bank => format!("Loading it replaces {}.", bank_list(&model.patch)),
        _ if thing.is_for_a_part(patch.banks()) => {
            let old = model
                .item_on(model.part)
                .map(|(old, set)| format!("It replaces {}. ", old.thing.name(set)));
            old.unwrap_or_default() + "Other parts keep their sounds."
        }
        _ => {
            let banks = change_of_banks(origin, model).map(|change| change + " ");
            banks.unwrap_or_default() + "The rack's program parts then follow the MIDI setup."
        }
    }
}
