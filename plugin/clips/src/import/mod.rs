//! From a MIDI file to a MusyX song: the way back into a game.

mod channel;
mod controllers;
mod guards;
mod looping;

use std::ops::Range;

use bankshot_formats::Result;
use bankshot_formats::limits::CLIP_LENGTH;
use bankshot_formats::song::musyx::{Arrangement, MOST_HELD_NOTES, TICKS_PER_BEAT};

use crate::clip::{DEFAULT_TEMPO, channel_name};
use crate::midi::{FileEvent, MidiFile, Remarks, Timing, unplayed};
use crate::{ChannelSetup, Message, Track};
use channel::SongChannel;

/// MIDI counts whole microseconds, so a whole tempo can come back this far off.
const TEMPO_SLACK_US: f64 = 1.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// What a channel starts with where the file does not say.
    pub setup: Option<[ChannelSetup; 16]>,
    /// Keeps fractions of a BPM, which the console plays and amuse misreads.
    pub keeps_exact_tempo: bool,
    /// Keeps CC 104 to 106, 121 and 123, with the meanings that they have on the console.
    pub keeps_console_controllers: bool,
}

/// Arranges a standard MIDI file for the console, and says what was changed or left out.
pub fn import(midi: &[u8], options: &ImportOptions) -> Result<(Arrangement, Vec<String>)> {
    let file = MidiFile::read(midi)?;
    let mut events = file.merged();
    let mut warnings = [file.warnings.clone(), unplayed(&file, &events)].concat();
    guards::remove(&mut events, file.timing.ticks_per_beat);
    rescale(&mut events, file.timing.ticks_per_beat)?;

    let mut song = Arrangement::default();
    song.loop_ticks = looping::find(&events, &mut warnings);
    song.tempos = tempos(&events, file.timing, options, &mut warnings);
    if let Some(Range { end, .. }) = song.loop_ticks {
        song.tempos.retain(|&(tick, _)| tick < end);
    }
    let mut remarks = Remarks::about("channel");
    for (channel, played) in (0..).zip(play(&events, options)) {
        let setup = options.setup.map(|setup| setup[usize::from(channel)]);
        let (mut events, mut own_remarks) =
            played.finish(setup.unwrap_or_default(), song.loop_ticks.is_some());
        if let Some(ticks) = &song.loop_ticks {
            looping::close(&mut events, ticks, &mut own_remarks);
        }
        own_remarks.into_iter().for_each(|it| remarks.add(usize::from(channel) + 1, it));
        if !events.is_empty() {
            song.tracks.push(Track { name: channel_name(channel), channel, events });
        }
    }
    warnings.extend(remarks.into_warnings());
    warnings.extend(describe_crowding(&song.tracks));
    Ok((song, warnings))
}

/// Each tick is rounded by itself, so that no error builds up.
fn rescale(events: &mut [(u32, FileEvent<'_>)], ticks_per_beat: u16) -> Result<()> {
    let per_beat = u64::from(ticks_per_beat);
    for (tick, _) in events {
        let scaled = (u64::from(*tick) * u64::from(TICKS_PER_BEAT) + per_beat / 2) / per_beat;
        CLIP_LENGTH.check(scaled.try_into().unwrap_or(usize::MAX))?;
        *tick = scaled as u32;
    }
    Ok(())
}

fn play(events: &[(u32, FileEvent<'_>)], options: &ImportOptions) -> [SongChannel; 16] {
    let end_tick = events.last().map_or(0, |&(tick, _)| tick);
    let mut channels =
        std::array::from_fn(|_| SongChannel::new(end_tick, options.keeps_console_controllers));
    for &(tick, event) in events {
        if let FileEvent::Channel(bytes) = event {
            channels[usize::from(bytes[0] & 15)].take(tick, bytes);
        }
    }
    channels
}

/// Ticks, and beats per minute times 1024.
fn tempos(
    events: &[(u32, FileEvent<'_>)],
    timing: Timing,
    options: &ImportOptions,
    warnings: &mut Vec<String>,
) -> Vec<(u32, u32)> {
    let mut written = vec![(0, timing.fixed_tempo.unwrap_or(DEFAULT_TEMPO))];
    for &(tick, event) in events.iter().filter(|_| timing.fixed_tempo.is_none()) {
        if let FileEvent::Tempo(microseconds) = event {
            written.pop_if(|last| last.0 == tick);
            written.push((tick, microseconds));
        }
    }
    let mut first_rounded = None;
    for (_, tempo) in &mut written {
        let exact_bpm = 60e6 / f64::from(*tempo);
        let whole_bpm = exact_bpm.round();
        let is_whole = (60e6 / whole_bpm - f64::from(*tempo)).abs() <= TEMPO_SLACK_US;
        let bpm = if is_whole || !options.keeps_exact_tempo { whole_bpm } else { exact_bpm };
        if !is_whole && !options.keeps_exact_tempo {
            first_rounded.get_or_insert(exact_bpm);
        }
        *tempo = (1024.0 * bpm).round() as u32;
    }
    warnings.extend(first_rounded.map(|bpm| {
        format!("tempos were rounded to whole BPM, the first from {bpm:.3} to {}", bpm.round())
    }));
    written.dedup_by_key(|&mut (_, tempo)| tempo);
    written
}

fn describe_crowding(tracks: &[Track]) -> Option<String> {
    let events = tracks.iter().flat_map(|track| &track.events);
    let notes = events.filter(|event| matches!(event.message, Message::Note { .. }));
    // Within a tick, the console starts notes before it ends any.
    let mut edges = Vec::from_iter(notes.flat_map(|it| [(it.tick, false), (it.end_tick(), true)]));
    edges.sort_unstable();
    let mut held = 0;
    for &(tick, is_end) in &edges {
        held = if is_end { held - 1 } else { held + 1 };
        if held > MOST_HELD_NOTES {
            let beat = tick / u32::from(TICKS_PER_BEAT) + 1;
            return Some(format!(
                "over {MOST_HELD_NOTES} notes are held at beat {beat}, and the console drops the rest"
            ));
        }
    }
    edges.is_empty().then(|| "the song has no notes".to_owned())
}
