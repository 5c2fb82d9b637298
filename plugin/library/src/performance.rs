//! Anything playable as events timed for a rack. Rendering, tracing and previews share it.

use std::sync::Arc;

use bankshot_clips::{Clip, Playback, TimedKind};
use bankshot_engine::{
    ChipEvent, ConsoleEvent, Event, MidiEvent, Outputs, Player, Rack, Settings, Sound, TimedEvent,
};
use bankshot_formats::limits;
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::{self, Registers, TickRate};
use bankshot_formats::song::musyx::{self, EventKind, Extent};

use crate::Result;
use crate::event_list::EventList;

#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// MusyX and SCC songs play through their own sequencers, the others as their clips.
    Song(&'a Song),
    /// Played exactly as the plugin would.
    Midi(&'a Playback),
    Events(&'a EventList),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub rate_hz: u32,
    /// Where to stop. A MusyX or SCC song loops until then, unless `loops` is given too.
    pub seconds: Option<f64>,
    /// How often a song's endless loop plays. Once, if neither this nor `seconds` is given.
    pub loops: Option<u32>,
    pub tick_rate: TickRate,
}

impl Default for Options {
    fn default() -> Self {
        Self { rate_hz: 48_000, seconds: None, loops: None, tick_rate: TickRate::default() }
    }
}

impl Options {
    /// The millisecond up to which a song is to loop, if it is time that ends it.
    fn looping_until_ms(&self) -> Option<u64> {
        self.seconds
            .filter(|_| self.loops.is_none())
            .map(|seconds| (1000.0 * seconds).ceil() as u64)
    }

    fn passes(&self) -> u32 {
        self.loops.unwrap_or(1)
    }

    fn clip_of(&self, song: &Song) -> Result<Clip> {
        let options = bankshot_clips::Options { loops: self.passes(), ..Default::default() };
        Ok(Clip::from_song(song, &options)?)
    }
}

/// Events on the samples of one rate.
#[derive(Clone, Debug)]
pub struct Performance {
    pub(crate) options: Options,
    events: Vec<TimedEvent>,
    /// Where the music ends, which may be after a rest. Its tail comes on top.
    pub(crate) end_sample: u64,
}

impl Performance {
    /// An error does not name the input's file: the caller knows it.
    pub fn new(input: Input<'_>, options: &Options) -> Result<Self> {
        let mut performance = Self { options: *options, events: Vec::new(), end_sample: 0 };
        match input {
            Input::Song(Song::Musixx(song)) => performance.add_musixx(song)?,
            Input::Song(song @ Song::Musyx(musyx)) => match options.looping_until_ms() {
                Some(ms) => performance.add_musyx_until(musyx, ms)?,
                None => performance.add_musyx_passes(musyx, &options.clip_of(song)?)?,
            },
            Input::Song(song) => performance.add_midi(&options.clip_of(song)?.playback()?),
            Input::Midi(playback) => performance.add_midi(playback),
            Input::Events(list) => {
                list.events
                    .iter()
                    .for_each(|&(ms, event)| performance.add(ms, Event::Console(event)));
            }
        }
        Ok(performance)
    }

    pub fn into_player(self, sound: Arc<Sound>, settings: &Settings) -> Player {
        Player::new(Rack::new(self.options.rate_hz, Outputs::Stereo, sound, settings), self.events)
    }

    fn sample_of(&self, ms: u64) -> u64 {
        ms.saturating_mul(self.options.rate_hz.into()).div_ceil(1000)
    }

    fn add(&mut self, ms: u64, event: Event) {
        self.end_sample = self.sample_of(ms);
        self.events.push(TimedEvent { sample: self.end_sample, event });
    }

    fn sample_at(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.options.rate_hz)).round() as u64
    }

    fn add_at(&mut self, seconds: f64, event: Event) {
        self.events.push(TimedEvent { sample: self.sample_at(seconds), event });
    }

    fn add_midi(&mut self, playback: &Playback) {
        for timed in &playback.events {
            let event = match timed.kind {
                TimedKind::Midi(bytes) => MidiEvent::from_bytes(bytes),
                TimedKind::Tempo { bpm } => Some(MidiEvent::Tempo { bpm }),
            };
            if let Some(event) = event {
                self.add_at(timed.seconds, Event::Midi(event));
            }
        }
        self.end_sample = self.sample_at(playback.end_seconds);
    }

    /// By the console's own clock, with all its slips.
    fn add_musyx_until(&mut self, song: &musyx::Song, ms: u64) -> Result<()> {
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
    fn add_musyx_passes(&mut self, song: &musyx::Song, clip: &Clip) -> Result<()> {
        let (played, seconds_at) =
            (song.perform(Extent::Passes(self.options.passes()))?, clip.clock());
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

    fn add_musixx(&mut self, song: &musixx::Song) -> Result<()> {
        let tick_rate = u64::from(self.options.tick_rate.hertz());
        let ticks = match self.options.looping_until_ms() {
            Some(ms) => ms.saturating_mul(tick_rate).div_ceil(1000),
            None => song.length(self.options.passes())?.ticks.into(),
        };
        limits::REPLAYER_TICKS.check(ticks as usize)?;
        let mut chip = Registers::default();
        for (tick, state) in (0..=ticks).zip(song.replay()) {
            let stopped = Registers { volumes: Default::default(), ..chip };
            let before =
                std::mem::replace(&mut chip, if tick < ticks { state.registers } else { stopped });
            for write in register_writes(&before, &chip) {
                self.add((1000 * tick).div_ceil(tick_rate), Event::Chip(write));
            }
            limits::EVENTS.check(self.events.len())?;
        }
        self.end_sample = self.sample_of((1000 * ticks).div_ceil(tick_rate));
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

fn register_writes<'a>(
    old: &'a Registers,
    new: &'a Registers,
) -> impl Iterator<Item = ChipEvent> + 'a {
    let waves =
        changes(&old.waves, &new.waves).map(|(channel, wave)| ChipEvent::Wave { channel, wave });
    let volumes = changes(&old.volumes, &new.volumes)
        .map(|(channel, volume)| ChipEvent::Volume { channel, volume });
    let periods = changes(&old.periods, &new.periods)
        .map(|(channel, period)| ChipEvent::Period { channel, period });
    let deformation =
        (old.deformation != new.deformation).then_some(ChipEvent::Deformation(new.deformation));
    waves.chain(volumes).chain(periods).chain(deformation)
}

fn changes<'a, T: Copy + PartialEq>(
    old: &'a [T],
    new: &'a [T],
) -> impl Iterator<Item = (u8, T)> + 'a {
    (0..)
        .zip(old.iter().zip(new))
        .filter(|(_, (old, new))| old != new)
        .map(|(channel, (_, new))| (channel, *new))
}
