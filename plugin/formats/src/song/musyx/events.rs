//! What the sequencer issues.

use std::ops::Range;

use super::timeline::Timeline;

/// How much of a song to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Everything before this millisecond, looping without end, exactly as on the console.
    Milliseconds(u64),
    /// What a clip holds: every loop at least this often, and each note for its written length.
    Passes(u32),
}

/// A song as played.
#[derive(Clone, Debug)]
pub struct Performance {
    /// In the console's order. Each section opens with its tempo.
    pub events: Vec<Event>,
    /// The last step in which anything happened, be it a loop's end after a rest.
    pub end_millisecond: u64,
    /// The section whose loop ends last. A clip follows its ticks and its tempo.
    pub lead_section: u8,
    /// From the start of the lead section's loop to the end of the last pass asked for.
    pub loop_ticks: Option<Range<u64>>,
    pub(super) timelines: Vec<(u8, Timeline)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// The 1 ms step in which the console issues it.
    pub millisecond: u64,
    /// As written in the song, so it jumps back at a loop.
    pub tick: u64,
    /// Ticks that the section has played so far. See [`Performance::clip_tick`].
    pub unrolled_tick: u64,
    /// How long a region before it has held it up. A note is that much shorter.
    pub overdue_ticks: u16,
    pub section: u8,
    /// `None` for tempi and note-offs.
    pub track: Option<u8>,
    pub kind: EventKind,
}

/// Channels count from 0, and every value is within its MIDI range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// `id` is unique in the performance. A velocity of 0 is still a note. `length` is in ticks.
    NoteOn {
        id: u32,
        channel: u8,
        key: u8,
        velocity: u8,
        length: u16,
    },
    NoteOff {
        id: u32,
    },
    /// Any controller but 123.
    Controller {
        channel: u8,
        number: u8,
        value: u8,
    },
    Program {
        channel: u8,
        program: u8,
    },
    Pressure {
        channel: u8,
        value: u8,
    },
    /// 14 bits, centred on 8192.
    Bend {
        channel: u8,
        value: u16,
    },
    /// 14 bits, for controllers 1 and 33.
    Modulation {
        channel: u8,
        value: u16,
    },
    /// The tempo of the event's section.
    Tempo {
        bpm_x1024: u32,
    },
    /// Controller 123. A player can skip it: a `NoteOff` follows for every held note.
    AllNotesOff {
        channel: u8,
        value: u8,
    },
    /// A track has reached its loop's end. A player can skip it.
    LoopEnd {
        to_tick: u32,
    },
}

impl Performance {
    /// The lead section's unrolled tick at the moment when `section` is at `unrolled_tick`.
    /// They differ only where sections that loop apart meet a tempo change.
    pub fn clip_tick(&self, section: u8, unrolled_tick: u64) -> u64 {
        let timeline = |wanted: u8| self.timelines.iter().find(|(number, _)| *number == wanted);
        match (timeline(section), timeline(self.lead_section)) {
            (Some((_, own)), Some((_, lead))) if section != self.lead_section => {
                lead.tick_at(own.time_at(unrolled_tick))
            }
            _ => unrolled_tick,
        }
    }
}
