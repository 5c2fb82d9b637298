//! Writing a clip as a standard MIDI file.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bankshot_formats::midi::cc;
use bankshot_formats::{Error, Result};
use midly::{
    Format, Header, MetaMessage, MidiMessage, PitchBend, Timing, TrackEvent, TrackEventKind,
};

use crate::clip::TargetSynth;
use crate::{Clip, Message, Track};

/// Ardour loses a step whose guard is closer than this part of a beat.
const GUARDS_PER_BEAT: u32 = 192;
/// The lanes below these are the controllers'.
const BEND_LANE: usize = 128;
const PRESSURE_LANE: usize = 129;
const RELEASE_VELOCITY: u8 = 64;

type TimedTrackEvent<'a> = (u32, TrackEventKind<'a>);

/// How long before a step its guard comes.
pub(crate) fn guard_ticks(ticks_per_beat: u16) -> u32 {
    u32::from(ticks_per_beat).div_ceil(GUARDS_PER_BEAT)
}

impl Clip {
    /// A standard MIDI file of type 1: the tempo track, then the clip's tracks.
    pub fn to_midi(&self) -> Result<Vec<u8>> {
        let mut tracks = vec![self.finish_track(&self.name, self.tempo_events())];
        for track in &self.tracks {
            tracks.push(self.finish_track(&track.name, self.guarded_events(track)));
        }
        self.write(Format::Parallel, &tracks)
    }

    /// A standard MIDI file of type 0, which a DAW puts on one track as one clip. It plays as
    /// [`Self::to_midi`]'s does, but has no place for the tracks' names.
    pub fn to_one_track_midi(&self) -> Result<Vec<u8>> {
        let mut events = self.tempo_events();
        events.extend(self.tracks.iter().flat_map(|track| self.guarded_events(track)));
        let name = if self.name.is_empty() { "Song" } else { &self.name };
        self.write(Format::SingleTrack, &[self.finish_track(name, events)])
    }

    fn guarded_events<'a>(&self, track: &'a Track) -> Vec<TimedTrackEvent<'a>> {
        let events = channel_events(track, self.target != TargetSynth::AnySynthesizer);
        [self.guards(&events), events].concat()
    }

    fn write(&self, format: Format, tracks: &[Vec<TrackEvent<'_>>]) -> Result<Vec<u8>> {
        let header = Header::new(format, Timing::Metrical(self.ticks_per_beat.into()));
        let mut bytes = Vec::new();
        midly::write(&header, tracks, &mut bytes).map_err(|cause| {
            Error::Unsupported(format!("the clip does not fit a MIDI file: {cause}"))
        })?;
        Ok(bytes)
    }

    fn tempo_events(&self) -> Vec<TimedTrackEvent<'_>> {
        let meters = self.meters.iter().map(|meter| {
            let power = meter.denominator.trailing_zeros() as u8;
            (meter.tick, MetaMessage::TimeSignature(meter.numerator, power, 24, 8))
        });
        let tempos = self
            .tempos
            .iter()
            .map(|it| (it.tick, MetaMessage::Tempo(it.microseconds_per_beat.into())));
        let markers = self.loop_ticks.iter().flat_map(|ticks| {
            [
                (ticks.start, MetaMessage::Marker(b"loopStart")),
                (ticks.end, MetaMessage::Marker(b"loopEnd")),
            ]
        });
        meters
            .chain(tempos)
            .chain(markers)
            .map(|(tick, meta)| (tick, TrackEventKind::Meta(meta)))
            .collect()
    }

    /// Ardour draws a ramp between a controller's points. A guard repeats the old value just
    /// before a step, so that the ramp has nowhere to go.
    fn guards<'a>(&self, events: &[TimedTrackEvent<'a>]) -> Vec<TimedTrackEvent<'a>> {
        let distance = guard_ticks(self.ticks_per_beat);
        let mut last_points: [Option<TimedTrackEvent>; PRESSURE_LANE + 1] =
            [None; PRESSURE_LANE + 1];
        let mut guards = Vec::new();
        for &(tick, kind) in events {
            let Some(lane) = self.guarded_lane(kind) else { continue };
            if let Some((last_tick, last_kind)) = last_points[lane].replace((tick, kind))
                && last_kind != kind
                && tick.saturating_sub(last_tick) > distance
            {
                guards.push((tick - distance, last_kind));
            }
        }
        guards
    }

    /// Which of the values that must not ramp an event sets, if any.
    fn guarded_lane(&self, kind: TrackEventKind) -> Option<usize> {
        let TrackEventKind::Midi { message, .. } = kind else { return None };
        let is_scc = self.target == TargetSynth::Scc;
        let guards_all = self.guards_every_step;
        match message {
            MidiMessage::Controller { controller, .. } => {
                let is_guarded = match controller.as_int() {
                    cc::SELECT_PROGRAM | cc::SELECT_BEND_RANGE => {
                        self.target != TargetSynth::AnySynthesizer || guards_all
                    }
                    cc::EXPRESSION | cc::RESTART_WAVES => is_scc || guards_all,
                    // Data entry, its selectors and the mode messages act when they are repeated.
                    6 | 38 | 96..=101 | 120.. => false,
                    _ => guards_all,
                };
                is_guarded.then_some(controller.as_int().into())
            }
            MidiMessage::PitchBend { .. } => (is_scc || guards_all).then_some(BEND_LANE),
            MidiMessage::ChannelAftertouch { .. } => guards_all.then_some(PRESSURE_LANE),
            _ => None,
        }
    }

    fn finish_track<'a>(
        &self,
        name: &'a str,
        mut events: Vec<TimedTrackEvent<'a>>,
    ) -> Vec<TrackEvent<'a>> {
        events.sort_by_key(|&(tick, _)| tick);
        let name = MetaMessage::TrackName(if name.is_empty() { b"Tempo" } else { name.as_bytes() });
        let end = (self.end_tick, TrackEventKind::Meta(MetaMessage::EndOfTrack));
        let mut now = 0;
        let with_delta = |(tick, kind): TimedTrackEvent<'a>| {
            let delta = tick.saturating_sub(now);
            now += delta;
            TrackEvent { delta: delta.into(), kind }
        };
        [(0, TrackEventKind::Meta(name))]
            .into_iter()
            .chain(events)
            .chain([end])
            .map(with_delta)
            .collect()
    }
}

/// A track's events with their note-offs. Those of a tick come after its controllers, as on the
/// consoles, but before its first new note.
fn channel_events(track: &Track, selects_by_controller: bool) -> Vec<TimedTrackEvent<'_>> {
    let midi =
        |message: MidiMessage| TrackEventKind::Midi { channel: track.channel.into(), message };
    let note_off = |Reverse((tick, key)): Reverse<(u32, u8)>| {
        (tick, midi(MidiMessage::NoteOff { key: key.into(), vel: RELEASE_VELOCITY.into() }))
    };
    let controller = |number: u8, value: u8| {
        midi(MidiMessage::Controller { controller: number.into(), value: value.into() })
    };
    let mut held: BinaryHeap<Reverse<(u32, u8)>> = BinaryHeap::new();
    let mut events: Vec<TimedTrackEvent> = Vec::with_capacity(2 * track.events.len());
    for event in &track.events {
        let is_note = matches!(event.message, Message::Note { .. });
        while held
            .peek()
            .is_some_and(|&Reverse((end, _))| end < event.tick || is_note && end == event.tick)
        {
            events.extend(held.pop().map(note_off));
        }
        let kind = match event.message {
            Message::Note { key, velocity, .. } => {
                held.push(Reverse((event.end_tick(), key)));
                midi(MidiMessage::NoteOn { key: key.into(), vel: velocity.into() })
            }
            Message::Controller { number, value } => controller(number, value),
            Message::Program(program) => {
                midi(MidiMessage::ProgramChange { program: program.into() })
            }
            Message::Pressure(value) => midi(MidiMessage::ChannelAftertouch { vel: value.into() }),
            Message::KeyPressure { key, value } => {
                midi(MidiMessage::Aftertouch { key: key.into(), vel: value.into() })
            }
            Message::Bend(value) => midi(MidiMessage::PitchBend { bend: PitchBend(value.into()) }),
            Message::Exclusive(ref data) => TrackEventKind::SysEx(data),
        };
        events.push((event.tick, kind));
        if let (Message::Program(program), true) = (&event.message, selects_by_controller) {
            events.push((event.tick, controller(cc::SELECT_PROGRAM, *program)));
        }
    }
    events.extend(std::iter::from_fn(|| held.pop()).map(note_off));
    events
}
