//! N64 sequences, which are MIDI already but for their loops and their note lengths.

use std::collections::BTreeMap;

use bankshot_formats::Result;
use bankshot_formats::song::n64::{EventKind, Song};

use super::channels::{self, Channel};
use crate::{Clip, Tempo};

pub(super) fn convert(song: &Song, loops: u32) -> Result<Clip> {
    let performance = song.perform(loops)?;
    let mut clip = Clip { ticks_per_beat: song.ticks_per_beat, ..Clip::default() };
    let mut channels: [Channel; 16] = Default::default();
    // The console never releases a note of duration 0. By channel and key, the latest of them.
    let mut unending: BTreeMap<(u8, u8), Option<usize>> = BTreeMap::new();
    let stand_in_length = u32::from(song.ticks_per_beat).div_ceil(8);
    for event in performance.events {
        let tick = event.tick;
        let (status, [key, value], duration) = match event.kind {
            EventKind::Midi { status, data, duration } => (status, data, duration),
            EventKind::Tempo { microseconds_per_beat } => {
                clip.tempos.push(Tempo { tick, microseconds_per_beat });
                continue;
            }
        };
        let channel = &mut channels[usize::from(status & 15)];
        if status >> 4 == 9 && value > 0 {
            if let Some(index) = unending.get_mut(&(status, key)).and_then(Option::take) {
                let note = &mut channel.events[index];
                note.end_at(tick.max(note.tick + 1).min(note.end_tick()));
            }
            if duration == 0 {
                unending.insert((status, key), Some(channel.events.len()));
            }
        }
        channel.push_midi(
            tick,
            [status, key, value],
            if duration == 0 { stand_in_length } else { duration },
        );
    }
    if !unending.is_empty() {
        clip.warnings
            .push("notes that the console never releases last a thirty-second note".into());
    }
    clip.tracks = channels::tracks(channels.map(|channel| channel.events));
    clip.suit_n64();
    Ok(Clip { loop_ticks: performance.loop_ticks, end_tick: performance.end_tick, ..clip })
}
