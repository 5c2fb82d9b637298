//! Whether a set of banks can join those of the project.

pub(crate) use bankshot_library::patch::Fit;
use bankshot_library::patch::Patch;

use crate::editor::work::source::BankSet;

pub(crate) fn is_built_in(patch: &Patch) -> bool {
    patch.bank_names().eq(Patch::default().bank_names())
}

/// The built-in bank always gives way.
pub(crate) fn fit_of(set: &BankSet, project: &Patch) -> Fit {
    let fits = |patch: &Patch| {
        Vec::from_iter(set.members.iter().map(|(_, it)| Fit::of(&it.bank, patch.banks())))
    };
    let in_project = fits(project);
    match in_project.iter().copied().max().unwrap_or(Fit::Beside) {
        Fit::Beside if is_built_in(project) => Fit::Instead,
        // A game's own banks may disagree among themselves.
        Fit::Instead
            if project.bank_names().eq(set.patch.bank_names())
                && in_project == fits(&set.patch) =>
        {
            Fit::Held
        }
        fit => fit,
    }
}
