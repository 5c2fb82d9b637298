//! Builds bare MusyX songs at 120 BPM, with one region for each track.

use crate::synthetic::{hex, words};

#[derive(Clone, Copy, Default)]
pub(crate) struct Track<'a> {
    pub(crate) channel: u8,
    pub(crate) section: u8,
    /// In hex, without the end marker.
    pub(crate) commands: &'a str,
    /// Loops return to tick 0.
    pub(crate) loop_end: Option<usize>,
}

pub(crate) fn track(channel: u8, commands: &str) -> Track<'_> {
    Track { channel, commands, ..Track::default() }
}

/// `tempi` are ticks and beats per minute in turn.
pub(crate) fn song(tracks: &[Track], tempi: &[usize]) -> Vec<u8> {
    const BODY: usize = 0x2D8;
    let mut lists = [0; 64];
    let mut regions = [0; 64];
    let mut maps = [0; 128];
    let mut body = words(&[tempi, &[0xFFFF_FFFF]].concat());
    for (number, track) in tracks.iter().enumerate() {
        maps[number] = track.channel;
        maps[64 + number] = track.section;
        lists[number] = BODY + body.len();
        let last = track.loop_end.map_or([0, 0, 0xFFFF_0000], |tick| [tick, 0, 0xFFFE_0000]);
        body.extend(words(&[[0, 0xFFFF_0000, number << 16], last].concat()));
        regions[number] = BODY + body.len();
        body.extend([words(&[8, 0, 0]), hex(track.commands), hex("00 00 FF FF")].concat());
    }
    let header = [&[0x58, 0x158, 0x258, BODY, 0x8000_0078][..], &[0; 16], &[0x298]].concat();
    [words(&header), words(&lists), words(&regions), maps.into(), body].concat()
}
