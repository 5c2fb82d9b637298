//! One clip per channel and instrument, for DAWs that force a track onto one channel.

use bankshot_formats::Result;
use bankshot_formats::limits::EVENTS;

use crate::clip::{Target, channel_name};
use crate::{Clip, Event, Message, Track};

/// The notes that one channel plays with one program.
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
    /// Each part keeps the song's tempi and length, and all its channel's controllers and bends.
    pub fn split(&self) -> Result<Vec<Part>> {
        let (mut parts, mut event_count) = (Vec::new(), 0);
        for channel in 0..16 {
            let tracks: Vec<&Track> =
                self.tracks.iter().filter(|it| it.channel == channel).collect();
            let events = with_programs(&tracks);
            let mut programs: Vec<Option<u8>> = events
                .iter()
                .filter(|(event, _)| is_note(event))
                .map(|&(_, program)| program)
                .collect();
            programs.sort_unstable();
            programs.dedup();
            for program in programs {
                let events = self.part_events(&events, program);
                event_count += events.len() + self.tempos.len() + self.meters.len();
                EVENTS.check(event_count)?;
                let name = self.part_name(channel, &tracks, program);
                let clip = self.with_track(Track { name: name.clone(), channel, events });
                parts.push(Part { name, channel, program, clip });
            }
        }
        Ok(parts)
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
                        || self.target == Target::Scc && event.tick < held_until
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

    fn part_name(&self, channel: u8, tracks: &[&Track], program: Option<u8>) -> String {
        let mut words = vec![channel_name(channel)];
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
