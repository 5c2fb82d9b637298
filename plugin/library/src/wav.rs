//! Samples as WAV files that tell a sampler their root key and loop.

use std::io::Cursor;
use std::ops::Range;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::{Error, Result};

/// Mono audio with what a sampler needs to play it.
pub(crate) struct SamplerWav<'a> {
    pub(crate) pcm: &'a [i16],
    pub(crate) rate_hz: u32,
    pub(crate) root_key: u8,
    pub(crate) loop_range: Option<Range<usize>>,
}

impl SamplerWav<'_> {
    pub(crate) fn encode(&self) -> Result<Vec<u8>> {
        if self.rate_hz == 0 {
            return Err(Error::new("its sample rate is 0"));
        }
        let mut file = self.plain_wav().map_err(Error::new)?;
        let fields = self.sampler_fields();
        file.extend(b"smpl");
        file.extend((4 * fields.len() as u32).to_le_bytes());
        file.extend(fields.into_iter().flat_map(u32::to_le_bytes));
        let riff_size = file.len() as u32 - 8;
        file[4..8].copy_from_slice(&riff_size.to_le_bytes());
        Ok(file)
    }

    fn plain_wav(&self) -> hound::Result<Vec<u8>> {
        let spec = WavSpec {
            channels: 1,
            sample_rate: self.rate_hz,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        let mut file = Cursor::new(Vec::new());
        let mut writer = WavWriter::new(&mut file, spec)?;
        self.pcm.iter().try_for_each(|&sample| writer.write_sample(sample))?;
        writer.finalize()?;
        Ok(file.into_inner())
    }

    /// The zeros are maker, product, fine tuning, SMPTE time and private data; and in a loop its
    /// ID, its direction (forward), its fraction and its count (endless).
    fn sampler_fields(&self) -> Vec<u32> {
        let period_ns = 1_000_000_000 / self.rate_hz;
        let loops = u32::from(self.loop_range.is_some());
        let mut fields = vec![0, 0, period_ns, self.root_key.min(127).into(), 0, 0, 0, loops, 0];
        if let Some(range) = &self.loop_range {
            // The end is the last sample that is played.
            fields.extend([0, 0, range.start as u32, range.end as u32 - 1, 0, 0]);
        }
        fields
    }
}
