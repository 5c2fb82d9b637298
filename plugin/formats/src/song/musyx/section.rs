//! One section at play: its clock, its tempo, its loop and its tracks' turns.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::events::{Event, EventKind};
use super::output::{HeldNote, IssuedEvents};
use super::region::Command;
use super::timeline::{Time, Timeline};
use super::{Placement, Song, Track};
use crate::midi::cc;
use crate::{Error, Result};

/// Ticks with 16 fraction bits, and what a millisecond adds to them.
#[derive(Clone, Copy, Default)]
pub(super) struct Clock {
    position: u64,
    increment: u64,
}

impl Clock {
    /// Steps until the clock reaches `tick`: 0 if it has, and `None` if it never will.
    pub(super) fn steps_until(self, tick: u64) -> Option<u64> {
        match (tick << 16).saturating_sub(self.position) {
            0 => Some(0),
            distance => (self.increment > 0).then(|| distance.div_ceil(self.increment)),
        }
    }

    fn has_reached(self, tick: u64) -> bool {
        tick <= self.position >> 16
    }
}

/// A section stops looping once it has played `passes` and reached `time`.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub(super) passes: u32,
    pub(super) time: Time,
}

struct TrackCursor<'a> {
    track: &'a Track,
    next_placement: usize,
    /// The region that is playing, and what is left of it.
    region: Option<(Placement, &'a [(u32, Command)])>,
    halted: bool,
}

impl TrackCursor<'_> {
    fn next_tick(&self) -> Option<u64> {
        if let Some((placement, [(tick, _), ..])) = self.region {
            return Some(u64::from(placement.tick) + u64::from(*tick));
        }
        let placed = self.track.placements.get(self.next_placement).map(|next| next.tick);
        placed.or(self.track.loop_end.map(|end| end.tick)).map(u64::from)
    }
}

pub(super) struct Section<'a> {
    song: &'a Song,
    pub(super) number: u8,
    cursors: Vec<TrackCursor<'a>>,
    /// Each track's pending event: its tick, when it became pending, and the cursor's index.
    queue: BinaryHeap<Reverse<(u64, u64, usize)>>,
    turns: u64,
    /// A loop swaps the clocks, so that held notes end by the old one.
    pub(super) clocks: [Clock; 2],
    current: usize,
    just_looped: bool,
    tempo: u32,
    tempo_entries: &'a [(u32, u32)],
    pub(super) timeline: Timeline,
    ending: Option<Ending>,
    passes_played: u32,
    /// Ticks to add to this pass's, to unroll them.
    pub(super) unrolling: u64,
    /// The latest tick played in this pass. Overdue events sound then.
    reached: u64,
    /// The unrolled tick at which the last pass asked for ended.
    pub(super) loop_end: Option<u64>,
}

impl<'a> Section<'a> {
    /// `None` if no track belongs to the section.
    pub(super) fn new(song: &'a Song, number: u8, ending: Option<Ending>) -> Option<Self> {
        let tracks = song.tracks.iter().filter(|track| track.section == number);
        let cursor = |track: &'a Track| TrackCursor {
            track,
            next_placement: 0,
            region: None,
            halted: false,
        };
        let mut section = Self {
            song,
            number,
            cursors: tracks.map(cursor).collect(),
            queue: BinaryHeap::new(),
            turns: 0,
            clocks: [Clock::default(); 2],
            current: 0,
            just_looped: false,
            tempo: song.initial_tempo,
            tempo_entries: song.tempo_table.as_deref().unwrap_or_default(),
            timeline: Timeline::new(song.initial_tempo),
            ending,
            passes_played: 0,
            unrolling: 0,
            reached: 0,
            loop_end: None,
        };
        (0..section.cursors.len()).for_each(|index| section.enqueue(index));
        (!section.cursors.is_empty()).then_some(section)
    }

    pub(super) fn loop_start(&self) -> u32 {
        self.song.loop_starts[usize::from(self.number)]
    }

    pub(super) fn clock(&self) -> Clock {
        self.clocks[self.current]
    }

    pub(super) fn has_events(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Steps until the section next has something to do.
    pub(super) fn steps_until_due(&self) -> Option<u64> {
        let event = self.queue.peek().map(|&Reverse((tick, ..))| tick);
        let tempo = self.tempo_entries.first().map(|&(tick, _)| u64::from(tick));
        let due = event.into_iter().chain(tempo).min();
        if self.just_looped { Some(1) } else { self.clock().steps_until(due?) }
    }

    pub(super) fn advance(&mut self, steps: u64) {
        for clock in &mut self.clocks {
            clock.position = clock.position.saturating_add(clock.increment.saturating_mul(steps));
        }
    }

    pub(super) fn announce_tempo(&self, output: &mut IssuedEvents) -> Result<()> {
        output.issue(self.event(0, None, EventKind::Tempo { bpm_x1024: self.tempo }))
    }

    /// Issues this millisecond's events.
    pub(super) fn step(&mut self, output: &mut IssuedEvents) -> Result<()> {
        self.just_looped = false;
        self.follow_tempo(output)?;
        let mut a_track_halted = false;
        loop {
            match self.queue.peek() {
                Some(&Reverse((tick, _, index))) if self.clock().has_reached(tick) => {
                    if self.is_over_at(tick) {
                        self.stop();
                        return Ok(());
                    }
                    self.queue.pop();
                    self.reached = self.reached.max(tick);
                    self.take_turn(index, tick, output)?;
                    a_track_halted |= self.cursors[index].halted;
                }
                None if std::mem::take(&mut a_track_halted) => self.end_pass(output)?,
                _ => return Ok(()),
            }
        }
    }

    fn enqueue(&mut self, index: usize) {
        if let Some(tick) = self.cursors[index].next_tick() {
            self.turns += 1;
            self.queue.push(Reverse((tick, self.turns, index)));
        }
    }

    fn unroll(&self, tick: u64) -> u64 {
        self.unrolling + tick.max(self.reached)
    }

    fn is_over_at(&self, tick: u64) -> bool {
        self.ending.is_some_and(|ending| {
            self.passes_played >= ending.passes
                && self.timeline.time_at(self.unroll(tick)) >= ending.time
        })
    }

    fn stop(&mut self) {
        self.queue.clear();
        self.tempo_entries = &[];
    }

    /// An event for [`IssuedEvents::issue`], which stamps the millisecond.
    fn event(&self, tick: u64, track: Option<u8>, kind: EventKind) -> Event {
        let unrolled_tick = self.unroll(tick);
        let overdue_ticks = self.reached.saturating_sub(tick).try_into().unwrap_or(u16::MAX);
        Event {
            millisecond: 0,
            tick,
            unrolled_tick,
            overdue_ticks,
            section: self.number,
            track,
            kind,
        }
    }

    fn follow_tempo(&mut self, output: &mut IssuedEvents) -> Result<()> {
        while let &[(tick, tempo), ref later @ ..] = self.tempo_entries
            && self.clock().has_reached(tick.into())
        {
            if self.is_over_at(tick.into()) {
                self.tempo_entries = &[];
                break;
            }
            self.tempo = tempo;
            self.tempo_entries = later;
            let event = self.event(tick.into(), None, EventKind::Tempo { bpm_x1024: tempo });
            let unrolled_tick = self.timeline.change_tempo(event.unrolled_tick, tempo);
            output.issue(Event { unrolled_tick, ..event })?;
        }
        // In single precision and in this order, as the console rounds it.
        let ticks_per_step = self.tempo as f32 * 256.0 * (1.0 / 40_960_000.0);
        self.clocks[self.current].increment = (ticks_per_step * 65536.0) as u64;
        Ok(())
    }

    fn end_pass(&mut self, output: &mut IssuedEvents) -> Result<()> {
        let start = u64::from(self.loop_start());
        if self.reached <= start {
            return Err(Error::Unsupported(format!(
                "a loop takes no time: it returns from tick {} to tick {start}",
                self.reached
            )));
        }
        self.passes_played += 1;
        if self.ending.is_some_and(|ending| ending.passes == self.passes_played) {
            self.loop_end = Some(self.unroll(self.reached));
        }
        if self.is_over_at(self.reached) {
            self.stop();
            return Ok(());
        }
        self.unrolling += self.reached - start;
        self.reached = start;
        let fraction = self.clock().position & 0xFFFF;
        self.current ^= 1;
        self.clocks[self.current].position = start << 16 | fraction;
        self.just_looped = true;
        // Without a table the new clock gets its rate a step late, so the first loop loses 1 ms.
        if let Some(table) = &self.song.tempo_table {
            self.tempo_entries = table;
            self.follow_tempo(output)?;
        }
        for index in 0..self.cursors.len() {
            if std::mem::take(&mut self.cursors[index].halted) {
                self.enqueue(index);
            }
        }
        Ok(())
    }

    fn take_turn(&mut self, index: usize, tick: u64, output: &mut IssuedEvents) -> Result<()> {
        let cursor = &mut self.cursors[index];
        let track = cursor.track;
        if let Some((placement, &[(_, command), ref later @ ..])) = cursor.region {
            cursor.region = Some((placement, later));
            self.play(command, placement, track, tick, output)?;
        } else if let Some(&placement) = track.placements.get(cursor.next_placement) {
            cursor.next_placement += 1;
            cursor.region = Some((placement, &self.song.regions[usize::from(placement.region)]));
            let program = placement.program.map(Command::Program);
            let volume = placement.volume.map(|value| Command::Controller { number: 7, value });
            output.count_work()?;
            for command in program.into_iter().chain(volume) {
                self.play(command, placement, track, tick, output)?;
            }
        } else if let Some(end) = track.loop_end {
            cursor.next_placement = end.target;
            cursor.halted = true;
            let kind = EventKind::LoopEnd { to_tick: self.loop_start() };
            return output.issue(self.event(tick, Some(track.number), kind));
        }
        self.enqueue(index);
        Ok(())
    }

    fn play(
        &mut self,
        command: Command,
        placement: Placement,
        track: &Track,
        tick: u64,
        output: &mut IssuedEvents,
    ) -> Result<()> {
        let channel = track.channel;
        let kind = match command {
            Command::Note { key, velocity, length } => {
                let Some(id) = output.hold(self.held_note(tick, length)) else {
                    return output.count_work();
                };
                let key = key.saturating_add_signed(placement.transpose).min(127);
                let velocity = velocity.saturating_add_signed(placement.velocity_offset).min(127);
                EventKind::NoteOn { id, channel, key, velocity, length }
            }
            Command::Controller { number: cc::ALL_NOTES_OFF, value } => {
                EventKind::AllNotesOff { channel, value }
            }
            Command::Controller { number, value } => {
                EventKind::Controller { channel, number, value }
            }
            Command::Program(program) => EventKind::Program { channel, program },
            Command::Pressure(value) => EventKind::Pressure { channel, value },
            Command::Bend(value) => EventKind::Bend { channel, value },
            Command::Modulation(value) => EventKind::Modulation { channel, value },
            Command::Ignored => return output.count_work(),
        };
        output.issue(self.event(tick, Some(track.number), kind))?;
        match kind {
            EventKind::AllNotesOff { .. } => output.release_all(),
            _ => Ok(()),
        }
    }

    fn held_note(&self, tick: u64, length: u16) -> HeldNote {
        let end_tick = tick + u64::from(length);
        let unrolled_end = self.unroll(end_tick);
        HeldNote { id: 0, section: self.number, clock: self.current, end_tick, unrolled_end }
    }
}
