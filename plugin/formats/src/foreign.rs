//! What people are likely to try by mistake, so that a refusal can say what it seems to be.

use crate::reader::Reader;

/// Bytes that stand at an offset.
type Signature = (usize, &'static [u8]);

pub(crate) const PRIME_3_PAK: &str =
    "a pak of Metroid Prime 3 or a later game, which holds no MusyX sound";

const STREAM: &str = "streamed audio, which holds no notes or instruments; vgmstream plays it";
const DSP_STREAM: &str =
    "a streamed .dsp recording, which holds no notes or instruments; vgmstream plays it";
const LHA: &str = "an LHA archive; unpack it first";

/// What may well hold something to play, but is not opened. No song begins with one of these.
const PACKINGS: &[(Signature, &str)] = &[
    ((0, b"7z\xBC\xAF"), "a 7-Zip (7z) archive; unpack it first"),
    ((0, b"Rar!"), "a RAR archive; unpack it first"),
    ((0, b"\xFD7zXZ"), "an xz archive; unpack it first"),
    ((257, b"ustar"), "a tar archive; unpack it first"),
    ((4, b"1AY&SY"), "a bzip2 file; unpack it first"),
    ((0, b"\x28\xB5\x2F\xFD"), "a Zstandard file; unpack it first"),
    ((0, b"\x04\x22\x4D\x18"), "an LZ4 file; unpack it first"),
    ((0, b"LZIP\x01"), "an lzip file; unpack it first"),
    ((0, b"MSCF\0\0\0\0"), "a Windows cabinet archive; unpack it first"),
    ((0, b"SIT!"), "a StuffIt archive; unpack it first"),
    ((0, b"StuffIt"), "a StuffIt archive; unpack it first"),
    ((0, b"PCK\x08"), "a compressed MSX disk image (XSA); unpack it to a .dsk file first"),
    ((0, b"WII\x01DISC"), "a WDF disc image; convert it to ISO with wit first"),
];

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
    ((0, b"caff"), "a CAF audio file"),
    ((0, b".snd"), "an AU audio file"),
    ((0, b"wvpk"), "a WavPack audio file"),
    ((0, b"RS\0\x03"), STREAM),
    ((0, b"RSTM"), STREAM),
    ((0, b"STRM"), STREAM),
    ((0, b" HALPST"), STREAM),
    ((0, b"PSF\x21"), "a USF rip, which is N64 program code; open the game's ROM instead"),
    ((0, b"PSF"), "a PSF music rip, which is program code of another console"),
    ((0, b"NESM\x1A"), "an NSF music rip"),
    ((0, b"SNES-SPC"), "an SPC music rip"),
    ((0, b"\x11\x72"), "a compressed N64 file that is damaged or holds no song"),
    ((0, b"\x11\x73"), "a compressed N64 file that is damaged or holds no song"),
    ((0, b"EGGS"), "a Wii U image of a Wii disc"),
    ((0, b"\x80\x37\x12\x40"), "a Nintendo 64 ROM"),
    ((0, b"\x37\x80\x40\x12"), "a Nintendo 64 ROM"),
    ((0, b"\x40\x12\x37\x80"), "a Nintendo 64 ROM"),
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
    ((0, b"\x60\xEA"), "an ARJ archive; unpack it first"),
    ((0, b"\x1F\x9D"), "a file packed by compress; unpack it first"),
    ((0, b"MGS"), "an MGSDRV song"),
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

pub(crate) fn has(bytes: &[u8], offset: usize, signature: &[u8]) -> bool {
    bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature))
}

/// What a file is that has nothing to do with songs: "a SoundFont".
pub(crate) fn unrelated(bytes: &[u8]) -> Option<&'static str> {
    packing(bytes).or_else(|| find(FILES, bytes)).or_else(|| is_dsp(bytes).then_some(DSP_STREAM))
}

/// What archive or compressed file this is, among those that are not opened.
pub(crate) fn packing(bytes: &[u8]) -> Option<&'static str> {
    // The method is spelled out, as in "-lh5-". PMarc is the MSX's own variant.
    let is_lha = matches!(
        bytes,
        [_, _, b'-', b'l', b'h' | b'z', _, b'-', ..] | [_, _, b'-', b'p', b'm', _, b'-', ..]
    );
    find(PACKINGS, bytes).or(is_lha.then_some(LHA))
}

/// The header has no signature, but counts the sound twice: in samples, and in nibbles of which
/// every 16 hold 14 samples.
fn is_dsp(bytes: &[u8]) -> bool {
    let word = |offset: usize| Reader::new(bytes, "").at(offset).u32().map_or(0, u64::from);
    let [samples, nibbles, rate_hz, loop_and_format] = [0, 4, 8, 12].map(word);
    samples > 0
        && (nibbles * 14 / 16).abs_diff(samples) <= 28
        && (4000..=96_000).contains(&rate_hz)
        && matches!(loop_and_format, 0 | 0x1_0000)
}

/// What a file seems to be once every reader has turned it down: "a GoatTracker song".
pub(crate) fn lookalike(bytes: &[u8]) -> Option<&'static str> {
    unrelated(bytes).or_else(|| find(SONG_LOOKALIKES, bytes))
}

fn find(table: &[(Signature, &'static str)], bytes: &[u8]) -> Option<&'static str> {
    table
        .iter()
        .find(|((offset, signature), _)| has(bytes, *offset, signature))
        .map(|(_, what)| *what)
}
