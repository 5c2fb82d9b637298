//! One bank of a control file, without its sample data.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::instrument::{Instrument, Zone};
use super::wave::Wave;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    /// What the bank says. The console never reads it.
    pub rate_hz: u32,
    /// By program number. Gaps are common.
    pub programs: Vec<Option<Arc<Instrument>>>,
    /// What MIDI channel 10 starts with.
    pub percussion: Option<Arc<Instrument>>,
    /// Those of its whole control file, in the order in which the banks name them.
    pub waves: Arc<[Wave]>,
}

impl Outline {
    pub fn program(&self, program: usize) -> Option<&Instrument> {
        self.programs.get(program)?.as_deref()
    }

    /// The lowest program that has an instrument.
    pub fn first_program(&self) -> Option<usize> {
        self.programs.iter().position(Option::is_some)
    }

    /// What a channel plays before any program change.
    pub fn first_instrument(&self, is_drums: bool) -> Option<&Instrument> {
        let percussion = self.percussion.as_deref().filter(|_| is_drums);
        percussion.or_else(|| self.program(self.first_program()?))
    }

    /// Whether a game would start its zones by number, as sound effects, and not by key.
    pub fn is_effect_bank(&self) -> bool {
        self.programs.len() <= 1 && self.percussion.is_none()
    }

    /// Each once, however many programs share it. The percussion is the last.
    pub fn instruments(&self) -> impl Iterator<Item = &Arc<Instrument>> {
        let mut seen = HashSet::new();
        let all = self.programs.iter().chain([&self.percussion]).flatten();
        all.filter(move |instrument| seen.insert(Arc::as_ptr(instrument)))
    }

    /// Every zone, in the order in which they are numbered as sound effects.
    pub fn zones(&self) -> impl Iterator<Item = &Zone> {
        self.instruments().flat_map(|instrument| &instrument.zones)
    }

    /// The places of the waves that it plays.
    pub fn used_waves(&self) -> BTreeSet<usize> {
        self.zones().map(|zone| zone.wave).collect()
    }
}
