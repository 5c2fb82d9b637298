//! What a controller or program change does to a channel and to its voices.

use bankshot_formats::bank::Runtime;
use bankshot_formats::midi::{WIDEST_SONG_BEND_RANGE, cc, rpn};

use super::Synth;
use super::channel::{CENTRE, Channel, FULL};
use crate::capacity::PARTS;
use crate::sound::Sound;

impl Synth {
    pub(crate) fn channel(&self, channel: usize) -> &Channel {
        &self.channels[channel]
    }

    /// A program without a page keeps the instrument that was there.
    pub(crate) fn set_program(&mut self, sound: &Sound, part: usize, program: u8) {
        let channel = &mut self.channels[part];
        let page = sound.pages(part).and_then(|pages| pages.get(&program));
        channel.instrument = page.map(|page| (program, *page)).or(channel.instrument);
        channel.priority = None;
    }

    pub(crate) fn forget_program(&mut self, part: usize) {
        self.channels[part].instrument = None;
    }

    /// A controller from a song, in which a few numbers are commands and are not stored.
    pub(crate) fn song_controller(&mut self, part: usize, number: u8, value: u8) {
        match number {
            cc::CUE | cc::ALL_NOTES_OFF => {}
            cc::LOW_PRIORITY => self.channels[part].priority = Some(value),
            cc::HIGH_PRIORITY => self.channels[part].priority = Some(value | 128),
            cc::RESET => self.channels[part].reset_partly(),
            _ => self.set_controller(part, number, value),
        }
    }

    /// CC 121 from a host, which sounding voices follow at once.
    pub(crate) fn reset_controllers(&mut self, part: usize) {
        let channel = &mut self.channels[part];
        channel.reset_partly();
        channel.bend = CENTRE;
        channel.pressure = 0;
        self.refresh_voices(part);
    }

    pub(crate) fn set_controller(&mut self, channel: usize, number: u8, value: u8) {
        let is_changed = self.channels[channel].store(number, value);
        self.enter_data(channel, number, value);
        self.after_write(channel, is_changed);
    }

    /// A selector, data entry or step from a host. Unlike on the console, CC 96 raises a value,
    /// the bend range has no ceiling, and the channel can be tuned.
    pub(crate) fn set_host_parameter(&mut self, part: usize, number: u8, value: u8) {
        let selected = self.channels[part].rpn();
        let range = self.channels[part].bend_range_semitones;
        self.set_controller(part, number, value);
        let tuning = &mut self.channels[part].tuning;
        match selected {
            rpn::BEND_RANGE => {
                if let Some(range) = entered(range, number, value) {
                    self.set_bend_range(part, range);
                }
            }
            rpn::FINE_TUNING => tuning.fine = entered_finely(tuning.fine, number, value),
            rpn::COARSE_TUNING => {
                tuning.coarse = entered(tuning.coarse, number, value).unwrap_or(tuning.coarse)
            }
            _ => {}
        }
    }

    pub(crate) fn forget_controller(&mut self, part: usize, number: u8) {
        self.channels[part].forget(number);
        self.refresh_voices(part);
    }

    /// Writes 14 bits: to a pair of controllers below 64, and else only the top seven.
    pub(crate) fn set_wide_controller(&mut self, channel: usize, number: u8, value: u16) {
        let coarse = (value >> 7) as u8;
        let fine = (value & 127) as u8;
        if number < 64 {
            self.set_controller(channel, number % cc::FINE, coarse);
            self.set_controller(channel, number | cc::FINE, fine);
        } else {
            self.set_controller(channel, number, coarse);
        }
    }

    pub(crate) fn set_bend(&mut self, channel: usize, value: u16) {
        let old = std::mem::replace(&mut self.channels[channel].bend, value.min(FULL));
        self.after_write(channel, old != value);
    }

    pub(super) fn set_doppler(&mut self, channel: usize, value: u16) {
        let old = std::mem::replace(&mut self.channels[channel].doppler, value);
        self.after_write(channel, old != value);
    }

    pub(crate) fn set_pressure(&mut self, channel: usize, value: u8) {
        let old = std::mem::replace(&mut self.channels[channel].pressure, value & 127);
        self.after_write(channel, old != value);
    }

    pub(crate) fn set_bend_range(&mut self, channel: usize, semitones: u8) {
        self.channels[channel].bend_range_semitones = semitones;
        for slot in self.active {
            let voice = &mut self.voices[slot];
            if voice.origin.channel == channel {
                voice.pitch.bend_range_semitones = [semitones; 2];
            }
        }
    }

    /// Moves a part's voices to the left or right of where their pan puts them.
    pub(crate) fn set_part_pan(&mut self, part: usize, pan: f32) {
        self.part_pans[part % PARTS] = (pan * 64.0 * 65536.0) as i32;
    }

    fn enter_data(&mut self, index: usize, number: u8, value: u8) {
        let channel = &mut self.channels[index];
        let range = channel.bend_range_semitones;
        let range = match (channel.rpn(), number) {
            ((0, 0), cc::DATA_ENTRY) => value,
            ((0, 0), cc::INCREMENT) => range.saturating_sub(1),
            ((0, 0), cc::DECREMENT) => range.saturating_add(1),
            ((127, end @ (125 | 126)), cc::DATA_ENTRY | cc::DATA_ENTRY_FINE) => {
                channel.cutoff_range_hz[usize::from(end - 125)] = 4 * channel.read(cc::DATA_ENTRY);
                return;
            }
            _ => return,
        };
        self.set_bend_range(index, range.min(WIDEST_SONG_BEND_RANGE));
    }

    fn after_write(&mut self, channel: usize, is_changed: bool) {
        if is_changed || self.runtime == Runtime::Prime1 {
            self.refresh_voices(channel);
        }
    }

    fn refresh_voices(&mut self, channel: usize) {
        for slot in self.active {
            if self.voices[slot].origin.channel == channel {
                self.voices[slot].inputs.refresh_all();
                self.keys_due.insert(slot);
            }
        }
    }
}

/// What a controller makes of a parameter of seven bits, if it is one that changes it.
fn entered(old: u8, number: u8, value: u8) -> Option<u8> {
    match number {
        cc::DATA_ENTRY => Some(value),
        cc::INCREMENT => Some(old.saturating_add(1).min(127)),
        cc::DECREMENT => Some(old.saturating_sub(1)),
        _ => None,
    }
}

/// Each half keeps the other, so that the two may come in either order.
fn entered_finely(old: u16, number: u8, value: u8) -> u16 {
    match number {
        cc::DATA_ENTRY => u16::from(value) << 7 | old & 127,
        cc::DATA_ENTRY_FINE => old & !127 | u16::from(value),
        cc::INCREMENT => (old + 1).min(FULL),
        cc::DECREMENT => old.saturating_sub(1),
        _ => old,
    }
}
