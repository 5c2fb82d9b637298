//! The ADPCM of Factor 5's N64 games: a codebook, then frames of two halves of 32 samples.

use crate::Result;
use crate::reader::Reader;

const FRAME_SAMPLES: usize = 64;
/// The 30 coded samples of a half are predicted in runs of these lengths.
const RUNS: [usize; 4] = [6, 8, 8, 8];

/// The weights of the older and of the newer sample before a run, for each place in the run.
type Predictor = [[i16; 8]; 2];

pub(super) fn decode(mut data: Reader<'_>, length: usize) -> Result<Vec<i16>> {
    let mut codebook = [Predictor::default(); 8];
    for weight in codebook.as_flattened_mut().as_flattened_mut() {
        *weight = data.i16()?;
    }
    let mut pcm = Vec::new();
    for _ in 0..length.div_ceil(FRAME_SAMPLES) {
        let openings = [[data.i16()?, data.i16()?], [data.i16()?, data.i16()?]];
        for opening in openings {
            pcm.extend(opening);
            decode_half(&data.array()?, &codebook, &mut pcm);
        }
    }
    pcm.truncate(length);
    Ok(pcm)
}

fn decode_half([header, codes @ ..]: &[u8; 16], codebook: &[Predictor; 8], pcm: &mut Vec<i16>) {
    let [older_weights, newer_weights] =
        codebook[usize::from(header >> 4 & 7)].map(|it| it.map(i64::from));
    let nibbles = codes.iter().flat_map(|&byte| [byte as i8 >> 4, (byte << 4) as i8 >> 4]);
    let mut residuals = nibbles.map(|nibble| (4096 * i64::from(nibble)) >> (header & 15));
    for length in RUNS {
        let [older, newer] = pcm.last_chunk().copied().unwrap_or_default().map(i64::from);
        let mut run = [0; 8];
        for (place, residual) in residuals.by_ref().take(length).enumerate() {
            run[place] = residual;
            let carried: i64 = (0..place).map(|it| newer_weights[place - 1 - it] * run[it]).sum();
            let predicted = older_weights[place] * older + newer_weights[place] * newer + carried;
            let sample = (2048 * residual + predicted) >> 11;
            pcm.push(sample.clamp(i16::MIN.into(), i16::MAX.into()) as i16);
        }
    }
}
