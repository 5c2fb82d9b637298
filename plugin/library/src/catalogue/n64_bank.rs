//! One N64 instrument bank of a catalogue.

use std::sync::Arc;

use bankshot_formats::game::{FoundN64Bank, N64Pairing};
use bankshot_formats::n64::{Outline, Playback};

use super::Location;
use super::location::error_of;
use crate::loaded_bank::LoadedN64Bank;
use crate::wording::count;
use crate::{Error, Result};

/// An N64 bank that has been found. Only its control file has been read.
#[derive(Clone, Debug)]
pub struct N64BankEntry {
    /// Printable, never empty, and unique among all banks of its catalogue.
    pub name: String,
    pub location: Location,
    pub(crate) found: Arc<FoundN64Bank>,
}

/// The bank that an N64 song was found to belong to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct N64SongSound {
    pub bank: N64BankEntry,
    /// Whether another bank was in the running.
    pub is_guess: bool,
    /// The song's notes for which the bank has no sound.
    pub silent_notes: usize,
}

impl N64BankEntry {
    pub(super) fn new(name: String, found: FoundN64Bank) -> Self {
        Self { name, location: Location::new(&found.place), found: Arc::new(found) }
    }

    /// Reads and decodes the bank. Not for the audio or the interface thread.
    pub fn load(&self) -> Result<LoadedN64Bank> {
        self.damage().map_or(Ok(()), Err)?;
        let (saved, mut bank) = self.found.load().map_err(|it| error_of(&it))?;
        for warning in &mut bank.warnings {
            *warning = self.error(&warning).to_string();
        }
        Ok(LoadedN64Bank { name: self.name.clone(), saved, bank, playback: self.playback() })
    }

    /// Its instruments and waves. This touches no file.
    pub fn outline(&self) -> &Outline {
        &self.found.outline
    }

    /// Its own rate, the mixer that its ROM seems to have, and the usual effect.
    pub fn playback(&self) -> Playback {
        self.found.playback
    }

    /// Why it cannot be loaded, as far as listing it has shown.
    pub fn damage(&self) -> Option<Error> {
        self.found.damage().map(|cause| self.error(cause))
    }

    /// An error that names the file, and in a ROM the bank.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        match self.found.rom_position {
            Some(_) => self.location.error(format_args!("bank {}: {cause}", self.found.number)),
            None => self.location.error(cause),
        }
    }
}

impl N64SongSound {
    pub(super) fn new(pairing: N64Pairing, banks: &[N64BankEntry]) -> Self {
        let N64Pairing { bank, is_guess, silent_notes, .. } = pairing;
        Self { bank: banks[bank].clone(), is_guess, silent_notes }
    }

    /// `None` unless it is a guess.
    pub fn describe_guess(&self) -> Option<String> {
        let ground = "which bank has sounds for the most of its notes";
        self.is_guess.then(|| format!("{} is a guess from {ground}", self.bank.name))
    }

    pub(super) fn describe_silence(&self) -> Option<String> {
        let notes = count(self.silent_notes, "note");
        (self.silent_notes > 0).then(|| format!("{} has no sound for {notes}", self.bank.name))
    }
}
