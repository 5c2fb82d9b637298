//! Playing a performance offline, at the console's level and with the latency taken out.

use std::convert::Infallible;
use std::io::{self, BufWriter};
use std::path::Path;
use std::sync::Arc;

use bankshot_engine::{Player, Settings, Sound};
use hound::{SampleFormat, WavSpec, WavWriter};

use crate::output::Output;
use crate::performance::Performance;
use crate::{Error, Result};

const BLOCK: usize = 1024;
/// How long a drone may go on after the music. It is faded out over the last block.
const LONGEST_TAIL_S: u64 = 30;
/// 100 dB below full scale. A tail that stays under it has died away.
const INAUDIBLE: f32 = 1e-5;
/// A WAV file's sizes are 32 bits wide, and a sample of both sides takes 8 bytes.
const MOST_WAV_SAMPLES: u64 = (u32::MAX as u64 - 1024) / 8;

/// Left and right.
pub type Audio = [Vec<f32>; 2];

/// Renders into memory.
pub fn render(performance: Performance, sound: Arc<Sound>, settings: &Settings) -> Audio {
    let mut audio = Audio::default();
    let Ok(()) = Rendering::new(performance, sound, settings).run(|block| {
        audio.iter_mut().zip(block).for_each(|(side, block)| side.extend_from_slice(block));
        Ok::<(), Infallible>(())
    });
    audio
}

/// Renders into a WAV file of 32-bit floats, with memory that does not grow with its length.
/// Returns that length in seconds.
pub fn render_to_wav(
    performance: Performance,
    (sound, settings): (Arc<Sound>, &Settings),
    (path, output): (&Path, &Output),
) -> Result<f64> {
    let sample_rate = performance.options.rate_hz;
    let rendering = Rendering::new(performance, sound, settings);
    if rendering.longest > MOST_WAV_SAMPLES {
        let (seconds, most) = (
            rendering.shortest / u64::from(sample_rate),
            MOST_WAV_SAMPLES / u64::from(sample_rate),
        );
        let cause =
            format!("{seconds} s of audio is over the limit of a WAV file ({most} s at this rate)");
        return Err(Error::in_file(path, cause));
    }
    let spec = WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut samples = 0;
    output.write_with(path, |file| {
        let write = || {
            let mut wav = WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)?;
            rendering.run(|[left, right]| {
                left.iter().zip(right).try_for_each(|(&left, &right)| {
                    wav.write_sample(left).and_then(|()| wav.write_sample(right))
                })
            })?;
            samples = wav.duration();
            wav.finalize()
        };
        write().map_err(io::Error::other)
    })?;
    Ok(f64::from(samples) / f64::from(sample_rate))
}

struct Rendering {
    player: Player,
    /// In samples. Between the two, the rendering stops when the sound has died away.
    shortest: u64,
    longest: u64,
}

impl Rendering {
    fn new(performance: Performance, sound: Arc<Sound>, settings: &Settings) -> Self {
        let (rate_hz, end) = (performance.options.rate_hz, performance.end_sample);
        let exact = performance
            .options
            .seconds
            .map(|seconds| (seconds * f64::from(rate_hz)).round() as u64);
        let longest = exact.unwrap_or(end.saturating_add(LONGEST_TAIL_S * u64::from(rate_hz)));
        let mut player = performance.into_player(sound, settings);
        let mut latency = [(); 2].map(|()| vec![0.0; player.rack().latency()]);
        let [left, right] = &mut latency;
        player.render(left, right);
        Self { player, shortest: exact.unwrap_or(end), longest }
    }

    fn run<E>(
        mut self,
        mut write: impl FnMut([&[f32]; 2]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        // A quiet stretch of the tail is written only if something louder follows it.
        let mut unwritten = Audio::default();
        let mut done = 0;
        while done < self.shortest || (done < self.longest && !self.player.is_over()) {
            let is_tail = done >= self.shortest;
            let length =
                (if is_tail { self.longest } else { self.shortest } - done).min(BLOCK as u64);
            let (start, [left, right]) = (unwritten[0].len(), &mut unwritten);
            left.resize(start + length as usize, 0.0);
            right.resize(left.len(), 0.0);
            self.player.render(&mut left[start..], &mut right[start..]);
            done += length;
            if is_tail && done == self.longest {
                fade_out(&mut left[start..]);
                fade_out(&mut right[start..]);
            }
            if !is_tail
                || left[start..]
                    .iter()
                    .chain(&right[start..])
                    .any(|sample| sample.abs() > INAUDIBLE)
            {
                write([left, right])?;
                unwritten.iter_mut().for_each(Vec::clear);
            }
        }
        Ok(())
    }
}

fn fade_out(samples: &mut [f32]) {
    let length = samples.len() as f32;
    samples.iter_mut().rev().enumerate().for_each(|(left, sample)| *sample *= left as f32 / length);
}
