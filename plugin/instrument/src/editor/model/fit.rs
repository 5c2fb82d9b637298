//! Whether a set of banks can join those of the project.

use std::sync::Arc;

pub(crate) use bankshot_library::patch::Fit;
use bankshot_library::patch::Patch;

use crate::editor::work::source::{BankSet, Source};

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

/// Whether a set of the project has all that a source's banks have.
pub(crate) fn holds(set: &Patch, source: &Source) -> bool {
    match (&source.banks, &source.patch) {
        (Some(banks), _) => fit_of(banks, set) == Fit::Held,
        (None, Some(own)) => {
            Arc::ptr_eq(own.banks(), set.banks()) || is_built_in(own) && is_built_in(set)
        }
        (None, None) => false,
    }
}
