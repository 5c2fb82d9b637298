//! WAV files: renderings, and samples that tell a sampler their root key and loop.

use std::io::Cursor;
use std::ops::Range;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::{Error, Result, seal};

/// Both sides of one sample, as 32-bit floats.
pub(crate) const FLOAT_FRAME_SIZE: u32 = 8;

/// All that comes before a rendering's samples. hound would leave out the `fact` chunk, which
/// every format but whole numbers has to have.
pub(crate) fn float_header(rate_hz: u32, frames: u32) -> Vec<u8> {
    const EXTENSIBLE: u16 = 0xFFFE;
    const LEFT_AND_RIGHT: u32 = 3;
    const FLOAT_GUID: &[u8] = b"\x03\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
    let format = [
        [EXTENSIBLE, 2].map(u16::to_le_bytes).as_flattened(),
        [rate_hz, rate_hz * FLOAT_FRAME_SIZE].map(u32::to_le_bytes).as_flattened(),
        // A frame's bytes, a sample's bits, the size of what follows, and the bits in use.
        [FLOAT_FRAME_SIZE as u16, 32, 22, 32].map(u16::to_le_bytes).as_flattened(),
        &LEFT_AND_RIGHT.to_le_bytes(),
        FLOAT_GUID,
    ]
    .concat();
    let opening = |tag: &[u8], size: u32| [tag, &size.to_le_bytes()].concat();
    let chunk =
        |tag: &[u8], content: &[u8]| [&opening(tag, content.len() as u32), content].concat();
    let data_size = frames * FLOAT_FRAME_SIZE;
    let chunks = [
        b"WAVE".to_vec(),
        chunk(b"fmt ", &format),
        chunk(b"fact", &frames.to_le_bytes()),
        chunk(b"JUNK", seal::BLANK),
        opening(b"data", data_size),
    ]
    .concat();
    [opening(b"RIFF", chunks.len() as u32 + data_size), chunks].concat()
}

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
