//! What the sections have played so far, and the notes that still await their ends.

use std::collections::VecDeque;

use super::events::{Event, EventKind};
use crate::Result;
use crate::limits::EVENTS;

/// The console drops further notes while it tracks this many.
pub const MOST_HELD_NOTES: usize = 256;

/// A note that awaits its note-off.
#[derive(Clone, Copy)]
pub(super) struct HeldNote {
    pub(super) id: u32,
    pub(super) section: u8,
    /// Which of its section's two clocks it began on.
    pub(super) clock: usize,
    pub(super) end_tick: u64,
    pub(super) unrolled_end: u64,
}

/// When notes end.
#[derive(Clone, Copy, Default)]
pub(super) enum NoteEnds {
    /// When the console comes to them.
    #[default]
    Console,
    /// At their written lengths, as in a clip.
    Written,
}

/// The events so far, and the notes that they leave held.
#[derive(Default)]
pub(super) struct IssuedEvents {
    pub(super) millisecond: u64,
    pub(super) events: Vec<Event>,
    work: usize,
    notes_started: u32,
    /// Lists sorted by end, of which only the first note is watched. The console keeps one for
    /// each of the two clocks, so a note can wait behind one from another section. A clip has
    /// no such waits, and there each section gets a list of its own.
    pub(super) held: [VecDeque<HeldNote>; 16],
    pub(super) note_ends: NoteEnds,
}

impl IssuedEvents {
    pub(super) fn new(note_ends: NoteEnds) -> Self {
        Self { note_ends, ..Self::default() }
    }

    /// Counts an event towards the limit, be it a silent one.
    pub(super) fn count_work(&mut self) -> Result<()> {
        self.work += 1;
        EVENTS.check(self.work)
    }

    pub(super) fn issue(&mut self, event: Event) -> Result<()> {
        self.events.push(Event { millisecond: self.millisecond, ..event });
        self.count_work()
    }

    /// Gives the note its ID, unless it has to be dropped.
    pub(super) fn hold(&mut self, note: HeldNote) -> Option<u32> {
        if self.held.iter().map(VecDeque::len).sum::<usize>() >= MOST_HELD_NOTES {
            return None;
        }
        let id = self.notes_started;
        self.notes_started += 1;
        let (list, end_tick) = match self.note_ends {
            NoteEnds::Written => (&mut self.held[usize::from(note.section)], note.unrolled_end),
            NoteEnds::Console => (&mut self.held[note.clock], note.end_tick),
        };
        let place = list.partition_point(|other| other.end_tick <= end_tick);
        list.insert(place, HeldNote { id, end_tick, ..note });
        Some(id)
    }

    pub(super) fn release_all(&mut self) -> Result<()> {
        std::mem::take(&mut self.held).into_iter().flatten().try_for_each(|note| self.release(note))
    }

    pub(super) fn release(&mut self, note: HeldNote) -> Result<()> {
        self.issue(Event {
            millisecond: 0,
            tick: note.end_tick,
            unrolled_tick: note.unrolled_end,
            overdue_ticks: 0,
            section: note.section,
            track: None,
            kind: EventKind::NoteOff { id: note.id },
        })
    }
}
