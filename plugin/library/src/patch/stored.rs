//! A bank's bytes, as a project keeps them.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use bankshot_formats::bank::Bank;
use bankshot_formats::{Error as FormatError, limits, n64};
use base64::Engine as _;
use base64::prelude::BASE64_STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use crate::names::printable;
use crate::{Error, Result};

/// ADPCM barely compresses, so a higher level would only make saving slow.
const COMPRESSION_LEVEL: u8 = 1;

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct SavedBank<'a> {
    name: Cow<'a, str>,
    /// An AGSC file or a saved N64 bank, through zlib and then base64.
    #[serde(borrow)]
    agsc: Cow<'a, str>,
}

/// A bank's file. It is packed when first saved, or kept as it was restored.
#[derive(Debug)]
pub(super) struct StoredBank {
    pub(super) name: String,
    pub(super) size: usize,
    pub(super) is_n64: bool,
    agsc: Option<Vec<u8>>,
    packed: OnceLock<String>,
}

impl StoredBank {
    pub(super) fn new(name: &str, agsc: &[u8]) -> Self {
        Self {
            name: printable(name),
            size: agsc.len(),
            is_n64: n64::Bank::is_saved(agsc),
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

    pub(super) fn to_saved(&self) -> SavedBank<'_> {
        SavedBank { name: (&self.name).into(), agsc: self.packed().into() }
    }

    pub(super) fn restore(saved: &SavedBank<'_>) -> Result<(Arc<Self>, Bank)> {
        let name = printable(&saved.name);
        let agsc = unpack(&saved.agsc).map_err(|error| error.within(&name))?;
        let bank = read(&name, &agsc)?;
        let packed = OnceLock::from(saved.agsc.to_string());
        let is_n64 = n64::Bank::is_saved(&agsc);
        Ok((Arc::new(Self { name, size: agsc.len(), is_n64, agsc: None, packed }), bank))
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
    let read = if n64::Bank::is_saved(agsc) { n64::Bank::directory } else { Bank::from_agsc };
    let mut bank = read(agsc).map_err(|cause| Error::from(cause).within(name))?;
    bank.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(bank)
}
