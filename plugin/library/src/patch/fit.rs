//! Whether a bank agrees with those that are loaded. MusyX IDs are shared among loaded banks.

use std::collections::BTreeMap;
use std::sync::Arc;

use bankshot_engine::{Banks, Sound};
use bankshot_formats::bank::{Bank, Group};
use bankshot_formats::n64::fingerprint;

/// Ordered so that a bank's fit is the worst of its objects'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fit {
    /// The banks have all of it already.
    Held,
    Beside,
    /// It gives other meanings to IDs that they use.
    Instead,
}

impl Fit {
    pub fn of(bank: &Bank, banks: &Arc<Banks>) -> Self {
        let pool = banks.pool();
        // An N64 bank plays alone.
        if let n64 @ ([Some(_), _] | [_, Some(_)]) = [&bank.pool, pool].map(fingerprint) {
            return if n64[0] == n64[1] { Self::Held } else { Self::Instead };
        }
        let effects = bank.groups.iter().flat_map(Group::effects);
        let samples = bank
            .samples
            .iter()
            .map(|new| compare_by(banks.sample(new.id), |held| held.sounds_like(new)));
        let fits = (bank.groups.iter().map(|group| of_group(group, bank, banks)))
            .chain(effects.map(|effect| compare(banks.effect(effect.id), effect)))
            .chain(samples)
            .chain(compare_all(&pool.macros, &bank.pool.macros))
            .chain(compare_all(&pool.tables, &bank.pool.tables))
            .chain(compare_all(&pool.keymaps, &bank.pool.keymaps))
            .chain(compare_all(&pool.layers, &bank.pool.layers));
        fits.max().unwrap_or(Self::Beside)
    }
}

fn of_group(group: &Group, bank: &Bank, banks: &Arc<Banks>) -> Fit {
    let Some(held) = banks.groups().find(|held| held.id == group.id) else { return Fit::Beside };
    if Sound::new(Arc::clone(banks), Some(group.id), None).runtime() != bank.runtime {
        Fit::Instead
    } else if held == group {
        Fit::Held
    } else if held.song().or(group.song()).is_none() {
        // Effects are found by their own IDs, whatever their groups are called.
        Fit::Beside
    } else {
        Fit::Instead
    }
}

fn compare_by<T>(held: Option<T>, is_same: impl FnOnce(T) -> bool) -> Fit {
    held.map_or(Fit::Beside, |held| if is_same(held) { Fit::Held } else { Fit::Instead })
}

fn compare<T: PartialEq>(held: Option<T>, new: T) -> Fit {
    compare_by(held, |held| held == new)
}

fn compare_all<T: PartialEq>(held: &BTreeMap<u16, T>, new: &BTreeMap<u16, T>) -> Option<Fit> {
    new.iter().map(|(id, object)| compare(held.get(id), object)).max()
}
