//! One channel's controllers, as the console stores and reads them.

use bankshot_formats::bank::Page;
use bankshot_formats::midi::cc;

/// The middle and the top of a 14-bit value.
pub(crate) const CENTRE: u16 = 8192;
pub(crate) const FULL: u16 = 16383;

/// General MIDI's two tunings of a channel, which the console lacks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChannelTuning {
    /// Semitones, from 64.
    pub(super) coarse: u8,
    /// A semitone to either side of [`CENTRE`].
    pub(super) fine: u16,
}

impl ChannelTuning {
    const NONE: Self = Self { coarse: 64, fine: CENTRE };

    /// In semitones with 16 bits of fraction.
    pub(super) fn in_16_16(self) -> i32 {
        ((i32::from(self.coarse) - 64) << 16) + 8 * (i32::from(self.fine) - i32::from(CENTRE))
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
    pub(super) pressure: u8,
    pub(super) doppler: u16,
    /// The low-pass frequencies at the two ends of the cutoff controller.
    pub(super) cutoff_range_hz: [u16; 2],
    pub(super) last_key: Option<i32>,
    pub(super) newest_slot: Option<usize>,
    /// Replaces the priority of new voices, until the next program change.
    pub(super) priority: Option<u8>,
    /// The last program that had a page.
    pub(crate) instrument: Option<(u8, Page)>,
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
            last_key: None,
            newest_slot: None,
            priority: None,
            instrument: None,
        }
    }
}

impl Channel {
    /// The stored seven bits.
    pub(crate) fn value(&self, number: u8) -> u8 {
        self.values[usize::from(number & 127)]
    }

    /// What a macro sees: 14 bits, from a pair of controllers where there is one.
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

    pub(super) fn was_written(&self, number: u8) -> bool {
        self.written >> (number & 127) & 1 != 0
    }

    /// Returns whether the value changed.
    pub(super) fn store(&mut self, number: u8, value: u8) -> bool {
        self.written |= 1 << (number & 127);
        std::mem::replace(&mut self.values[usize::from(number & 127)], value & 127) != value & 127
    }

    /// Lets an envelope controller read as never written again.
    pub(super) fn forget(&mut self, number: u8) {
        self.store(number, Self::default().value(number));
        self.written &= !(1 << (number & 127));
    }

    /// The selected registered parameter, coarse number first.
    pub(crate) fn rpn(&self) -> (u8, u8) {
        (self.value(cc::RPN), self.value(cc::RPN_FINE))
    }

    /// What CC 121 does in a song.
    pub(super) fn reset_partly(&mut self) {
        for number in [cc::MODULATION, cc::MODULATION + cc::FINE, 64, 65, 66, 67, 69] {
            self.values[usize::from(number)] = 0;
        }
        for number in [cc::EXPRESSION, cc::EXPRESSION + cc::FINE] {
            self.values[usize::from(number)] = 127;
        }
        self.bend = CENTRE | (self.bend & 127);
        self.last_key = None;
    }

    /// The controllers of an effect's child voice: its own, with a few copied from the parent.
    pub(super) fn for_child(&self) -> Self {
        let mut child = Self { bend: self.bend, doppler: self.doppler, ..Self::default() };
        for number in [cc::VOLUME, cc::VOLUME + cc::FINE, cc::PAN, cc::PAN + cc::FINE, cc::SENDS[0]]
        {
            child.store(number, self.value(number));
        }
        child
    }
}
