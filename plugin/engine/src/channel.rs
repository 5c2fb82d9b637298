//! One MIDI channel's controllers, and what a message does to them.

use bankshot_formats::midi::{WIDEST_SONG_BEND_RANGE, cc, rpn};

/// The middle and the top of a 14-bit value.
pub(crate) const CENTRE: u16 = 8192;
pub(crate) const FULL: u16 = 16383;

/// What has happened to a channel. `is_new` is false where a value was only written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Controller {
        number: u8,
        is_new: bool,
    },
    Bend {
        is_new: bool,
    },
    Pressure {
        is_new: bool,
    },
    BendRange(u8),
    Program,
    /// Controllers have returned to rest. When a song does that, sounding notes miss it.
    Reset {
        is_heard: bool,
    },
    AllNotesOff,
}

/// General MIDI's two tunings of a channel and the part's own, which the consoles lack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChannelTuning {
    /// Semitones, from 64.
    coarse: u8,
    /// A semitone to either side of [`CENTRE`].
    fine: u16,
    pub(crate) part_cents: i8,
}

impl ChannelTuning {
    const NONE: Self = Self { coarse: 64, fine: CENTRE, part_cents: 0 };

    /// In semitones with 16 bits of fraction.
    pub(crate) fn in_16_16(self) -> i32 {
        ((i32::from(self.coarse) - 64) << 16)
            + 8 * (i32::from(self.fine) - i32::from(CENTRE))
            + i32::from(self.part_cents) * 65536 / 100
    }

    pub(crate) fn semitones(self) -> f64 {
        f64::from(self.in_16_16()) / 65536.0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Channel {
    values: [u8; 128],
    /// One bit for each controller that has ever been set.
    written: u128,
    pub(crate) bend: u16,
    pub(crate) bend_range_semitones: u8,
    pub(crate) tuning: ChannelTuning,
    pub(crate) pressure: u8,
    /// A controller past 127, which only macros can write.
    pub(crate) doppler: u16,
    /// The low-pass frequencies at the two ends of the cutoff controller.
    pub(crate) cutoff_range_hz: [u16; 2],
    /// CC 105 or 106. It replaces the priority of new voices, until the next program change.
    pub(crate) priority: Option<u8>,
}

impl Default for Channel {
    fn default() -> Self {
        let mut values = [0; 128];
        values[usize::from(cc::PAN)] = 64;
        for number in [cc::VOLUME, cc::EXPRESSION].into_iter().chain(cc::NRPN_FINE..=cc::RPN) {
            values[usize::from(number)] = 127;
        }
        Self {
            values,
            written: 0,
            bend: CENTRE,
            bend_range_semitones: 2,
            tuning: ChannelTuning::NONE,
            pressure: 0,
            doppler: CENTRE,
            cutoff_range_hz: [80, 16_000],
            priority: None,
        }
    }
}

impl Channel {
    /// The stored seven bits.
    pub(crate) fn value(&self, number: u8) -> u8 {
        self.values[usize::from(number & 127)]
    }

    /// 14 bits, from a pair of controllers where there is one.
    pub(crate) fn read(&self, number: u8) -> u16 {
        let coarse = |number| u16::from(self.value(number)) << 7;
        match number {
            0..64 => coarse(number % cc::FINE) | u16::from(self.value(number | cc::FINE)),
            64..70 if self.value(number) < 64 => 0,
            64..70 => FULL,
            96..=101 => 0,
            _ => coarse(number),
        }
    }

    pub(crate) fn is_on(&self, switch: u8) -> bool {
        self.value(switch) >= 64
    }

    pub(crate) fn was_written(&self, number: u8) -> bool {
        self.written >> (number & 127) & 1 != 0
    }

    /// Sets a controller, and nothing that follows from it.
    pub(crate) fn store(&mut self, number: u8, value: u8) -> Change {
        self.written |= 1 << (number & 127);
        let old = std::mem::replace(&mut self.values[usize::from(number & 127)], value & 127);
        Change::Controller { number, is_new: old != value & 127 }
    }

    /// Sets a controller, and takes data entry as the GameCube does.
    pub(crate) fn write(&mut self, number: u8, value: u8) -> impl Iterator<Item = Change> + use<> {
        let stored = self.store(number, value);
        self.enter_song_data(number, value).into_iter().chain([stored])
    }

    /// The controllers that 14 bits go to: a pair below 64, and else only the top seven.
    pub(crate) fn halves(number: u8, value: u16) -> impl Iterator<Item = (u8, u8)> {
        let is_pair = number < 64;
        let coarse = (if is_pair { number % cc::FINE } else { number }, (value >> 7) as u8);
        std::iter::once(coarse).chain(is_pair.then_some((number | cc::FINE, (value & 127) as u8)))
    }

    /// A selector, data entry or step from a host. Unlike in a song, CC 96 raises a value, the
    /// bend range has no ceiling, and the channel can be tuned.
    pub(crate) fn enter_host_data(
        &mut self,
        number: u8,
        value: u8,
    ) -> impl Iterator<Item = Change> + use<> {
        let selected = self.rpn();
        let range = self.bend_range_semitones;
        let written = self.write(number, value);
        let tuning = &mut self.tuning;
        match selected {
            rpn::FINE_TUNING => tuning.fine = entered_finely(tuning.fine, number, value),
            rpn::COARSE_TUNING => {
                tuning.coarse = entered(tuning.coarse, number, value).unwrap_or(tuning.coarse)
            }
            _ => {}
        }
        let range = entered(range, number, value).filter(|_| selected == rpn::BEND_RANGE);
        written.chain(range.map(|range| self.set_bend_range(range)))
    }

    fn enter_song_data(&mut self, number: u8, value: u8) -> Option<Change> {
        let range = self.bend_range_semitones;
        let range = match (self.rpn(), number) {
            (rpn::BEND_RANGE, cc::DATA_ENTRY) => value,
            (rpn::BEND_RANGE, cc::INCREMENT) => range.saturating_sub(1),
            (rpn::BEND_RANGE, cc::DECREMENT) => range.saturating_add(1),
            (selected, cc::DATA_ENTRY | cc::DATA_ENTRY_FINE) => {
                let end = rpn::CUTOFF_RANGE.iter().position(|&end| end == selected)?;
                self.cutoff_range_hz[end] = 4 * self.read(cc::DATA_ENTRY);
                return None;
            }
            _ => return None,
        };
        Some(self.set_bend_range(range.min(WIDEST_SONG_BEND_RANGE)))
    }

    /// The selected registered parameter, coarse number first.
    fn rpn(&self) -> (u8, u8) {
        (self.value(cc::RPN), self.value(cc::RPN_FINE))
    }

    pub(crate) fn set_bend(&mut self, value: u16) -> Change {
        Change::Bend { is_new: std::mem::replace(&mut self.bend, value.min(FULL)) != value }
    }

    pub(crate) fn set_pressure(&mut self, value: u8) -> Change {
        Change::Pressure { is_new: std::mem::replace(&mut self.pressure, value & 127) != value }
    }

    pub(crate) fn set_bend_range(&mut self, semitones: u8) -> Change {
        self.bend_range_semitones = semitones;
        Change::BendRange(semitones)
    }

    /// Lets a controller read as never written again.
    pub(crate) fn forget(&mut self, number: u8) -> Change {
        self.store(number, Self::default().value(number));
        self.written &= !(1 << (number & 127));
        Change::Controller { number, is_new: true }
    }

    /// What CC 121 does in a song.
    pub(crate) fn reset_by_song(&mut self) -> Change {
        for number in [cc::MODULATION, cc::MODULATION + cc::FINE, 64, 65, 66, 67, 69] {
            self.values[usize::from(number)] = 0;
        }
        for number in [cc::EXPRESSION, cc::EXPRESSION + cc::FINE] {
            self.values[usize::from(number)] = 127;
        }
        self.bend = CENTRE | (self.bend & 127);
        Change::Reset { is_heard: false }
    }

    pub(crate) fn reset_by_host(&mut self) -> Change {
        self.reset_by_song();
        self.bend = CENTRE;
        self.pressure = 0;
        Change::Reset { is_heard: true }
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
