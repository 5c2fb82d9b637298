//! Scala's scales (`.scl`) and keyboard maps (`.kbm`).
//!
//! The lines are read here, since `tune` refuses much that people save, and panics on some.

use std::path::Path;

use bankshot_engine::Tuning;
use serde::{Deserialize, Serialize};
use tune::key::PianoKey;
use tune::note::Note;
use tune::scala::{Kbm, KbmRoot, Scl};

use crate::input::read_file;
use crate::names::{path_text, printable};
use crate::text::decode;
use crate::{Error, Result};

const MOST_DEGREES: usize = 16_384;
/// Fifty octaves.
const WIDEST_CENTS: f64 = 60_000.0;
/// Pitches are kept as whole numbers of these, so that saving cannot change them.
const UNITS_PER_CENT: f64 = 10_000.0;

/// What a project is tuned to. The default is equal temperament.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Temperament {
    pub scale: Option<Scale>,
    pub keyboard_map: Option<KeyboardMap>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scale {
    /// That of its file.
    pub name: String,
    /// From the first degree above the tonic. The last is the period.
    degrees: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyboardMap {
    pub name: String,
    first_key: i16,
    last_key: i16,
    /// Where the pattern starts.
    middle_key: i16,
    reference_key: i16,
    reference_microhertz: u64,
    /// By how many degrees each repeat of the pattern rises. 0 is the scale's size.
    period_degrees: i16,
    /// A degree for each key, or none for a silent one. Without any, keys take degrees in turn.
    pattern: Vec<Option<i16>>,
}

impl Temperament {
    /// `None` for equal temperament.
    pub fn tuning(&self) -> Option<Tuning> {
        if *self == Self::default() {
            return None;
        }
        let scale = self.scale.as_ref().and_then(Scale::to_scl).or_else(|| {
            (1..=12)
                .fold(Scl::builder(), |it, step| it.push_cents(100.0 * f64::from(step)))
                .build()
                .ok()
        })?;
        let on_middle_c = KeyboardMap::on_middle_c();
        let map = self.keyboard_map.as_ref().unwrap_or(&on_middle_c);
        let kbm = map.to_kbm(scale.num_items())?;
        let semitones = |key: i16| {
            let degree = kbm.scale_degree_of(PianoKey::from_midi_number(key))?;
            // Many periods in one ratio could overflow.
            let size = i32::from(scale.num_items());
            let periods = f64::from(degree.div_euclid(size)) * scale.period().as_semitones();
            Some(periods + scale.relative_pitch_of(degree.rem_euclid(size)).as_semitones())
        };
        let reference_hz = map.reference_microhertz.max(1) as f64 / 1e6;
        let tonic = 69.0 + 12.0 * (reference_hz / 440.0).log2() - semitones(map.reference_key)?;
        let is_mapped = |key: &i16| (map.first_key..=map.last_key).contains(key);
        Some(std::array::from_fn(|key| {
            Some(tonic + semitones(Some(key as i16).filter(is_mapped)?)?)
        }))
    }
}

impl Scale {
    /// Errors and warnings name the file.
    pub fn open(path: &Path, warnings: &mut Vec<String>) -> Result<Self> {
        open(path, warnings, |lines| {
            lines.skip_description();
            let count = lines.count("the number of notes", 1)?;
            let degrees =
                (1..=count).map(|number| lines.next(&format!("note {number} of {count}"), cents));
            let degrees = degrees.map(|cents| Ok((cents? * UNITS_PER_CENT).round() as i64));
            Ok(Self { name: name_of(path), degrees: degrees.collect::<Result<_>>()? })
        })
    }

    pub fn note_count(&self) -> usize {
        self.degrees.len()
    }

    /// A saved scale may hold anything.
    fn to_scl(&self) -> Option<Scl> {
        let cents = self.degrees.iter().take(MOST_DEGREES).map(|&it| it as f64 / UNITS_PER_CENT);
        let cents = cents.map(|cents| cents.clamp(-WIDEST_CENTS, WIDEST_CENTS));
        cents
            .fold(Scl::builder(), |it, cents| it.push_cents(cents))
            .build()
            .ok()
            .filter(|it| it.num_items() > 0)
    }
}

impl KeyboardMap {
    /// Errors and warnings name the file.
    pub fn open(path: &Path, warnings: &mut Vec<String>) -> Result<Self> {
        open(path, warnings, |lines| {
            let size = lines.count("the size of the map", 0)?;
            let mut map = Self {
                name: name_of(path),
                first_key: lines.next("the first key", whole)?,
                last_key: lines.next("the last key", whole)?,
                middle_key: lines.next("the middle key", whole)?,
                reference_key: lines.next("the reference key", whole)?,
                reference_microhertz: lines.next("the reference frequency", microhertz)?,
                period_degrees: lines.next("the degree of the octave", whole)?,
                pattern: Vec::new(),
            };
            while map.pattern.len() < size && !lines.is_at_end() {
                map.pattern.push(lines.next("a degree or x", degree)?);
            }
            // The format lets silent keys be left off the end.
            map.pattern.resize(size, None);
            let reference = PianoKey::from_midi_number(map.reference_key);
            match map.to_kbm(1).and_then(|kbm| kbm.scale_degree_of(reference)) {
                Some(_) => Ok(map),
                None => Err(Error::new(format_args!(
                    "its reference key {} is unmapped",
                    map.reference_key
                ))),
            }
        })
    }

    /// A scale starts on middle C, which keeps its pitch.
    fn on_middle_c() -> Self {
        Self {
            name: String::new(),
            first_key: 0,
            last_key: 127,
            middle_key: 60,
            reference_key: 60,
            reference_microhertz: 261_625_565,
            period_degrees: 0,
            pattern: Vec::new(),
        }
    }

    /// For its degrees only. `tune` starts the pattern on the key that it calls the reference.
    fn to_kbm(&self, scale_size: u16) -> Option<Kbm> {
        let root = KbmRoot::from(Note::from_midi_number(self.middle_key));
        let every_key = PianoKey::from_midi_number(i16::MIN)..PianoKey::from_midi_number(i16::MAX);
        let period = if self.period_degrees == 0 { scale_size as i16 } else { self.period_degrees };
        let builder =
            Kbm::builder(root).range(every_key).formal_octave(period.clamp(-16_384, 16_384));
        let builder = self.pattern.iter().fold(builder, |builder, degree| match *degree {
            Some(degree) => builder.push_mapped_key(degree),
            None => builder.push_unmapped_key(),
        });
        builder.build().ok()
    }
}

fn name_of(path: &Path) -> String {
    printable(&path_text(path.file_name().map_or(path, Path::new)))
}

fn open<T>(
    path: &Path,
    warnings: &mut Vec<String>,
    read: impl FnOnce(&mut ScalaLines<'_>) -> Result<T>,
) -> Result<T> {
    let text = decode(&read_file(path)?).replace("\r\n", "\n");
    let numbered = (1..).zip(text.split(['\n', '\r']).map(str::trim));
    let mut lines =
        ScalaLines { left: numbered.filter(|(_, line)| !line.starts_with('!')).collect() };
    let read = read(&mut lines).map_err(|cause| Error::in_file(path, cause))?;
    if !lines.is_at_end() {
        let cause =
            format!("holds more than its count says; line {} and on is ignored", lines.left[0].0);
        warnings.push(Error::in_file(path, cause).to_string());
    }
    Ok(read)
}

/// The lines that are no comments, each with its number.
struct ScalaLines<'a> {
    left: std::collections::VecDeque<(usize, &'a str)>,
}

impl ScalaLines<'_> {
    /// The description may be empty, and blank lines may stand before it.
    fn skip_description(&mut self) {
        let has_blank = self.left.front().is_some_and(|(_, line)| line.is_empty());
        self.is_at_end();
        let count = self.left.front().and_then(|(_, line)| whole(&value_of(line)));
        let values = self.left.iter().skip(1).filter(|(_, line)| cents(&value_of(line)).is_some());
        let is_count = count.is_some_and(|count| values.count() == count as usize);
        if !(has_blank && is_count) {
            self.left.pop_front();
        }
    }

    fn is_at_end(&mut self) -> bool {
        while self.left.pop_front_if(|(_, line)| line.is_empty()).is_some() {}
        self.left.is_empty()
    }

    fn next<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        self.is_at_end();
        let (number, line) =
            self.left.pop_front().ok_or_else(|| Error::new(format_args!("ends before {what}")))?;
        parse(&value_of(line)).ok_or_else(|| {
            let line = printable(&line[..line.floor_char_boundary(40)]);
            Error::new(format_args!("line {number}: \"{line}\" cannot be {what}"))
        })
    }

    fn count(&mut self, what: &str, least: usize) -> Result<usize> {
        let what = format!("{what}, from {least} to {MOST_DEGREES}");
        self.next(&what, |text| text.parse().ok().filter(|it| (least..=MOST_DEGREES).contains(it)))
    }
}

/// What stands before a line's remark. A ratio may have spaces, and a decimal point be a comma.
fn value_of(line: &str) -> String {
    let is_numeric = |letter: char| letter.is_ascii_digit() || "+-.,".contains(letter);
    let number = |text: &str| {
        let digits = text.split(|letter| !is_numeric(letter)).next().unwrap_or_default();
        (digits.len(), digits.trim_end_matches(',').replace(',', "."))
    };
    match number(line) {
        (0, _) => line.chars().take_while(char::is_ascii_alphabetic).collect(),
        (length, first) => match line[length..].trim_start().strip_prefix('/') {
            Some(rest) if !rest.starts_with('/') => {
                format!("{first}/{}", number(rest.trim_start()).1)
            }
            _ => first,
        },
    }
}

/// A number with a point is in cents, and any other is a ratio.
fn cents(text: &str) -> Option<f64> {
    let positive = |text: &str| text.parse::<f64>().ok().filter(|&number| number > 0.0);
    let cents = match text.split_once('/') {
        Some((over, under)) => 1200.0 * (positive(over)? / positive(under)?).log2(),
        None if text.contains('.') => text.parse().ok()?,
        None => 1200.0 * positive(text)?.log2(),
    };
    (cents.abs() <= WIDEST_CENTS).then_some(cents)
}

fn whole(text: &str) -> Option<i16> {
    text.parse().ok()
}

fn microhertz(text: &str) -> Option<u64> {
    let hz = text.parse::<f64>().ok().filter(|hz| (1e-3..=1e6).contains(hz))?;
    Some((1e6 * hz).round() as u64)
}

fn degree(text: &str) -> Option<Option<i16>> {
    if text.eq_ignore_ascii_case("x") { Some(None) } else { whole(text).map(Some) }
}
