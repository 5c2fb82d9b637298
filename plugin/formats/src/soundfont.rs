//! Writing SoundFont 2 files.

use std::ops::{Range, RangeInclusive};

use crate::Result;
use crate::limits::{
    Limit, SOUNDFONT_GENERATORS, SOUNDFONT_MODULATORS, SOUNDFONT_SAMPLES, SOUNDFONT_SIZE,
    SOUNDFONT_ZONES,
};

pub const DRUM_BANK: u16 = 128;
/// Where a file has the text of [`SoundFont::software`].
pub const SOFTWARE_OFFSET: usize = 60;

/// The format asks for this many silent points after each sample.
const PADDING: usize = 46;
const NAME_SIZE: usize = 20;
const LONGEST_TITLE: usize = 255;
const LONGEST_COMMENT: usize = 65_535;
const INSTRUMENT: u16 = 41;
const KEY_RANGE: u16 = 43;
const VELOCITY_RANGE: u16 = 44;
const SAMPLE: u16 = 53;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SoundFont {
    pub name: String,
    pub software: String,
    pub comment: String,
    pub samples: Vec<Sample>,
    pub instruments: Vec<Instrument>,
    pub presets: Vec<Preset>,
}

#[derive(Clone, Debug, Default)]
pub struct Sample {
    pub name: String,
    pub pcm: Vec<i16>,
    pub rate_hz: u32,
    pub root_key: u8,
    pub loop_range: Option<Range<usize>>,
    pub side: Side,
}

/// The right side of a stereo pair comes directly after the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    #[default]
    Mono = 1,
    Right = 2,
    Left = 4,
}

#[derive(Clone, Debug)]
pub struct Instrument {
    pub name: String,
    /// They hold for all its zones.
    pub modulators: Vec<Modulator>,
    pub zones: Vec<Zone>,
}

#[derive(Clone, Debug)]
pub struct Preset {
    pub name: String,
    pub bank: u16,
    pub program: u8,
    pub zones: Vec<Zone>,
}

#[derive(Clone, Debug)]
pub struct Zone {
    pub keys: RangeInclusive<u8>,
    pub velocities: RangeInclusive<u8>,
    pub generators: Vec<(Generator, i16)>,
    pub modulators: Vec<Modulator>,
    /// A place among the samples or, in a preset, among the instruments.
    pub plays: usize,
}

/// Times are in timecents, rates in cents above 8.176 Hz, and levels in centibels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    StartOffset = 0,
    StartOffsetIn32768s = 4,
    VibratoCents = 6,
    PitchEnvelopeCents = 7,
    TremoloDepth = 13,
    Pan = 17,
    TremoloDelay = 21,
    TremoloRate = 22,
    VibratoDelay = 23,
    VibratoRate = 24,
    PitchEnvelopeDelay = 25,
    PitchEnvelopeDecay = 28,
    PitchEnvelopeSustain = 29,
    PitchEnvelopeRelease = 30,
    Delay = 33,
    Attack = 34,
    Hold = 35,
    Decay = 36,
    Sustain = 37,
    Release = 38,
    DecayPerKey = 40,
    Attenuation = 48,
    TuneSemitones = 51,
    TuneCents = 52,
    LoopMode = 54,
    CentsPerKey = 56,
    ExclusiveClass = 57,
}

/// One with the source and the target of a player's default takes its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulator {
    pub source: ModulatorSource,
    pub target: Generator,
    pub amount: i16,
}

/// Each with the curve that the format's default modulators give it, or else a straight one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModulatorSource {
    Pressure = 0x000D,
    ModWheel = 0x0081,
    /// From 1 at velocity 0 down to 0.
    Softness = 0x0102,
    /// From -1 to 1.
    Key = 0x0203,
    Bend = 0x020E,
    Velocity = 0x0502,
    Volume = 0x0587,
    Expression = 0x058B,
}

impl Zone {
    /// On every key, at every velocity.
    pub fn playing(plays: usize) -> Self {
        let generators = Vec::new();
        Self { keys: 0..=127, velocities: 0..=127, generators, modulators: Vec::new(), plays }
    }
}

impl SoundFont {
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        SOUNDFONT_SAMPLES.check(self.samples.len())?;
        let sample_bytes = 2 * self.samples.iter().map(|it| it.pcm.len() + PADDING).sum::<usize>();
        SOUNDFONT_SIZE.check(sample_bytes >> 20)?;
        let tables = [self.preset_tables()?, self.instrument_tables()?, self.sample_table()];
        let tables = list(b"pdta", &tables.concat());
        let mut file = [b"RIFF\0\0\0\0sfbk", &self.info()[..]].concat();
        file.reserve(sample_bytes + tables.len() + 20);
        let sizes = [sample_bytes + 12, sample_bytes].map(|size| (size as u32).to_le_bytes());
        file.extend([*b"LIST", sizes[0], *b"sdta", *b"smpl", sizes[1]].as_flattened());
        for sample in &self.samples {
            file.extend(sample.pcm.iter().flat_map(|point| point.to_le_bytes()));
            file.extend([0; 2 * PADDING]);
        }
        file.extend(tables);
        let size = file.len() as u32 - 8;
        file[4..8].copy_from_slice(&size.to_le_bytes());
        Ok(file)
    }

    fn info(&self) -> Vec<u8> {
        let text = |id, text: &str, most: usize| {
            chunk(id, &padded(text, (text.chars().count().min(most) + 1).next_multiple_of(2)))
        };
        let chunks = [
            chunk(b"ifil", &words([2, 1])),
            chunk(b"isng", b"EMU8000\0"),
            text(b"ISFT", &self.software, LONGEST_TITLE),
            text(b"INAM", &self.name, LONGEST_TITLE),
            text(b"ICMT", &self.comment, LONGEST_COMMENT),
        ];
        list(b"INFO", &chunks.concat())
    }

    /// Every table ends with a record that only marks where the one before it stops.
    fn preset_tables(&self) -> Result<Vec<u8>> {
        let mut zones = ZoneTables::default();
        let mut headers = Vec::new();
        let mut add = |name: &str, program: u8, bank: u16, first_zone: u16| {
            headers.extend(padded(name, NAME_SIZE));
            headers.extend(words([program.into(), bank, first_zone, 0, 0, 0, 0, 0, 0]));
        };
        for preset in &self.presets {
            add(&preset.name, preset.program, preset.bank, zones.count()?);
            preset.zones.iter().try_for_each(|zone| zones.add(zone, INSTRUMENT))?;
        }
        add("EOP", 0, 0, zones.count()?);
        Ok([chunk(b"phdr", &headers), zones.finish([b"pbag", b"pmod", b"pgen"])?].concat())
    }

    fn instrument_tables(&self) -> Result<Vec<u8>> {
        let mut zones = ZoneTables::default();
        let mut headers = Vec::new();
        for instrument in &self.instruments {
            headers.extend([padded(&instrument.name, NAME_SIZE), words([zones.count()?])].concat());
            if !instrument.modulators.is_empty() {
                zones.open(&instrument.modulators)?;
            }
            instrument.zones.iter().try_for_each(|zone| zones.add(zone, SAMPLE))?;
        }
        headers.extend([padded("EOI", NAME_SIZE), words([zones.count()?])].concat());
        Ok([chunk(b"inst", &headers), zones.finish([b"ibag", b"imod", b"igen"])?].concat())
    }

    fn sample_table(&self) -> Vec<u8> {
        let mut headers = Vec::new();
        let mut start = 0;
        for (index, sample) in self.samples.iter().enumerate() {
            let looped = sample.loop_range.clone().unwrap_or(0..sample.pcm.len());
            let points = [0, sample.pcm.len(), looped.start, looped.end];
            let partner = match sample.side {
                Side::Mono => 0,
                Side::Left => index + 1,
                Side::Right => index.saturating_sub(1),
            };
            headers.extend(padded(&sample.name, NAME_SIZE));
            headers.extend(points.iter().flat_map(|point| ((start + point) as u32).to_le_bytes()));
            headers.extend(sample.rate_hz.to_le_bytes());
            headers.extend(words([sample.root_key.into(), partner as u16, sample.side as u16]));
            start += sample.pcm.len() + PADDING;
        }
        headers.extend([padded("EOS", NAME_SIZE), vec![0; 26]].concat());
        chunk(b"shdr", &headers)
    }
}

/// The three tables that hold the zones of all presets, or of all instruments.
#[derive(Default)]
struct ZoneTables {
    /// Each zone's first generator and first modulator.
    starts: Vec<[u16; 2]>,
    modulators: Vec<[u16; 5]>,
    generators: Vec<[u16; 2]>,
}

impl ZoneTables {
    fn count(&self) -> Result<u16> {
        index(SOUNDFONT_ZONES, self.starts.len())
    }

    fn open(&mut self, modulators: &[Modulator]) -> Result<()> {
        let generator = index(SOUNDFONT_GENERATORS, self.generators.len())?;
        self.starts.push([generator, index(SOUNDFONT_MODULATORS, self.modulators.len())?]);
        let record = |it: &Modulator| [it.source as u16, it.target as u16, it.amount as u16, 0, 0];
        self.modulators.extend(modulators.iter().map(record));
        Ok(())
    }

    /// The ranges have to come first, and what is played last.
    fn add(&mut self, zone: &Zone, played: u16) -> Result<()> {
        self.open(&zone.modulators)?;
        let range = |it: &RangeInclusive<u8>| u16::from_le_bytes([*it.start(), *it.end()]);
        self.generators.push([KEY_RANGE, range(&zone.keys)]);
        if *zone.velocities.start() > 1 || *zone.velocities.end() < 127 {
            self.generators.push([VELOCITY_RANGE, range(&zone.velocities)]);
        }
        let record = |&(generator, amount): &(Generator, i16)| [generator as u16, amount as u16];
        self.generators.extend(zone.generators.iter().map(record));
        self.generators.push([played, zone.plays as u16]);
        Ok(())
    }

    fn finish(mut self, [zones, modulators, generators]: [&[u8; 4]; 3]) -> Result<Vec<u8>> {
        self.open(&[])?;
        self.modulators.push([0; 5]);
        self.generators.push([0; 2]);
        let chunks = [
            chunk(zones, &words(self.starts.concat())),
            chunk(modulators, &words(self.modulators.concat())),
            chunk(generators, &words(self.generators.concat())),
        ];
        Ok(chunks.concat())
    }
}

fn index(limit: Limit, place: usize) -> Result<u16> {
    limit.check(place).map(|()| place as u16)
}

/// ASCII in exactly `size` bytes, of which at least the last is 0.
fn padded(text: &str, size: usize) -> Vec<u8> {
    let ascii = |letter: char| if letter.is_ascii() { letter as u8 } else { b'?' };
    let mut bytes = Vec::from_iter(text.chars().map(ascii).take(size - 1));
    bytes.resize(size, 0);
    bytes
}

fn words(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    values.into_iter().flat_map(u16::to_le_bytes).collect()
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body].concat()
}

fn list(kind: &[u8; 4], chunks: &[u8]) -> Vec<u8> {
    chunk(b"LIST", &[kind, chunks].concat())
}
