//! The oscillator of a note outside the chip. It reads tables, unless the note is so low that
//! its few edges are quicker to draw one by one.

use super::staircase::{Staircase, StepSpan, TOP_HZ, WAVE_LENGTH, centred_levels};
use super::tables::WaveTables;
use crate::clock::Clock;
use crate::dsp::{AlignedSamples, LANES, Vector};

/// A whole cycle of a table's phase.
const CYCLE: f64 = 4_294_967_296.0;
/// A note that draws edges goes back to the tables only this far above their lowest pitch, so
/// that no vibrato moves it to and fro.
const RETURN_RATIO: f64 = 1.5;

/// What all oscillators are rendered with.
pub(super) struct Renderer {
    vector: Vector,
    pub(super) tables: WaveTables,
    pub(super) signal: AlignedSamples,
    next: AlignedSamples,
}

#[derive(Clone, Copy)]
struct TableReading {
    table: usize,
    /// That of the next output, and its growth with each.
    phase: u32,
    speed: u32,
    hz: f64,
    /// Outputs that still lie before the note's start.
    early: usize,
}

#[derive(Clone, Copy)]
enum Method {
    Undecided,
    Tables(TableReading),
    Edges,
}

pub(super) struct Oscillator {
    method: Method,
    staircase: Staircase,
}

impl Renderer {
    pub(super) fn new(clock: Clock) -> Self {
        let block = || AlignedSamples::zeros(clock.longest_frame().next_multiple_of(LANES));
        let tables = WaveTables::new(clock);
        Self { vector: Vector::detect(), tables, signal: block(), next: block() }
    }
}

impl Oscillator {
    pub(super) fn new(clock: Clock) -> Self {
        Self { method: Method::Undecided, staircase: Staircase::new(clock) }
    }

    pub(super) fn reset(&mut self) {
        self.method = Method::Undecided;
        self.staircase.reset();
    }

    /// Whether it could make any number of steps at that pitch in one go.
    pub(super) fn rests_at(&self, hz: f64) -> bool {
        matches!(self.method, Method::Tables(reading) if reading.hz == hz)
    }

    /// A span of a part's wave, and silence up to a whole number of blocks.
    pub(super) fn run<'a>(
        &mut self,
        span: &StepSpan,
        part: usize,
        hz: f64,
        renderer: &'a mut Renderer,
    ) -> &'a [f32] {
        let left_table = match self.method {
            Method::Tables(reading) if reading.hz == hz => None,
            _ => self.retune(span, part, hz, renderer),
        };
        let Renderer { vector, tables, signal, next } = renderer;
        let Method::Tables(reading) = &mut self.method else {
            self.staircase.run(*vector, span, &centred_levels(tables.wave(part)), hz, true);
            return self.staircase.drain(*vector, span, signal);
        };
        let signal = &mut signal[..span.length.next_multiple_of(LANES)];
        let TableReading { table, phase, speed, early, .. } = *reading;
        vector.spline(tables.cycle(part, left_table.unwrap_or(table)), phase, speed, signal);
        if left_table.is_some() {
            vector.spline(tables.cycle(part, table), phase, speed, &mut next[..signal.len()]);
            vector.crossfade(signal, next, span.length);
        }
        if early > 0 || span.length < signal.len() {
            signal[..early.min(span.length)].fill(0.0);
            signal[span.length..].fill(0.0);
        }
        reading.early = early.saturating_sub(span.length);
        reading.phase = phase.wrapping_add(speed.wrapping_mul(span.length as u32));
        signal
    }

    /// Gives the table that it has left for another.
    fn retune(
        &mut self,
        span: &StepSpan,
        part: usize,
        hz: f64,
        renderer: &mut Renderer,
    ) -> Option<usize> {
        let cycles = span.cycles_per_sample(hz.min(TOP_HZ));
        let speed = (cycles * CYCLE) as u64 as u32;
        match (self.method, WaveTables::table_for(cycles)) {
            (Method::Tables(old), Some(table)) => {
                self.method = Method::Tables(TableReading { table, speed, hz, ..old });
                return (old.table != table).then_some(old.table);
            }
            (Method::Tables(old), None) => self.leave_tables(old, part, renderer),
            (Method::Edges, Some(_)) if WaveTables::table_for(cycles / RETURN_RATIO).is_none() => {}
            (method, Some(table)) => {
                let passed = self.staircase.phase / WAVE_LENGTH as f64 - cycles * span.lead();
                let phase = (passed * CYCLE) as i64 as u32;
                let is_new = matches!(method, Method::Undecided);
                let early = if is_new { span.lead().ceil() as usize } else { 0 };
                self.method = Method::Tables(TableReading { table, phase, speed, hz, early });
            }
            (_, None) => self.method = Method::Edges,
        }
        None
    }

    /// The staircase goes on from the level that the table has reached.
    fn leave_tables(&mut self, reading: TableReading, part: usize, renderer: &mut Renderer) {
        let Renderer { vector, tables, next, .. } = renderer;
        let phase = f64::from(reading.phase) / CYCLE * WAVE_LENGTH as f64;
        let level = centred_levels(tables.wave(part))[phase as usize];
        vector.spline(tables.cycle(part, reading.table), reading.phase, 0, &mut next[..LANES]);
        self.staircase.resume(phase, level, next[0]);
        self.method = Method::Edges;
    }
}
