//! Standard MIDI files from inside a bank or a dump.

use bankshot_formats::Result;
use midly::{MetaMessage, TrackEventKind};

use super::channels::{self, Channel};
use crate::midi::{File, Timing, channel_bytes};
use crate::{Clip, Message, Meter, Tempo, Track};

pub(super) fn convert(bytes: &[u8]) -> Result<Clip> {
    let file = File::read(bytes)?;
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
    Ok(Clip { ticks_per_beat, ..clip })
}

/// Adds a track for each channel that `events` use.
fn add_track(clip: &mut Clip, events: &[(u32, TrackEventKind)]) {
    let mut channels: [Channel; 16] = Default::default();
    let mut name = String::new();
    let home = events.iter().find_map(|(_, kind)| channel_bytes(kind)).map_or(0, |it| it[0] & 15);
    for &(tick, ref kind) in events {
        if let Some(bytes) = channel_bytes(kind) {
            // One tick too long, so that a note-off on the last tick finds its note held.
            channels[usize::from(bytes[0] & 15)].push_midi(tick, bytes, clip.end_tick + 1 - tick);
        }
        match *kind {
            TrackEventKind::SysEx(data) if data.ends_with(&[0xF7]) => {
                channels[usize::from(home)].push(tick, Message::Exclusive(data.into()));
            }
            TrackEventKind::Meta(MetaMessage::TrackName(text)) => {
                name = String::from_utf8_lossy(text)
                    .chars()
                    .filter(|it| !it.is_control())
                    .take(100)
                    .collect();
            }
            TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => {
                clip.tempos.push(Tempo { tick, microseconds_per_beat: tempo.as_int() });
            }
            TrackEventKind::Meta(MetaMessage::TimeSignature(numerator @ 1.., power @ ..8, ..)) => {
                clip.meters.push(Meter { tick, numerator, denominator: 1 << power });
            }
            _ => {}
        }
    }
    let tracks = channels::tracks(channels.map(|channel| channel.events)).into_iter();
    clip.tracks.extend(
        tracks.map(|it| if name.is_empty() { it } else { Track { name: name.clone(), ..it } }),
    );
}
