//! The chorus: a short delay read at a speed that swings above and below 1, wet only.

use super::Frame;
use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS, STEP_SAMPLES};
use crate::dsp::{FourTapTable, UNIT};
use crate::settings::{ChorusSettings, Quality};

/// The console's ring. A delay that swings out of it wraps round, as it does there.
const RING: usize = 3 * FRAME_SAMPLES;
const ONE_SAMPLE: i64 = 1 << 16;

/// The ring's length and the converter's taps before this frame, then this frame.
type History = [f32; FRAME_START + FRAME_SAMPLES];
const FRAME_START: usize = RING + 4;

pub(super) struct Chorus {
    histories: [History; 2],
    /// The last four samples that the console has read on each side.
    taps: [[f32; 4]; 2],
    table: &'static FourTapTable,
}

/// Where a frame is read, in 16.16: from its own first sample on, and how fast.
#[derive(Clone, Copy)]
struct Reading {
    start: i64,
    speed: i64,
}

impl Chorus {
    pub(super) fn new() -> Self {
        Self {
            histories: [[0.0; FRAME_START + FRAME_SAMPLES]; 2],
            taps: [[0.0; 4]; 2],
            table: FourTapTable::of(FourTapTable::USUAL),
        }
    }

    pub(super) fn clear(&mut self) {
        *self = Self::new();
    }

    /// The sweep is a function of the frame's number, so it runs on while the effect rests.
    pub(super) fn process(
        &mut self,
        sides: &mut [Frame; 2],
        settings: &ChorusSettings,
        frame: u64,
        quality: Quality,
    ) {
        let (lead, extra_speed) = sweep(settings, frame);
        let base_delay = i64::from(settings.delay_ms.clamp(5, 15) - 5) * STEP_SAMPLES as i64;
        let reading =
            Reading { start: lead - base_delay * ONE_SAMPLE, speed: ONE_SAMPLE + extra_speed };
        for (side, output) in sides.iter_mut().enumerate() {
            self.histories[side].copy_within(FRAME_SAMPLES.., 0);
            self.histories[side][FRAME_START..].copy_from_slice(output);
            match quality {
                Quality::Console => self.read_as_console(side, reading, output),
                Quality::Clean => self.read_smoothly(side, reading, output),
            }
        }
    }

    /// The console uses only the first 8 of its filter's 128 phases, which buzzes. Its ring
    /// holds the whole frame, and so only two frames of the past.
    fn read_as_console(&mut self, side: usize, reading: Reading, output: &mut Frame) {
        const PAST: usize = RING - FRAME_SAMPLES;
        let ring = &self.histories[side][FRAME_START - PAST..];
        let read = |index: i64| ring[(index + PAST as i64).rem_euclid(RING as i64) as usize];
        let taps = &mut self.taps[side];
        let mut position = reading.start;
        taps[3] = read(position >> 16);
        for sample in output {
            *sample = weighed(taps, &self.table.0[usize::from(position as u16 >> 13)]);
            for index in (position >> 16)..(position + reading.speed) >> 16 {
                *taps = [taps[1], taps[2], taps[3], read(index + 1)];
            }
            position += reading.speed;
        }
    }

    fn read_smoothly(&mut self, side: usize, reading: Reading, output: &mut Frame) {
        for (index, sample) in (0..).zip(output) {
            let position = reading.start + reading.speed * (index + 1) - ONE_SAMPLE;
            let delay = (index - (position >> 16)).rem_euclid(RING as i64);
            let newest = (FRAME_START as i64 + index - delay) as usize;
            self.taps[side].copy_from_slice(&self.histories[side][newest - 3..=newest]);
            *sample = weighed(&self.taps[side], &self.table.0[usize::from(position as u16 >> 9)]);
        }
    }
}

fn weighed(taps: &[f32; 4], weights: &[i16; 4]) -> f32 {
    taps.iter().zip(weights).map(|(tap, &weight)| tap * (f32::from(weight) * UNIT)).sum()
}

/// How far reading has run ahead when a frame begins, and its speed less 1 in that frame,
/// both in 16.16. It starts fast, in the middle of a sweep.
fn sweep(settings: &ChorusSettings, frame: u64) -> (i64, i64) {
    let frames = (settings.period_ms.clamp(500, 10_000) as usize / FRAME_STEPS).next_multiple_of(2);
    let frames = frames as i64;
    let extra_speed = ONE_SAMPLE * i64::from(settings.variation_ms.min(5)) / (5 * frames);
    let per_frame = extra_speed * FRAME_SAMPLES as i64;
    match (frame as i64 + frames / 2) % (2 * frames) {
        rising if rising < frames => ((rising - frames / 2) * per_frame, extra_speed),
        falling => ((3 * frames / 2 - falling) * per_frame, -extra_speed),
    }
}
