//! The chorus: a short delay read at a speed that swings above and below 1, wet only.

use super::Frame;
use crate::capacity::{FRAME_SAMPLES, FRAME_STEPS, STEP_SAMPLES};
use crate::dsp::FourTapTable;
use crate::settings::ChorusSettings;

/// The console's ring. A delay that swings out of it wraps round, as it does there.
const RING: usize = 3 * FRAME_SAMPLES;
const ONE_SAMPLE: i64 = 1 << 16;

pub(super) struct Chorus {
    /// The ring's length and the converter's taps before this frame, then this frame.
    history: [[f32; RING + 4 + FRAME_SAMPLES]; 2],
    table: &'static FourTapTable,
}

impl Chorus {
    pub(super) fn new() -> Self {
        Self {
            history: [[0.0; RING + 4 + FRAME_SAMPLES]; 2],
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
    ) {
        let (lead, extra_speed) = sweep(settings, frame);
        let base_delay = (settings.delay_ms.clamp(5, 15) - 5) as usize * STEP_SAMPLES;
        for (side, history) in sides.iter_mut().zip(&mut self.history) {
            history.copy_within(FRAME_SAMPLES.., 0);
            history[RING + 4..].copy_from_slice(side);
            for (index, sample) in side.iter_mut().enumerate() {
                let lead = lead + extra_speed * (index as i64 + 1);
                let delay =
                    (base_delay as i64 - lead.div_euclid(ONE_SAMPLE)).rem_euclid(RING as i64);
                let newest = RING + 4 + index - delay as usize;
                let weights = &self.table.0[(lead.rem_euclid(ONE_SAMPLE) >> 9) as usize];
                *sample =
                    history[newest - 3..=newest].iter().zip(weights).map(|(x, w)| x * w).sum();
            }
        }
    }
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
