//! A patch as the JSON that projects and presets hold.
//!
//! What is released here has to open in every later version: change it only with a new
//! [`FORMAT`] and a migration.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use bankshot_engine::{GameMix, Knobs, PARTS};
use bankshot_formats::bank::Bank;
use bankshot_formats::{Error as FormatError, limits};
use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use super::{NamedWave, Patch, within_limits};
use crate::names::printable;
use crate::{Error, Result};

/// The newest version of the saved state.
pub const FORMAT: u64 = 2;
/// It lacks a game's mix, kits and one-shots. A patch without them is saved in it, so that the
/// first release can still open the project.
const FIRST_FORMAT: u64 = 1;
/// ADPCM barely compresses, so a higher level would only make saving slow.
const COMPRESSION_LEVEL: u8 = 1;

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

#[derive(Serialize, Deserialize)]
struct Saved<'a> {
    format: u64,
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
    #[serde(borrow)]
    banks: Vec<SavedBank<'a>>,
}

#[derive(Serialize, Deserialize)]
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

#[derive(Serialize, Deserialize)]
struct SavedBank<'a> {
    name: Cow<'a, str>,
    /// An AGSC file, through zlib and then base64.
    #[serde(borrow)]
    agsc: Cow<'a, str>,
}

/// A bank's file. It is packed when first saved, or kept as it was restored.
#[derive(Debug)]
pub(super) struct StoredBank {
    pub(super) name: String,
    pub(super) size: usize,
    agsc: Option<Vec<u8>>,
    packed: OnceLock<String>,
}

impl StoredBank {
    pub(super) fn new(name: &str, agsc: &[u8]) -> Self {
        Self {
            name: printable(name),
            size: agsc.len(),
            agsc: Some(agsc.to_vec()),
            packed: OnceLock::new(),
        }
    }

    fn packed(&self) -> &str {
        self.packed.get_or_init(|| {
            let agsc = self.agsc.as_deref().unwrap_or_default();
            BASE64_STANDARD.encode(compress_to_vec_zlib(agsc, COMPRESSION_LEVEL))
        })
    }

    fn restore(saved: &SavedBank<'_>) -> Result<(Arc<Self>, Bank)> {
        let name = printable(&saved.name);
        let agsc = unpack(&saved.agsc).map_err(|error| error.within(&name))?;
        let bank = read(&name, &agsc)?;
        let packed = OnceLock::from(saved.agsc.to_string());
        Ok((Arc::new(Self { name, size: agsc.len(), agsc: None, packed }), bank))
    }

    pub(super) fn agsc(&self) -> Result<Cow<'_, [u8]>> {
        match &self.agsc {
            Some(agsc) => Ok(Cow::Borrowed(agsc)),
            None => unpack(self.packed()).map(Cow::Owned),
        }
    }

    pub(super) fn decode(self: &Arc<Self>) -> Result<(Arc<Self>, Bank)> {
        Ok((Arc::clone(self), read(&self.name, &self.agsc()?)?))
    }
}

fn unpack(packed: &str) -> Result<Vec<u8>> {
    let compressed = BASE64_STANDARD.decode(packed).map_err(Error::new)?;
    decompress_to_vec_zlib_with_limit(&compressed, limits::DECOMPRESSED_SIZE.most).map_err(
        |error| match error.status {
            TINFLStatus::HasMoreOutput => FormatError::OverLimit(limits::DECOMPRESSED_SIZE).into(),
            _ => Error::new(error),
        },
    )
}

fn read(name: &str, agsc: &[u8]) -> Result<Bank> {
    let mut bank = Bank::from_agsc(agsc).map_err(|cause| Error::from(cause).within(name))?;
    bank.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(bank)
}

impl Patch {
    /// The first call for a bank compresses it.
    pub fn to_saved(&self) -> String {
        let banks = self.stored.iter();
        let mix = (self.mix != GameMix::default()).then(|| self.mix.into());
        let kits = self.kits.iter().any(|kit| !kit.is_empty()).then_some(Cow::Borrowed(&self.kits));
        let one_shots = Some(self.one_shots).filter(|parts| parts.contains(&true));
        let fits_first_format = mix.is_none() && kits.is_none() && one_shots.is_none();
        let saved = Saved {
            format: if fits_first_format { FIRST_FORMAT } else { FORMAT },
            mix,
            kits,
            one_shots,
            group: self.group,
            setup: self.setup,
            waves: Cow::Borrowed(&self.waves),
            knobs: Cow::Borrowed(&self.knobs),
            names: Cow::Borrowed(&self.names),
            banks: banks
                .map(|bank| SavedBank { name: (&bank.name).into(), agsc: bank.packed().into() })
                .collect(),
        };
        // Only a map with keys that JSON cannot hold could fail, and there is none.
        serde_json::to_string(&saved).unwrap_or_default()
    }

    pub fn from_saved(text: &str) -> std::result::Result<Self, RestoreError> {
        let damaged = |cause| RestoreError::Damaged(Error::new(cause));
        let Header { format } = serde_json::from_str(text).map_err(damaged)?;
        if format > FORMAT {
            return Err(RestoreError::Newer(format));
        }
        // A value takes far more memory than its text. Base64 has no commas.
        let values = text.bytes().filter(|&byte| byte == b',').count();
        limits::SAVED_VALUES.check(values).map_err(|cause| RestoreError::Damaged(cause.into()))?;
        let saved: Saved<'_> = serde_json::from_str(text).map_err(damaged)?;
        let banks = within_limits(saved.banks.iter().map(StoredBank::restore));
        Ok(Self {
            group: saved.group,
            setup: saved.setup,
            waves: saved.waves.iter().take(128).cloned().collect(),
            knobs: saved.knobs.into_owned(),
            names: saved.names.into_owned(),
            mix: saved.mix.map(GameMix::from).unwrap_or_default(),
            kits: saved.kits.map(Cow::into_owned).unwrap_or_default(),
            one_shots: saved.one_shots.unwrap_or_default(),
            ..Self::of(banks.map_err(RestoreError::Damaged)?)
        })
    }
}
