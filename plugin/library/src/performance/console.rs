//! A MusyX song as the orders that its sequencer gives.

use bankshot_clips::Clip;
use bankshot_engine::{ConsoleEvent, Event};
use bankshot_formats::song::musyx::{self, EventKind, Extent};

use super::Performance;
use crate::Result;

impl Performance {
    pub(super) fn add_musyx_by_console(&mut self, song: &musyx::Song) -> Result<()> {
        let Some(ms) = self.options.looping_until_ms() else {
            let played = song.perform_passes_on_console(self.options.passes())?;
            self.add_as_issued(&played.events);
            self.add(played.end_millisecond, Event::Console(ConsoleEvent::SongEnd));
            return Ok(());
        };
        self.add_as_issued(&song.perform(Extent::Milliseconds(ms))?.events);
        let whole = song.perform(Extent::Passes(1)).ok();
        if let Some(whole) = whole.filter(|whole| whole.loop_ticks.is_none()) {
            self.add(whole.end_millisecond, Event::Console(ConsoleEvent::SongEnd));
        }
        Ok(())
    }

    fn add_as_issued(&mut self, events: &[musyx::Event]) {
        for issued in events {
            if let Some(event) = console_event(issued) {
                self.add(issued.millisecond, Event::Console(event));
            }
        }
    }

    pub(super) fn add_musyx_by_clip(
        &mut self,
        song: &musyx::Song,
        clip: &Clip,
        passes: u32,
    ) -> Result<()> {
        let played = song.perform(Extent::Passes(passes))?;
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
