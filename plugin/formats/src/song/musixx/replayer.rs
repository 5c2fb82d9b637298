//! The replayer: one tick for each video interrupt.

use super::channel::Channel;
use super::layout::{Cell, ROWS};
use super::{CHANNELS, Song, Wave};
use crate::Result;
use crate::limits::REPLAYER_TICKS;

const PROTECTS_ALL_WAVES: u8 = 1 << 6;
const PROTECTS_SHARED_WAVE: u8 = 1 << 7;

/// What the chip holds after a tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// 12 bits each, as written. See [`Registers::sounding_period`].
    pub periods: [u16; CHANNELS],
    /// 0 to 15.
    pub volumes: [u8; CHANNELS],
    /// Channels 4 and 5 share the last. Write protection has been applied already.
    pub waves: [Wave; 4],
    pub deformation: u8,
}

impl Registers {
    /// The bit of the deformation register by which a period write goes back to a wave's start.
    pub const RESTARTS_WAVES: u8 = 1 << 5;

    pub fn restarts_waves(&self) -> bool {
        self.deformation & Self::RESTARTS_WAVES != 0
    }

    /// The period by which a channel runs under the deformation register. Below 9 it halts.
    pub fn sounding_period(&self, channel: usize) -> u16 {
        let period = self.periods[channel];
        match self.deformation & 3 {
            0 => period,
            1 => period >> 8,
            _ => period & 0xFF,
        }
    }
}

/// The state after one tick, and what happened in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tick {
    pub registers: Registers,
    /// The instrument in each of the chip's waves; 0 until one is loaded.
    pub instruments: [u8; 4],
    /// The written period of each note that began in this tick.
    pub notes: [Option<u16>; CHANNELS],
    /// The position whose first row began in this tick.
    pub entered_position: Option<u8>,
    /// Ticks since the row began.
    pub tick_in_row: u8,
    /// Ticks in this row, at least 2.
    pub speed: u8,
    /// The instruments last asked for, even if write protection kept them out.
    pub(super) chosen_instruments: [u8; 4],
    /// A byte for a host program to poll.
    pub(super) timer: u8,
    pub(super) caps_lamp: bool,
}

/// How long a song plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub ticks: u32,
    /// The position to which the song returns, and the tick at which it first plays.
    pub loop_position: u8,
    pub loop_start_tick: u32,
}

/// Yields every tick from the song's start, without end.
#[derive(Clone, Debug)]
pub struct Replayer<'a> {
    song: &'a Song,
    channels: [Channel; CHANNELS],
    /// The row to read next.
    position: u8,
    row: u8,
    ticks_left_in_row: u8,
    /// Vibrato steps on every third tick of the song, whatever the rows do.
    vibrato_phase: u8,
    state: Tick,
}

impl Song {
    pub fn replay(&self) -> Replayer<'_> {
        Replayer {
            song: self,
            channels: Default::default(),
            position: 0,
            row: 0,
            ticks_left_in_row: 0,
            vibrato_phase: 0,
            state: Tick { speed: 8, ..Tick::default() },
        }
    }

    /// The length of the opening and `passes` of the loop. The first pass ends when a position
    /// is entered again; later ones may run at another speed.
    pub fn length(&self, passes: u32) -> Result<Length> {
        let mut first_entries: [Option<u32>; 256] = [None; 256];
        let mut loop_position = None;
        let mut passes_left = passes.max(1);
        let mut replayer = self.replay();
        let mut ticks = 0;
        loop {
            if let Some(position) = replayer.tick().entered_position {
                let first_entry = *first_entries[usize::from(position)].get_or_insert(ticks);
                if first_entry < ticks && *loop_position.get_or_insert(position) == position {
                    passes_left -= 1;
                }
                if passes_left == 0 {
                    return Ok(Length {
                        ticks,
                        loop_position: position,
                        loop_start_tick: first_entry,
                    });
                }
            }
            ticks += 1;
            REPLAYER_TICKS.check(ticks as usize)?;
        }
    }
}

impl Iterator for Replayer<'_> {
    type Item = Tick;

    fn next(&mut self) -> Option<Tick> {
        Some(*self.tick())
    }
}

impl Replayer<'_> {
    fn tick(&mut self) -> &Tick {
        self.state.notes = [None; CHANNELS];
        self.state.entered_position = None;
        if self.ticks_left_in_row == 0 {
            // A row that jumps takes no time. Its target is a first row, which cannot jump.
            if let Some(position) = self.read_row() {
                self.go_to(position);
                self.read_row();
            }
            self.row += 1;
            if self.row == ROWS {
                self.go_to(self.position + 1);
            }
            self.ticks_left_in_row = self.state.speed;
        }
        self.state.tick_in_row = self.state.speed - self.ticks_left_in_row;
        self.ticks_left_in_row -= 1;
        for (index, channel) in self.channels.iter_mut().enumerate() {
            channel.slide();
            if self.vibrato_phase == 0 {
                channel.vibrate();
            }
            self.state.registers.periods[index] = channel.period & 0xFFF;
            self.state.registers.volumes[index] = channel.volume;
        }
        self.vibrato_phase = (self.vibrato_phase + 1) % 3;
        &self.state
    }

    fn go_to(&mut self, position: u8) {
        let exists = usize::from(position) < self.song.positions.len();
        self.position = if exists { position } else { 0 };
        self.row = 0;
    }

    /// Returns the position to jump to, if the row asks for one.
    fn read_row(&mut self) -> Option<u8> {
        let cells = self.song.row(self.position, self.row);
        if self.row == 0 {
            self.state.entered_position = Some(self.position);
        }
        for (index, cell) in cells.into_iter().enumerate() {
            self.channels[index].start_row(cell);
            if cell.period != 0 {
                self.state.notes[index] = Some(cell.period);
            }
            if cell.instrument != 0 {
                self.load_wave(index, cell.instrument);
            }
        }
        cells.into_iter().enumerate().find_map(|(index, cell)| self.obey(index, cell))
    }

    fn load_wave(&mut self, channel: usize, instrument: u8) {
        let state = &mut self.state;
        let previous = std::mem::replace(&mut state.chosen_instruments[channel], instrument);
        let protection = PROTECTS_ALL_WAVES | if channel == 3 { PROTECTS_SHARED_WAVE } else { 0 };
        if previous != instrument && state.registers.deformation & protection == 0 {
            state.instruments[channel] = instrument;
            state.registers.waves[channel] = self.song.wave(instrument);
        }
    }

    fn obey(&mut self, channel: usize, cell: Cell) -> Option<u8> {
        match cell.command {
            0x9 => self.state.registers.deformation = cell.parameter,
            0xA if self.row > 0 => return Some(self.position + 1),
            0xB if self.row > 0 => return Some(cell.parameter),
            0xC => self.state.caps_lamp = cell.parameter != 0,
            0xE => self.state.timer = cell.parameter,
            0xF => self.state.speed = cell.parameter.max(2),
            _ => self.channels[channel].obey(cell, self.state.speed),
        }
        None
    }
}
