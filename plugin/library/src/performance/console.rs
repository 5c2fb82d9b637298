//! A MusyX song as the orders that its sequencer gives.

use bankshot_clips::Clip;
use bankshot_engine::{ConsoleEvent, Event};
use bankshot_formats::song::musyx::{self, EventKind, Extent};

use super::Performance;
use crate::Result;

impl Performance {
    /// By the console's own clock, with all its slips.
    pub(super) fn add_musyx_until(&mut self, song: &musyx::Song, ms: u64) -> Result<()> {
        for issued in &song.perform(Extent::Milliseconds(ms))?.events {
            if let Some(event) = console_event(issued) {
                self.add(issued.millisecond, Event::Console(event));
            }
        }
        let whole = song.perform(Extent::Passes(1)).ok();
        if let Some(whole) = whole.filter(|whole| whole.loop_ticks.is_none()) {
            self.add(whole.end_millisecond, Event::Console(ConsoleEvent::SongEnd));
        }
        Ok(())
    }

    /// By the tempo map of its clip, so that the audio stays on a DAW's grid. The console's clock
    /// slips by up to a millisecond at each tempo change, which adds up over a long ritardando.
    pub(super) fn add_musyx_passes(&mut self, song: &musyx::Song, clip: &Clip) -> Result<()> {
        let played = song.perform(Extent::Passes(self.options.passes()))?;
        let seconds_at = clip.clock();
        // The note-offs that follow CC 123 come at its time, not at their notes' written ends.
        let mut released_at = None;
        for issued in &played.events {
            let tick = played.clip_tick(issued.section, issued.unrolled_tick);
            let written = seconds_at(tick.try_into().unwrap_or(u32::MAX));
            released_at = match issued.kind {
                EventKind::AllNotesOff { .. } => Some(written),
                EventKind::NoteOff { .. } => released_at,
                _ => None,
            };
            if let Some(event) = console_event(issued) {
                self.add_at(written.min(released_at.unwrap_or(written)), Event::Console(event));
            }
        }
        self.add_at(clip.seconds(), Event::Console(ConsoleEvent::SongEnd));
        self.end_sample = self.sample_at(clip.seconds());
        Ok(())
    }
}

fn console_event(issued: &musyx::Event) -> Option<ConsoleEvent> {
    let section = issued.section;
    Some(match issued.kind {
        EventKind::NoteOn { id, channel, key, velocity, .. } => {
            ConsoleEvent::NoteOn { note: id, channel, key, velocity, section }
        }
        EventKind::NoteOff { id } => ConsoleEvent::NoteOff { note: id },
        EventKind::Controller { channel, number, value } => {
            ConsoleEvent::Controller { channel, number, value }
        }
        EventKind::Program { channel, program } => ConsoleEvent::Program { channel, program },
        EventKind::Pressure { channel, value } => ConsoleEvent::Pressure { channel, value },
        EventKind::Bend { channel, value } => ConsoleEvent::Bend { channel, value },
        EventKind::Modulation { channel, value } => ConsoleEvent::Modulation { channel, value },
        EventKind::Tempo { bpm_x1024 } => ConsoleEvent::Tempo { section, bpm: bpm_x1024 / 1024 },
        EventKind::AllNotesOff { .. } | EventKind::LoopEnd { .. } => return None,
    })
}
