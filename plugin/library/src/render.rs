//! Playing a performance offline, at the console's level and with the latency taken out.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use bankshot_engine::{Player, Settings, Sound};

use crate::file_type::FileType;
use crate::output::Output;
use crate::performance::Performance;
#[expect(deprecated, reason = "this is its released path")]
pub use crate::released::render_to_wav;
use crate::wav::{FLOAT_FRAME_SIZE, float_header};
use crate::{Error, Result, seal};

const BLOCK: usize = 1024;
/// How long a drone may go on after the music. It is faded out over the last block.
const LONGEST_TAIL_S: u64 = 30;
/// 100 dB below full scale. A tail that stays under it has died away.
const INAUDIBLE: f32 = 1e-5;
/// A WAV file's sizes are 32 bits wide.
const MOST_WAV_SAMPLES: u64 = (u32::MAX as u64 - 1024) / FLOAT_FRAME_SIZE as u64;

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

/// What a rendering came to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rendered {
    pub seconds: f64,
    /// Each names the WAV file.
    pub warnings: Vec<String>,
}

/// Refuses a path that a rendering must not go to. Ask before long work.
pub fn check_wav_path(path: &Path, output: &Output) -> Result<()> {
    output.check_for(path, FileType::Wav)
}

/// Renders into a WAV file of 32-bit floats, with memory that does not grow with its length.
pub fn write_wav(
    performance: Performance,
    sound: Arc<Sound>,
    settings: &Settings,
    path: &Path,
    output: &Output,
) -> Result<Rendered> {
    check_wav_path(path, output)?;
    let rate_hz = performance.options.rate_hz;
    let rendering = Rendering::new(performance, sound, settings);
    if rendering.longest > MOST_WAV_SAMPLES {
        let seconds = rendering.shortest / u64::from(rate_hz);
        let most = MOST_WAV_SAMPLES / u64::from(rate_hz);
        let cause =
            format!("{seconds} s of audio is over the limit of a WAV file ({most} s at this rate)");
        return Err(Error::in_file(path, cause));
    }
    let drone_frames = (rendering.longest > rendering.shortest).then_some(rendering.longest);
    let mut tally = WrittenAudio::default();
    output.write_with(path, |file| fill_wav(file, rendering, rate_hz, &mut tally))?;
    let warnings = tally.remarks(drone_frames).map(|it| Error::in_file(path, it).to_string());
    Ok(Rendered {
        seconds: f64::from(tally.frames) / f64::from(rate_hz),
        warnings: warnings.collect(),
    })
}

fn fill_wav(
    file: &mut File,
    rendering: Rendering,
    rate_hz: u32,
    tally: &mut WrittenAudio,
) -> io::Result<()> {
    let mut wav = BufWriter::with_capacity(1 << 16, &mut *file);
    wav.write_all(&float_header(rate_hz, 0))?;
    rendering.run(|[left, right]| {
        tally.frames += left.len() as u32;
        tally.peak = left.iter().chain(right).fold(tally.peak, |peak, it| peak.max(it.abs()));
        left.iter().zip(right).try_for_each(|(left, right)| {
            wav.write_all([left.to_le_bytes(), right.to_le_bytes()].as_flattened())
        })
    })?;
    wav.rewind()?;
    wav.write_all(&float_header(rate_hz, tally.frames))?;
    wav.flush()?;
    drop(wav);
    seal::close(file)
}

/// What has been written so far.
#[derive(Default)]
struct WrittenAudio {
    frames: u32,
    /// Full scale is 1.
    peak: f32,
}

impl WrittenAudio {
    /// `drone_frames` is the length at which a sound that never ends is cut off.
    fn remarks(&self, drone_frames: Option<u64>) -> impl Iterator<Item = String> {
        let silent = (self.peak <= INAUDIBLE).then(|| "the audio is silent".to_owned());
        let loud = (self.peak > 1.0).then(|| {
            let over_db = (200.0 * self.peak.log10()).ceil() / 10.0;
            format!("the audio passes full scale by {over_db:.1} dB, and will clip unless it is turned down")
        });
        let drones = (drone_frames == Some(self.frames.into())).then(|| {
            format!("a sound still went on {LONGEST_TAIL_S} s after the music, and was cut off")
        });
        [silent, loud, drones].into_iter().flatten()
    }
}

struct Rendering {
    player: Player,
    /// In samples. Between the two, the rendering stops when the sound has died away.
    shortest: u64,
    longest: u64,
}

impl Rendering {
    fn new(performance: Performance, sound: Arc<Sound>, settings: &Settings) -> Self {
        let rate_hz = performance.options.rate_hz;
        let end = performance.end_sample;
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
            let start = unwritten[0].len();
            let [left, right] = &mut unwritten;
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
