//! One channel's pitch and volume effects. Periods wrap at 16 bits, as in the Z80's registers.

use super::layout::Cell;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Channel {
    /// The period without vibrato.
    base: u16,
    pub(super) period: u16,
    pub(super) volume: u8,
    detune: i16,
    /// The step with which a note's vibrato begins, and the step that comes next.
    first_vibrato_step: i16,
    next_vibrato_step: i16,
    slide: Option<Slide>,
}

/// An amount spread over the ticks of a row, the remainder going to the first ones.
#[derive(Clone, Copy, Debug)]
struct Slide {
    of_volume: bool,
    direction: i16,
    step: u8,
    remainder: u8,
}

impl Channel {
    /// Takes a cell's note and volume, and ends the last row's slide.
    pub(super) fn start_row(&mut self, cell: Cell) {
        if cell.period != 0 {
            self.base = cell.period.wrapping_add_signed(self.detune);
            self.period = self.base;
            self.next_vibrato_step = self.first_vibrato_step;
        }
        self.volume = cell.volume;
        self.slide = None;
    }

    /// Obeys commands 1 to 7, and ignores the others.
    pub(super) fn obey(&mut self, Cell { command, parameter, .. }: Cell, speed: u8) {
        let spread = |of_volume: bool, direction: i16, amount: u8| {
            Some(Slide { of_volume, direction, step: amount / speed, remainder: amount % speed })
        };
        let amount = i16::from(parameter);
        match command {
            1 => self.slide = spread(false, -1, parameter),
            2 => self.slide = spread(false, 1, parameter),
            3 => self.set_vibrato(-amount),
            4 => self.set_vibrato(amount),
            5 => self.slide = spread(true, if parameter < 16 { 1 } else { -1 }, parameter & 15),
            6 => self.set_detune(-amount),
            7 => self.set_detune(amount),
            _ => {}
        }
    }

    pub(super) fn slide(&mut self) {
        let Some(slide) = &mut self.slide else { return };
        let step = slide.direction * (i16::from(slide.step) + i16::from(slide.remainder > 0));
        slide.remainder = slide.remainder.saturating_sub(1);
        if slide.of_volume {
            self.volume = (i16::from(self.volume) + step).clamp(0, 15) as u8;
        } else {
            self.shift(step);
        }
    }

    pub(super) fn vibrate(&mut self) {
        self.period = self.period.wrapping_add_signed(self.next_vibrato_step);
        self.next_vibrato_step = -self.next_vibrato_step;
    }

    fn set_vibrato(&mut self, step: i16) {
        self.first_vibrato_step = step;
        self.next_vibrato_step = step;
        self.period = self.base;
    }

    fn set_detune(&mut self, detune: i16) {
        self.shift(detune - self.detune);
        self.detune = detune;
    }

    fn shift(&mut self, step: i16) {
        self.base = self.base.wrapping_add_signed(step);
        self.period = self.period.wrapping_add_signed(step);
    }
}
