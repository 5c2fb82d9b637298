//! Anything playable as events timed for a rack. Rendering, tracing and previews share it.

mod chip;
mod console;
mod file;
mod unplayable;

use std::sync::Arc;

use bankshot_clips::{Clip, Playback, TimedKind};
use bankshot_engine::{Event, MidiEvent, Outputs, Player, Rack, Settings, Sound, TimedEvent};
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::TickRate;

use crate::Result;
use crate::event_list::EventList;
pub use file::PerformanceFile;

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
    /// What a song has lost on its way through a clip.
    losses: Vec<String>,
}

impl Performance {
    /// An error does not name the input's file: the caller knows it.
    pub fn new(input: Input<'_>, options: &Options) -> Result<Self> {
        let mut performance =
            Self { options: *options, events: Vec::new(), end_sample: 0, losses: Vec::new() };
        match input {
            Input::Song(Song::Musixx(song)) => performance.add_musixx(song)?,
            Input::Song(song @ Song::Musyx(musyx)) => match options.looping_until_ms() {
                Some(ms) => performance.add_musyx_until(musyx, ms)?,
                None => performance.add_musyx_passes(musyx, &options.clip_of(song)?)?,
            },
            Input::Song(song) => performance.add_clip(options.clip_of(song)?)?,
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
        let mut rack = Rack::new(self.options.rate_hz, Outputs::Stereo, sound, settings);
        rack.keep_controller_order(true);
        Player::new(rack, self.events)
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

    fn add_clip(&mut self, clip: Clip) -> Result<()> {
        let (playback, unplayed) = Playback::read_with_warnings(&clip.to_midi()?)?;
        self.add_midi(&playback);
        self.losses = [clip.warnings, unplayed].concat();
        Ok(())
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
}
