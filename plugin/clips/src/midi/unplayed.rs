//! What a MIDI file asks for that Bankshot does not play.

use std::collections::BTreeSet;

use bankshot_formats::midi::{DRUM_CHANNEL, cc, rpn};

use super::read::MidiFile;
use super::remarks::Remarks;
use super::track::FileEvent;

/// It ends a warning that is untrue of N64 instruments.
pub const KEY_PRESSURE_IGNORED: &str = "key pressure is ignored";
const XG_DRUM_BANK: u8 = 127;
const GM2_DRUM_BANK: u8 = 120;
const SHARED_PORTS: &str = "tracks on different MIDI ports share it, as ports are not told apart";
const MADE_DRUMS: &str = "the file makes it a drum part, but its notes play on an instrument; \
                          move them to channel 10";
const MADE_MELODIC: &str = "the file makes it an instrument part, but it still plays drums";

/// One warning for each kind of thing, with its channels.
pub(crate) fn unplayed(file: &MidiFile, merged: &[(u32, FileEvent)]) -> Vec<String> {
    let mut survey = Survey {
        remarks: Remarks::about("channel"),
        selected: [rpn::NONE; 16],
        selects_nrpn: [false; 16],
        has_notes: [false; 16],
        is_gs: false,
        exclusive_count: 0,
    };
    for (_, event) in merged {
        if let FileEvent::Channel([status @ 0x90..0xA0, _, 1..=127]) = event {
            survey.has_notes[usize::from(status & 15)] = true;
        }
    }
    for &(_, event) in merged {
        match event {
            FileEvent::Channel(bytes) => survey.message(bytes),
            FileEvent::Exclusive(data) => survey.exclusive(data),
            _ => {}
        }
    }
    channels_on_several_ports(file).for_each(|channel| survey.remark(channel, SHARED_PORTS));
    let exclusives = match survey.exclusive_count {
        0 => None,
        1 => Some("a SysEx message is ignored".to_owned()),
        count => Some(format!("{count} SysEx messages are ignored")),
    };
    survey.remarks.into_warnings().chain(exclusives).collect()
}

fn channels_on_several_ports(file: &MidiFile) -> impl Iterator<Item = usize> {
    let mut ports: [BTreeSet<&[u8]>; 16] = Default::default();
    for track in &file.tracks {
        let mut port: &[u8] = &[0];
        for &(_, event) in track {
            match event {
                FileEvent::Port(chosen) => port = chosen,
                FileEvent::Channel([status, ..]) => {
                    _ = ports[usize::from(status & 15)].insert(port)
                }
                _ => {}
            }
        }
    }
    let counts = ports.map(|ports| ports.len());
    (0..16).filter(move |&channel| counts[channel] > 1)
}

struct Survey {
    remarks: Remarks,
    selected: [(u8, u8); 16],
    selects_nrpn: [bool; 16],
    has_notes: [bool; 16],
    /// In GS, XG's drum bank holds instruments.
    is_gs: bool,
    exclusive_count: usize,
}

impl Survey {
    /// Files set up all 16 channels, whichever they use.
    fn remark(&mut self, channel: usize, remark: &'static str) {
        if self.has_notes.get(channel) == Some(&true) {
            self.remarks.add(channel + 1, remark);
        }
    }

    fn message(&mut self, [status, number, value]: [u8; 3]) {
        let channel = usize::from(status & 15);
        let remark = match status >> 4 {
            0xA => Some(KEY_PRESSURE_IGNORED),
            0xB => self.controller(channel, number, value),
            _ => None,
        };
        remark.into_iter().for_each(|remark| self.remark(channel, remark));
    }

    fn controller(&mut self, channel: usize, number: u8, value: u8) -> Option<&'static str> {
        self.follow_selection(channel, number, value);
        let is_drum_bank = value == GM2_DRUM_BANK || value == XG_DRUM_BANK && !self.is_gs;
        match (number, value) {
            (cc::BANK, _) if is_drum_bank => (channel != DRUM_CHANNEL).then_some(MADE_DRUMS),
            (cc::BANK | cc::FINE, 1..) => Some("bank select is ignored"),
            (cc::DATA_ENTRY | cc::DATA_ENTRY_FINE | cc::INCREMENT | cc::DECREMENT, _) => {
                self.data_entry(channel, number, value)
            }
            (66, 64..) => Some("the sostenuto pedal (CC 66) holds no notes"),
            (67, 64..) => Some("the soft pedal (CC 67) is ignored, unless an instrument reads it"),
            (71..=78, _) if value != 64 => {
                Some("sound controllers (CC 71 to 78) are ignored, unless an instrument reads them")
            }
            (126, _) => Some("mono mode (CC 126) is ignored"),
            _ => None,
        }
    }

    fn follow_selection(&mut self, channel: usize, number: u8, value: u8) {
        let selected = &mut self.selected[channel];
        match number {
            cc::RPN => selected.0 = value,
            cc::RPN_FINE => selected.1 = value,
            cc::NRPN | cc::NRPN_FINE | cc::RESET => *selected = rpn::NONE,
            _ => return,
        }
        self.selects_nrpn[channel] = matches!(number, cc::NRPN | cc::NRPN_FINE);
    }

    fn data_entry(&self, channel: usize, number: u8, value: u8) -> Option<&'static str> {
        match self.selected[channel] {
            _ if self.selects_nrpn[channel] => Some("NRPNs are ignored"),
            rpn::BEND_RANGE if number == cc::DATA_ENTRY_FINE && value > 0 => {
                Some("the cents of the bend range are ignored")
            }
            rpn::BEND_RANGE | rpn::FINE_TUNING | rpn::COARSE_TUNING | rpn::NONE => None,
            selected if rpn::CUTOFF_RANGE.contains(&selected) => None,
            _ => Some("RPNs other than bend range and tuning are ignored"),
        }
    }

    /// The resets that open most files ask for what a new instrument is anyway.
    fn exclusive(&mut self, data: &[u8]) {
        match *data {
            [0x7E, _, 0x09, ..] => {}
            [0x41, _, 0x42, 0x12, 0x40 | 0x00, 0x00, 0x7F, ..] => self.is_gs = true,
            [0x43, _, 0x4C, 0x00, 0x00, 0x7E, ..] => self.is_gs = false,
            [0x41, _, 0x42, 0x12, 0x40, block @ 0x10..0x20, 0x15, map, ..] => {
                self.set_part_mode(gs_channel(block & 15), map != 0);
            }
            [0x43, _, 0x4C, 0x08, part, 0x07, mode, ..] => {
                self.set_part_mode(part.into(), mode != 0)
            }
            _ => self.exclusive_count += 1,
        }
    }

    fn set_part_mode(&mut self, channel: usize, is_drums: bool) {
        if is_drums != (channel == DRUM_CHANNEL) {
            self.remark(channel, if is_drums { MADE_DRUMS } else { MADE_MELODIC });
        }
    }
}

/// GS numbers its parts with the drums first.
fn gs_channel(block: u8) -> usize {
    match block {
        0 => DRUM_CHANNEL,
        1..=9 => usize::from(block) - 1,
        _ => block.into(),
    }
}
