//! The console's sequencer. It works in 1 ms steps, and skips those in which nothing is due.

use std::collections::VecDeque;

use super::Song;
use super::events::{Extent, Performance};
use super::output::{HeldNote, IssuedEvents, NoteEnds};
use super::section::{Ending, Section};
use super::timeline::Time;
use crate::Result;

impl Song {
    /// Plays the song. Fails if a loop takes no time, or if there are too many events.
    pub fn perform(&self, extent: Extent) -> Result<Performance> {
        match extent {
            Extent::Milliseconds(end) => {
                Ok(Sequencer::play(self, None, end, NoteEnds::Console)?.finish())
            }
            Extent::Passes(passes) => self.perform_passes(passes, NoteEnds::Written),
        }
    }

    /// [`Extent::Passes`], but a note-off can wait behind another section's, as on the console.
    pub fn perform_passes_on_console(&self, passes: u32) -> Result<Performance> {
        self.perform_passes(passes, NoteEnds::Console)
    }

    fn perform_passes(&self, passes: u32, note_ends: NoteEnds) -> Result<Performance> {
        let passes = passes.max(1);
        let play = |time| Sequencer::play(self, Some(Ending { passes, time }), u64::MAX, note_ends);
        let mut sequencer = play(0)?;
        // Only now is it known until when the shorter loops have to repeat.
        if let Some((_, time)) = sequencer.lead().filter(|_| sequencer.sections.len() > 1) {
            sequencer = play(time)?;
        }
        // Notes are left only if a tempo of 0 has stopped the clock.
        sequencer.output.release_all()?;
        Ok(sequencer.finish())
    }
}

struct Sequencer<'a> {
    sections: Vec<Section<'a>>,
    output: IssuedEvents,
}

impl<'a> Sequencer<'a> {
    fn play(
        song: &'a Song,
        ending: Option<Ending>,
        end_millisecond: u64,
        note_ends: NoteEnds,
    ) -> Result<Self> {
        let mut sequencer = Self {
            sections: (0..16).filter_map(|number| Section::new(song, number, ending)).collect(),
            output: IssuedEvents::new(note_ends),
        };
        if end_millisecond == 0 {
            return Ok(sequencer);
        }
        for section in &sequencer.sections {
            section.announce_tempo(&mut sequencer.output)?;
        }
        loop {
            sequencer.step()?;
            let now = sequencer.output.millisecond;
            let Some(steps) =
                sequencer.steps_until_due().filter(|&due| due < end_millisecond - now)
            else {
                return Ok(sequencer);
            };
            sequencer.output.millisecond += steps;
            sequencer.sections.iter_mut().for_each(|section| section.advance(steps));
        }
    }

    fn step(&mut self) -> Result<()> {
        for section in &mut self.sections {
            section.step(&mut self.output)?;
        }
        for list in 0..self.output.held.len() {
            while let Some(&note) = self.output.held[list].front()
                && self.steps_until_release(&note) == Some(0)
            {
                self.output.held[list].pop_front();
                self.output.release(note)?;
            }
        }
        Ok(())
    }

    fn steps_until_release(&self, note: &HeldNote) -> Option<u64> {
        let section = self.sections.iter().find(|section| section.number == note.section)?;
        match self.output.note_ends {
            NoteEnds::Written => {
                section.clock().steps_until(note.end_tick.saturating_sub(section.unrolling))
            }
            NoteEnds::Console => section.clocks[note.clock].steps_until(note.end_tick),
        }
    }

    /// `None` once the song is over, or stands still for ever.
    fn steps_until_due(&self) -> Option<u64> {
        let mut watched = self.output.held.iter().filter_map(VecDeque::front).peekable();
        if watched.peek().is_none() && !self.sections.iter().any(Section::has_events) {
            return None;
        }
        let releases = watched.filter_map(|note| self.steps_until_release(note));
        let due = self.sections.iter().filter_map(Section::steps_until_due).chain(releases).min();
        due.map(|steps| steps.max(1))
    }

    /// The section whose loop ends last, and when. Of several, the one with the longest loop.
    fn lead(&self) -> Option<(&Section<'a>, Time)> {
        let ends = self.sections.iter().filter_map(|section| {
            section.loop_end.map(|tick| (section, section.timeline.time_at(tick)))
        });
        ends.rev().max_by_key(|(section, time)| (*time, std::cmp::Reverse(section.loop_start())))
    }

    fn finish(self) -> Performance {
        let lead = self.lead().map(|(section, _)| section).or(self.sections.first());
        Performance {
            end_millisecond: self.output.millisecond,
            lead_section: lead.map_or(0, |lead| lead.number),
            loop_ticks: lead.and_then(|lead| Some(lead.loop_start().into()..lead.loop_end?)),
            events: self.output.events,
            timelines: self.sections.into_iter().map(|it| (it.number, it.timeline)).collect(),
        }
    }
}
