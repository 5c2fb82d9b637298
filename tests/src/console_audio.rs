//! The GameCube's own output in `tests/data/dsp`, and the measure of how far a render is from it.

use crate::data;

const FRAME_SAMPLES: usize = 160;

/// Left and right of a 16-bit stereo WAV file with the plain header.
pub fn read(name: &str) -> [Vec<f32>; 2] {
    let file = data::read(name);
    assert_eq!(&file[36..40], b"data", "{name}");
    let pcm = file[44..].as_chunks().0.iter().map(|&it| f32::from(i16::from_le_bytes(it)));
    [0, 1].map(|side| pcm.clone().skip(side).step_by(2).map(|it| it / 32768.0).collect())
}

/// The power of the difference in the worst frame, against the reference's loudest frame.
pub fn error_db(render: &[Vec<f32>; 2], reference: &[Vec<f32>; 2]) -> f64 {
    let length = reference[0].len();
    let loudest = |level: &dyn Fn(usize, usize) -> f32| {
        let power = |at: usize| f64::from(level(0, at).powi(2) + level(1, at).powi(2));
        let frame = |start: usize| (start..length.min(start + FRAME_SAMPLES)).map(power).sum();
        (0..length).step_by(FRAME_SAMPLES).map(frame).max_by(f64::total_cmp).unwrap_or(0.0)
    };
    let clipped = |level: f32| level.clamp(-1.0, 32767.0 / 32768.0);
    let error = loudest(&|side, at| clipped(render[side][at]) - reference[side][at]);
    10.0 * (error / loudest(&|side, at| reference[side][at])).log10()
}

/// Settings as the indexes write them: `mix=1 time_s=2`.
pub fn named_values(text: &str) -> impl Iterator<Item = (&str, f32)> {
    let pairs = text.split(' ').filter_map(|pair| pair.split_once('='));
    pairs.map(|(name, value)| (name, value.parse().unwrap_or(f32::NAN)))
}
