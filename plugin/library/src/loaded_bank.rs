//! What a catalogue hands to a patch.

use bankshot_formats::bank::Bank;

/// A bank that has passed its checks.
#[derive(Clone, Debug)]
pub struct LoadedBank {
    /// An AGSC without padding, or an N64 bank with its sample data, as the saved state holds it.
    pub agsc: Vec<u8>,
    /// Its warnings name the file. Of an N64 bank it only lists the programs and effects.
    pub bank: Bank,
}
