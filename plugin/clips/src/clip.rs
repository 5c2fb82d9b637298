//! The one form that songs of every family take.

use std::ops::Range;

use bankshot_formats::Result;
use bankshot_formats::limits::{CLIP_LENGTH, EVENTS};

use crate::clock::clock;
use crate::{Event, Message, Meter, Tempo, Track};

/// In microseconds per beat: what MIDI assumes, and the most that it can store.
pub(crate) const DEFAULT_TEMPO: u32 = 500_000;
pub(crate) const SLOWEST_TEMPO: u32 = 0xFF_FFFF;

pub(crate) fn channel_name(channel: u8) -> String {
    format!("Channel {}", channel + 1)
}

/// What will play a clip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TargetSynth {
    #[default]
    AnySynthesizer,
    Musyx,
    N64,
    /// Its volume and pitch move in steps, and a program change affects held notes.
    Scc,
}

/// A song with its loops written out. Tick 0 is the song's start.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clip {
    /// The tempo track's name, which DAWs show as the song's. Empty until the caller sets it.
    pub name: String,
    pub ticks_per_beat: u16,
    /// Sorted, and the first is at tick 0.
    pub tempos: Vec<Tempo>,
    /// Empty if the song has none.
    pub meters: Vec<Meter>,
    pub tracks: Vec<Track>,
    /// From the loop's start to the end of its last pass.
    pub loop_ticks: Option<Range<u32>>,
    /// Nothing lasts beyond it. Notes may outlast the loop.
    pub end_tick: u32,
    /// What was changed or left out, in plain words.
    pub warnings: Vec<String>,
    /// Guards the steps of every controller and of the bend against a DAW's ramps, and not only
    /// those that would change the instrument. That repeats values which the song has only once.
    pub guards_every_step: bool,
    pub(crate) target: TargetSynth,
    /// By program, where the song names them.
    pub(crate) instrument_names: Vec<String>,
    /// Each track has a sound of its own, even where two share a channel.
    pub(crate) has_sound_per_track: bool,
}

impl Clip {
    pub fn note_count(&self) -> usize {
        self.events().filter(|event| matches!(event.message, Message::Note { .. })).count()
    }

    /// Gives any tick's time in seconds.
    pub fn clock(&self) -> impl Fn(u32) -> f64 + use<> {
        clock(&self.tempos, self.ticks_per_beat)
    }

    pub fn opening_bpm(&self) -> f64 {
        self.tempos.first().map_or(0.0, |tempo| tempo.bpm())
    }

    pub fn seconds(&self) -> f64 {
        self.clock()(self.end_tick)
    }

    fn events(&self) -> impl Iterator<Item = &Event> {
        self.tracks.iter().flat_map(|track| &track.events)
    }

    /// Brings a freshly converted clip within what a MIDI file can hold.
    pub(crate) fn settle(mut self) -> Result<Self> {
        if self.tempos.first().is_none_or(|tempo| tempo.tick > 0) {
            self.tempos.insert(0, Tempo { tick: 0, microseconds_per_beat: DEFAULT_TEMPO });
        }
        if self.tempos.iter().any(|it| !(1..=SLOWEST_TEMPO).contains(&it.microseconds_per_beat)) {
            self.warnings
                .push("a tempo that MIDI cannot hold became the nearest that it can".into());
        }
        for Tempo { microseconds_per_beat, .. } in &mut self.tempos {
            *microseconds_per_beat = (*microseconds_per_beat).clamp(1, SLOWEST_TEMPO);
        }
        let ends = self.events().map(Event::end_tick).chain(self.tempos.iter().map(|it| it.tick));
        self.end_tick = ends.fold(self.end_tick, u32::max);
        CLIP_LENGTH.check(self.end_tick as usize)?;
        EVENTS.check(self.events().count())?;
        if self.note_count() == 0 {
            self.warnings.push("the song has no notes".into());
        }
        Ok(self)
    }
}
