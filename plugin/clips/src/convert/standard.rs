//! Standard MIDI files from inside a bank or a dump.

use bankshot_formats::Result;
use bankshot_formats::tree::decode_name;

use super::channels::{self, Channel};
use crate::midi::{FileEvent, MidiFile, Timing};
use crate::{Clip, Message, Meter, Tempo, Track};

pub(super) fn convert(bytes: &[u8]) -> Result<Clip> {
    let file = MidiFile::read(bytes)?;
    let mut clip = Clip { end_tick: file.end_tick(), ..Clip::default() };
    for events in &file.tracks {
        add_track(&mut clip, events);
    }
    clip.tempos.sort_by_key(|tempo| tempo.tick);
    clip.meters.sort_by_key(|meter| meter.tick);
    let Timing { ticks_per_beat, fixed_tempo } = file.timing;
    if let Some(microseconds_per_beat) = fixed_tempo {
        clip.tempos = vec![Tempo { tick: 0, microseconds_per_beat }];
    }
    let mut warnings = file.warnings;
    let mut events = clip.tracks.iter().flat_map(|track| &track.events);
    if events.any(|event| event.end_tick() > clip.end_tick) {
        warnings.push("a note never ends, and is released at the end".into());
    }
    Ok(Clip { ticks_per_beat, warnings, ..clip })
}

/// Adds a track for each channel that `events` use.
fn add_track(clip: &mut Clip, events: &[(u32, FileEvent)]) {
    let mut channels: [Channel; 16] = Default::default();
    let mut name = String::new();
    let first_channel = events.iter().find_map(|(_, event)| match event {
        FileEvent::Channel([status, ..]) => Some(usize::from(status & 15)),
        _ => None,
    });
    for &(tick, event) in events {
        match event {
            FileEvent::Channel(bytes) => {
                // One tick too long, so that a note-off on the last tick finds its note held.
                let length = clip.end_tick + 1 - tick;
                channels[usize::from(bytes[0] & 15)].push_midi(tick, bytes, length);
            }
            FileEvent::Exclusive(data) if data.ends_with(&[0xF7]) => {
                channels[first_channel.unwrap_or(0)].push(tick, Message::Exclusive(data.into()));
            }
            FileEvent::Name(text) => {
                let letters = decode_name(text);
                name = letters.chars().filter(|it| !it.is_control()).take(100).collect();
            }
            FileEvent::Tempo(microseconds_per_beat) => {
                clip.tempos.push(Tempo { tick, microseconds_per_beat });
            }
            FileEvent::Meter { numerator, denominator } => {
                clip.meters.push(Meter { tick, numerator, denominator });
            }
            _ => {}
        }
    }
    let tracks = channels::tracks(channels.map(|channel| channel.events)).into_iter();
    clip.tracks.extend(
        tracks.map(|it| if name.is_empty() { it } else { Track { name: name.clone(), ..it } }),
    );
}
