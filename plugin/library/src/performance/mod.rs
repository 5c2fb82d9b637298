//! Anything playable as events timed for a rack. Rendering, tracing and previews share it.

mod chip;
mod console;
mod file;
mod unplayable;

use std::sync::Arc;

use bankshot_clips::{Clip, Playback, TimedKind};
use bankshot_engine::{
    Event, MidiEvent, Outputs, Player, Rack, RackControls, Settings, Sound, TimedEvent,
    TimedKeyPressure,
};
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::TickRate;

use crate::Result;
use crate::event_list::EventList;
pub use file::PerformanceFile;
pub use unplayable::holds_for;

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

/// What times a MusyX song. All other music has only one way to be timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// The console's own, with all its slips.
    Console,
    /// The tempo map of the song's clip, so that the audio stays on a DAW's grid. The console
    /// slips by up to a millisecond at each tempo change, which adds up over a long ritardando.
    Clip,
}

impl Options {
    /// The console's for a song that loops until a time, as in its game, and else the clip's.
    pub fn default_clock(&self) -> Clock {
        if self.looping_until_ms().is_some() { Clock::Console } else { Clock::Clip }
    }

    /// The millisecond up to which a song is to loop, if it is time that ends it.
    fn looping_until_ms(&self) -> Option<u64> {
        self.seconds
            .filter(|_| self.loops.is_none())
            .map(|seconds| (1000.0 * seconds).ceil() as u64)
    }

    fn passes(&self) -> u32 {
        self.loops.unwrap_or(1)
    }

    /// A clip that is long enough, and the number of passes in it.
    fn clip_to_follow(&self, song: &Song) -> Result<(Clip, u32)> {
        let until_seconds = self.looping_until_ms().map_or(0.0, |ms| ms as f64 / 1000.0);
        let mut passes = self.passes();
        loop {
            let clip = clip_of(song, passes)?;
            if clip.loop_ticks.as_ref().is_none_or(|ticks| clip.clock()(ticks.end) >= until_seconds)
            {
                return Ok((clip, passes));
            }
            // Every pass counts towards the limit on events, which soon ends this.
            passes = passes.saturating_mul(2);
        }
    }
}

/// Events on the samples of one rate.
#[derive(Clone, Debug)]
pub struct Performance {
    pub(crate) options: Options,
    events: Vec<TimedEvent>,
    key_pressures: Vec<TimedKeyPressure>,
    /// Where the music ends, which may be after a rest. Its tail comes on top.
    pub(crate) end_sample: u64,
    /// What a song has lost on its way through a clip.
    losses: Vec<String>,
    /// How its channels and keys reach the parts.
    pub controls: RackControls,
}

impl Performance {
    /// [`Self::with_clock`], on the options' default clock.
    pub fn new(input: Input<'_>, options: &Options) -> Result<Self> {
        Self::with_clock(input, options, options.default_clock())
    }

    /// An error does not name the input's file: the caller knows it.
    pub fn with_clock(input: Input<'_>, options: &Options, clock: Clock) -> Result<Self> {
        let mut performance = Self {
            options: *options,
            events: Vec::new(),
            key_pressures: Vec::new(),
            end_sample: 0,
            losses: Vec::new(),
            controls: RackControls::default(),
        };
        match input {
            Input::Song(Song::Musixx(song)) => performance.add_musixx(song)?,
            Input::Song(song @ Song::Musyx(musyx)) => match clock {
                Clock::Console => performance.add_musyx_by_console(musyx)?,
                Clock::Clip => {
                    let (clip, passes) = options.clip_to_follow(song)?;
                    performance.add_musyx_by_clip(musyx, &clip, passes)?;
                }
            },
            Input::Song(song) => performance.add_clip(clip_of(song, options.passes())?)?,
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
        Player::new(self.rack(sound, settings), self.events).with_key_pressures(self.key_pressures)
    }

    fn rack(&self, sound: Arc<Sound>, settings: &Settings) -> Rack {
        let mut rack = Rack::new(self.options.rate_hz, Outputs::Stereo, sound, settings);
        rack.set_controls(&self.controls);
        rack.keep_controller_order(true);
        let mut channels = self.events.iter().filter_map(|timed| match timed.event {
            Event::Midi(event) => event.channel_in_use(),
            _ => None,
        });
        let first = channels.next();
        rack.set_is_keyboard_alone(channels.all(|channel| Some(channel) == first));
        rack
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
                TimedKind::Midi(bytes) => {
                    let sample = self.sample_at(timed.seconds);
                    self.key_pressures.extend(TimedKeyPressure::from_bytes(sample, bytes));
                    MidiEvent::from_bytes(bytes)
                }
                TimedKind::Tempo { bpm } => Some(MidiEvent::Tempo { bpm }),
            };
            if let Some(event) = event {
                self.add_at(timed.seconds, Event::Midi(event));
            }
        }
        self.end_sample = self.sample_at(playback.end_seconds);
    }
}

fn clip_of(song: &Song, loops: u32) -> Result<Clip> {
    Ok(Clip::from_song(song, &bankshot_clips::Options { loops, ..Default::default() })?)
}
