//! What a file is, told from its content alone.

use crate::archive::{is_disc, is_pak, shows_wii_disc, wii_disc};
use crate::bank::is_agsc;
use crate::foreign::{self, PRIME_3_PAK, has};
use crate::reader::Reader;
use crate::song::{self, Family};
use crate::tree::ByteOrder;
use crate::{Error, Result};

/// How much of a file [`identify_head`] looks at.
pub const HEAD_SIZE: usize = 0x220;

/// Only a file this small can be a song that starts with arbitrary bytes, as SCC-Musixx does.
const LARGEST_UNSIGNED_SONG: u64 = 4 << 20;

const LONGEST_MIDI_PREFIX: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Agsc,
    RawChunk(Chunk),
    Pak,
    /// A GameCube image, or a container that may turn out to hold a Wii disc.
    Disc,
    Song(Family),
    Midi,
    /// Timed events as CSV.
    EventList,
}

/// One file of a raw set. Sample data has no structure, so it is never recognised by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chunk {
    Pool,
    Project,
    SampleDirectory,
    SampleData,
}

/// The verdict on a file of `length` bytes, if its first [`HEAD_SIZE`] bytes settle it.
/// They do for every archive, so that none has to be read whole.
pub fn identify_head(head: &[u8], length: u64) -> Option<Result<Kind>> {
    if is_pak(head) {
        Some(Ok(Kind::Pak))
    } else if shows_wii_disc(head) {
        Some(Err(wii_disc()))
    } else if is_disc(head) {
        Some(Ok(Kind::Disc))
    } else if has(head, 0, b"\0\0\0\x02") && has(head, 0x44, b"STRG") {
        Some(Err(seems(PRIME_3_PAK)))
    } else {
        foreign::unrelated(head)
            .filter(|_| length > LARGEST_UNSIGNED_SONG)
            .map(|what| Err(seems(what)))
    }
}

/// What a whole file is. If Bankshot does not read it, the error says what it seems to be.
pub fn identify(bytes: &[u8]) -> Result<Kind> {
    if let Some(verdict) = identify_head(bytes, bytes.len() as u64) {
        verdict
    } else if is_midi_file(bytes) {
        Ok(Kind::Midi)
    } else if has(bytes, 0, b"Audio/\0") {
        Ok(Kind::Agsc)
    } else if let Some(what) = foreign::packing(bytes) {
        // An archive that stores a song or an event list uncompressed could pass for it.
        Err(seems(what))
    } else if let Some(family) = song::recognise(bytes) {
        Ok(Kind::Song(family))
    } else if is_event_list(bytes) {
        Ok(Kind::EventList)
    } else if is_agsc(bytes) {
        Ok(Kind::Agsc)
    } else if midi_header_offset(bytes).is_some() && ByteOrder::of_rom(bytes).is_none() {
        Ok(Kind::Midi)
    } else {
        raw_chunk(bytes).map(Kind::RawChunk).ok_or_else(|| refusal(bytes))
    }
}

/// Whether this is a standard MIDI file: bare, or wrapped in RIFF or MacBinary.
pub fn is_midi_file(bytes: &[u8]) -> bool {
    let is_riff = has(bytes, 0, b"RIFF") && has(bytes, 8, b"RMID");
    // MacBinary opens with a zero and the length of the file's name.
    let is_mac_binary = matches!(bytes, [0, 1..64, ..]) && has(bytes, 128, b"MThd\0\0\0\x06");
    has(bytes, 0, b"MThd") || is_riff || is_mac_binary
}

/// Where a MIDI file's header begins, behind whatever another program has put in front of it.
pub fn midi_header_offset(bytes: &[u8]) -> Option<usize> {
    let is_header = |&offset: &usize| match offset {
        0 => has(bytes, 0, b"MThd"),
        _ => has(bytes, offset, b"MThd\0\0\0\x06") && has(bytes, offset + 14, b"MTrk"),
    };
    (0..LONGEST_MIDI_PREFIX).find(is_header)
}

/// What kind of archive or compressed file this is, if it is one that Bankshot cannot open.
pub fn closed_archive(head: &[u8]) -> Option<&'static str> {
    foreign::packing(head)
}

/// What a file is that is nothing of Bankshot's, if its first bytes tell: "a SoundFont".
pub fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    foreign::lookalike(head)
}

fn seems(what: &str) -> Error {
    Error::Unsupported(format!("seems to be {what}"))
}

fn refusal(bytes: &[u8]) -> Error {
    let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    if bytes.is_empty() {
        Error::Unsupported("the file is empty".into())
    } else if let Some(what) = foreign::lookalike(bytes) {
        seems(what)
    } else if song::is_padding(bytes) {
        Error::Unsupported("the file holds nothing but padding".into())
    } else if bytes.iter().take(4096).all(is_text) {
        seems("a text file; an event list has the header t_ms,kind,channel,a,b")
    } else {
        let known = "a MusyX bank, pak or GameCube disc, nor a MusyX, SCC-Musixx, N64 or Korg song";
        Error::Unsupported(format!("unknown format: not {known}"))
    }
}

/// Looks for the header among the first lines. Leaving out zero bytes covers UTF-16.
fn is_event_list(bytes: &[u8]) -> bool {
    let text: Vec<u8> = bytes.iter().take(4096).copied().filter(|&byte| byte != 0).collect();
    String::from_utf8_lossy(&text).to_lowercase().split(['\n', '\r']).any(|line| {
        let words = || line.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
        let names = |column: &str| words().any(|word| word == column);
        let is_sequencer_log = ["tick", "track", "length"].into_iter().all(names);
        ["t_ms", "kind", "channel"].into_iter().all(names) && !is_sequencer_log
    })
}

fn raw_chunk(bytes: &[u8]) -> Option<Chunk> {
    let word = |offset: usize| Reader::new(bytes, "").at(offset).size().ok();
    let is_within = |offset: usize| word(offset).is_some_and(|target| target < bytes.len());
    let lists = [0, 4, 8, 12];
    // A pool's first list follows its header, and a group's first ID list follows the group's.
    if lists.into_iter().all(is_within) && lists.into_iter().any(|list| word(list) == Some(0x10)) {
        Some(Chunk::Pool)
    } else if is_within(0) && word(4)? & 0xFFFF <= 1 && word(8) == Some(0x28) {
        Some(Chunk::Project)
    } else {
        is_sample_directory(bytes).then_some(Chunk::SampleDirectory)
    }
}

/// Rows with a key, an audible rate and a known format, up to an end mark.
fn is_sample_directory(bytes: &[u8]) -> bool {
    let is_entry = |row: &&[u8; 32]| {
        let rate_hz = u32::from_be_bytes([0, row[13], row[14], row[15]]);
        row[12] < 128 && (1000..=96_000).contains(&rate_hz) && row[16] <= 6
    };
    let entries = bytes.as_chunks().0.iter().take_while(is_entry).count();
    entries > 0 && has(bytes, 32 * entries, b"\xFF\xFF")
}
