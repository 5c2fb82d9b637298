//! One clip per channel, or per channel and instrument, for DAWs that force a track onto one
//! channel.

use std::collections::BTreeSet;

use bankshot_formats::Result;
use bankshot_formats::limits::EVENTS;

use crate::clip::{TargetSynth, channel_name};
use crate::{Clip, Event, Message, Track};

/// The notes that one channel plays, or those that it plays with one program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// Such as "Channel 2 program 40". Unique in the song, but not yet safe as a file name.
    pub name: String,
    pub channel: u8,
    /// `None` for notes before the channel's first program change.
    pub program: Option<u8>,
    pub clip: Clip,
}

impl Clip {
    /// One part for each channel and program. Each keeps the song's tempi and length, and all its
    /// channel's controllers and bends.
    pub fn split(&self) -> Result<Vec<Part>> {
        let mut parts = Parts::default();
        for tracks in self.track_groups() {
            let events = with_programs(&tracks);
            for program in played_programs(&events) {
                let name = self.part_name(&tracks, program);
                let events = self.part_events(&events, program);
                parts.add(self, Track { name, channel: tracks[0].channel, events }, program)?;
            }
        }
        Ok(parts.made)
    }

    /// One part for each channel that has notes, with its program changes. A part's program is
    /// that of its first note.
    pub fn split_by_channel(&self) -> Result<Vec<Part>> {
        let mut parts = Parts::default();
        for tracks in self.track_groups() {
            let events = with_programs(&tracks);
            if let Some(&(_, program)) = events.iter().find(|(event, _)| is_note(event)) {
                let name = self.part_name(&tracks, None);
                let events = events.into_iter().map(|(event, _)| event.clone()).collect();
                parts.add(self, Track { name, channel: tracks[0].channel, events }, program)?;
            }
        }
        Ok(parts.made)
    }

    /// The tracks that play on one sound, in order of channel.
    fn track_groups(&self) -> Vec<Vec<&Track>> {
        let mut tracks = Vec::from_iter(&self.tracks);
        tracks.sort_by_key(|track| track.channel);
        let groups =
            tracks.chunk_by(|one, next| one.channel == next.channel && !self.has_sound_per_track);
        groups.map(<[&Track]>::to_vec).collect()
    }

    fn part_events(&self, events: &[(&Event, Option<u8>)], program: Option<u8>) -> Vec<Event> {
        let mut kept =
            Vec::from_iter(program.map(|it| Event { tick: 0, message: Message::Program(it) }));
        let mut held_until = 0;
        for &(event, current) in events {
            let is_kept = match event.message {
                Message::Note { .. } => current == program,
                // The SCC changes its wave under a held note, which is part of that note's sound.
                Message::Program(_) => {
                    current == program && event.tick > 0
                        || self.target == TargetSynth::Scc && event.tick < held_until
                }
                _ => true,
            };
            if is_kept {
                held_until = held_until.max(event.end_tick());
                kept.push(event.clone());
            }
        }
        kept
    }

    fn part_name(&self, tracks: &[&Track], program: Option<u8>) -> String {
        let mut words = vec![channel_name(tracks[0].channel)];
        words.extend(program.map(|program| format!("program {program}")));
        let instrument =
            program.and_then(|program| self.instrument_names.get(usize::from(program)));
        let label = instrument.or(tracks.first().map(|track| &track.name));
        words.extend(label.filter(|label| !label.is_empty() && **label != words[0]).cloned());
        words.join(" ")
    }

    fn with_track(&self, track: Track) -> Self {
        Self {
            name: self.name.clone(),
            tempos: self.tempos.clone(),
            meters: self.meters.clone(),
            tracks: vec![track],
            loop_ticks: self.loop_ticks.clone(),
            warnings: Vec::new(),
            instrument_names: self.instrument_names.clone(),
            ..*self
        }
    }
}

#[derive(Default)]
struct Parts {
    made: Vec<Part>,
    event_count: usize,
}

impl Parts {
    fn add(&mut self, whole: &Clip, mut track: Track, program: Option<u8>) -> Result<()> {
        self.event_count += track.events.len() + whole.tempos.len() + whole.meters.len();
        EVENTS.check(self.event_count)?;
        // Two tracks of a Korg song may agree in channel, program and name.
        while self.made.iter().any(|part| part.name == track.name) {
            track.name = format!("{} ({})", track.name, self.made.len() + 1);
        }
        let name = track.name.clone();
        self.made.push(Part {
            name,
            channel: track.channel,
            program,
            clip: whole.with_track(track),
        });
        Ok(())
    }
}

fn played_programs(events: &[(&Event, Option<u8>)]) -> BTreeSet<Option<u8>> {
    events.iter().filter(|(event, _)| is_note(event)).map(|&(_, program)| program).collect()
}

fn is_note(event: &Event) -> bool {
    matches!(event.message, Message::Note { .. })
}

/// One channel's events in order, each with the program that is then selected.
fn with_programs<'a>(tracks: &[&'a Track]) -> Vec<(&'a Event, Option<u8>)> {
    let mut events: Vec<&Event> = tracks.iter().flat_map(|track| &track.events).collect();
    events.sort_by_key(|event| event.tick);
    let mut current = None;
    let with_program = |event: &'a Event| {
        if let Message::Program(program) = event.message {
            current = Some(program);
        }
        (event, current)
    };
    events.into_iter().map(with_program).collect()
}
