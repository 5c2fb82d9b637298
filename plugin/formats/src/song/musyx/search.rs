//! Finding songs that lie end to end, or among other data.

use std::ops::Range;

use super::{ReadingProgress, Song, opens_as_song};
use crate::limits::SCAN_WORK;
use crate::song::is_padding;

/// What reading an event costs, beside a step of any other search.
const STEPS_PER_EVENT: usize = 16;

/// The length of the GameCube song that `bytes` open with, if they do and it is whole.
pub(crate) fn measure(bytes: &[u8], work: &mut usize) -> Option<usize> {
    if !opens_as_song(bytes) {
        return None;
    }
    let mut progress = ReadingProgress::default();
    let song = Song::read_counting(bytes, &mut progress);
    *work += STEPS_PER_EVENT * progress.events;
    song.ok().map(|_| progress.end).filter(|&end| end <= bytes.len())
}

/// Every song that starts at a multiple of 4.
pub(crate) fn songs_in(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut songs = Vec::new();
    let mut start = 0;
    let mut work = 0;
    while start < bytes.len() && work <= SCAN_WORK.most {
        let song = measure(&bytes[start..], &mut work).map(|length| start..start + length);
        start = song.as_ref().map_or(start + 4, |song| song.end.next_multiple_of(4));
        songs.extend(song);
    }
    songs
}

/// Whether a bare song is followed by enough to be another, or a bank's chunk.
pub(crate) fn has_more_than_a_song(bytes: &[u8]) -> bool {
    const SMALLEST_CHUNK: usize = 64;
    let rest = measure(bytes, &mut 0).map_or(&[][..], |length| &bytes[length..]);
    rest.len() >= SMALLEST_CHUNK && !is_padding(rest)
}
