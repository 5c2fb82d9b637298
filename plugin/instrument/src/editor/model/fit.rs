//! Whether a bank can join those of the project. MusyX IDs are shared among loaded banks.

use std::collections::BTreeMap;
use std::sync::Arc;

use bankshot_engine::Sound;
use bankshot_formats::bank::{Bank, Group};
use bankshot_library::patch::Patch;

use super::item;

/// Ordered so that a bank's fit is the worst of its objects'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// The project has it already.
    Held,
    Beside,
    /// It gives other meanings to IDs that the project uses.
    Instead,
}

pub(crate) fn is_built_in(patch: &Patch) -> bool {
    patch.bank_names().eq(Patch::default().bank_names())
}

impl Fit {
    /// The built-in bank always gives way.
    pub(crate) fn of(bank: &Bank, project: &Patch) -> Self {
        let (banks, pool) = (project.banks(), project.banks().pool());
        let runtime = |group| Sound::new(Arc::clone(banks), Some(group), None).runtime();
        let groups = bank.groups.iter().map(|group| {
            let held = item::group(banks, group.id).map(|held| (held, runtime(group.id)));
            match compare(held, (group, bank.runtime)) {
                // Effects are found by their own IDs, whatever their groups are called.
                Self::Instead
                    if held.is_some_and(|it| {
                        it.0.song().or(group.song()).is_none() && it.1 == bank.runtime
                    }) =>
                {
                    Self::Beside
                }
                fit => fit,
            }
        });
        let effects = bank.groups.iter().flat_map(Group::effects);
        let fits = groups
            .chain(effects.map(|effect| compare(banks.effect(effect.id), effect)))
            .chain(bank.samples.iter().map(|sample| compare(banks.sample(sample.id), sample)))
            .chain(compare_all(&pool.macros, &bank.pool.macros))
            .chain(compare_all(&pool.tables, &bank.pool.tables))
            .chain(compare_all(&pool.keymaps, &bank.pool.keymaps))
            .chain(compare_all(&pool.layers, &bank.pool.layers));
        match fits.max().unwrap_or(Self::Beside) {
            Self::Beside if is_built_in(project) => Self::Instead,
            fit => fit,
        }
    }
}

fn compare<T: PartialEq>(held: Option<T>, new: T) -> Fit {
    held.map_or(Fit::Beside, |held| if held == new { Fit::Held } else { Fit::Instead })
}

fn compare_all<T: PartialEq>(held: &BTreeMap<u16, T>, new: &BTreeMap<u16, T>) -> Option<Fit> {
    new.iter().map(|(id, object)| compare(held.get(id), object)).max()
}
