//! The games' compression: a short prefix, then a raw deflate stream.

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::{Header, ReadingCost};
use crate::limits::SEQUENCE_SIZE;
use crate::reader::Reader;
use crate::{Error, Result};

/// The longest header: Banjo-Tooie's, with 32 tracks.
const HEADER_SIZE: usize = 0x88;

/// Whether `bytes` open with 11 72 or 11 73, which alone is too little to recognise a file by.
pub(in crate::song) fn has_rare_wrapper(bytes: &[u8]) -> bool {
    matches!(bytes, [0x11, 0x72 | 0x73, ..])
}

/// Where a deflate stream may begin. Several games have a prefix without a signature.
pub(super) fn candidates(bytes: &[u8]) -> Vec<usize> {
    match bytes {
        [0x11, 0x72, ..] => vec![2, 6],
        [0x11, 0x73, ..] => vec![5],
        [0x1F, 0x8B, 8, flags, ..] => Vec::from_iter(gzip_header_size(bytes, *flags)),
        _ => vec![2, 4, 5],
    }
}

fn gzip_header_size(bytes: &[u8], flags: u8) -> Option<usize> {
    let [has_checksum, has_extra, has_name, has_comment] =
        [2, 4, 8, 16].map(|bit| flags & bit != 0);
    let mut header = Reader::new(bytes, "").at(10);
    if has_extra {
        let size = u16::from_le_bytes(header.array().ok()?);
        header.take(size.into()).ok()?;
    }
    for _ in 0..u8::from(has_name) + u8::from(has_comment) {
        while header.u8().ok()? != 0 {}
    }
    Some(header.position() + if has_checksum { 2 } else { 0 })
}

/// The offset of a stream that opens with a sequence's header.
pub(super) fn find_stream(bytes: &[u8]) -> Option<usize> {
    candidates(bytes).into_iter().find(|&start| {
        let stream = bytes.get(start..).unwrap_or_default();
        let opening = decompress_to_vec_with_limit(stream, HEADER_SIZE);
        Header::find(&opening.unwrap_or_else(|error| error.output)).is_some()
    })
}

pub(super) fn inflate(bytes: &[u8], cost: &mut ReadingCost) -> Result<Vec<u8>> {
    let signed = || candidates(bytes).first().copied().filter(|_| has_rare_wrapper(bytes));
    let start = find_stream(bytes).or_else(signed);
    let start = start.ok_or_else(|| Error::malformed("no sequence header", 0))?;
    let result =
        decompress_to_vec_with_limit(bytes.get(start..).unwrap_or_default(), SEQUENCE_SIZE.most);
    cost.bytes += result.as_ref().map_or_else(|error| error.output.len(), Vec::len);
    result.map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => Error::OverLimit(SEQUENCE_SIZE),
        TINFLStatus::FailedCannotMakeProgress => {
            Error::malformed("the compressed sequence is cut short", bytes.len())
        }
        _ => Error::malformed("damage in the compressed sequence that begins", start),
    })
}
