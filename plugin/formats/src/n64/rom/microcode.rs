//! Which mixer a ROM's program has, told from how it packs its songs and from its microcode.

use memchr::memmem;

use crate::n64::playback::Mixer;
use crate::reader::word_at;
use crate::song::n64::{RomSong, Storage};

/// Constants that every version of the audio microcode has.
const MARK: &[u8; 16] = b"\xF0\x00\x0F\x00\x00\xF0\x00\x0F\x00\x01\x00\x10\x01\x00\x10\x00";

/// How far before the mark a word starts, and the word.
type Fingerprint = (usize, usize);

const RARE: &[Fingerprint] =
    &[(8, 0x1E3C_1390), (16, 0x0000_1280), (16, 0x1C58_126C), (16, 0x1AE8_143C), (16, 0x1AB0_140C)];
const STRAIGHT: &[Fingerprint] = &[(8, 0x1DC8_138C), (16, 0x0000_127C)];

pub(super) fn mixer(rom: &[u8], songs: &[RomSong]) -> Mixer {
    let has_songs = |storage: Storage| songs.iter().any(|song| song.storage == storage);
    if has_songs(Storage::EarlyRareBank) {
        Mixer::Straight
    } else if has_songs(Storage::Deflated) || has_microcode(rom, RARE) {
        Mixer::Rare
    } else if has_microcode(rom, STRAIGHT) {
        Mixer::Straight
    } else {
        Mixer::Curved
    }
}

fn has_microcode(rom: &[u8], fingerprints: &[Fingerprint]) -> bool {
    memmem::find_iter(rom, MARK).any(|mark| {
        fingerprints.iter().any(|&(distance, word)| {
            mark.checked_sub(distance).and_then(|start| word_at(rom, start)) == Some(word)
        })
    })
}
