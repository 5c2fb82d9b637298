//! A checksum inside each clip, preset, SoundFont and rendering, where other programs pass over
//! it. It tells a file that is still as Bankshot wrote it from a user's work, with no record beside
//! the file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use bankshot_formats::soundfont::{SOFTWARE_OFFSET, SoundFont};

/// The name, then the CRC-32 in hexadecimal of the file as it is with this blank.
pub(crate) const BLANK: &[u8; 16] = b"Bankshot00000000";
/// Where a rendering has it: in a chunk of its own, after the format and the length.
pub(crate) const WAV_OFFSET: u64 = 80;
/// A preset is checked from here on, so that those of the two plugins differ in their class alone.
const PRESET_CLASS_END: u64 = 40;
const MIDI_HEADERS_SIZE: usize = 22;
/// A sequencer-specific event, with the maker's number that is free for anyone to use.
const MIDI_EVENT: [u8; 4] = [0xFF, 0x7F, 1 + BLANK.len() as u8, 0x7D];
const END_OF_TRACK: [u8; 4] = [0, 0xFF, 0x2F, 0];

/// A MIDI file with the seal as the last event of its first track.
pub(crate) fn midi(mut bytes: Vec<u8>) -> Vec<u8> {
    let Some(end) = first_track_end(&bytes) else { return bytes };
    let added = [&MIDI_EVENT[..], BLANK, &[0]].concat();
    let length = (end - MIDI_HEADERS_SIZE + added.len()) as u32;
    bytes[MIDI_HEADERS_SIZE - 4..MIDI_HEADERS_SIZE].copy_from_slice(&length.to_be_bytes());
    // It takes over the end event's wait.
    let before_end = end - (END_OF_TRACK.len() - 1);
    bytes.splice(before_end..before_end, added);
    close_in_memory(bytes)
}

/// A VST3 preset with the seal after its list of chunks.
pub(crate) fn preset(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(BLANK);
    close_in_memory(bytes)
}

/// A SoundFont with the seal as the name of its software.
pub(crate) fn soundfont(mut font: SoundFont) -> bankshot_formats::Result<Vec<u8>> {
    font.software = String::from_utf8_lossy(BLANK).into_owned();
    font.to_bytes().map(close_in_memory)
}

fn close_in_memory(bytes: Vec<u8>) -> Vec<u8> {
    let mut file = io::Cursor::new(bytes);
    // Memory cannot fail, and an open seal would only keep the file from being replaced.
    _ = close(&mut file);
    file.into_inner()
}

/// Fills in the blank of a finished file.
pub(crate) fn close(file: &mut (impl Read + Write + Seek)) -> io::Result<()> {
    let offset = find(file)?.ok_or_else(|| io::Error::other("it has no room for a checksum"))?;
    let seal = expected(file, offset)?;
    file.seek(SeekFrom::Start(offset))?;
    file.write_all(seal.as_bytes())
}

/// Whether Bankshot wrote this file, and nothing has changed it since.
pub(crate) fn is_unbroken(path: &Path) -> bool {
    let check = || {
        let mut file = File::open(path)?;
        let Some(offset) = find(&mut file)? else { return Ok(false) };
        let stored = read_at(&mut file, offset, BLANK.len())?;
        io::Result::Ok(
            stored.starts_with(b"Bankshot") && stored == expected(&mut file, offset)?.as_bytes(),
        )
    };
    check().unwrap_or(false)
}

fn first_track_end(head: &[u8]) -> Option<usize> {
    let &[.., a, b, c, d] = head.first_chunk::<MIDI_HEADERS_SIZE>()?;
    MIDI_HEADERS_SIZE.checked_add(u32::from_be_bytes([a, b, c, d]) as usize)
}

/// Where a file of its kind has the seal.
fn find(file: &mut (impl Read + Seek)) -> io::Result<Option<u64>> {
    let head = read_at(file, 0, MIDI_HEADERS_SIZE)?;
    Ok(match head.first_chunk() {
        Some(b"RIFF") if head.get(8..12) == Some(b"sfbk") => Some(SOFTWARE_OFFSET as u64),
        Some(b"RIFF") => Some(WAV_OFFSET),
        Some(b"VST3") => file.seek(SeekFrom::End(0))?.checked_sub(BLANK.len() as u64),
        Some(b"MThd") => {
            first_track_end(&head).map(|end| (end - END_OF_TRACK.len() - BLANK.len()) as u64)
        }
        _ => None,
    })
}

fn read_at(file: &mut (impl Read + Seek), offset: u64, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(offset))?;
    file.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The seal that the file ought to have at `offset`.
fn expected(file: &mut (impl Read + Seek), offset: u64) -> io::Result<String> {
    let mut checksum = Checksum::default();
    let start = if read_at(file, 0, 4)? == b"VST3" { PRESET_CLASS_END } else { 0 };
    file.seek(SeekFrom::Start(start))?;
    io::copy(&mut file.take(offset.saturating_sub(start)), &mut checksum)?;
    checksum.write_all(BLANK)?;
    file.seek_relative(BLANK.len() as i64)?;
    io::copy(file, &mut checksum)?;
    Ok(format!("Bankshot{:08X}", checksum.0.finalize()))
}

#[derive(Default)]
struct Checksum(crc32fast::Hasher);

impl Write for Checksum {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
