//! One bank of a catalogue.

use std::sync::Arc;

use bankshot_formats::bank::Group;
use bankshot_formats::game::{FoundBank, FoundN64Bank};
use bankshot_formats::n64::{Outline, Playback};

use super::Location;
use super::location::error_of;
use crate::loaded_bank::LoadedBank;
use crate::patch::{Nameable, Patch};
use crate::{Error, Result};

/// A MusyX or N64 bank that has been found. Only its groups have been read.
#[derive(Clone, Debug)]
pub struct BankEntry {
    /// Printable, never empty, and unique in its catalogue.
    pub name: String,
    /// From a pak's table, or from the end of a loose file's name.
    pub asset_id: Option<u32>,
    pub location: Location,
    pub(super) found: Arc<FoundBank>,
    pub(super) needs: Arc<[BankEntry]>,
}

impl BankEntry {
    pub(super) fn new(found: FoundBank) -> Self {
        Self {
            name: if found.name.is_empty() { "unnamed".to_owned() } else { found.name.clone() },
            asset_id: found.asset_id,
            location: Location::new(&found.place),
            found: Arc::new(found),
            needs: Arc::default(),
        }
    }

    /// Reads and decodes the bank. Not for the audio or the interface thread.
    pub fn load(&self) -> Result<LoadedBank> {
        let (agsc, mut bank) = self.found.load().map_err(|problem| error_of(&problem))?;
        for warning in &mut bank.warnings {
            *warning = self.location.error(&warning).to_string();
        }
        Ok(LoadedBank { agsc, bank })
    }

    /// The bank as an AGSC, which may be damaged.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>> {
        self.found.agsc().map_err(|problem| error_of(&problem))
    }

    /// Empty if its project is damaged. This touches no file.
    pub fn groups(&self) -> &[Group] {
        self.found.groups()
    }

    /// An N64 bank's instruments and waves. This touches no file.
    pub fn n64_outline(&self) -> Option<&Outline> {
        self.n64().map(|found| &found.outline)
    }

    /// An N64 bank's own rate, the mixer that its ROM seems to have, and the usual effect.
    pub fn n64_playback(&self) -> Option<Playback> {
        self.n64().map(|found| found.playback)
    }

    /// Why an N64 bank cannot be loaded, as far as listing it has shown.
    pub fn damage(&self) -> Option<Error> {
        self.n64()?.damage().map(|cause| self.location.error(cause))
    }

    pub(crate) fn n64(&self) -> Option<&FoundN64Bank> {
        self.found.n64()
    }

    /// The banks that its game loads before it, and then itself. It may be silent without them.
    pub fn with_needs(&self) -> Vec<Self> {
        self.needs.iter().chain([self]).cloned().collect()
    }

    /// What its game calls a group or an effect. It is not yet safe to print.
    pub fn name_of(&self, thing: Nameable) -> Option<&str> {
        match thing {
            Nameable::Group(id) => self.found.group_names.get(&id),
            Nameable::Effect(id) => self.found.effect_names.get(&id),
            _ => None,
        }
        .map(String::as_str)
    }

    /// Gives a patch that holds this bank the game's names, where it has none of its own.
    pub fn lend_names(&self, patch: &mut Patch) {
        for group in self.groups() {
            let effects = group.effects().iter().map(|effect| Nameable::Effect(effect.id));
            for thing in effects.chain([Nameable::Group(group.id)]) {
                if let Some(name) = self.name_of(thing).filter(|_| patch.name(thing).is_none()) {
                    patch.rename(thing, name);
                }
            }
        }
    }

    /// Whether the user named the file that it is.
    pub(crate) fn is_given(&self) -> bool {
        self.found.is_given
    }

    pub(crate) fn has_group(&self, id: u16) -> bool {
        self.groups().iter().any(|group| group.id == id)
    }

    /// Whether a song group of it has the setup. That must be `group`, if given.
    pub(crate) fn has_setup(&self, group: Option<u16>, setup: u16) -> bool {
        self.found.setup(group, setup).is_some()
    }
}
