//! One channel's MIDI messages, turned into those that have the same effect on the console.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use bankshot_formats::limits::MUSYX_NOTE_LENGTH;
use bankshot_formats::midi::{WIDEST_SONG_BEND_RANGE, cc, rpn};

use super::controllers::{ChannelState, controller};
use crate::{ChannelSetup, Event, Message};

const LONGEST_NOTE_TICKS: u32 = MUSYX_NOTE_LENGTH.most as u32;

pub(super) struct SongChannel {
    events: Vec<Event>,
    state: ChannelState,
    /// By key, the indices of the notes that are held, oldest first.
    held: BTreeMap<u8, VecDeque<usize>>,
    /// The same for those that a dropped controller would have ended, each with its tick. They keep
    /// their own note-offs if those come before their keys are struck again.
    silenced: BTreeMap<u8, VecDeque<(usize, u32)>>,
    /// The console knows no NRPN, and would give its data to the RPN before.
    selects_nrpn: bool,
    remarks: BTreeSet<String>,
    end_tick: u32,
    keeps_console_controllers: bool,
}

impl SongChannel {
    pub(super) fn new(end_tick: u32, keeps_console_controllers: bool) -> Self {
        Self {
            events: Vec::new(),
            state: ChannelState::default(),
            held: BTreeMap::new(),
            silenced: BTreeMap::new(),
            selects_nrpn: false,
            remarks: BTreeSet::new(),
            end_tick,
            keeps_console_controllers,
        }
    }

    pub(super) fn take(&mut self, tick: u32, [status, first, second]: [u8; 3]) {
        match status >> 4 {
            0x9 if second > 0 => {
                self.end_silenced_notes(first);
                self.held.entry(first).or_default().push_back(self.events.len());
                self.push(tick, Message::Note { key: first, velocity: second, length: 0 });
            }
            0x8 | 0x9 => {
                if let Some((index, _)) =
                    self.silenced.get_mut(&first).and_then(VecDeque::pop_front)
                {
                    self.end_note(index, tick);
                } else if let Some(index) = self.held.get_mut(&first).and_then(VecDeque::pop_front)
                {
                    self.end_note(index, tick);
                }
            }
            0xB => self.control(tick, first, second),
            0xC => self.push(tick, Message::Program(first)),
            0xD => self.push(tick, Message::Pressure(first)),
            0xE => self.push(tick, Message::Bend(u16::from(second) << 7 | u16::from(first))),
            _ => {}
        }
    }

    /// The events, which open with whatever of `setup` they lack, and what was changed.
    pub(super) fn finish(
        mut self,
        setup: ChannelSetup,
        loops: bool,
    ) -> (Vec<Event>, BTreeSet<String>) {
        (0..128).for_each(|key| self.end_silenced_notes(key));
        if self.end_all_notes(self.end_tick) {
            self.remark("a note never ends, and is released at the end");
        }
        if !loops && self.state.is_pedal_down() {
            self.push(self.end_tick, controller(cc::PEDAL, 0));
            self.remark("the pedal stays down, and is lifted at the end");
        }
        if !self.events.is_empty() {
            open_with(setup, &mut self.events);
        }
        (self.events, self.remarks)
    }

    fn push(&mut self, tick: u32, message: Message) {
        self.state.follow(&message);
        self.events.push(Event { tick, message });
    }

    fn remark(&mut self, remark: impl Into<String>) {
        self.remarks.insert(remark.into());
    }

    fn end_note(&mut self, index: usize, tick: u32) {
        let start = self.events[index].tick;
        if tick == start {
            self.remark("a note of no length was made one tick long");
        } else if tick - start > LONGEST_NOTE_TICKS {
            self.remark(format!(
                "a note was cut short at the limit on the {} ({LONGEST_NOTE_TICKS} ticks)",
                MUSYX_NOTE_LENGTH.name
            ));
        }
        self.events[index].end_at(tick.clamp(start + 1, start + LONGEST_NOTE_TICKS));
    }

    /// Returns whether any was held.
    fn end_all_notes(&mut self, tick: u32) -> bool {
        let held = Vec::from_iter(std::mem::take(&mut self.held).into_values().flatten());
        held.iter().for_each(|&index| self.end_note(index, tick));
        !held.is_empty()
    }

    /// Returns whether any was held.
    fn silence_notes(&mut self, tick: u32) -> bool {
        let held = std::mem::take(&mut self.held);
        for (&key, notes) in &held {
            self.silenced.entry(key).or_default().extend(notes.iter().map(|&index| (index, tick)));
        }
        held.values().any(|notes| !notes.is_empty())
    }

    fn end_silenced_notes(&mut self, key: u8) {
        for (index, tick) in self.silenced.remove(&key).unwrap_or_default() {
            self.end_note(index, tick);
        }
    }

    fn control(&mut self, tick: u32, number: u8, value: u8) {
        match number {
            cc::SELECT_PROGRAM => {
                self.change_to(tick, ChannelState { program: Some(value), ..self.state.clone() });
            }
            cc::SELECT_BEND_RANGE => {
                let bend_range_semitones = self.playable_range(value);
                self.change_to(tick, ChannelState { bend_range_semitones, ..self.state.clone() });
            }
            cc::LOOP_START | cc::LOOP_END => {}
            cc::CUE..=cc::HIGH_PRIORITY | cc::RESET | cc::ALL_NOTES_OFF
                if self.keeps_console_controllers =>
            {
                self.push(tick, controller(number, value));
            }
            cc::CUE..=cc::HIGH_PRIORITY | cc::ALL_SOUND_OFF.. => self.drop_command(tick, number),
            cc::NRPN | cc::NRPN_FINE => self.selects_nrpn = true,
            cc::RPN | cc::RPN_FINE => {
                self.selects_nrpn = false;
                self.push(tick, controller(number, value));
            }
            cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::INCREMENT | cc::DECREMENT => {
                self.enter_data(tick, number, value);
            }
            _ => self.push(tick, controller(number, value)),
        }
    }

    fn change_to(&mut self, tick: u32, wanted: ChannelState) {
        self.state.changes_to(&wanted).into_iter().for_each(|message| self.push(tick, message));
    }

    /// What it does in MIDI is done by other means.
    fn drop_command(&mut self, tick: u32, number: u8) {
        let outcome = match number {
            cc::RESET => {
                self.selects_nrpn = false;
                self.change_to(tick, self.state.after_reset());
                "and what it resets was written out"
            }
            cc::ALL_SOUND_OFF | cc::ALL_NOTES_OFF.. if self.silence_notes(tick) => {
                "and ends only those notes that have no note-off"
            }
            _ => "as it does not mean the same on the console",
        };
        self.remark(format!("controller {number} was dropped, {outcome}"));
    }

    fn enter_data(&mut self, tick: u32, number: u8, value: u8) {
        let old_range = self.state.bend_range_semitones;
        let range = match (self.state.parameter(), number) {
            _ if self.selects_nrpn => return,
            (rpn::FINE_TUNING | rpn::COARSE_TUNING, _) => {
                return self.remark("tuning by RPN 1 or 2 was dropped, as the console has none");
            }
            (rpn::BEND_RANGE, cc::DATA_ENTRY) => value,
            // The console has these two the other way round, so their result is written.
            (rpn::BEND_RANGE, cc::INCREMENT) => old_range + 1,
            (rpn::BEND_RANGE, cc::DECREMENT) => old_range.saturating_sub(1),
            _ => return self.push(tick, controller(number, value)),
        };
        let range = self.playable_range(range);
        self.push(tick, controller(cc::DATA_ENTRY, range));
    }

    fn playable_range(&mut self, semitones: u8) -> u8 {
        if semitones > WIDEST_SONG_BEND_RANGE {
            self.remark(format!(
                "a bend range was narrowed to the console's {WIDEST_SONG_BEND_RANGE} semitones"
            ));
        }
        semitones.min(WIDEST_SONG_BEND_RANGE)
    }
}

/// Gives the channel its program and levels once each before its first note, so that it sounds
/// the same under any setup.
fn open_with(setup: ChannelSetup, events: &mut Vec<Event>) {
    let is_opening = |it: &&Event| it.tick == 0 && !matches!(it.message, Message::Note { .. });
    let count = events.iter().take_while(is_opening).count();
    let mut levels = [
        (cc::VOLUME, setup.volume),
        (cc::PAN, setup.pan),
        (cc::SENDS[0], setup.reverb),
        (cc::SENDS[1], setup.chorus),
    ];
    let mut programs = Vec::new();
    let mut others = Vec::new();
    for Event { message, .. } in events.drain(..count) {
        match message {
            Message::Controller { number, value }
                if let Some(level) = levels.iter_mut().find(|level| level.0 == number) =>
            {
                level.1 = value;
            }
            // Each counts, since one without a page leaves the one before it playing.
            Message::Program(program) => programs.push(program),
            _ => others.push(message),
        }
    }
    if programs.is_empty() && setup.program < 128 {
        programs.push(setup.program);
    }
    programs.dedup();
    let levels = levels.map(|(number, value)| controller(number, value & 0x7F));
    let opening = programs.into_iter().map(Message::Program).chain(levels).chain(others);
    events.splice(..0, opening.map(|message| Event { tick: 0, message }));
}
