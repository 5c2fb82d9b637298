//! A patch as the JSON that projects and presets hold.
//!
//! What is released here has to open in every later version: change it only with a new
//! [`FORMAT`] and a migration.

use std::borrow::Cow;
use std::collections::BTreeMap;

use bankshot_engine::{GameMix, Knobs, PARTS};
use bankshot_formats::bank::Totals;
use bankshot_formats::limits;
use serde::{Deserialize, Serialize};

use super::n64::SavedPlayback;
use super::stored::{SavedBank, StoredBank};
use super::{LearnedController, NamedWave, Patch};
use crate::scala::Temperament;
use crate::{Error, Result};

/// The newest version of the saved state.
pub const FORMAT: u64 = 2;
/// It is the newest without the optional fields, so it opens as that does. A patch that needs
/// none of them is saved in it, so that the first release can still open the project.
const FIRST_FORMAT: u64 = 1;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RestoreError {
    #[error("this was saved by a newer Bankshot (state format {0}, where this one reads {FORMAT})")]
    Newer(u64),
    #[error("the saved sound is damaged: {0}")]
    Damaged(Error),
}

#[derive(Deserialize)]
struct Header {
    format: u64,
}

/// The patch, or one of its other sets.
#[derive(Serialize, Deserialize)]
struct Saved<'a> {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    format: Option<u64>,
    group: Option<u16>,
    setup: Option<u16>,
    waves: Cow<'a, [NamedWave]>,
    knobs: Cow<'a, [Knobs; PARTS]>,
    names: Cow<'a, BTreeMap<String, String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mix: Option<SavedMix>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kits: Option<Cow<'a, [Vec<u16>; PARTS]>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    one_shots: Option<[bool; PARTS]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    follows_setup: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    n64: Option<SavedPlayback>,
    /// Those that play from another set, from 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parts: Vec<usize>,
    /// An earlier set whose banks it shares, in place of any of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    banks_of_set: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    temperament: Option<Cow<'a, Temperament>>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    learned: Cow<'a, [LearnedController]>,
    #[serde(borrow)]
    banks: Vec<SavedBank<'a>>,
    #[serde(borrow, default, skip_serializing_if = "Vec::is_empty")]
    sets: Vec<Saved<'a>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct SavedMix {
    volume: u8,
    master: u8,
    itd: bool,
    spare_slots: u8,
}

impl From<GameMix> for SavedMix {
    fn from(GameMix { volume, master, has_itd, spare_slots, .. }: GameMix) -> Self {
        Self { volume, master, itd: has_itd, spare_slots }
    }
}

impl From<SavedMix> for GameMix {
    fn from(saved: SavedMix) -> Self {
        let mut mix = Self::default();
        mix.volume = saved.volume.min(127);
        mix.master = saved.master.min(127);
        mix.has_itd = saved.itd;
        mix.spare_slots = saved.spare_slots;
        mix
    }
}

impl Patch {
    /// The first call for a bank compresses it.
    pub fn to_saved(&self) -> String {
        let mut saved = self.save_set(0);
        saved.sets = (1..self.sets().count()).map(|set| self.save_set(set)).collect();
        saved.temperament = (self.temperament != Temperament::default())
            .then_some(Cow::Borrowed(&self.temperament));
        saved.learned = Cow::Borrowed(&self.learned);
        saved.format = Some(if saved.fits_first_format() { FIRST_FORMAT } else { FORMAT });
        // Only a map with keys that JSON cannot hold could fail, and there is none.
        serde_json::to_string(&saved).unwrap_or_default()
    }

    fn save_set(&self, number: usize) -> Saved<'_> {
        let set = self.set(number);
        let banks_of_set = self.earlier_set_with_banks_of(number);
        let banks = set.stored.iter().filter(|_| banks_of_set.is_none());
        Saved {
            format: None,
            group: set.group,
            setup: set.setup,
            waves: Cow::Borrowed(&set.waves),
            knobs: Cow::Borrowed(&set.knobs),
            names: Cow::Borrowed(&set.names),
            mix: (set.mix != GameMix::default()).then(|| set.mix.into()),
            kits: set.kits.iter().any(|kit| !kit.is_empty()).then_some(Cow::Borrowed(&set.kits)),
            one_shots: Some(set.one_shots).filter(|parts| parts.contains(&true)),
            follows_setup: (!set.follows_setup).then_some(false),
            n64: set.n64_playback().map(SavedPlayback::from),
            parts: self.parts_of_set(number).filter(|_| number > 0).collect(),
            banks_of_set,
            temperament: None,
            learned: Cow::default(),
            banks: banks.map(|bank| bank.to_saved()).collect(),
            sets: Vec::new(),
        }
    }

    pub fn from_saved(text: &str) -> std::result::Result<Self, RestoreError> {
        Self::empty().restore_beside(text)
    }

    /// As [`Self::from_saved`]. Banks that this patch holds too are shared, and not decoded again,
    /// so that notes go on.
    pub fn restore_beside(&self, text: &str) -> std::result::Result<Self, RestoreError> {
        let damaged = |cause| RestoreError::Damaged(Error::new(cause));
        let Header { format } = serde_json::from_str(text).map_err(damaged)?;
        if format > FORMAT {
            return Err(RestoreError::Newer(format));
        }
        // A value takes far more memory than its text. Base64 has no commas.
        let values = text.bytes().filter(|&byte| byte == b',').count();
        limits::SAVED_VALUES.check(values).map_err(|cause| RestoreError::Damaged(cause.into()))?;
        self.restore(serde_json::from_str(text).map_err(damaged)?).map_err(RestoreError::Damaged)
    }

    fn restore(&self, mut saved: Saved<'_>) -> Result<Self> {
        let sets = std::mem::take(&mut saved.sets);
        if sets.len() > PARTS {
            return Err(Error::new("it has more sets of banks than parts"));
        }
        let mut totals = Totals::default();
        let mut patch = saved.with_banks_of(self.restore_banks(&saved.banks, &mut totals)?)?;
        patch.temperament = saved.temperament.map(Cow::into_owned).unwrap_or_default();
        patch.learned = saved.learned.into_owned();
        for saved in sets {
            let banks = match saved.banks_of_set {
                Some(earlier) => patch.set(earlier).banks_alone(),
                None => self.restore_banks(&saved.banks, &mut totals)?,
            };
            let set = patch.add_set(saved.with_banks_of(banks)?);
            for &part in &saved.parts {
                let lack = || Error::new(format_args!("there is no part {part}"));
                *patch.part_sets.get_mut(part).ok_or_else(lack)? = set;
            }
        }
        Ok(patch)
    }

    fn restore_banks(&self, saved: &[SavedBank<'_>], totals: &mut Totals) -> Result<Self> {
        let holds_them = |set: &&Self| {
            set.stored.len() == saved.len()
                && set.stored.iter().zip(saved).all(|(own, saved)| own.to_saved() == *saved)
        };
        let patch = match self.sets().find(holds_them) {
            Some(held) => held.banks_alone(),
            None => Self::of(saved.iter().map(StoredBank::restore), *totals)?,
        };
        totals.join(patch.totals)?;
        Ok(patch)
    }
}

impl Saved<'_> {
    fn fits_first_format(&self) -> bool {
        self.mix.is_none()
            && self.kits.is_none()
            && self.one_shots.is_none()
            && self.follows_setup.is_none()
            && self.n64.is_none()
            && self.temperament.is_none()
            && self.learned.is_empty()
            && self.sets.is_empty()
    }

    fn with_banks_of(&self, mut banks: Patch) -> Result<Patch> {
        if let Some(playback) = &self.n64 {
            banks.set_n64_playback(playback.restore()?);
        }
        Ok(Patch {
            group: self.group,
            setup: self.setup,
            follows_setup: self.follows_setup.unwrap_or(true),
            waves: self.waves.iter().take(128).cloned().collect(),
            knobs: self.knobs.clone().into_owned(),
            names: self.names.clone().into_owned(),
            mix: self.mix.map(GameMix::from).unwrap_or_default(),
            kits: self.kits.clone().map(Cow::into_owned).unwrap_or_default(),
            one_shots: self.one_shots.unwrap_or_default(),
            ..banks
        })
    }
}
