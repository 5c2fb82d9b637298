//! A patch: everything of an instance's sound that is not a parameter.
//!
//! It holds the banks themselves, the built-in one included, so that a project sounds the same
//! wherever its files have gone and whatever a later version builds in.

mod fit;
mod n64;
mod saved;
mod sets;
mod stored;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use bankshot_engine::{Banks, EffectProbe, GameMix, Knobs, N64Sound, PARTS, Sound, Wave};
use bankshot_formats::bank::{Bank, Chunks, Group, GroupContent, SongGroup, Totals, trimmed_agsc};
use bankshot_formats::midi::DRUM_CHANNEL;
use bankshot_formats::song::musixx::{self, INSTRUMENTS};
use serde::{Deserialize, Serialize};

pub use fit::Fit;
pub use saved::{FORMAT, RestoreError};

use crate::loaded_bank::LoadedBank;
use crate::names::printable;
use crate::scala::Temperament;
use crate::{Error, Result, builtin};
use stored::StoredBank;

/// An SCC song can name instruments past its 48, and a clip reaches them by program number.
/// The last program is left silent, for a channel that sounds before it has any wave.
pub const MOST_WAVES: u8 = 127;

/// Cheap to clone. Building or restoring one decodes banks, so keep that off the audio thread.
#[derive(Clone, Debug)]
pub struct Patch {
    stored: Vec<Arc<StoredBank>>,
    banks: Arc<Banks>,
    n64: Option<N64Sound>,
    totals: Totals,
    /// Shared by all patches with these banks.
    silent_effects: Arc<OnceLock<BTreeSet<u16>>>,
    /// IDs. `None`, or one that the banks lack, means the first song group or setup.
    pub group: Option<u16>,
    pub setup: Option<u16>,
    /// Not so for instruments that were taken one by one, and have no song to set their levels.
    pub follows_setup: bool,
    /// By program number.
    pub waves: Vec<NamedWave>,
    pub knobs: [Knobs; PARTS],
    /// These three are as in a [`Sound`].
    pub mix: GameMix,
    pub kits: [Vec<u16>; PARTS],
    pub one_shots: [bool; PARTS],
    /// What the user or the built-in bank calls things, by the text of a [`Nameable`].
    names: BTreeMap<String, String>,
    /// What the banks lack because it is damaged.
    warnings: Vec<String>,
    /// The sets that parts play from in place of this one, and each part's set.
    others: Vec<Patch>,
    part_sets: [usize; PARTS],
    /// These two are the whole patch's, and mean nothing in another set.
    pub temperament: Temperament,
    pub learned: Vec<LearnedController>,
}

/// A controller that moves a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LearnedController {
    /// From 0.
    pub channel: u8,
    pub number: u8,
    pub parameter_id: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedWave {
    pub name: String,
    pub samples: Wave,
}

/// Something in a bank. Banks hold no names, so users give their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nameable {
    Group(u16),
    Setup { group: u16, setup: u16 },
    Program { group: u16, program: u8 },
    DrumProgram { group: u16, program: u8 },
    Effect(u16),
}

impl Nameable {
    /// A program as that part would play it.
    pub fn program(group: u16, program: u8, part: usize) -> Self {
        Self::program_or_drums(group, program, part == DRUM_CHANNEL)
    }

    pub fn program_or_drums(group: u16, program: u8, is_drums: bool) -> Self {
        if is_drums {
            Self::DrumProgram { group, program }
        } else {
            Self::Program { group, program }
        }
    }
}

/// These spellings are keys in the saved state.
impl fmt::Display for Nameable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Group(group) => write!(formatter, "group {group}"),
            Self::Setup { group, setup } => write!(formatter, "group {group} setup {setup}"),
            Self::Program { group, program } => {
                write!(formatter, "group {group} program {program}")
            }
            Self::DrumProgram { group, program } => {
                write!(formatter, "group {group} drums {program}")
            }
            Self::Effect(effect) => write!(formatter, "effect {effect}"),
        }
    }
}

impl Default for Patch {
    /// The built-in bank and waves.
    fn default() -> Self {
        static BUILT_IN: LazyLock<Patch> = LazyLock::new(Patch::built_in);
        BUILT_IN.clone()
    }
}

impl Patch {
    fn built_in() -> Self {
        let bank = Bank::from_agsc(builtin::BANK).unwrap_or_default();
        let stored = Arc::new(StoredBank::new(&bank.name, builtin::BANK));
        let patch = Self::of([Ok((stored, bank))].into_iter(), Totals::default());
        let mut patch = patch.unwrap_or_else(|_| Self::empty());
        for (program, name) in (0..).zip(builtin::PROGRAM_NAMES) {
            patch.rename(Nameable::Program { group: 0, program }, name);
        }
        for (program, name) in (0..).zip(builtin::DRUM_PROGRAM_NAMES) {
            patch.rename(Nameable::DrumProgram { group: 0, program }, name);
        }
        for (effect, name) in (0..).zip(builtin::EFFECT_NAMES) {
            patch.rename(Nameable::Effect(effect), name);
        }
        patch
    }

    /// Without banks or waves.
    pub fn empty() -> Self {
        Self {
            stored: Vec::new(),
            banks: Arc::default(),
            n64: None,
            totals: Totals::default(),
            silent_effects: Arc::default(),
            group: None,
            setup: None,
            follows_setup: true,
            waves: Vec::new(),
            knobs: Default::default(),
            mix: GameMix::default(),
            kits: Default::default(),
            one_shots: [false; PARTS],
            names: BTreeMap::new(),
            warnings: Vec::new(),
            others: Vec::new(),
            part_sets: [0; PARTS],
            temperament: Temperament::default(),
            learned: Vec::new(),
        }
    }

    /// With the built-in waves. It stops at the first bank that is too much beside those that are
    /// `loaded`, before any later one is decoded.
    fn of(
        banks: impl Iterator<Item = Result<(Arc<StoredBank>, Bank)>>,
        loaded: Totals,
    ) -> Result<Self> {
        let mut patch = Self::empty();
        let mut decoded = Vec::new();
        for bank in banks {
            let (stored, bank) = bank?;
            let mut all = loaded;
            let fits = patch.totals.add(&bank, stored.size).and_then(|()| all.join(patch.totals));
            fits.map_err(|cause| Error::from(cause).within(&stored.name))?;
            patch.warnings.extend_from_slice(&bank.warnings);
            patch.stored.push(stored);
            decoded.push(bank);
        }
        let named = |(name, samples): (&str, Wave)| NamedWave { name: name.to_owned(), samples };
        patch.waves = builtin::WAVE_NAMES.into_iter().zip(builtin::waves()).map(named).collect();
        patch.banks = Arc::new(Banks::new(decoded));
        patch.decode_n64()?;
        Ok(patch)
    }

    /// These banks, of which the first to define an ID wins, and the built-in waves.
    /// With no banks at all, the built-in one.
    pub fn with_banks<'a>(banks: impl IntoIterator<Item = &'a LoadedBank>) -> Result<Self> {
        let banks = banks.into_iter().map(|loaded| Ok(to_store(loaded)));
        let patch = Self::of(banks, Totals::default())?;
        Ok(if patch.stored.is_empty() { Self::default() } else { patch })
    }

    /// This patch with one more bank after its own.
    pub fn with_added_bank(&self, bank: &LoadedBank) -> Result<Self> {
        self.with_stored(self.stored.iter().map(StoredBank::decode).chain([Ok(to_store(bank))]))
    }

    /// This patch without the bank at that place among [`Self::bank_names`].
    pub fn without_bank(&self, index: usize) -> Result<Self> {
        let kept = self.stored.iter().enumerate().filter(|(place, _)| *place != index);
        self.with_stored(kept.map(|(_, stored)| stored.decode()))
    }

    /// This patch with one small bank, which holds `group` in place of the chosen song group, and
    /// only what that group plays.
    pub(crate) fn cut_down_to(&self, group: SongGroup) -> Result<Self> {
        let files = self.stored.iter().map(|stored| stored.agsc()).collect::<Result<Vec<_>>>()?;
        let chunks = files.iter().map(|agsc| Ok(Chunks::from_agsc(agsc)?));
        let id = self.sound().group().map_or(0, |chosen| chosen.id);
        let name = format!("{} (one song)", self.bank_names().last().unwrap_or_default());
        let group = Group { id, content: GroupContent::Song(group) };
        let agsc = trimmed_agsc(&name, &chunks.collect::<Result<Vec<_>>>()?, group)?;
        let loaded = LoadedBank { bank: Bank::from_agsc(&agsc)?, agsc };
        let mut patch = self.with_stored([Ok(to_store(&loaded))].into_iter())?;
        patch.names.retain(|thing, _| !thing.starts_with("effect "));
        Ok(patch)
    }

    fn with_stored(
        &self,
        banks: impl Iterator<Item = Result<(Arc<StoredBank>, Bank)>>,
    ) -> Result<Self> {
        let Self { stored, banks, n64, totals, silent_effects, warnings, .. } =
            Self::of(banks, Totals::default())?;
        Ok(Self { stored, banks, n64, totals, silent_effects, warnings, ..self.clone() })
    }

    /// Takes a song's instruments as the waves: program n is instrument n + 1.
    pub fn set_waves_from(&mut self, song: &musixx::Song) {
        let name = |index: u8| song.instruments.get(usize::from(index)).map(|it| it.name.clone());
        let wave = |index| NamedWave {
            name: name(index).unwrap_or_default(),
            samples: song.wave(index + 1),
        };
        let played = song.replay().take(song.length(2).map_or(0, |length| length.ticks as usize));
        let highest = played.flat_map(|tick| tick.instruments).fold(INSTRUMENTS as u8, u8::max);
        self.waves = (0..highest.min(MOST_WAVES)).map(wave).collect();
    }

    /// What a rack plays. Sounds of patches with the same banks can replace each other unheard.
    pub fn sound(&self) -> Arc<Sound> {
        let mut sound = self.own_sound(&self.waves);
        sound.tuning = self.temperament.tuning().map(Arc::new);
        for (set, other) in (1..).zip(&self.others) {
            let waves = if other.waves.is_empty() { &self.waves } else { &other.waves };
            sound.give_parts(self.parts_of_set(set), other.own_sound(waves));
        }
        Arc::new(sound)
    }

    fn own_sound(&self, waves: &[NamedWave]) -> Sound {
        let sound = Sound::new(Arc::clone(&self.banks), self.group, self.setup);
        let mut sound = if self.follows_setup { sound } else { sound.without_setup() };
        sound.waves = waves.iter().map(|wave| wave.samples).collect();
        sound.n64 = self.n64.clone();
        sound.knobs = self.knobs.clone();
        sound.mix = self.mix;
        sound.kits = self.kits.clone();
        sound.one_shots = self.one_shots;
        sound
    }

    pub fn banks(&self) -> &Arc<Banks> {
        &self.banks
    }

    /// Tries each effect, once for these banks. Not for the audio or the interface thread.
    pub fn find_silent_effects(&self) {
        self.silent_effects.get_or_init(|| match self.banks.effects() {
            [] => BTreeSet::new(),
            _ if let Some(bank) = self.n64_bank() => n64::silent_effects(bank),
            _ => EffectProbe::default().silent_effects(&self.banks),
        });
    }

    /// `None` until they have been found.
    pub fn silent_effects(&self) -> Option<&BTreeSet<u16>> {
        self.silent_effects.get()
    }

    /// Whether an effect is known to make no sound.
    pub fn is_silent(&self, effect: u16) -> bool {
        self.silent_effects().is_some_and(|silent| silent.contains(&effect))
    }

    /// Of its banks as they are stored, without those of other sets.
    pub(crate) fn size_in_bytes(&self) -> usize {
        self.stored.iter().map(|stored| stored.size).sum()
    }

    pub fn bank_names(&self) -> impl Iterator<Item = &str> {
        self.stored.iter().map(|stored| stored.name.as_str())
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn name(&self, thing: Nameable) -> Option<&str> {
        self.names.get(&thing.to_string()).map(String::as_str)
    }

    /// An empty name takes the old one away.
    pub fn rename(&mut self, thing: Nameable, name: &str) {
        match printable(name.trim()) {
            name if name.is_empty() => self.names.remove(&thing.to_string()),
            name => self.names.insert(thing.to_string(), name),
        };
    }
}

fn to_store(loaded: &LoadedBank) -> (Arc<StoredBank>, Bank) {
    (Arc::new(StoredBank::new(&loaded.bank.name, &loaded.agsc)), loaded.bank.clone())
}
