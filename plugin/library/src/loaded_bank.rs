//! What a catalogue hands to a patch.

use bankshot_formats::bank::Bank;

/// A bank that has passed its checks.
#[derive(Clone, Debug)]
pub struct LoadedBank {
    /// An AGSC without padding, as the saved state holds it.
    pub agsc: Vec<u8>,
    /// Its warnings name the file.
    pub bank: Bank,
}
