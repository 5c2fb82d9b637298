//! Stereo WAV files of 32-bit floats.

use std::path::Path;

use anyhow::{Context, Result};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

pub(crate) fn write(path: &Path, sample_rate: u32, left: &[f32], right: &[f32]) -> Result<()> {
    let spec = WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let written = WavWriter::create(path, spec).and_then(|mut file| {
        let mut levels = left.iter().zip(right).flat_map(|(&left, &right)| [left, right]);
        levels.try_for_each(|level| file.write_sample(level))?;
        file.finalize()
    });
    written.with_context(|| format!("cannot write {}", path.display()))
}

pub(crate) fn read_left(path: &Path) -> Result<Vec<f32>> {
    let left = WavReader::open(path).and_then(|file| file.into_samples().step_by(2).collect());
    left.with_context(|| format!("cannot read {}", path.display()))
}
