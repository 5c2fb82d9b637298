//! Finding a control file's sample data, which has no header, by whether its waves make sense.

use std::collections::HashMap;

use super::sieve::Sieve;
use crate::budget::Budget;
use crate::n64::wave::{BLOCK_BYTES, BLOCK_SAMPLES, LARGEST_SHIFT, Predictor, Wave, decode_half};
use crate::{Error, Result};

/// How far behind its control file the data is looked for first.
const USUAL_GAP: usize = 32;
const MOST_FITS: usize = 16;
/// Blocks spread over the waves, which turn down nearly every position. A quarter of them sieve.
const PROBES: usize = 64;
const STEPS_PER_LOOP_STATE: usize = 32;

pub(super) struct Locator<'a> {
    rom: &'a [u8],
    budget: Budget<'a>,
    /// The bytes that could open a block, by the size of the codebook, rounded up.
    headers: HashMap<usize, Sieve>,
    not_zero: Option<Sieve>,
}

/// What a position has to satisfy.
struct Demands<'a> {
    /// The VADPCM waves, with their codebooks.
    coded: Vec<(&'a Wave, &'a [Predictor])>,
    blocks: usize,
    size: usize,
    probes: Vec<Probe>,
}

#[derive(Clone, Copy)]
struct Probe {
    offset: usize,
    predictors: usize,
}

impl<'a> Locator<'a> {
    pub(super) fn new(rom: &'a [u8], budget: Budget<'a>) -> Self {
        Self { rom, budget, headers: HashMap::new(), not_zero: None }
    }

    /// Where the data of `waves` begins, whose control file ends at `end`.
    pub(super) fn locate(
        &mut self,
        waves: &[Wave],
        end: usize,
        warnings: &mut Vec<String>,
    ) -> Result<usize> {
        let demands = Demands::new(waves);
        if demands.blocks == 0 {
            let guess = "its waves are all PCM16, so they are taken to follow the control file";
            warnings.push(guess.into());
            let start = end.next_multiple_of(16);
            return (start + demands.size <= self.rom.len()).then_some(start).ok_or_else(not_found);
        }
        let mut near = Vec::from_iter((end.next_multiple_of(2)..=end + USUAL_GAP).step_by(2));
        near.sort_by_key(|&start| misalignment(start));
        for start in near {
            if demands.fit(self.rom, start, &mut self.budget)? {
                return Ok(start);
            }
        }
        let fits = self.fits_anywhere(&demands)?;
        let best = fits.iter().min_by_key(|&&start| (misalignment(start), start.abs_diff(end)));
        let &best = best.ok_or_else(not_found)?;
        if fits.len() > 1 {
            let count = fits.len();
            warnings.push(format!("its sample data fits in {count} places; {best:#x} is a guess"));
        }
        Ok(best)
    }

    fn fits_anywhere(&mut self, demands: &Demands<'_>) -> Result<Vec<usize>> {
        self.budget.spend(0)?;
        let rom = self.rom;
        let predictors = demands.coded.iter().map(|(_, codebook)| codebook.len()).max();
        let predictors = predictors.unwrap_or(1).next_power_of_two();
        let headers = self.headers.entry(predictors);
        let headers = headers.or_insert_with(|| Sieve::new(rom, |it| is_header(it, predictors)));
        let not_zero = self.not_zero.get_or_insert_with(|| Sieve::new(rom, |byte| byte != 0));
        let stride = demands.probes.len().div_ceil(PROBES / 4);
        let offsets = Vec::from_iter(demands.probes.iter().step_by(stride).map(|it| it.offset));
        let mut fits = Vec::new();
        for first in (0..=rom.len().saturating_sub(demands.size)).step_by(Sieve::SPAN) {
            let mut passing = sift(headers, not_zero, first, &offsets, &mut self.budget)?;
            while passing != 0 {
                let start = first + 2 * passing.trailing_zeros() as usize;
                passing &= passing - 1;
                fits.extend(demands.fit(rom, start, &mut self.budget)?.then_some(start));
            }
            if fits.len() > MOST_FITS {
                let cause = "its waves are too short to tell where in the ROM they lie";
                return Err(Error::Unsupported(cause.into()));
            }
        }
        Ok(fits)
    }
}

/// Of 64 even positions from `first`, those with a header at every offset, and not all of them 0.
fn sift(
    headers: &Sieve,
    not_zero: &Sieve,
    first: usize,
    offsets: &[usize],
    budget: &mut Budget<'_>,
) -> Result<u64> {
    let mut passing = u64::MAX;
    for (index, offset) in offsets.iter().enumerate() {
        passing &= headers.verdicts_from(first + offset);
        if passing == 0 {
            return budget.spend(index + 1).map(|()| 0);
        }
    }
    budget.spend(2 * offsets.len())?;
    Ok(passing & offsets.iter().fold(0, |any, offset| any | not_zero.verdicts_from(first + offset)))
}

impl<'a> Demands<'a> {
    fn new(waves: &'a [Wave]) -> Self {
        let coded =
            Vec::from_iter(waves.iter().filter_map(|it| Some((it, it.codebook.as_deref()?))));
        let blocks = coded.iter().map(|(wave, _)| wave.length / BLOCK_SAMPLES).sum::<usize>();
        let size = waves.iter().map(|wave| wave.bytes().end).max().unwrap_or(0);
        let stride = blocks.div_ceil(PROBES).max(1);
        let mut probes = Vec::new();
        let mut next_block = stride / 2;
        for (wave, codebook) in &coded {
            while next_block < wave.length / BLOCK_SAMPLES {
                let offset = wave.offset + next_block * BLOCK_BYTES;
                probes.push(Probe { offset, predictors: codebook.len() });
                next_block += stride;
            }
            next_block -= wave.length / BLOCK_SAMPLES;
        }
        Self { coded, blocks, size, probes }
    }

    /// The cheap tests come first.
    fn fit(&self, rom: &[u8], start: usize, budget: &mut Budget<'_>) -> Result<bool> {
        let Some(data) = rom.get(start..start + self.size) else { return Ok(false) };
        Ok(self.probes_pass(data, budget)?
            && self.loop_states_agree(data, budget)?
            && self.blocks_pass(data, budget)?)
    }

    fn probes_pass(&self, data: &[u8], budget: &mut Budget<'_>) -> Result<bool> {
        let passed = self.probes.iter().take_while(|it| is_header(data[it.offset], it.predictors));
        let passed = passed.count();
        budget.spend(2 * passed + 2)?;
        let not_zero = || self.probes.iter().filter(|probe| data[probe.offset] != 0).count();
        // Half of all blocks must be so. The probes are only a sample of them.
        Ok(passed == self.probes.len() && 4 * not_zero() >= passed)
    }

    fn loop_states_agree(&self, data: &[u8], budget: &mut Budget<'_>) -> Result<bool> {
        let verdicts = self.coded.iter().filter_map(|(wave, book)| state_agrees(wave, book, data));
        let verdicts = Vec::from_iter(verdicts);
        budget.spend(self.coded.len() + STEPS_PER_LOOP_STATE * verdicts.len())?;
        Ok(2 * verdicts.iter().filter(|&&agrees| agrees).count() >= verdicts.len())
    }

    fn blocks_pass(&self, data: &[u8], budget: &mut Budget<'_>) -> Result<bool> {
        let mut not_zero = 0;
        for (wave, codebook) in &self.coded {
            for &header in data[wave.bytes()].iter().step_by(BLOCK_BYTES) {
                budget.spend(1)?;
                if !is_header(header, codebook.len()) {
                    return Ok(false);
                }
                not_zero += usize::from(header != 0);
            }
        }
        Ok(2 * not_zero >= self.blocks)
    }
}

/// Whether the first half of a loop's state leads to its second. `None` if it has no state.
fn state_agrees(wave: &Wave, codebook: &[Predictor], data: &[u8]) -> Option<bool> {
    let looped = wave.looped.as_ref().filter(|it| it.state != [0; BLOCK_SAMPLES])?;
    let start = wave.offset + looped.samples.start / BLOCK_SAMPLES * BLOCK_BYTES;
    let block = &data[start..start + BLOCK_BYTES];
    let before = [looped.state[6], looped.state[7]];
    let decode = |predictor| decode_half(predictor, block[0] >> 4, &block[5..], before);
    let half = codebook.get(usize::from(block[0] & 15)).map(decode);
    Some(half.is_some_and(|half| half == looped.state[8..]))
}

fn is_header(byte: u8, predictors: usize) -> bool {
    byte >> 4 <= LARGEST_SHIFT && usize::from(byte & 15) < predictors
}

/// Multiples of 16 are the likeliest, and then those of 8.
fn misalignment(position: usize) -> [bool; 2] {
    [16, 8].map(|alignment| !position.is_multiple_of(alignment))
}

fn not_found() -> Error {
    Error::Unsupported("its sample data was not found in the ROM".into())
}
