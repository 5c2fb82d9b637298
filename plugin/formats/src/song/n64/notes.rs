//! The notes that a song plays, by which its bank is told.

use std::collections::BTreeMap;

use super::events::EventKind;
use crate::Result;
use crate::reader::Reader;
use crate::song::Song;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlayedNote {
    pub(crate) channel: u8,
    /// `None` before the channel's first program change.
    pub(crate) program: Option<u8>,
    pub(crate) key: u8,
    pub(crate) velocity: u8,
}

/// How often each is played.
pub(crate) type NoteCounts = BTreeMap<PlayedNote, usize>;

/// In one pass of the song. Empty for a damaged song, and for one of another family.
pub(crate) fn count_notes(song: &Song) -> NoteCounts {
    let messages = match song {
        Song::N64(song) => sequence_messages(song),
        Song::Midi(bytes) => file_messages(bytes),
        _ => Vec::new(),
    };
    let mut programs = [None; 16];
    let mut counts = NoteCounts::new();
    for [status, key, velocity] in messages {
        let channel = status & 15;
        let program = &mut programs[usize::from(channel)];
        if status >> 4 == 0xC {
            *program = Some(key);
        } else if status >> 4 == 0x9 && velocity > 0 {
            let note = PlayedNote { channel, program: *program, key, velocity };
            *counts.entry(note).or_default() += 1;
        }
    }
    counts
}

fn sequence_messages(song: &super::Song) -> Vec<[u8; 3]> {
    let events = song.perform(1).map(|performance| performance.events).unwrap_or_default();
    let message = |kind: EventKind| match kind {
        EventKind::Midi { status, data: [first, second], .. } => Some([status, first, second]),
        EventKind::Tempo { .. } => None,
    };
    events.into_iter().filter_map(|event| message(event.kind)).collect()
}

/// The channel messages of a standard MIDI file in order of time, as far as each track is sound.
fn file_messages(bytes: &[u8]) -> Vec<[u8; 3]> {
    let mut file = Reader::new(bytes, "");
    let mut messages = Vec::new();
    while let (Ok(kind), Ok(size)) = (file.array::<4>(), file.size()) {
        let Ok(mut chunk) = file.part(size.min(file.rest().len()), "") else { break };
        let mut tick = 0;
        let mut status = 0;
        while &kind == b"MTrk"
            && let Ok(delta) = variable_length(&mut chunk)
            && let Ok(message) = next_message(&mut chunk, &mut status)
        {
            tick += delta as u64;
            messages.extend(message.map(|message| (tick, message)));
        }
    }
    messages.sort_by_key(|&(tick, _)| tick);
    messages.into_iter().map(|(_, message)| message).collect()
}

/// `None` for a meta event or a system message.
fn next_message(track: &mut Reader<'_>, running_status: &mut u8) -> Result<Option<[u8; 3]>> {
    let mut first = track.u8()?;
    if first >= 0xF0 {
        track.take((first == 0xFF).into())?;
        let size = variable_length(track)?;
        return track.take(size).map(|_| None);
    }
    if first >= 0x80 {
        *running_status = first;
        first = track.u8()?;
    }
    let second = if matches!(*running_status >> 4, 0xC | 0xD) { 0 } else { track.u8()? };
    Ok(Some([*running_status, first, second]))
}

fn variable_length(track: &mut Reader<'_>) -> Result<usize> {
    let mut value = 0;
    for _ in 0..4 {
        let byte = track.u8()?;
        value = value << 7 | usize::from(byte & 0x7F);
        if byte < 0x80 {
            break;
        }
    }
    Ok(value)
}
