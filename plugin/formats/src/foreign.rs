//! What people are likely to try by mistake, so that a refusal can say what it seems to be.

/// Bytes that stand at an offset.
pub(crate) type Signature = (usize, &'static [u8]);

pub(crate) const PRIME_3_PAK: &str =
    "a pak of Metroid Prime 3 or a later game, which holds no MusyX sound";

const FILES: &[(Signature, &str)] = &[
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

/// Files that are mistaken for songs. A song can begin with the same bytes.
const SONG_LOOKALIKES: &[(Signature, &str)] = &[
    ((0, b"GTS"), "a GoatTracker song"),
    ((0, b"RJP1"), "a Richard Joseph song"),
    ((0, b"FMC!"), "a Faust Music Creator song"),
    ((0, b"ObsM"), "an SNGPlay song"),
    ((0, b"SNGPKG"), "a Clone Hero song package"),
    ((0, b"Extended Module"), "a FastTracker module"),
    ((0, b"IMPM"), "an Impulse Tracker module"),
    ((0, b"MThd"), "a standard MIDI file"),
    ((0, b"KORG"), "a Korg file of sounds or settings"),
    ((0, b"\xF0\x42"), "a Korg SysEx dump without songs"),
    ((0, b"B1\x00"), "an N64 instrument bank"),
    ((0, b"\x1F\x8B\x08"), "a gzip file that holds no N64 sequence"),
];

pub(crate) fn has(bytes: &[u8], (offset, signature): Signature) -> bool {
    bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature))
}

/// What a file is that has nothing to do with songs: "a SoundFont".
pub(crate) fn unrelated(bytes: &[u8]) -> Option<&'static str> {
    find(FILES, bytes)
}

/// What a file seems to be once every reader has turned it down: "a GoatTracker song".
pub(crate) fn lookalike(bytes: &[u8]) -> Option<&'static str> {
    unrelated(bytes).or_else(|| find(SONG_LOOKALIKES, bytes))
}

fn find(table: &[(Signature, &'static str)], bytes: &[u8]) -> Option<&'static str> {
    table.iter().find(|(signature, _)| has(bytes, *signature)).map(|(_, what)| *what)
}
