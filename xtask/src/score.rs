//! Music written in code, for the demo and the benchmark.

use anyhow::{Result, anyhow};
use bankshot_host::{Message, Timed};
use midly::live::LiveEvent;
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};

pub(crate) const BEAT_TICKS: u32 = 480;

/// MIDI messages at one tempo. Those of one tick keep the order in which they were added.
pub(crate) struct Score {
    bpm: u32,
    messages: Vec<(u32, [u8; 3])>,
    markers: Vec<(u32, &'static str)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Note {
    pub(crate) channel: u8,
    pub(crate) key: u8,
    pub(crate) velocity: u8,
}

impl Score {
    pub(crate) fn new(bpm: u32) -> Self {
        Self { bpm, messages: Vec::new(), markers: Vec::new() }
    }

    pub(crate) fn play(&mut self, Note { channel, key, velocity }: Note, tick: u32, length: u32) {
        self.add(tick, [0x90 | channel, key, velocity]);
        self.add(tick + length, [0x80 | channel, key, 64]);
    }

    /// Sets a controller from the start.
    pub(crate) fn set(&mut self, channel: u8, controller: u8, value: u8) {
        self.add(0, [0xB0 | channel, controller, value]);
    }

    /// Bends a channel from the start. The centre is 8192.
    pub(crate) fn bend(&mut self, channel: u8, value: u16) {
        self.add(0, [0xE0 | channel, value as u8 & 0x7F, (value >> 7) as u8]);
    }

    /// Only a MIDI file has markers.
    pub(crate) fn mark(&mut self, tick: u32, text: &'static str) {
        self.markers.push((tick, text));
    }

    fn add(&mut self, tick: u32, message: [u8; 3]) {
        let place = self.messages.partition_point(|&(other, _)| other <= tick);
        self.messages.insert(place, (tick, message));
    }

    /// The tempo, and then each message on its sample.
    pub(crate) fn to_host_events(&self, rate_hz: u32) -> Vec<Timed> {
        let samples_per_tick = f64::from(rate_hz) * 60.0 / f64::from(self.bpm * BEAT_TICKS);
        let timed = |&(tick, bytes): &(u32, [u8; 3])| Timed {
            sample: (f64::from(tick) * samples_per_tick).round() as usize,
            message: Message::Midi(bytes),
        };
        let tempo = Timed { sample: 0, message: Message::Tempo(self.bpm.into()) };
        [tempo].into_iter().chain(self.messages.iter().map(timed)).collect()
    }

    /// A standard MIDI file of type 0.
    pub(crate) fn to_midi_file(&self) -> Result<Vec<u8>> {
        let meta = |message| TrackEvent { delta: 0.into(), kind: TrackEventKind::Meta(message) };
        let mut track = vec![meta(MetaMessage::Tempo((60_000_000 / self.bpm).into()))];
        let marker = |&(tick, text): &(u32, &'static str)| {
            (tick, TrackEventKind::Meta(MetaMessage::Marker(text.as_bytes())))
        };
        let mut events = Vec::from_iter(self.markers.iter().map(marker));
        for (tick, bytes) in &self.messages {
            if let LiveEvent::Midi { channel, message } = LiveEvent::parse(bytes)? {
                events.push((*tick, TrackEventKind::Midi { channel, message }));
            }
        }
        events.sort_by_key(|&(tick, _)| tick);
        let mut now = 0;
        for (tick, kind) in events {
            let delta = (tick - std::mem::replace(&mut now, tick)).into();
            track.push(TrackEvent { delta, kind });
        }
        track.push(meta(MetaMessage::EndOfTrack));
        let header = Header::new(Format::SingleTrack, Timing::Metrical((BEAT_TICKS as u16).into()));
        let mut file = Vec::new();
        Smf { header, tracks: vec![track] }.write(&mut file).map_err(|cause| anyhow!(cause))?;
        Ok(file)
    }
}
