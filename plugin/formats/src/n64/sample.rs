//! A wave, decoded.

use super::wave::{BLOCK_BYTES, BLOCK_SAMPLES, LARGEST_SHIFT, Loop, Predictor, Wave, decode_half};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    pcm: Vec<i16>,
    /// From the loop's start to the wave's end, if a jump makes that differ from the first pass.
    after_jump: Option<Vec<i16>>,
    looped: Option<Loop>,
}

impl Sample {
    /// Whether it decodes. `data` is the wave's own part of the sample data.
    pub(super) fn check(wave: &Wave, data: &[u8], warnings: &mut Vec<String>) -> Result<()> {
        let Some(codebook) = &wave.codebook else { return Ok(()) };
        let blocks = data.as_chunks().0;
        check_predictors(wave.offset, blocks, codebook.len())?;
        if blocks.iter().any(|block| block[0] >> 4 > LARGEST_SHIFT) {
            let offset = wave.offset;
            warnings.push(format!("the wave at {offset:#x} has shifts above 12, taken as 12"));
        }
        Ok(())
    }

    pub(super) fn decode(wave: &Wave, data: &[u8], warnings: &mut Vec<String>) -> Result<Self> {
        Self::check(wave, data, warnings)?;
        let looped = wave.looped.clone();
        let Some(codebook) = &wave.codebook else {
            let pcm = data.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair)).collect();
            return Ok(Self { pcm, after_jump: None, looped });
        };
        let blocks = data.as_chunks().0;
        let mut pcm = Vec::with_capacity(wave.length);
        decode_blocks(blocks, codebook, &mut pcm);
        let after_jump = looped.as_ref().and_then(|looped| {
            let block = looped.samples.start / BLOCK_SAMPLES;
            pcm[block * BLOCK_SAMPLES..][..BLOCK_SAMPLES].ne(&looped.state).then(|| {
                let mut later = looped.state.to_vec();
                decode_blocks(&blocks[block + 1..], codebook, &mut later);
                later.split_off(looped.samples.start % BLOCK_SAMPLES)
            })
        });
        Ok(Self { pcm, after_jump, looped })
    }

    /// Decoded once from start to end.
    pub fn pcm(&self) -> &[i16] {
        &self.pcm
    }

    pub fn looped(&self) -> Option<&Loop> {
        self.looped.as_ref()
    }

    #[inline]
    pub fn is_endless(&self) -> bool {
        self.looped.as_ref().is_some_and(|looped| looped.repeats.is_none())
    }

    /// The wave as played, loops unrolled: from `index` up to the next jump or to its end.
    /// Empty once it is over.
    #[inline]
    pub fn run_from(&self, index: u64) -> &[i16] {
        let Some(Loop { samples, repeats, .. }) = &self.looped else {
            return rest_of(&self.pcm, index);
        };
        let Some(beyond) = index.checked_sub(samples.end as u64) else {
            return rest_of(&self.pcm[..samples.end], index);
        };
        let later = self.after_jump.as_deref().unwrap_or(&self.pcm[samples.start..]);
        let length = samples.len() as u64;
        match repeats.and_then(|repeats| beyond.checked_sub(u64::from(repeats) * length)) {
            Some(past_loop) => rest_of(&later[samples.len()..], past_loop),
            None => rest_of(&later[..samples.len()], beyond % length),
        }
    }
}

#[inline]
fn rest_of(samples: &[i16], index: u64) -> &[i16] {
    usize::try_from(index).ok().and_then(|index| samples.get(index..)).unwrap_or_default()
}

fn check_predictors(offset: usize, blocks: &[[u8; BLOCK_BYTES]], count: usize) -> Result<()> {
    let Some(block) = blocks.iter().position(|block| usize::from(block[0] & 15) >= count) else {
        return Ok(());
    };
    let cause = format!(
        "the sample data is damaged or belongs to another bank: \
         a codebook of {count} predictors is asked for number {}",
        blocks[block][0] & 15
    );
    Err(Error::malformed(cause, offset + block * BLOCK_BYTES))
}

/// Goes on from the last two samples of `pcm`.
fn decode_blocks(blocks: &[[u8; BLOCK_BYTES]], codebook: &[Predictor], pcm: &mut Vec<i16>) {
    for [header, codes @ ..] in blocks {
        let predictor = &codebook[usize::from(header & 15)];
        for half in codes.chunks(4) {
            let before = pcm.last_chunk().copied().unwrap_or_default();
            pcm.extend(decode_half(predictor, header >> 4, half, before));
        }
    }
}
