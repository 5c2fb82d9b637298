//! Writing a track out: its loop, its patterns, its ties and its exclusive messages.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ops::Range;

use super::FileReading;
use super::master::Measures;
use super::record::{self, Bar, Record};
use super::settings::{TrackLoop, TrackSettings, TrackSound};
use crate::Result;
use crate::midi::{cc, rpn};
use crate::song::score::{Event, Message, Track};

/// As a length, a tie to the next measure; as a tick, one from the last. The documented mark
/// is also a real tick in a long measure, so the KRONOS may well use the wider one.
const TIE: u16 = 0x0FFF;
const WIDE_TIE: u16 = 0xFFFF;

pub(super) struct Arranger<'a> {
    measures: &'a Measures,
    /// By the pattern's number and the measure's.
    pattern_bars: HashMap<(usize, u16), &'a [Record]>,
}

impl<'a> Arranger<'a> {
    pub(super) fn new(
        measures: &'a Measures,
        patterns: &'a [(usize, Vec<Record>)],
    ) -> Result<Self> {
        let mut pattern_bars = HashMap::new();
        for (number, records) in patterns {
            let bars = record::bars(records)?.into_iter();
            pattern_bars.extend(bars.map(|bar| ((*number, bar.opening.time()), bar.events)));
        }
        Ok(Self { measures, pattern_bars })
    }

    /// `None` for a track without events.
    pub(super) fn arrange(
        &self,
        bars: &[Bar],
        settings: &TrackSettings,
        reading: &mut FileReading,
    ) -> Result<Option<Track>> {
        let TrackSettings { name, channel, .. } = settings;
        let mut placed: Vec<(usize, Bar)> =
            bars.iter().map(|&bar| (self.measures.index(bar.opening.time()), bar)).collect();
        if let Some(track_loop) = &settings.track_loop {
            placed = self.repeat(placed, track_loop, name, reading);
        }
        let mut writer = TrackWriter::default();
        for (index, bar) in placed {
            writer.start_measure(self.measures.ticks(index));
            for records in [self.pattern_events(bar, name, reading), bar.events] {
                reading.count(records.len())?;
                writer.write(records, reading);
            }
        }
        if writer.events.is_empty() {
            return Ok(None);
        }
        warn_of_settings(settings, reading);
        transpose(&mut writer.events, settings, reading);
        let mut events =
            settings.sound.map_or_else(Vec::new, |sound| opening(sound, &writer.events));
        events.append(&mut writer.events);
        events.sort_by_key(|event| event.tick);
        Ok(Some(Track { name: name.clone(), channel: *channel, events }))
    }

    /// Repeats the looped measures to the song's end.
    fn repeat<'b>(
        &self,
        bars: Vec<(usize, Bar<'b>)>,
        track_loop: &TrackLoop,
        name: &str,
        reading: &mut FileReading,
    ) -> Vec<(usize, Bar<'b>)> {
        let Some(looped) = track_loop.measures(self.measures.count()) else {
            reading.warn_of_track(format!(
                "the loop of \"{name}\" lies outside the song, and was ignored"
            ));
            return bars;
        };
        let first = *looped.start();
        let length = looped.end() - first + 1;
        reading.warn_of_track(format!(
            "the loop of \"{name}\" was taken for measures {} to {}, and written out",
            first + 1,
            first + length
        ));
        let intro = if track_loop.plays_intro { first } else { 0 };
        let bars = BTreeMap::from_iter(bars);
        let source =
            |index: usize| index.checked_sub(intro).map_or(index, |past| first + past % length);
        (0..self.measures.count())
            .filter_map(|index| Some((index, *bars.get(&source(index))?)))
            .collect()
    }

    fn pattern_events(&self, bar: Bar, track: &str, reading: &mut FileReading) -> &'a [Record] {
        if bar.opening.kind() != record::PATTERN {
            return &[];
        }
        let pattern = bar.opening.amount();
        let measure = bar.opening.bytes[3];
        self.pattern_bars.get(&(pattern.into(), measure.into())).copied().unwrap_or_else(|| {
            let what = match bar.opening.plays_a_user_pattern() {
                true => format!("user pattern {pattern}, which is missing or too short"),
                false => "a preset pattern, which only the instrument holds".into(),
            };
            reading.warn_of_track(format!("\"{track}\" plays {what}: those measures are empty"));
            &[]
        })
    }
}

fn warn_of_settings(settings: &TrackSettings, reading: &mut FileReading) {
    let name = &settings.name;
    settings.channel_doubt.into_iter().for_each(|doubt| reading.warn(doubt));
    if settings.is_off {
        reading.warn_of_track(format!("\"{name}\" is off in the song, but plays in the clip"));
    } else if settings.is_muted {
        reading.warn_of_track(format!("\"{name}\" is muted in the song, but not in the clip"));
    }
}

/// Moves the keys to where they sound. A key that leaves MIDI's range goes with its event.
fn transpose(events: &mut Vec<Event>, settings: &TrackSettings, reading: &mut FileReading) {
    let TrackSettings { name, transpose_semitones: semitones, .. } = settings;
    if *semitones == 0 {
        return;
    }
    let count = events.len();
    events.retain_mut(|event| match &mut event.message {
        Message::Note { key, .. } | Message::KeyPressure { key, .. } => {
            *key = key.wrapping_add_signed(*semitones);
            *key < 128
        }
        _ => true,
    });
    let loss = if events.len() < count { "; keys beyond MIDI's range were left out" } else { "" };
    reading.warn_of_track(format!(
        "\"{name}\" is transposed by {semitones} semitones, and its notes were moved so{loss}"
    ));
}

/// The settings with which a track starts, as events.
fn opening(sound: TrackSound, events: &[Event]) -> Vec<Event> {
    let bends = events.iter().any(|event| matches!(event.message, Message::Bend(_)));
    let mut messages = vec![
        Message::Program(sound.program),
        Message::Controller { number: 7, value: sound.volume },
    ];
    messages.extend(sound.pan.map(|value| Message::Controller { number: 10, value }));
    if let Some(semitones) = sound.bend_range.filter(|_| bends) {
        messages.extend(Message::bend_range(semitones));
        // Otherwise a later data entry of the song's would change the range.
        messages.push(Message::Controller { number: cc::RPN, value: rpn::NONE.0 });
        messages.push(Message::Controller { number: cc::RPN_FINE, value: rpn::NONE.1 });
    }
    messages.into_iter().map(|message| Event { tick: 0, message }).collect()
}

#[derive(Default)]
struct TrackWriter {
    events: Vec<Event>,
    measure: Range<u32>,
    /// By key, the indices of the notes that are tied into this measure and out of it.
    tied_in: HashMap<u8, VecDeque<usize>>,
    tied_out: HashMap<u8, VecDeque<usize>>,
}

impl TrackWriter {
    fn start_measure(&mut self, ticks: Range<u32>) {
        self.tied_in = std::mem::take(&mut self.tied_out);
        if ticks.start != self.measure.end {
            self.tied_in.clear();
        }
        self.measure = ticks;
    }

    /// Whether a tick or a length can be nothing but a mark in this measure.
    fn is_surely_a_mark(&self, value: u16) -> bool {
        value == WIDE_TIE || value == TIE && self.measure.len() <= TIE.into()
    }

    fn write(&mut self, records: &[Record], reading: &mut FileReading) {
        for (index, &record) in records.iter().enumerate() {
            let [_, _, _, _, high, low, ..] = record.bytes.map(|byte| byte & 0x7F);
            let message = match record.kind() {
                record::NOTE => {
                    self.write_note(record, reading);
                    continue;
                }
                record::KEY_PRESSURE => Message::KeyPressure { key: low, value: high },
                record::CONTROLLER => Message::Controller { number: low, value: high },
                record::PROGRAM => {
                    reading
                        .warn("program changes lose their Korg bank, which MIDI numbers otherwise");
                    Message::Program(low)
                }
                record::PRESSURE => Message::Pressure(low),
                record::BEND => Message::Bend(u16::from(high) << 7 | u16::from(low)),
                record::EXCLUSIVE if !self.is_surely_a_mark(record.time()) => {
                    exclusive(&records[index + 1..], reading)
                }
                _ => continue,
            };
            self.push(record, message);
        }
    }

    fn push(&mut self, record: Record, message: Message) -> usize {
        self.events.push(Event { tick: self.measure.start + u32::from(record.time()), message });
        self.events.len() - 1
    }

    fn write_note(&mut self, record: Record, reading: &mut FileReading) {
        let key = record.bytes[2] & 0x7F;
        let velocity = record.bytes[3].clamp(1, 127);
        let tick = record.time();
        let length = record.amount();
        let waiting = self.tied_in.get_mut(&key).filter(|_| matches!(tick, TIE | WIDE_TIE));
        let (index, from) = match waiting.and_then(VecDeque::pop_front) {
            Some(index) => (index, 0),
            None if self.is_surely_a_mark(tick) => {
                return reading.warn("a tied note whose beginning is missing was left out");
            }
            None => (self.push(record, Message::Note { key, velocity, length: 0 }), tick),
        };
        let written_end = self.measure.start + u32::from(from) + u32::from(length);
        // A tie ends at the bar line until its continuation turns up.
        let end = if self.is_surely_a_mark(length) { self.measure.end } else { written_end };
        self.events[index].end_at(end);
        if matches!(length, TIE | WIDE_TIE) {
            self.tied_out.entry(key).or_default().push_back(index);
        }
    }
}

fn exclusive(following: &[Record], reading: &mut FileReading) -> Message {
    let data = following.iter().take_while(|record| record.kind() == record::EXCLUSIVE_DATA);
    let stored: Vec<u8> = data.flat_map(|record| &record.bytes[1..]).copied().collect();
    let body = stored.strip_prefix(&[0xF0]).unwrap_or(&stored);
    if !body.contains(&0xF7) {
        reading.warn("an exclusive message has no end mark, so it may end in padding");
    }
    Message::Exclusive(body.iter().copied().take_while(u8::is_ascii).chain([0xF7]).collect())
}
