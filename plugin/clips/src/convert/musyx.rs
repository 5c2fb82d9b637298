//! MusyX songs. Some controllers mean one thing to the console and another in MIDI.

use std::collections::{BTreeMap, BTreeSet};

use bankshot_formats::Result;
use bankshot_formats::midi::{WIDEST_SONG_BEND_RANGE, cc, rpn};
use bankshot_formats::song::musyx::{self, EventKind, Extent, Song, TICKS_PER_BEAT};

use super::{Options, channels, narrow};
use crate::clip::TargetSynth;
use crate::{ChannelSetup, Clip, Event, Message, Tempo};

/// The console has these two the wrong way round.
const NARROWER: u8 = cc::INCREMENT;
const WIDER: u8 = cc::DECREMENT;
const OPENING_BEND_RANGE: u8 = 2;

pub(super) fn convert(song: &Song, options: &Options) -> Result<Clip> {
    let performance = song.perform(Extent::Passes(options.loops))?;
    let clip_tick = |event: &musyx::Event, later: u16| {
        narrow(performance.clip_tick(event.section, event.unrolled_tick + u64::from(later)))
    };
    let mut events: Vec<(u32, &musyx::Event)> =
        performance.events.iter().map(|event| (clip_tick(event, 0), event)).collect();
    events.sort_by_key(|&(tick, _)| tick);
    let mut writer = ClipWriter::default();
    for (tick, event) in events {
        match event.kind {
            EventKind::NoteOn { channel, key, velocity, length, .. } => {
                let end = clip_tick(event, length.saturating_sub(event.overdue_ticks));
                writer.channel(channel).play(tick, key, velocity, end.saturating_sub(tick));
            }
            EventKind::Tempo { bpm_x1024 } if event.section == performance.lead_section => {
                writer.set_tempo(tick, bpm_x1024);
            }
            kind => writer.write(tick, kind),
        }
    }
    let loop_ticks = performance.loop_ticks.map(|ticks| narrow(ticks.start)..narrow(ticks.end));
    let end_tick = loop_ticks.as_ref().map_or(0, |ticks| ticks.end);
    Ok(Clip { loop_ticks, end_tick, ..writer.finish(options.setup) })
}

#[derive(Default)]
struct ClipWriter {
    channels: [Channel; 16],
    tempos: Vec<Tempo>,
    left_out: BTreeSet<u8>,
}

impl ClipWriter {
    fn channel(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel)]
    }

    fn set_tempo(&mut self, tick: u32, bpm_x1024: u32) {
        // A loop runs through the tempo table again, of which only the outcome matters.
        self.tempos.pop_if(|last| last.tick == tick);
        let microseconds = 60e6 * 1024.0 / f64::from(bpm_x1024);
        self.tempos.push(Tempo { tick, microseconds_per_beat: microseconds.round() as u32 });
    }

    fn write(&mut self, tick: u32, kind: EventKind) {
        match kind {
            // The console only stores these, where live MIDI would act on them.
            EventKind::Controller {
                number:
                    number @ (cc::SELECT_PROGRAM | cc::SELECT_BEND_RANGE | cc::ALL_SOUND_OFF | 124..),
                ..
            } => drop(self.left_out.insert(number)),
            EventKind::Controller { channel, number, value } => {
                self.channel(channel).control(tick, number, value)
            }
            EventKind::Program { channel, program } => {
                self.channel(channel).push(tick, Message::Program(program))
            }
            EventKind::Pressure { channel, value } => {
                self.channel(channel).push(tick, Message::Pressure(value))
            }
            EventKind::Bend { channel, value } => {
                self.channel(channel).push(tick, Message::Bend(value))
            }
            EventKind::Modulation { channel, value } => {
                self.channel(channel).control(tick, cc::MODULATION, (value >> 7) as u8);
                self.channel(channel).control(
                    tick,
                    cc::MODULATION + cc::FINE,
                    (value & 0x7F) as u8,
                );
            }
            EventKind::AllNotesOff { channel: sender, value } => {
                for (number, channel) in (0..).zip(&mut self.channels) {
                    if channel.release_all(tick) || number == sender {
                        channel.control(tick, cc::ALL_NOTES_OFF, value);
                    }
                }
            }
            _ => {}
        }
    }

    fn finish(self, setup: Option<[ChannelSetup; 16]>) -> Clip {
        let lost_tuning = self.channels.iter().any(|channel| channel.has_lost_tuning).then(|| {
            "tuning by RPN 1 or 2 was left out, as it does nothing on the console".to_owned()
        });
        let channels = self.channels.into_iter().enumerate();
        let channels = channels.map(|(number, channel)| channel.finish(setup.map(|it| it[number])));
        let warning = |number: u8| {
            format!("controller {number} was left out, as it does nothing on the console")
        };
        Clip {
            ticks_per_beat: TICKS_PER_BEAT,
            tempos: self.tempos,
            tracks: channels::tracks(channels),
            warnings: self.left_out.into_iter().map(warning).chain(lost_tuning).collect(),
            target: TargetSynth::Musyx,
            ..Clip::default()
        }
    }
}

#[derive(Default)]
struct Channel {
    events: Vec<Event>,
    /// CC 101 and CC 100, once the song has set them.
    selectors: [Option<u8>; 2],
    /// CC 121 deselects the parameter everywhere but on the console.
    needs_selecting_again: bool,
    has_lost_tuning: bool,
    /// `None` until the song sets it.
    bend_range: Option<u8>,
    /// The first event that no controller 123 has followed.
    unreleased_from: usize,
    /// By key, the notes that controller 123 has released early: their indices, and when.
    released: BTreeMap<u8, Vec<(usize, u32)>>,
}

impl Channel {
    fn push(&mut self, tick: u32, message: Message) {
        self.events.push(Event { tick, message });
    }

    fn play(&mut self, tick: u32, key: u8, velocity: u8, length: u32) {
        // A released note keeps its length, unless its note-off would then end this one.
        for (index, release_tick) in self.released.remove(&key).unwrap_or_default() {
            if self.events[index].end_tick() > tick {
                self.events[index].end_at(release_tick);
            }
        }
        self.push(tick, Message::Note { key, velocity: velocity.max(1), length });
    }

    /// Returns whether any note was held.
    fn release_all(&mut self, tick: u32) -> bool {
        let mut any_held = false;
        for (index, event) in self.events.iter().enumerate().skip(self.unreleased_from) {
            if let Message::Note { key, .. } = event.message
                && event.end_tick() > tick
            {
                self.released.entry(key).or_default().push((index, tick));
                any_held = true;
            }
        }
        self.unreleased_from = self.events.len();
        any_held
    }

    fn control(&mut self, tick: u32, number: u8, value: u8) {
        match number {
            cc::RPN => self.selectors[0] = Some(value),
            cc::RPN_FINE => self.selectors[1] = Some(value),
            cc::RESET => self.needs_selecting_again = true,
            cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | NARROWER | WIDER => {
                return self.enter_data(tick, number, value);
            }
            _ => {}
        }
        self.push(tick, Message::Controller { number, value });
    }

    fn enter_data(&mut self, tick: u32, number: u8, value: u8) {
        let selected = self.selectors[0].zip(self.selectors[1]).unwrap_or(rpn::NONE);
        if let rpn::FINE_TUNING | rpn::COARSE_TUNING = selected {
            self.has_lost_tuning = true;
            return;
        }
        if std::mem::take(&mut self.needs_selecting_again) && selected != rpn::NONE {
            self.push(tick, Message::Controller { number: cc::RPN, value: selected.0 });
            self.push(tick, Message::Controller { number: cc::RPN_FINE, value: selected.1 });
        }
        let old_range = self.bend_range.unwrap_or(OPENING_BEND_RANGE);
        let range = match (number, selected) {
            (cc::DATA_ENTRY, rpn::BEND_RANGE) => value,
            (NARROWER, rpn::BEND_RANGE) => old_range.saturating_sub(1),
            (WIDER, rpn::BEND_RANGE) => old_range + 1,
            _ => return self.push(tick, Message::Controller { number, value }),
        };
        // A step goes out as its result, which no host can apply twice or in the wrong order.
        let value = range.min(WIDEST_SONG_BEND_RANGE);
        self.bend_range = Some(value);
        self.push(tick, Message::Controller { number: cc::DATA_ENTRY, value });
        self.push(tick, Message::Controller { number: cc::SELECT_BEND_RANGE, value });
    }

    fn finish(self, setup: Option<ChannelSetup>) -> Vec<Event> {
        if self.events.is_empty() {
            return self.events;
        }
        let mut opening: Vec<Message> = Vec::new();
        if let Some(ChannelSetup { program, volume, pan, reverb, chorus }) = setup {
            opening.extend((program < 128).then_some(Message::Program(program)));
            let controllers = [
                (cc::VOLUME, volume),
                (cc::PAN, pan),
                (cc::SENDS[0], reverb),
                (cc::SENDS[1], chorus),
            ];
            opening.extend(
                controllers
                    .map(|(number, value)| Message::Controller { number, value: value & 0x7F }),
            );
        }
        let sets_range = |it: &Event| {
            matches!(it.message, Message::Controller { number: cc::SELECT_BEND_RANGE, .. })
        };
        if !self.events.iter().take_while(|event| event.tick == 0).any(sets_range) {
            opening.push(Message::Controller {
                number: cc::SELECT_BEND_RANGE,
                value: OPENING_BEND_RANGE,
            });
        }
        opening.into_iter().map(|message| Event { tick: 0, message }).chain(self.events).collect()
    }
}
