//! Event lists: CSV with the columns `t_ms,kind,channel,a,b`, played as the console would.

use std::collections::{HashMap, VecDeque};

use bankshot_engine::ConsoleEvent;
use bankshot_formats::limits;
use bankshot_formats::midi::cc;

use crate::{Error, Result};

const COLUMNS: [&str; 5] = ["t_ms", "kind", "channel", "a", "b"];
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
        let text = decode(bytes).replace("\r\n", "\n");
        let mut lines = (1..).zip(text.split(['\n', '\r']));
        // Empty lines count too, as they take as long to read.
        limits::EVENTS.check(lines.clone().take(limits::EVENTS.most + 1).count())?;
        let layout = lines.find_map(|(_, line)| Layout::of(line));
        let layout = layout
            .ok_or_else(|| Error::new(format_args!("has no header line {}", COLUMNS.join(","))))?;
        let mut rows = Vec::new();
        for (number, line) in lines {
            let in_line = |error: Error| error.within(format_args!("line {number}"));
            rows.extend(layout.row(line).map(|row| row.action()).transpose().map_err(in_line)?);
        }
        rows.sort_by_key(|(ms, _)| *ms);
        let mut notes = Notes::default();
        rows.into_iter().for_each(|(ms, action)| notes.add(ms, action));
        Ok(Self { events: notes.events })
    }
}

fn decode(bytes: &[u8]) -> String {
    let utf16 = |read: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes.as_chunks().0.iter().copied().map(read).collect::<Vec<u16>>(),
        )
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_matches(['\u{FEFF}', '\u{FFFD}', '\u{FFFF}', '\0', '\x1A']).to_owned()
}

/// How a file's lines are split, and where each of [`COLUMNS`] is in them.
struct Layout {
    separator: char,
    places: [usize; 5],
}

impl Layout {
    fn of(header: &str) -> Option<Self> {
        [',', ';', '\t', '|'].into_iter().find_map(|separator| {
            let place = |column: &str| {
                fields(header, separator).position(|name| name.eq_ignore_ascii_case(column))
            };
            let places: Vec<usize> = COLUMNS.into_iter().map_while(place).collect();
            Some(Self { separator, places: places.try_into().ok()? })
        })
    }

    /// `None` for an empty line.
    fn row<'a>(&self, line: &'a str) -> Option<Row<'a>> {
        let row =
            self.places.map(|place| fields(line, self.separator).nth(place).unwrap_or_default());
        row.iter().any(|field| !field.is_empty()).then_some(Row(row))
    }
}

fn fields(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let ends_field = move |letter: char| {
        is_quoted ^= letter == '"';
        letter == separator && !is_quoted
    };
    line.split(ends_field).map(|field| field.trim().trim_matches('"').trim())
}

/// What a row asks for. Notes get their names only once the rows are in order.
enum Action {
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

    fn action(&self) -> Result<(u64, Action)> {
        let (channel, handle) = (|| self.number(2, 15), || self.number(2, u32::MAX));
        let (a, b) = (|| self.number(3, 127), || self.number(4, 127));
        let action = match self.0[1].to_ascii_lowercase().as_str() {
            "on" => Action::On { channel: channel()?, key: a()?, velocity: b()? },
            "off" => Action::Off { channel: channel()?, key: a()? },
            "sfx_on" => Action::EffectOn {
                handle: handle()?,
                effect: self.number(3, 65535)?,
                velocity: self.number(4, 255)?,
            },
            "sfx_off" => Action::EffectOff { handle: handle()? },
            "program" => {
                Action::Other(ConsoleEvent::Program { channel: channel()?, program: a()? })
            }
            "cc" => Action::Other(ConsoleEvent::Controller {
                channel: channel()?,
                number: a()?,
                value: b()?,
            }),
            "bend" => Action::Other(ConsoleEvent::Bend {
                channel: channel()?,
                value: self.number(3, 16383)?,
            }),
            "pressure" => {
                Action::Other(ConsoleEvent::Pressure { channel: channel()?, value: a()? })
            }
            kind => {
                let kinds = "on, off, program, cc, bend, pressure, sfx_on or sfx_off";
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
}

impl Notes {
    fn add(&mut self, ms: u64, action: Action) {
        let note = self.events.len() as u32;
        let off = |note: Option<u32>| note.map(|note| ConsoleEvent::NoteOff { note });
        let event = match action {
            Action::On { channel, key, velocity } => {
                self.held.entry((channel, key)).or_default().push_back(note);
                Some(ConsoleEvent::NoteOn { note, channel, key, velocity, section: 0 })
            }
            Action::Off { channel, key } => {
                off(self.held.get_mut(&(channel, key)).and_then(VecDeque::pop_front))
            }
            Action::EffectOn { handle, effect, velocity } => {
                self.effects.insert(handle, note);
                let velocity = (velocity != OWN_VELOCITY).then_some(velocity.min(127));
                Some(ConsoleEvent::EffectOn { note, effect, velocity })
            }
            Action::EffectOff { handle } => off(self.effects.remove(&handle)),
            Action::Other(ConsoleEvent::Controller { number: cc::ALL_NOTES_OFF, .. }) => {
                return self.release_all(ms);
            }
            Action::Other(event) => Some(event),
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
