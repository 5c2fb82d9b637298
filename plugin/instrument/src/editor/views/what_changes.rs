//! What else changes when a sound is used, said before it does.

use bankshot_formats::midi::DRUM_CHANNEL;
use bankshot_library::patch::Nameable;

use crate::editor::model::Model;
use crate::editor::model::change::bank_list;
use crate::editor::model::fit::Fit;
use crate::editor::model::item::{Item, Origin, Thing};

/// What using a bank from there does to the project's banks.
pub(super) fn bank_consequence(origin: Origin, model: &Model) -> Option<String> {
    let held = bank_list(&model.patch);
    Some(match model.library.fit(origin)? {
        Fit::Held => return None,
        Fit::Beside => format!("Its bank joins {held} in the project."),
        _ => format!("Its bank takes the place of {held}."),
    })
}

pub(super) fn what_changes(
    Item { origin, thing }: Item,
    part: usize,
    model: &Model,
) -> Vec<String> {
    let fit = model.library.fit(origin);
    let is_other_group =
        |id| fit != Some(Fit::Instead) && model.sound.group().is_some_and(|it| it.id != id);
    let note = match thing {
        Thing::Bank if fit == Some(Fit::Held) => {
            return vec!["This bank is in the project.".to_owned()];
        }
        Thing::Bank => return vec![format!("Loading it replaces {}.", bank_list(&model.patch))],
        Thing::Waves => Some("They replace the project's waves."),
        Thing::Wave(_) if origin != Origin::Project => Some("It is added to the project's waves."),
        Thing::Named(Nameable::Program { group, .. } | Nameable::DrumProgram { group, .. })
            if is_other_group(group) =>
        {
            Some("All program parts move to its song group, as only one plays at a time.")
        }
        Thing::Named(Nameable::DrumProgram { .. }) if model.part != DRUM_CHANNEL => {
            Some("Drum programs play on part 10.")
        }
        Thing::Named(Nameable::Program { .. }) if part != model.part => {
            Some("Part 10 is for drum programs.")
        }
        Thing::Named(_)
            if model.patch_of(origin).is_some_and(|it| !thing.is_for_a_part(it.banks())) =>
        {
            Some("All program parts then follow the MIDI setup.")
        }
        _ => None,
    };
    bank_consequence(origin, model).into_iter().chain(note.map(str::to_owned)).collect()
}
