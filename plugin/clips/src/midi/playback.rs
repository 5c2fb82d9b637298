//! A MIDI file as a host would send it.

use bankshot_formats::Result;
use midly::{MetaMessage, TrackEventKind};

use super::read::{File, Timing, channel_bytes};
use crate::clip::DEFAULT_TEMPO;
use crate::clock::clock;
use crate::{Clip, Tempo};

/// All tracks of a MIDI file, merged and timed.
#[derive(Clone, Debug, PartialEq)]
pub struct Playback {
    /// In order of time, and in the file's order within a tick.
    pub events: Vec<TimedEvent>,
    /// The end of the longest track.
    pub end_seconds: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedEvent {
    pub seconds: f64,
    pub kind: TimedKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimedKind {
    /// A channel message: the status and two data bytes, the last 0 where there is only one.
    Midi([u8; 3]),
    /// Until the first, the tempo is 120.
    Tempo { bpm: f64 },
}

impl Playback {
    /// Reads a standard MIDI file of type 0 or 1, bare or RIFF-wrapped.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let file = File::read(bytes)?;
        let Timing { ticks_per_beat, fixed_tempo } = file.timing;
        let mut merged: Vec<&(u32, TrackEventKind)> = file.tracks.iter().flatten().collect();
        merged.sort_by_key(|(tick, _)| tick);
        let opening =
            Tempo { tick: 0, microseconds_per_beat: fixed_tempo.unwrap_or(DEFAULT_TEMPO) };
        let changes = merged.iter().filter_map(|event| tempo(event));
        let changes = changes.filter(|_| fixed_tempo.is_none());
        let seconds_at =
            clock(&Vec::from_iter([opening].into_iter().chain(changes)), ticks_per_beat);
        let timed = |event: &&(u32, TrackEventKind)| {
            let kind = match tempo(event) {
                Some(tempo) => TimedKind::Tempo { bpm: tempo.bpm() },
                None => TimedKind::Midi(channel_bytes(&event.1)?),
            };
            Some(TimedEvent { seconds: seconds_at(event.0), kind })
        };
        let end_seconds = merged.last().map_or(0.0, |event| seconds_at(event.0));
        Ok(Self { events: merged.iter().filter_map(timed).collect(), end_seconds })
    }
}

fn tempo(&(tick, kind): &(u32, TrackEventKind)) -> Option<Tempo> {
    let TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) = kind else { return None };
    Some(Tempo { tick, microseconds_per_beat: microseconds.as_int().max(1) })
}

impl Clip {
    /// Exactly what a host sends when it plays the exported file.
    pub fn playback(&self) -> Result<Playback> {
        Playback::read(&self.to_midi()?)
    }
}
