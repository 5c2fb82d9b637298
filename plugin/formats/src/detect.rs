//! What a file is, told from its content alone.

use crate::archive::is_pak;
use crate::bank::is_agsc;
use crate::reader::Reader;
use crate::song::{self, Family};
use crate::{Error, Result};

/// How much of a file [`identify_head`] looks at.
pub const HEAD_SIZE: usize = 0x220;

/// Only a file this small can be a song that starts with arbitrary bytes, as SCC-Musixx does.
const LARGEST_UNSIGNED_SONG: u64 = 4 << 20;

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

/// Bytes that stand at an offset.
type Signature = (usize, &'static [u8]);

const WII_MAGIC: &[u8] = b"\x5D\x1C\x9E\xA3";
const PRIME_3_PAK: &str = "a pak of Metroid Prime 3 or a later game, which holds no MusyX sound";

const GCZ: &[u8] = b"\x01\xC0\x0B\xB1";
const DISCS: [Signature; 7] = [
    (0x1C, b"\xC2\x33\x9F\x3D"),
    (0, b"RVZ\x01"),
    (0, b"WIA\x01"),
    (0, b"CISO"),
    (0, b"WBFS"),
    (0, GCZ),
    (0, b"\xAE\x0F\x38\xA2"),
];

/// What people are likely to try by mistake.
const FOREIGN: &[(Signature, &str)] = &[
    ((8, b"WAVE"), "a WAV audio file"),
    ((8, b"sfbk"), "a SoundFont"),
    ((8, b"DLS "), "a DLS instrument collection"),
    ((8, b"AIF"), "an AIFF audio file"),
    ((0, b"fLaC"), "a FLAC audio file"),
    ((0, b"OggS"), "an Ogg audio file"),
    ((0, b"ID3"), "an MP3 audio file"),
    ((4, b"ftyp"), "an MP4 audio or video file"),
    ((0, b"THP\0"), "a GameCube video"),
    ((0, b"VST3"), "a VST3 preset, which is for a DAW to load"),
    ((0, b"PK\x03\x04"), "a zip archive; unpack it first"),
    ((0, b"7z\xBC\xAF"), "a 7-Zip archive; unpack it first"),
    ((0, b"Rar!"), "a RAR archive; unpack it first"),
    ((0, b"\xFD7zXZ"), "an xz archive; unpack it first"),
    ((0, b"\x11\x72"), "a compressed N64 file that is damaged or holds no song"),
    ((0, b"\x11\x73"), "a compressed N64 file that is damaged or holds no song"),
    ((0, b"EGGS"), "a Wii U image of a Wii disc"),
    ((0, b"\x80\x37\x12\x40"), "a Nintendo 64 ROM; its songs must be extracted first"),
    ((0, b"\x37\x80\x40\x12"), "a Nintendo 64 ROM; its songs must be extracted first"),
    ((0, b"\x40\x12\x37\x80"), "a Nintendo 64 ROM; its songs must be extracted first"),
    ((0, b"KSCC"), "a KSS music rip"),
    ((0, b"KSSX"), "a KSS music rip"),
    ((0, b"Vgm "), "a VGM register log"),
    ((44, b"SCRM"), "a Scream Tracker module"),
    ((1080, b"M.K."), "a ProTracker module"),
    ((0, b"\x89PNG"), "a PNG picture"),
    ((0, b"\xFF\xD8\xFF"), "a JPEG picture"),
    ((0, b"%PDF"), "a PDF document"),
    ((0, b"\x7FELF"), "a program"),
    ((0, b"\x00\x00\x00\x02\x00\x00\x00\x40"), PRIME_3_PAK),
];

/// The verdict on a file of `length` bytes, if its first [`HEAD_SIZE`] bytes settle it.
/// They do for every archive, so that none has to be read whole.
pub fn identify_head(head: &[u8], length: u64) -> Option<Result<Kind>> {
    if is_pak(head) {
        Some(Ok(Kind::Pak))
    } else if has(head, (0x18, WII_MAGIC)) {
        Some(Err(wii_disc()))
    } else if DISCS.into_iter().any(|signature| has(head, signature)) {
        Some(check_container(head).map(|()| Kind::Disc))
    } else if has(head, (0, b"\0\0\0\x02")) && has(head, (0x44, b"STRG")) {
        Some(Err(seems(PRIME_3_PAK)))
    } else {
        foreign(head).filter(|_| length > LARGEST_UNSIGNED_SONG).map(|what| Err(seems(what)))
    }
}

/// What a whole file is. If Bankshot does not read it, the error says what it seems to be.
pub fn identify(bytes: &[u8]) -> Result<Kind> {
    if let Some(verdict) = identify_head(bytes, bytes.len() as u64) {
        verdict
    } else if has(bytes, (0, b"MThd")) || has(bytes, (0, b"RIFF")) && has(bytes, (8, b"RMID")) {
        Ok(Kind::Midi)
    } else if has(bytes, (0, b"Audio/\0")) {
        Ok(Kind::Agsc)
    } else if let Some(family) = song::recognise(bytes) {
        Ok(Kind::Song(family))
    } else if is_event_list(bytes) {
        Ok(Kind::EventList)
    } else if is_agsc(bytes) {
        Ok(Kind::Agsc)
    } else {
        raw_chunk(bytes).map(Kind::RawChunk).ok_or_else(|| refusal(bytes))
    }
}

/// The refusal of a Wii disc, which some containers reveal only once they are opened.
pub fn wii_disc() -> Error {
    seems("a Wii disc; only GameCube discs are read")
}

/// Refuses a disc container that shows a Wii header, or a block size that its reader would trust.
fn check_container(head: &[u8]) -> Result<()> {
    let field = |offset: usize| Reader::new(head, "the disc image's header").at(offset);
    let word = |offset: usize| field(offset).array().map(u32::from_le_bytes);
    let power =
        |offset: usize| field(offset).u8().map(|it| 1u32.checked_shl(it.into()).unwrap_or(0));
    let check = |offset: usize, size: u32, least: u32| match size {
        _ if (least..=1 << 26).contains(&size) => Ok(()),
        _ => Err(Error::malformed("the disc image has an impossible block size", offset)),
    };
    match head.get(..4).unwrap_or_default() {
        b"RVZ\x01" | b"WIA\x01" if has(head, (0x70, WII_MAGIC)) => Err(wii_disc()),
        b"WBFS" if has(head, (0x218, WII_MAGIC)) => Err(wii_disc()),
        b"WBFS" => check(8, power(8)?, 0x200).and(check(9, power(9)?, 0x8000)),
        b"CISO" => check(4, word(4)?, 0x200),
        GCZ => check(0x18, word(0x18)?, 0x200),
        _ => Ok(()),
    }
}

fn seems(what: &str) -> Error {
    Error::Unsupported(format!("seems to be {what}"))
}

fn has(bytes: &[u8], (offset, signature): Signature) -> bool {
    bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature))
}

fn foreign(bytes: &[u8]) -> Option<&'static str> {
    FOREIGN.iter().find(|(signature, _)| has(bytes, *signature)).map(|(_, what)| *what)
}

fn refusal(bytes: &[u8]) -> Error {
    let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    if bytes.is_empty() {
        Error::Unsupported("the file is empty".into())
    } else if let Some(what) = foreign(bytes).or_else(|| song::lookalike(bytes)) {
        seems(what)
    } else if bytes.iter().all(|&byte| byte == 0 || byte == 0xFF) {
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
        // A sequencer log has these columns too, and one more for the tick.
        ["t_ms", "kind", "channel"].into_iter().all(names) && !names("tick")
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
    entries > 0 && has(bytes, (32 * entries, b"\xFF\xFF"))
}
