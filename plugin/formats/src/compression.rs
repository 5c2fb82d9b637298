//! Compressed pak resources: one zlib stream in Prime 1, a run of LZO segments in Prime 2.

use miniz_oxide::inflate::decompress_slice_iter_to_slice;

use crate::reader::Reader;
use crate::{Error, Result, limits};

const SEGMENT_SIZE: usize = 0x4000;

pub(crate) fn decompress(stored: &[u8]) -> Result<Vec<u8>> {
    let mut input = Reader::new(stored, "the compressed resource");
    let size = input.size()?;
    if is_zlib(input.rest()) {
        return zlib(input, size);
    }
    limits::DECOMPRESSED_SIZE.check(size)?;
    let mut output = vec![0; size];
    // The output decides when to stop: padding would pass for one more segment.
    output.chunks_mut(SEGMENT_SIZE).try_for_each(|segment| fill(segment, &mut input))?;
    Ok(output)
}

/// A zlib stream that has to yield exactly `size` bytes.
pub(crate) fn zlib(input: Reader<'_>, size: usize) -> Result<Vec<u8>> {
    limits::DECOMPRESSED_SIZE.check(size)?;
    let mut output = vec![0; size];
    if !inflate(input.rest(), &mut output) {
        return Err(input.malformed(format!("the zlib stream does not yield its {size} bytes")));
    }
    Ok(output)
}

/// Read as a segment's length, a zlib header would be more than any segment takes.
fn is_zlib(bytes: &[u8]) -> bool {
    matches!(bytes, [0x78, 0x01 | 0x5E | 0x9C | 0xDA, ..])
}

fn inflate(stream: &[u8], output: &mut [u8]) -> bool {
    decompress_slice_iter_to_slice(output, std::iter::once(stream), true, false) == Ok(output.len())
}

fn fill(segment: &mut [u8], input: &mut Reader<'_>) -> Result<()> {
    let start = input.position();
    let length = input.i16()?;
    let stored = input.take(usize::from(length.unsigned_abs()))?;
    let size = segment.len();
    let is_whole = if length >= 0 {
        (is_zlib(stored) && inflate(stored, segment))
            || lzokay::decompress::decompress(stored, segment).is_ok_and(|count| count == size)
    } else if stored.len() == size {
        segment.copy_from_slice(stored);
        true
    } else {
        false
    };
    let cause = || format!("a compressed segment does not yield its {size} bytes");
    if is_whole { Ok(()) } else { Err(Error::malformed(cause(), start)) }
}
