//! Writing one bank as a control file of its own.

use std::collections::HashMap;
use std::sync::Arc;

use super::control::SIGNATURE;
use super::instrument::{Envelope, Instrument, KeyMap, Oscillator, Shape, Zone};
use super::outline::Outline;
use super::wave::{Loop, Predictor, Wave};

/// The signature, the count and the one bank's offset.
const HEADER_SIZE: usize = 8;

/// The waves keep their offsets into the sample data.
pub(super) fn control_file(outline: &Outline) -> Vec<u8> {
    let mut writer = Writer { bytes: vec![0; HEADER_SIZE], shared: HashMap::new() };
    let waves: HashMap<usize, u32> =
        outline.used_waves().into_iter().map(|it| (it, writer.wave(&outline.waves[it]))).collect();
    let instruments: HashMap<_, u32> =
        outline.instruments().map(|it| (Arc::as_ptr(it), writer.instrument(it, &waves))).collect();
    let offset_of = |slot: &Option<Arc<Instrument>>| {
        slot.as_ref().map_or(0, |instrument| instruments[&Arc::as_ptr(instrument)])
    };
    let mut bank = words([(outline.programs.len() as u32) << 16, outline.rate_hz]);
    bank.extend(words([&outline.percussion].into_iter().chain(&outline.programs).map(offset_of)));
    let bank = writer.add(&bank);
    let header = [&SIGNATURE[..], &[0, 1], &bank.to_be_bytes()].concat();
    writer.bytes[..HEADER_SIZE].copy_from_slice(&header);
    writer.bytes
}

pub(super) fn words(words: impl IntoIterator<Item = u32>) -> Vec<u8> {
    words.into_iter().flat_map(u32::to_be_bytes).collect()
}

/// Each method gives the offset of the record that it has written.
struct Writer {
    bytes: Vec<u8>,
    shared: HashMap<Vec<u8>, u32>,
}

impl Writer {
    fn add(&mut self, record: &[u8]) -> u32 {
        let offset = self.bytes.len() as u32;
        self.bytes.extend(record);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        offset
    }

    /// Not for instruments and waves, which are counted even where two are equal.
    fn share(&mut self, record: Vec<u8>) -> u32 {
        let offset = self.shared.get(&record).copied().unwrap_or_else(|| self.add(&record));
        self.shared.insert(record, offset);
        offset
    }

    fn instrument(&mut self, instrument: &Instrument, waves: &HashMap<usize, u32>) -> u32 {
        let mut record = vec![instrument.volume, instrument.pan, instrument.priority, 0];
        record.extend(oscillator_fields(instrument.tremolo, Shape::FIRST_TREMOLO));
        record.extend(oscillator_fields(instrument.vibrato, Shape::FIRST_VIBRATO));
        record.extend(instrument.bend_range_cents.to_be_bytes());
        record.extend((instrument.zones.len() as u16).to_be_bytes());
        record.extend(words(instrument.zones.iter().map(|it| self.zone(it, waves[&it.wave]))));
        self.add(&record)
    }

    fn zone(&mut self, zone: &Zone, wave: u32) -> u32 {
        let mut record = words([self.envelope(zone.envelope), self.key_map(&zone.key_map), wave]);
        record.extend([zone.pan, zone.volume, 0]);
        self.share(record)
    }

    fn envelope(&mut self, envelope: Envelope) -> u32 {
        let decay_us = envelope.decay_us.unwrap_or(u32::MAX);
        let mut record = words([envelope.attack_us, decay_us, envelope.release_us]);
        record.extend([envelope.attack_level, envelope.decay_level]);
        self.share(record)
    }

    fn key_map(&mut self, key_map: &KeyMap) -> u32 {
        let ranges = [&key_map.velocities, &key_map.keys].map(|it| [*it.start(), *it.end()]);
        self.share(
            [ranges.as_flattened(), &[key_map.root_key, key_map.detune_cents as u8]].concat(),
        )
    }

    fn wave(&mut self, wave: &Wave) -> u32 {
        let format = u32::from(wave.codebook.is_none()) << 24;
        let looped = wave.looped.as_ref().map_or(0, |looped| self.looped(looped));
        let codebook = wave.codebook.as_ref().map_or(0, |codebook| self.codebook(codebook));
        self.add(&words([wave.offset as u32, wave.bytes().len() as u32, format, looped, codebook]))
    }

    fn looped(&mut self, looped: &Loop) -> u32 {
        let count = looped.repeats.unwrap_or(u32::MAX);
        let mut record = words([looped.samples.start as u32, looped.samples.end as u32, count]);
        record.extend(looped.state.iter().flat_map(|sample| sample.to_be_bytes()));
        self.share(record)
    }

    fn codebook(&mut self, codebook: &[Predictor]) -> u32 {
        let mut record = words([2, codebook.len() as u32]);
        record.extend(codebook.iter().flatten().flatten().flat_map(|weight| weight.to_be_bytes()));
        self.share(record)
    }
}

fn oscillator_fields(oscillator: Option<Oscillator>, first_type: u8) -> [u8; 4] {
    oscillator.map_or([0; 4], |it| [first_type + it.shape as u8, it.rate, it.depth, it.delay])
}
