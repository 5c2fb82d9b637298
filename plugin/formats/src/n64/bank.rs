//! A bank that plays, and the bytes in which a project saves it.
//!
//! Those are a signature, a byte each for version, mixer and effect, a spare byte, the rate, the
//! size of a control file of one bank, and that file. Each stretch of sample data that the bank
//! uses follows, after its offset and its size.

use std::ops::Range;

use super::control::ControlFile;
use super::directory::directory;
use super::instrument::Zone;
use super::outline::Outline;
use super::playback::{Effect, Mixer, Playback, RATES_HZ};
use super::sample::Sample;
use super::wave::Wave;
use super::writer::{control_file, words};
use crate::limits::{DECODED_SAMPLES, DECOMPRESSED_SIZE};
use crate::reader::Reader;
use crate::{Error, Result};

const SIGNATURE: &[u8; 8] = b"N64BANK\0";
const VERSION: u8 = 1;
/// Up to the end of the rate.
const HEADER_SIZE: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bank {
    outline: Outline,
    /// One for each of the outline's waves, all of which are used.
    samples: Vec<Sample>,
    effects: Vec<Zone>,
    /// What was repaired or guessed, in plain words.
    pub warnings: Vec<String>,
}

/// Some of the sample data.
struct Stretch<'a> {
    offset: usize,
    bytes: &'a [u8],
}

impl Bank {
    /// Packs a bank with only the sample data that it uses, which `read` is asked for.
    pub fn save(
        outline: &Outline,
        playback: Playback,
        mut read: impl FnMut(Range<usize>) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let stretches = used_stretches(outline);
        DECOMPRESSED_SIZE.check(stretches.iter().map(Range::len).sum())?;
        let control = control_file(outline);
        let mut saved = [header(playback), words([control.len() as u32]), control].concat();
        for stretch in stretches {
            saved.extend(words([stretch.start as u32, stretch.len() as u32]));
            saved.extend(read(stretch)?);
        }
        Ok(saved)
    }

    pub fn is_saved(bytes: &[u8]) -> bool {
        bytes.starts_with(SIGNATURE)
    }

    /// How a saved bank is to be played.
    pub fn playback_of(saved: &[u8]) -> Result<Playback> {
        let mut reader = Reader::new(saved, "the saved N64 bank");
        if reader.take(SIGNATURE.len())? != SIGNATURE {
            return Err(Error::malformed("a saved N64 bank lacks its signature", 0));
        }
        let [version, mixer, effect, _] = reader.array()?;
        let known = (Mixer::ALL.get(usize::from(mixer)), Effect::ALL.get(usize::from(effect)));
        let (VERSION, (Some(&mixer), Some(&effect))) = (version, known) else {
            let cause = "the N64 bank is damaged, or was saved by a later version of Bankshot";
            return Err(Error::Unsupported(cause.into()));
        };
        match reader.u32()? {
            rate_hz if RATES_HZ.contains(&rate_hz) => Ok(Playback { mixer, rate_hz, effect }),
            rate_hz => Err(reader.malformed(format!("an N64 bank is to play at {rate_hz} Hz"))),
        }
    }

    /// Checks a saved bank without decoding it, and lists it as [`Outline::groups`] does.
    pub fn directory(saved: &[u8]) -> Result<crate::bank::Bank> {
        let (ControlFile { banks, mut warnings, waves, .. }, stretches) = read_saved(saved)?;
        DECODED_SAMPLES.check(most_decoded(&waves))?;
        for wave in waves.iter() {
            Sample::check(wave, data_of(wave, &stretches)?, &mut warnings)?;
        }
        Ok(directory(&banks[0], &saved[HEADER_SIZE..], warnings))
    }

    /// The samples that it holds in memory.
    pub fn decoded_samples(&self) -> usize {
        most_decoded(&self.outline.waves)
    }

    /// Checks and decodes a saved bank.
    pub fn from_saved(saved: &[u8]) -> Result<Self> {
        let (ControlFile { mut banks, mut warnings, .. }, stretches) = read_saved(saved)?;
        let outline = banks.swap_remove(0);
        DECODED_SAMPLES.check(most_decoded(&outline.waves))?;
        let decode = |wave| Sample::decode(wave, data_of(wave, &stretches)?, &mut warnings);
        let samples = outline.waves.iter().map(decode).collect::<Result<_>>()?;
        let effects = outline.zones().take(u16::MAX.into()).cloned().collect();
        Ok(Self { outline, samples, effects, warnings })
    }

    /// A saved bank as a control file and its sample data, without the gaps that those once had.
    pub fn loose_files(saved: &[u8]) -> Result<[Vec<u8>; 2]> {
        let (ControlFile { mut banks, .. }, stretches) = read_saved(saved)?;
        let mut outline = banks.swap_remove(0);
        let mut data = Vec::new();
        let mut waves = outline.waves.to_vec();
        DECODED_SAMPLES.check(most_decoded(&waves))?;
        for wave in &mut waves {
            let bytes = data_of(wave, &stretches)?;
            wave.offset = data.len();
            data.extend(bytes);
            // The console fetches from multiples of 8.
            data.resize(data.len().next_multiple_of(8), 0);
        }
        outline.waves = waves.into();
        Ok([control_file(&outline), data])
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// In the order of the outline's waves.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Its zones as sound effects, by number.
    pub fn effects(&self) -> &[Zone] {
        &self.effects
    }
}

fn header(playback: Playback) -> Vec<u8> {
    let choices = [VERSION, playback.mixer as u8, playback.effect as u8, 0];
    [&SIGNATURE[..], &choices, &playback.limited_rate_hz().to_be_bytes()].concat()
}

/// A loop may have to be decoded a second time.
fn most_decoded(waves: &[Wave]) -> usize {
    let again = |wave: &Wave| wave.looped.as_ref().map_or(0, |it| wave.length - it.samples.start);
    waves.iter().map(|wave| wave.length + again(wave)).fold(0, usize::saturating_add)
}

/// In order, with those that overlap or touch as one.
fn used_stretches(outline: &Outline) -> Vec<Range<usize>> {
    let mut ranges =
        Vec::from_iter(outline.used_waves().into_iter().map(|wave| outline.waves[wave].bytes()));
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let is_joined = next.start <= kept.end;
        if is_joined {
            kept.end = kept.end.max(next.end);
        }
        is_joined
    });
    ranges
}

fn read_saved(saved: &[u8]) -> Result<(ControlFile, Vec<Stretch<'_>>)> {
    Bank::playback_of(saved)?;
    let mut reader = Reader::new(saved, "the saved N64 bank").at(HEADER_SIZE);
    let size = reader.size()?;
    let control = ControlFile::read(reader.take(size)?)?;
    let mut stretches = Vec::new();
    while !reader.rest().is_empty() {
        let [offset, size] = reader.sizes()?;
        stretches.push(Stretch { offset, bytes: reader.take(size)? });
    }
    Ok((control, stretches))
}

fn data_of<'a>(wave: &Wave, stretches: &[Stretch<'a>]) -> Result<&'a [u8]> {
    let size = wave.bytes().len();
    let before = &stretches[..stretches.partition_point(|it| it.offset <= wave.offset)];
    let rest = before.last().and_then(|it| it.bytes.get(wave.offset.checked_sub(it.offset)?..));
    let missing = || Error::malformed("the saved N64 bank lacks its sample data", wave.offset);
    rest.unwrap_or_default().get(..size).ok_or_else(missing)
}
