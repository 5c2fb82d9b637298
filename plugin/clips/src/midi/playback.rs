//! A MIDI file as a host would send it.

use bankshot_formats::Result;
use midly::{MetaMessage, TrackEventKind};

use super::read::{File, Timing, channel_bytes};
use crate::Clip;
use crate::clip::DEFAULT_TEMPO;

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
        let mut playback = Self { events: Vec::with_capacity(merged.len()), end_seconds: 0.0 };
        // Summed in ticks times microseconds per beat, so that no rounding builds up.
        let (mut elapsed, mut last_tick, mut tempo) = (0_u64, 0, DEFAULT_TEMPO);
        for &(tick, ref kind) in merged {
            elapsed += u64::from(tick - last_tick) * u64::from(fixed_tempo.unwrap_or(tempo));
            last_tick = tick;
            let seconds = elapsed as f64 / (f64::from(ticks_per_beat) * 1e6);
            playback.end_seconds = seconds;
            let kind = if let TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) = kind {
                tempo = microseconds.as_int().max(1);
                Some(TimedKind::Tempo { bpm: 60e6 / f64::from(tempo) })
            } else {
                channel_bytes(kind).map(TimedKind::Midi)
            };
            playback.events.extend(kind.map(|kind| TimedEvent { seconds, kind }));
        }
        Ok(playback)
    }
}

impl Clip {
    /// Exactly what a host sends when it plays the exported file.
    pub fn playback(&self) -> Result<Playback> {
        Playback::read(&self.to_midi()?)
    }
}
