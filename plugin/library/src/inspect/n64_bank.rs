//! The facts of an N64 instrument bank, and of a song's pairing with one.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use bankshot_formats::game::FoundN64Bank;
use bankshot_formats::n64::{Instrument, Oscillator, Outline, Wave, Zone};
use serde::Serialize;

use crate::Result;
use crate::catalogue::{BankEntry, Pairing, SongSound};
use crate::wording::{count, runs};

#[derive(Debug, Serialize)]
pub(super) struct N64BankFacts {
    format: &'static str,
    rate_hz: u32,
    mixer: &'static str,
    /// Whether a game would start its sounds by number.
    effect_bank: bool,
    /// Of its control file and its sample data, if it lies in a ROM.
    #[serde(skip_serializing_if = "Option::is_none")]
    rom_offset: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rom_sample_offset: Option<usize>,
    programs: Vec<ProgramFacts>,
    /// Programs may share one. The percussion is among them.
    instruments: Vec<InstrumentFacts>,
    percussion: Option<usize>,
    samples: Vec<SampleFacts>,
}

#[derive(Debug, Serialize)]
struct ProgramFacts {
    program: usize,
    /// A place among the bank's instruments.
    instrument: usize,
}

#[derive(Debug, Serialize)]
struct InstrumentFacts {
    volume: u8,
    pan: u8,
    priority: u8,
    bend_range_cents: i16,
    tremolo: Option<OscillatorFacts>,
    vibrato: Option<OscillatorFacts>,
    sounds: Vec<ZoneFacts>,
}

#[derive(Debug, Serialize)]
struct OscillatorFacts {
    shape: &'static str,
    rate: u8,
    depth: u8,
    delay: u8,
}

#[derive(Debug, Serialize)]
struct ZoneFacts {
    /// The lowest and the highest of each.
    keys: [u8; 2],
    velocities: [u8; 2],
    root_key: u8,
    detune_cents: i8,
    volume: u8,
    pan: u8,
    /// The `offset` of one of the bank's samples.
    sample: usize,
    attack_us: u32,
    decay_us: Option<u32>,
    release_us: u32,
    attack_level: u8,
    decay_level: u8,
}

#[derive(Debug, Serialize)]
struct SampleFacts {
    offset: usize,
    format: &'static str,
    length: usize,
    loop_start: Option<usize>,
    loop_length: Option<usize>,
    /// -1 for an endless loop.
    loop_count: Option<i64>,
}

#[derive(Debug, Serialize)]
pub(super) struct N64PairingFacts {
    banks: Vec<String>,
    by: &'static str,
    mixer: &'static str,
    /// After a guess, the other banks, the likeliest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    others: Vec<String>,
}

impl N64BankFacts {
    /// The search has tried a ROM's sample data already, so only a loose bank is read.
    pub(super) fn new(
        entry: &BankEntry,
        found: &FoundN64Bank,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        if found.rom_position.is_none() || found.damage().is_some() {
            warnings.extend(entry.load()?.bank.warnings);
        } else {
            warnings.extend(found.warnings.iter().map(|it| entry.location.error(it).to_string()));
        }
        let outline = &found.outline;
        let places = outline.instruments().map(Arc::as_ptr).zip(0..);
        let places = HashMap::<_, usize>::from_iter(places);
        let place = |slot: &Option<_>| slot.as_ref().map(|it| places[&Arc::as_ptr(it)]);
        let program = |(program, slot)| Some(ProgramFacts { program, instrument: place(slot)? });
        let samples = outline.used_waves().into_iter().map(|wave| &outline.waves[wave]);
        let mut samples = Vec::from_iter(samples.map(SampleFacts::new));
        samples.sort_by_key(|sample| sample.offset);
        Ok(Self {
            format: "N64",
            rate_hz: outline.rate_hz,
            mixer: found.playback.mixer.name(),
            effect_bank: outline.is_effect_bank(),
            rom_offset: found.rom_position,
            rom_sample_offset: found.rom_sample_position(),
            programs: outline.programs.iter().enumerate().filter_map(program).collect(),
            instruments: outline
                .instruments()
                .map(|it| InstrumentFacts::new(it, outline))
                .collect(),
            percussion: place(&outline.percussion),
            samples,
        })
    }

    pub(super) fn write(&self, text: &mut fmt::Formatter<'_>, in_full: bool) -> fmt::Result {
        let Self { rate_hz, mixer, .. } = self;
        let instruments = count(self.instruments.len(), "instrument");
        let samples = count(self.samples.len(), "sample");
        writeln!(text, "  N64, {rate_hz} Hz, {mixer} mixer: {instruments}, {samples}")?;
        if self.effect_bank {
            let effects = self.instruments.iter().map(|it| it.sounds.len() as u32).sum();
            writeln!(text, "    Effects: {}", runs(0..effects))?;
        } else {
            let programs = runs(self.programs.iter().map(|it| it.program as u32));
            let percussion = if self.percussion.is_some() { ", and percussion" } else { "" };
            writeln!(text, "    Programs: {programs}{percussion}")?;
        }
        if in_full && !self.samples.is_empty() {
            writeln!(text, "\n    Offset  Format    Length  Loop")?;
            self.samples.iter().try_for_each(|sample| sample.write(text))?;
        }
        Ok(())
    }
}

impl InstrumentFacts {
    fn new(instrument: &Instrument, outline: &Outline) -> Self {
        let oscillator = |Oscillator { shape, rate, depth, delay, .. }| OscillatorFacts {
            shape: shape.name(),
            rate,
            depth,
            delay,
        };
        Self {
            volume: instrument.volume,
            pan: instrument.pan,
            priority: instrument.priority,
            bend_range_cents: instrument.bend_range_cents,
            tremolo: instrument.tremolo.map(oscillator),
            vibrato: instrument.vibrato.map(oscillator),
            sounds: instrument.zones.iter().map(|zone| ZoneFacts::new(zone, outline)).collect(),
        }
    }
}

impl ZoneFacts {
    fn new(zone: &Zone, outline: &Outline) -> Self {
        let Zone { envelope, key_map, .. } = zone;
        Self {
            keys: [*key_map.keys.start(), *key_map.keys.end()],
            velocities: [*key_map.velocities.start(), *key_map.velocities.end()],
            root_key: key_map.root_key,
            detune_cents: key_map.detune_cents,
            volume: zone.volume,
            pan: zone.pan,
            sample: outline.waves[zone.wave].offset,
            attack_us: envelope.attack_us,
            decay_us: envelope.decay_us,
            release_us: envelope.release_us,
            attack_level: envelope.attack_level,
            decay_level: envelope.decay_level,
        }
    }
}

impl SampleFacts {
    fn new(wave: &Wave) -> Self {
        let looped = wave.looped.as_ref();
        Self {
            offset: wave.offset,
            format: wave.format_name(),
            length: wave.length,
            loop_start: looped.map(|it| it.samples.start),
            loop_length: looped.map(|it| it.samples.len()),
            loop_count: looped.map(|it| it.repeats.map_or(-1, i64::from)),
        }
    }

    fn write(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, format, length, .. } = self;
        write!(text, "  {offset:8}  {format:6}  {length:8}")?;
        if let Some((start, length)) = self.loop_start.zip(self.loop_length) {
            write!(text, "  {start} to {}", start + length)?;
        }
        match self.loop_count {
            Some(repeats @ 1..) => writeln!(text, ", {}", count(repeats as usize, "repeat")),
            _ => writeln!(text),
        }
    }
}

impl N64PairingFacts {
    /// `None` for a pairing with MusyX banks.
    pub(super) fn new(pairing: &Pairing) -> Option<Self> {
        let name = |sound: &SongSound| sound.banks.last().map(|bank| bank.name.clone());
        Some(Self {
            banks: Vec::from_iter(name(pairing.sound())),
            by: pairing.rule.name(),
            mixer: pairing.sound().banks.last()?.n64_playback()?.mixer.name(),
            others: pairing.sounds.iter().skip(1).filter_map(name).collect(),
        })
    }

    pub(super) fn write(&self, text: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { banks, by, mixer, .. } = self;
        writeln!(text, "  Plays {} with the {mixer} mixer (by {by})", banks.concat())
    }
}
