//! The records of a control file. Those that are shared are read once.

use std::collections::HashMap;
use std::sync::Arc;

use super::source::Source;
use crate::limits::BANKS;
use crate::n64::instrument::{Envelope, Instrument, KeyMap, Oscillator, Shape, Zone};
use crate::n64::outline::Outline;
use crate::n64::playback::RATES_HZ;
use crate::n64::wave::{BLOCK_BYTES, BLOCK_SAMPLES, Loop, Predictor, Wave};
use crate::{Error, Result};

/// The rate of most games.
const USUAL_RATE_HZ: u32 = 22_050;
const LARGEST_ROM: usize = 64 << 20;
const MOST_PREDICTORS: usize = 16;

pub(super) struct Records<'a, 'b> {
    source: &'b mut Source<'a>,
    /// These three go by the record's offset.
    instruments: HashMap<usize, Arc<Instrument>>,
    codebooks: HashMap<usize, Arc<[Predictor]>>,
    wave_places: HashMap<usize, usize>,
    waves: Vec<Wave>,
}

impl<'a, 'b> Records<'a, 'b> {
    pub(super) fn new(source: &'b mut Source<'a>) -> Self {
        Self {
            source,
            instruments: HashMap::new(),
            codebooks: HashMap::new(),
            wave_places: HashMap::new(),
            waves: Vec::new(),
        }
    }

    pub(super) fn into_waves(self) -> Vec<Wave> {
        self.waves
    }

    /// The banks have no waves yet.
    pub(super) fn banks(&mut self) -> Result<Vec<Outline>> {
        let mut header = self.source.header();
        if header.take(2)? != b"B1" {
            return Err(Error::malformed("an N64 control file must begin with B1", 0));
        }
        let count = header.i16()?;
        BANKS.check(count.max(0) as usize)?;
        let mut banks = Vec::new();
        for offset in self.source.offsets(4, count, "the list of banks")? {
            self.source.count_entries(1)?;
            if offset != 0 {
                banks.push(self.bank(offset)?);
            }
        }
        Ok(banks)
    }

    fn bank(&mut self, offset: usize) -> Result<Outline> {
        let mut record = self.source.record(offset, 12, "a bank")?;
        let count = record.i16()?;
        let [flags, _] = record.array()?;
        self.source.expect_no_flags(flags, offset)?;
        let rate_hz = Some(record.u32()?).filter(|rate_hz| RATES_HZ.contains(rate_hz));
        self.source.expect(rate_hz.is_some(), "an impossible rate became 22050 Hz", offset)?;
        let percussion = self.instrument_or_gap(record.size()?)?;
        let offsets = self.source.offsets(offset + 12, count, "a bank's list of instruments")?;
        let programs = offsets.map(|it| self.instrument_or_gap(it)).collect::<Result<_>>()?;
        let rate_hz = rate_hz.unwrap_or(USUAL_RATE_HZ);
        Ok(Outline { rate_hz, programs, percussion, waves: Arc::default() })
    }

    fn instrument_or_gap(&mut self, offset: usize) -> Result<Option<Arc<Instrument>>> {
        self.source.count_entries(1)?;
        if offset != 0 && !self.instruments.contains_key(&offset) {
            let instrument = self.instrument(offset)?;
            self.instruments.insert(offset, Arc::new(instrument));
        }
        Ok(self.instruments.get(&offset).cloned())
    }

    fn instrument(&mut self, offset: usize) -> Result<Instrument> {
        let mut record = self.source.record(offset, 16, "an instrument")?;
        let [volume, pan, priority, flags] = record.array()?;
        self.source.expect_no_flags(flags, offset)?;
        let tremolo = self.oscillator(record.array()?, Shape::FIRST_TREMOLO);
        let vibrato = self.oscillator(record.array()?, Shape::FIRST_VIBRATO);
        let bend_range_cents = record.i16()?;
        let offsets =
            self.source.offsets(offset + 16, record.i16()?, "an instrument's list of sounds")?;
        Ok(Instrument {
            volume: self.source.level(volume),
            pan: self.source.level(pan),
            priority,
            bend_range_cents,
            tremolo: tremolo.map(|it| Oscillator { depth: self.source.level(it.depth), ..it }),
            vibrato,
            zones: offsets.map(|it| self.zone(it)).collect::<Result<_>>()?,
        })
    }

    fn oscillator(&mut self, fields: [u8; 4], first_type: u8) -> Option<Oscillator> {
        let [kind, rate, depth, delay] = fields;
        let shape = Shape::ALL.get(usize::from(kind.wrapping_sub(first_type)));
        let ignored = "a tremolo or vibrato of a type that only its game knows is ignored";
        self.source.repair_unless(kind == 0 || shape.is_some(), ignored);
        shape.map(|&shape| Oscillator { shape, rate, depth, delay })
    }

    fn zone(&mut self, offset: usize) -> Result<Zone> {
        let mut record = self.source.record(offset, 15, "a sound")?;
        let [envelope, key_map, wave] = record.sizes()?;
        let [pan, volume, flags] = record.array()?;
        self.source.expect_no_flags(flags, offset)?;
        Ok(Zone {
            envelope: self.envelope(envelope)?,
            key_map: self.key_map(key_map)?,
            wave: self.wave_place(wave)?,
            pan: self.source.level(pan),
            volume: self.source.level(volume),
        })
    }

    fn envelope(&mut self, offset: usize) -> Result<Envelope> {
        let mut record = self.source.record(offset, 14, "an envelope")?;
        let times = [record.u32()?, record.u32()?, record.u32()?];
        let [attack_us, decay_us, release_us] = times.map(|it| (it as i32 >= 0).then_some(it));
        let is_sound = attack_us.is_some() && release_us.is_some();
        self.source.repair_unless(is_sound, "a negative attack or release time became 0");
        Ok(Envelope {
            attack_us: attack_us.unwrap_or(0),
            decay_us,
            release_us: release_us.unwrap_or(0),
            attack_level: self.source.level(record.u8()?),
            decay_level: self.source.level(record.u8()?),
        })
    }

    fn key_map(&mut self, offset: usize) -> Result<KeyMap> {
        let [softest, loudest, lowest, highest, root_key, detune] =
            self.source.record(offset, 6, "a key map")?.array()?;
        Ok(KeyMap {
            velocities: softest..=loudest,
            keys: lowest..=highest,
            root_key,
            detune_cents: detune as i8,
        })
    }

    fn wave_place(&mut self, offset: usize) -> Result<usize> {
        if !self.wave_places.contains_key(&offset) {
            let wave = self.wave(offset)?;
            self.wave_places.insert(offset, self.waves.len());
            self.waves.push(wave);
        }
        Ok(self.wave_places[&offset])
    }

    fn wave(&mut self, offset: usize) -> Result<Wave> {
        let mut record = self.source.record(offset, 16, "a wave")?;
        let [start, size] = record.sizes()?;
        let [format, flags, ..] = record.array::<4>()?;
        self.source.expect_no_flags(flags, offset)?;
        let room = if self.source.is_strict() { LARGEST_ROM } else { i32::MAX as usize };
        if start.saturating_add(size) > room {
            let cause = format!("a wave is said to have {} bytes from {start:#x} on", size as i32);
            return Err(Error::malformed(cause, offset));
        }
        let mut wave = Wave { offset: start, length: size / 2, looped: None, codebook: None };
        match format {
            0 => {
                let codebook = self.source.record(offset + 16, 4, "a wave")?.size()?;
                wave.codebook = Some(self.shared_codebook(codebook)?);
                wave.length = size / BLOCK_BYTES * BLOCK_SAMPLES;
            }
            1 => {}
            _ => return Err(Error::malformed(format!("unknown wave format {format}"), offset)),
        }
        wave.looped = self.looped(record.size()?, &wave)?;
        Ok(wave)
    }

    fn looped(&mut self, offset: usize, wave: &Wave) -> Result<Option<Loop>> {
        if offset == 0 {
            return Ok(None);
        }
        let state_length = if wave.codebook.is_some() { BLOCK_SAMPLES } else { 0 };
        let mut record = self.source.record(offset, 12 + 2 * state_length, "a loop")?;
        let [start, end] = record.sizes()?;
        let count = record.u32()? as i32;
        let mut state = [0; BLOCK_SAMPLES];
        for sample in &mut state[..state_length] {
            *sample = record.i16()?;
        }
        if count == 0 {
            return Ok(None);
        }
        let samples = start..end.min(wave.length);
        if samples.is_empty() {
            self.source.repair_unless(false, "a loop that holds no samples is ignored");
            return Ok(None);
        }
        self.source.repair_unless(end <= wave.length, "a loop past its wave's end was shortened");
        Ok(Some(Loop { samples, repeats: count.try_into().ok(), state }))
    }

    fn shared_codebook(&mut self, offset: usize) -> Result<Arc<[Predictor]>> {
        if !self.codebooks.contains_key(&offset) {
            let codebook = self.codebook(offset)?;
            self.codebooks.insert(offset, codebook.into());
        }
        Ok(Arc::clone(&self.codebooks[&offset]))
    }

    fn codebook(&mut self, offset: usize) -> Result<Vec<Predictor>> {
        let [order, count] = self.source.record(offset, 8, "a codebook")?.sizes()?;
        if order != 2 || !(1..=MOST_PREDICTORS).contains(&count) {
            let cause =
                format!("a codebook has order {order} and {count} predictors, not 2 and 1 to 16");
            return Err(Error::malformed(cause, offset));
        }
        let mut weights = self.source.record(offset + 8, 32 * count, "a codebook")?;
        self.source.count_entries(count)?;
        let mut codebook = vec![Predictor::default(); count];
        for weight in codebook.as_flattened_mut().as_flattened_mut() {
            *weight = weights.i16()?;
        }
        Ok(codebook)
    }
}
