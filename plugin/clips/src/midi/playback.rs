//! A MIDI file as a host would send it.

use std::iter::repeat_n;

use bankshot_formats::Result;
use bankshot_formats::midi::cc;

use super::read::{MidiFile, Timing};
use super::remarks::Remarks;
use super::track::FileEvent;
use super::unplayed::unplayed;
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
    /// Reads a standard MIDI file, bare or wrapped, and as much of a damaged one as it can.
    /// Keys and pedals that are down at its end are released there, as when a DAW stops.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Ok(Self::read_with_warnings(bytes)?.0)
    }

    /// As [`Self::read`], with what was repaired and what cannot be played, in plain words.
    pub fn read_with_warnings(bytes: &[u8]) -> Result<(Self, Vec<String>)> {
        let file = MidiFile::read(bytes)?;
        let merged = file.merged();
        let mut playback = Self::timed(&merged, file.timing);
        let unplayed = unplayed(&file, &merged);
        let mut warnings = file.warnings;
        warnings.extend(playback.release_at_end().into_warnings());
        warnings.extend(unplayed);
        Ok((playback, warnings))
    }

    fn timed(merged: &[(u32, FileEvent)], Timing { ticks_per_beat, fixed_tempo }: Timing) -> Self {
        let opening =
            Tempo { tick: 0, microseconds_per_beat: fixed_tempo.unwrap_or(DEFAULT_TEMPO) };
        let changes = merged.iter().filter_map(tempo).filter(|_| fixed_tempo.is_none());
        let seconds_at =
            clock(&Vec::from_iter([opening].into_iter().chain(changes)), ticks_per_beat);
        let timed = |event: &(u32, FileEvent)| {
            let kind = match event.1 {
                FileEvent::Channel(bytes) => TimedKind::Midi(bytes),
                _ => TimedKind::Tempo { bpm: tempo(event)?.bpm() },
            };
            Some(TimedEvent { seconds: seconds_at(event.0), kind })
        };
        let end_seconds = merged.last().map_or(0.0, |event| seconds_at(event.0));
        Self { events: merged.iter().filter_map(timed).collect(), end_seconds }
    }

    fn release_at_end(&mut self) -> Remarks {
        let mut channels = [HeldKeys { notes: [0; 128], is_pedal_down: false }; 16];
        for event in &self.events {
            if let TimedKind::Midi(bytes) = event.kind {
                channels[usize::from(bytes[0] & 15)].follow(bytes);
            }
        }
        let mut remarks = Remarks::about("channel");
        let seconds = self.end_seconds;
        for (channel, held) in (0..).zip(channels) {
            let mut release = |bytes, remark| {
                self.events.push(TimedEvent { seconds, kind: TimedKind::Midi(bytes) });
                remarks.add(usize::from(channel) + 1, remark);
            };
            for key in (0..128).zip(held.notes).flat_map(|(key, count)| repeat_n(key, count)) {
                release([0x80 | channel, key, 0], "a note never ends, and is released at the end");
            }
            if held.is_pedal_down {
                release(
                    [0xB0 | channel, cc::PEDAL, 0],
                    "the pedal stays down, and is lifted at the end",
                );
            }
        }
        remarks
    }
}

/// What is down on one channel.
#[derive(Clone, Copy)]
struct HeldKeys {
    /// By key. Notes on one key overlap, and each needs its own note-off.
    notes: [usize; 128],
    is_pedal_down: bool,
}

impl HeldKeys {
    fn follow(&mut self, [status, first, second]: [u8; 3]) {
        let notes = &mut self.notes[usize::from(first)];
        match (status >> 4, first) {
            (0x9, _) if second > 0 => *notes += 1,
            (0x8 | 0x9, _) => *notes = notes.saturating_sub(1),
            (0xB, cc::PEDAL) => self.is_pedal_down = second >= 64,
            (0xB, cc::RESET) => self.is_pedal_down = false,
            (0xB, cc::ALL_SOUND_OFF | cc::ALL_NOTES_OFF..) => self.notes.fill(0),
            _ => {}
        }
    }
}

fn tempo(&(tick, event): &(u32, FileEvent)) -> Option<Tempo> {
    let FileEvent::Tempo(microseconds_per_beat) = event else { return None };
    Some(Tempo { tick, microseconds_per_beat })
}

impl Clip {
    /// Exactly what a host sends when it plays the exported file, and stops.
    pub fn playback(&self) -> Result<Playback> {
        Playback::read(&self.to_midi()?)
    }
}
