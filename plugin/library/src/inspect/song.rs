//! The facts of a song, a MIDI file or an event list.

use std::fmt;

use bankshot_clips::{Clip, Message, Options, Track};
use serde::Serialize;

use super::n64_bank::N64PairingFacts;
use super::pairing::PairingFacts;
use crate::Result;
use crate::catalogue::SongEntry;
use crate::event_list::EventList;
use crate::names::printable;
use crate::performance::Input;
use crate::wording::{asset_name, count, runs};

/// Taken from the song's clip, with one pass of the loop. SCC songs are timed at 50 Hz.
#[derive(Debug, Serialize)]
pub(super) struct SongFacts {
    format: String,
    ticks_per_beat: u16,
    tempo_bpm: f64,
    seconds: f64,
    notes: usize,
    #[serde(rename = "loop")]
    repeat: Option<LoopFacts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sound: Option<SoundFacts>,
    /// Only a MusyX song has this key. Without a bank, it is `null`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pairing: Option<Option<PairingFacts>>,
    /// An N64 song has the same key, if it has a bank.
    #[serde(rename = "pairing", skip_serializing_if = "Option::is_none")]
    n64_pairing: Option<N64PairingFacts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rom_offset: Option<usize>,
    mark: Option<&'static str>,
    tracks: Vec<TrackFacts>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    instruments: Vec<InstrumentFacts>,
}

#[derive(Debug, Serialize)]
struct LoopFacts {
    start_tick: u32,
    end_tick: u32,
    start_seconds: f64,
    end_seconds: f64,
}

/// What a CSNG asks for, and the name of that bank if it was found.
#[derive(Debug, Serialize)]
struct SoundFacts {
    group: u16,
    setup: u16,
    bank_id: String,
    bank: Option<String>,
}

#[derive(Debug, Serialize)]
struct TrackFacts {
    name: String,
    /// From 1, as DAWs show it.
    channel: u8,
    notes: usize,
    programs: Vec<u8>,
}

#[derive(Debug, Serialize)]
struct InstrumentFacts {
    number: u8,
    program: u8,
    name: String,
    wave: [i8; 32],
}

impl SongFacts {
    pub(super) fn new(entry: &SongEntry, warnings: &mut Vec<String>) -> Result<Self> {
        let clip = entry.clip(&Options::default())?;
        warnings.extend_from_slice(&clip.warnings);
        warnings.extend(entry.caveats());
        let instruments = (0..).zip(entry.waves().unwrap_or_default()).map(|(program, it)| {
            InstrumentFacts { number: program + 1, program, name: it.name.clone(), wave: it.wave }
        });
        Ok(Self {
            format: entry.family.to_string(),
            ticks_per_beat: clip.ticks_per_beat,
            tempo_bpm: clip.opening_bpm(),
            seconds: clip.seconds(),
            notes: clip.note_count(),
            repeat: LoopFacts::new(&clip),
            sound: entry.sound().map(|sound| SoundFacts {
                group: sound.group,
                setup: sound.setup,
                bank_id: asset_name(sound.bank_id),
                bank: entry
                    .pairing()
                    .and_then(|it| it.sound().banks.last())
                    .map(|it| it.name.clone()),
            }),
            pairing: entry.musyx().map(|_| PairingFacts::new(entry)),
            n64_pairing: entry.pairing().and_then(N64PairingFacts::new),
            rom_offset: entry.rom_position(),
            mark: entry.mark(),
            tracks: clip.tracks.iter().map(TrackFacts::new).collect(),
            instruments: instruments.collect(),
        })
    }

    pub(super) fn write(&self, text: &mut fmt::Formatter<'_>, in_full: bool) -> fmt::Result {
        let notes = count(self.notes, "note");
        let tracks = count(self.tracks.len(), "track");
        let Self { format, seconds, tempo_bpm, .. } = self;
        writeln!(text, "  {format}, {seconds:.1} s from {tempo_bpm:.1} BPM: {notes} on {tracks}")?;
        if let Some(LoopFacts { start_seconds, end_seconds, .. }) = &self.repeat {
            writeln!(text, "  Loops from {start_seconds:.1} s to {end_seconds:.1} s")?;
        }
        if let Some(SoundFacts { group, setup, bank_id, bank }) = &self.sound {
            let bank = bank.as_deref().unwrap_or("not found");
            writeln!(text, "  Plays group {group}, setup {setup} of bank {bank_id} ({bank})")?;
        } else if let Some(Some(pairing)) = &self.pairing {
            pairing.write(text)?;
        }
        self.n64_pairing.iter().try_for_each(|pairing| pairing.write(text))?;
        self.mark.iter().try_for_each(|mark| writeln!(text, "  Marked: {mark}"))?;
        if in_full { self.write_tables(text) } else { Ok(()) }
    }

    fn write_tables(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(text, "\n  Track                     Channel  Notes  Programs")?;
        for TrackFacts { name, channel, notes, programs } in &self.tracks {
            writeln!(
                text,
                "  {name:25} {channel:7} {notes:6}  {}",
                runs(programs.iter().copied())
            )?;
        }
        if !self.instruments.is_empty() {
            writeln!(text, "\n  Instrument  Program  Name")?;
        }
        let mut audible = self.instruments.iter().filter(|instrument| instrument.wave != [0; 32]);
        audible
            .try_for_each(|it| writeln!(text, "  {:10}  {:7}  {}", it.number, it.program, it.name))
    }
}

impl LoopFacts {
    fn new(clip: &Clip) -> Option<Self> {
        clip.loop_ticks.as_ref().map(|ticks| Self {
            start_tick: ticks.start,
            end_tick: ticks.end,
            start_seconds: clip.clock()(ticks.start),
            end_seconds: clip.clock()(ticks.end),
        })
    }
}

impl TrackFacts {
    fn new(track: &Track) -> Self {
        let mut notes = 0;
        let mut programs = Vec::new();
        for event in &track.events {
            match event.message {
                Message::Note { .. } => notes += 1,
                Message::Program(program) if !programs.contains(&program) => programs.push(program),
                _ => {}
            }
        }
        Self { name: printable(&track.name), channel: track.channel + 1, notes, programs }
    }
}

/// Of a MIDI file or an event list.
#[derive(Debug, Serialize)]
pub(super) struct PerformanceFacts {
    seconds: f64,
    events: usize,
}

impl PerformanceFacts {
    /// `None` for a song, which has facts of its own.
    pub(super) fn new(input: Input<'_>) -> Option<Self> {
        match input {
            Input::Midi(playback) => {
                Some(Self { seconds: playback.end_seconds, events: playback.events.len() })
            }
            Input::Events(EventList { events }) => {
                let seconds = events.last().map_or(0.0, |&(ms, _)| ms as f64 / 1000.0);
                Some(Self { seconds, events: events.len() })
            }
            Input::Song(_) => None,
        }
    }
}

impl fmt::Display for PerformanceFacts {
    fn fmt(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(text, "{} in {:.1} s", count(self.events, "event"), self.seconds)
    }
}
