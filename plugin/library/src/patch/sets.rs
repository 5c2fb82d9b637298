//! Which set of banks each part plays from. Set 0 is the patch itself, and the others are patches
//! inside it, each with its own group, names, kits and knobs.

use std::sync::Arc;

use bankshot_engine::PARTS;
use bankshot_formats::bank::Totals;

use super::Patch;
use crate::Result;

impl Patch {
    /// This patch first.
    pub fn sets(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.others)
    }

    /// One that is not there is this patch.
    pub fn set(&self, set: usize) -> &Self {
        self.sets().nth(set).unwrap_or(self)
    }

    pub fn set_mut(&mut self, set: usize) -> &mut Self {
        match set.checked_sub(1).filter(|&other| other < self.others.len()) {
            Some(other) => &mut self.others[other],
            None => self,
        }
    }

    pub fn set_of_part(&self, part: usize) -> usize {
        self.part_sets[part]
    }

    pub fn of_part(&self, part: usize) -> &Self {
        self.set(self.part_sets[part])
    }

    pub fn of_part_mut(&mut self, part: usize) -> &mut Self {
        self.set_mut(self.part_sets[part])
    }

    /// A set without waves plays this patch's.
    pub fn set_of_waves(&self, part: usize) -> usize {
        if self.of_part(part).waves.is_empty() { 0 } else { self.part_sets[part] }
    }

    /// [`Self::warnings`], of every set.
    pub fn all_warnings(&self) -> Vec<String> {
        let sets = self
            .sets()
            .enumerate()
            .filter(|(set, _)| self.earlier_set_with_banks_of(*set).is_none());
        sets.flat_map(|(_, set)| set.warnings.clone()).collect()
    }

    /// The same banks and names with nothing chosen, to be another set.
    #[must_use]
    pub fn banks_alone(&self) -> Self {
        Self {
            stored: self.stored.clone(),
            banks: Arc::clone(&self.banks),
            n64: self.n64.clone(),
            totals: self.totals,
            silent_effects: Arc::clone(&self.silent_effects),
            names: self.names.clone(),
            warnings: self.warnings.clone(),
            ..Self::empty()
        }
    }

    /// Returns its number. It goes at the next [`Self::drop_unused_sets`] unless it has a part.
    pub fn add_set(&mut self, mut set: Self) -> usize {
        set.gather_parts();
        self.others.push(set);
        self.others.len()
    }

    /// A part that moves leaves its knobs and its kit behind.
    pub fn give_part(&mut self, part: usize, set: usize) {
        if self.part_sets[part] != set {
            let old = self.of_part_mut(part);
            old.knobs[part].clear();
            old.kits[part].clear();
            old.one_shots[part] = false;
            self.part_sets[part] = set;
        }
    }

    /// Gives every part back to this patch.
    pub fn gather_parts(&mut self) {
        self.others.clear();
        self.part_sets = [0; PARTS];
    }

    /// Takes over all that `earlier` has beside its own banks: its other sets with their parts, its
    /// waves, its tuning and its learned controllers.
    pub fn succeed(&mut self, earlier: Self) {
        self.others = earlier.others;
        self.part_sets = earlier.part_sets;
        self.waves = earlier.waves;
        self.temperament = earlier.temperament;
        self.learned = earlier.learned;
    }

    /// Later sets get lower numbers.
    pub fn drop_unused_sets(&mut self) {
        for set in (1..=self.others.len()).rev() {
            if !self.part_sets.contains(&set) {
                self.others.remove(set - 1);
                self.part_sets.iter_mut().filter(|later| **later > set).for_each(|it| *it -= 1);
            }
        }
    }

    /// Whether the two share their banks, and have the same chosen from them.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let chosen = |patch: &Self| {
            let sound = patch.sound();
            (
                sound.group().map(|it| it.id),
                sound.setup().map(|it| it.id),
                patch.mix,
                patch.one_shots,
            )
        };
        let is_same_set = |(one, other): (&Self, &Self)| {
            Arc::ptr_eq(&one.banks, &other.banks)
                && chosen(one) == chosen(other)
                && one.n64_playback() == other.n64_playback()
                && one.waves == other.waves
                && one.knobs == other.knobs
                && one.kits == other.kits
                && one.names == other.names
        };
        self.part_sets == other.part_sets
            && self.temperament == other.temperament
            && self.learned == other.learned
            && self.sets().zip(other.sets()).all(is_same_set)
    }

    /// Fails if the sets are too large together for a project that is to open again.
    pub fn check_size(&self) -> Result<()> {
        let mut totals = Totals::default();
        for (number, set) in self.sets().enumerate() {
            if self.earlier_set_with_banks_of(number).is_none() {
                totals.join(set.totals)?;
            }
        }
        Ok(())
    }

    pub(super) fn earlier_set_with_banks_of(&self, set: usize) -> Option<usize> {
        self.sets().take(set).position(|earlier| Arc::ptr_eq(&earlier.banks, &self.set(set).banks))
    }

    pub(super) fn parts_of_set(&self, set: usize) -> impl Iterator<Item = usize> {
        (0..PARTS).filter(move |&part| self.part_sets[part] == set)
    }
}
