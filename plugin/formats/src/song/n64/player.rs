//! Playing all tracks, each with a loop of its own.

use std::cmp::Reverse;

use super::Song;
use super::events::{Event, Performance};
use super::track::{TrackCursor, TrackStep};
use crate::limits::EVENTS;
use crate::{Error, Result};

impl Song {
    /// Plays every endless loop at least `passes` times, and shorter ones until the last ends.
    pub fn perform(&self, passes: u32) -> Result<Performance> {
        Player::default().play(self, passes)
    }

    /// Plays the song once to find damage, and adds what that took to `events`.
    pub(super) fn check(&self, events: &mut usize) -> Result<()> {
        let mut player = Player::default();
        let result = player.play(self, 1);
        *events += player.steps;
        result.map(drop)
    }
}

#[derive(Default)]
struct Player {
    events: Vec<Event>,
    steps: usize,
}

impl Player {
    fn play(&mut self, song: &Song, passes: u32) -> Result<Performance> {
        let mut loops = Vec::new();
        let mut end_tick = 0;
        for &(slot, offset) in &song.tracks {
            let mut cursor = TrackCursor::new(&song.bytes, slot, offset);
            let loop_start = self.play_passes(&mut cursor, passes)?;
            end_tick = end_tick.max(cursor.tick);
            loops.extend(loop_start.map(|start| (start..cursor.tick, cursor)));
        }
        let lead =
            loops.iter().map(|(ticks, _)| ticks).max_by_key(|it| (it.end, Reverse(it.start)));
        let loop_ticks = lead.cloned();
        let until = loop_ticks.as_ref().map_or(0, |ticks| ticks.end);
        for (_, cursor) in &mut loops {
            while cursor.tick < until && self.play_pass(cursor, until)? {}
        }
        let mut events = std::mem::take(&mut self.events);
        events.sort_by_key(|event| (event.tick, event.track));
        Ok(Performance { events, loop_ticks, end_tick })
    }

    /// Returns the tick at which the track's endless loop starts, if it has one.
    fn play_passes(&mut self, cursor: &mut TrackCursor, passes: u32) -> Result<Option<u32>> {
        if !self.play_pass(cursor, u32::MAX)? {
            return Ok(None);
        }
        // A loop's start is a mere label, which may be missing. A trial pass gives its length.
        let mut trial = cursor.clone();
        let kept = self.events.len();
        self.play_pass(&mut trial, u32::MAX)?;
        self.events.truncate(kept);
        if trial.tick == cursor.tick {
            let cause =
                format!("a loop takes no time: track {} at tick {}", cursor.slot, cursor.tick);
            return Err(Error::Unsupported(cause));
        }
        let start = cursor.tick.saturating_sub(trial.tick - cursor.tick);
        for _ in 1..passes {
            if !self.play_pass(cursor, u32::MAX)? {
                return Ok(None);
            }
        }
        Ok(Some(start))
    }

    /// Returns whether it came to an endless loop's end, rather than to `until` or the track's.
    fn play_pass(&mut self, cursor: &mut TrackCursor, until: u32) -> Result<bool> {
        loop {
            self.steps += 1;
            EVENTS.check(self.steps)?;
            match cursor.step()? {
                _ if cursor.tick >= until => return Ok(false),
                TrackStep::Event(kind) => {
                    self.events.push(Event { tick: cursor.tick, track: cursor.slot, kind })
                }
                TrackStep::Silent => {}
                TrackStep::EndlessLoop => return Ok(true),
                TrackStep::End => return Ok(false),
            }
        }
    }
}
