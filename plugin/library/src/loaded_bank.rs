//! What a catalogue hands to a patch.

use bankshot_formats::bank::Bank;
use bankshot_formats::n64;

/// A bank that has passed its checks.
#[derive(Clone, Debug)]
pub struct LoadedBank {
    /// An AGSC without padding, as the saved state holds it.
    pub agsc: Vec<u8>,
    /// Its warnings name the file.
    pub bank: Bank,
}

/// An N64 bank that has passed its checks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadedN64Bank {
    pub name: String,
    /// As the saved state holds it, with only the sample data that it uses.
    pub saved: Vec<u8>,
    /// Its warnings name the file.
    pub bank: n64::Bank,
    /// How it is to be played. Change it before a patch takes the bank.
    pub playback: n64::Playback,
}
