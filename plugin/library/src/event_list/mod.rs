//! Event lists: CSV with the columns `t_ms,kind,channel,a,b`, played as the console would.

mod table;

use std::collections::{HashMap, HashSet, VecDeque};

use bankshot_engine::ConsoleEvent;
use bankshot_formats::midi::cc;

use crate::wording::list;
use crate::{Error, Result};

const COLUMNS: [&str; 5] = ["t_ms", "kind", "channel", "a", "b"];
const KINDS: [&str; 8] = ["on", "off", "program", "cc", "bend", "pressure", "sfx_on", "sfx_off"];
/// As an effect's velocity, this asks for the effect's own.
const OWN_VELOCITY: u8 = 255;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventList {
    /// With their milliseconds, in order.
    pub(crate) events: Vec<(u64, ConsoleEvent)>,
}

impl EventList {
    /// Takes the file as editors and spreadsheets save it: in UTF-8 or UTF-16, with commas,
    /// semicolons or tabs, and with any title above the header.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Ok(Self::read_with_warnings(bytes)?.0)
    }

    /// As [`Self::read`], with the lines that were changed or do nothing.
    pub fn read_with_warnings(bytes: &[u8]) -> Result<(Self, Vec<String>)> {
        let mut rows = Vec::new();
        table::read_rows(bytes, |line, row| {
            let (ms, action) = row.action()?;
            rows.push((ms, line, action));
            Ok(())
        })?;
        rows.sort_by_key(|(ms, ..)| *ms);
        let mut notes = Notes::default();
        rows.into_iter().for_each(|(ms, line, action)| notes.add(ms, line, action));
        let remarks = [
            (notes.stray_off_lines, "ends a note or an effect that was never started"),
            (notes.too_loud_lines, "an effect's velocity above 127 was taken as 127"),
        ];
        let warnings = remarks.into_iter().filter(|(lines, _)| !lines.is_empty());
        let warnings = warnings.map(|(lines, remark)| format!("line {}: {remark}", list(lines)));
        Ok((Self { events: notes.events }, warnings.collect()))
    }
}

/// What a row asks for. Notes get their names only once the rows are in order.
enum RowAction {
    On { channel: u8, key: u8, velocity: u8 },
    Off { channel: u8, key: u8 },
    EffectOn { handle: u32, effect: u16, velocity: u8 },
    EffectOff { handle: u32 },
    Other(ConsoleEvent),
}

/// The fields of [`COLUMNS`].
struct Row<'a>([&'a str; 5]);

impl Row<'_> {
    /// Spreadsheets may write a whole number with a decimal mark or an exponent. "1,000" could
    /// be one or a thousand, so it is refused.
    fn number<T: TryFrom<u32>>(&self, column: usize, most: u32) -> Result<T> {
        let field = self.0[column];
        let is_ambiguous = field.ends_with(",000") || field.ends_with(".000");
        let number = field.replace(',', ".").parse::<f64>().ok().filter(|_| !is_ambiguous);
        let number =
            number.filter(|number| number.fract() == 0.0 && (0.0..=most.into()).contains(number));
        let number = number.map(|number| number as u32);
        number.and_then(|number| T::try_from(number).ok()).ok_or_else(|| {
            let wanted = format!("a whole number from 0 to {most} in plain digits");
            Error::new(format_args!("{} is \"{field}\", not {wanted}", COLUMNS[column]))
        })
    }

    /// A bend has one value. A second is most likely its last three digits, or its other half.
    fn bend(&self) -> Result<u16> {
        let second = self.0[4];
        let is_zero = second.replace(',', ".").parse() == Ok(0.0) && second != "000";
        if second.starts_with(|letter: char| letter.is_ascii_digit()) && !is_zero {
            let wanted = "a bend has only a, from 0 to 16383 in plain digits";
            return Err(Error::new(format_args!("b is \"{second}\", but {wanted}")));
        }
        self.number(3, 16383)
    }

    fn action(&self) -> Result<(u64, RowAction)> {
        let channel = || self.number(2, 15);
        let handle = || self.number(2, u32::MAX);
        let a = || self.number(3, 127);
        let b = || self.number(4, 127);
        let action = match self.0[1].to_ascii_lowercase().as_str() {
            "on" => RowAction::On { channel: channel()?, key: a()?, velocity: b()? },
            "off" => RowAction::Off { channel: channel()?, key: a()? },
            "sfx_on" => RowAction::EffectOn {
                handle: handle()?,
                effect: self.number(3, 65535)?,
                velocity: self.number(4, 255)?,
            },
            "sfx_off" => RowAction::EffectOff { handle: handle()? },
            "program" => {
                RowAction::Other(ConsoleEvent::Program { channel: channel()?, program: a()? })
            }
            "cc" => RowAction::Other(ConsoleEvent::Controller {
                channel: channel()?,
                number: a()?,
                value: b()?,
            }),
            "bend" => {
                RowAction::Other(ConsoleEvent::Bend { channel: channel()?, value: self.bend()? })
            }
            "pressure" => {
                RowAction::Other(ConsoleEvent::Pressure { channel: channel()?, value: a()? })
            }
            kind => {
                let kinds = format!("{} or {}", KINDS[..7].join(", "), KINDS[7]);
                return Err(Error::new(format_args!("kind is \"{kind}\", not {kinds}")));
            }
        };
        Ok((self.number(0, u32::MAX)?, action))
    }
}

/// Pairs each note-off with its note.
#[derive(Default)]
struct Notes {
    events: Vec<(u64, ConsoleEvent)>,
    /// By channel and key, the oldest first.
    held: HashMap<(u8, u8), VecDeque<u32>>,
    effects: HashMap<u32, u32>,
    /// The channels and keys, and the handles, that have been played at all.
    played_keys: HashSet<(u8, u8)>,
    played_handles: HashSet<u32>,
    stray_off_lines: Vec<usize>,
    too_loud_lines: Vec<usize>,
}

impl Notes {
    fn check(&mut self, line: usize, action: &RowAction) {
        match *action {
            RowAction::On { channel, key, .. } => _ = self.played_keys.insert((channel, key)),
            RowAction::EffectOn { handle, velocity, .. } => {
                self.played_handles.insert(handle);
                self.too_loud_lines.extend((128..OWN_VELOCITY).contains(&velocity).then_some(line));
            }
            RowAction::Off { channel, key } if !self.played_keys.contains(&(channel, key)) => {
                self.stray_off_lines.push(line);
            }
            RowAction::EffectOff { handle } if !self.played_handles.contains(&handle) => {
                self.stray_off_lines.push(line);
            }
            _ => {}
        }
    }

    fn add(&mut self, ms: u64, line: usize, action: RowAction) {
        self.check(line, &action);
        let note = self.events.len() as u32;
        let off = |note: Option<u32>| note.map(|note| ConsoleEvent::NoteOff { note });
        let event = match action {
            RowAction::On { channel, key, velocity } => {
                self.held.entry((channel, key)).or_default().push_back(note);
                Some(ConsoleEvent::NoteOn { note, channel, key, velocity, section: 0 })
            }
            RowAction::Off { channel, key } => {
                off(self.held.get_mut(&(channel, key)).and_then(VecDeque::pop_front))
            }
            RowAction::EffectOn { handle, effect, velocity } => {
                self.effects.insert(handle, note);
                let velocity = (velocity != OWN_VELOCITY).then_some(velocity.min(127));
                Some(ConsoleEvent::EffectOn { note, effect, velocity })
            }
            RowAction::EffectOff { handle } => off(self.effects.remove(&handle)),
            RowAction::Other(ConsoleEvent::Controller { number: cc::ALL_NOTES_OFF, .. }) => {
                return self.release_all(ms);
            }
            RowAction::Other(event) => Some(event),
        };
        self.events.extend(event.map(|event| (ms, event)));
    }

    /// On the console CC 123 reaches every channel.
    fn release_all(&mut self, ms: u64) {
        let mut notes: Vec<u32> = std::mem::take(&mut self.held).into_values().flatten().collect();
        notes.sort_unstable();
        self.events.extend(notes.into_iter().map(|note| (ms, ConsoleEvent::NoteOff { note })));
    }
}
