//! A gzip file, which holds one file.

use std::io::{self, BufRead, BufReader, Read};

use bankshot_formats::limits::FILE_SIZE;
use bankshot_formats::tree::{File, Span, Stream};
use bankshot_formats::{Error, Result, detect};
use flate2::bufread::GzDecoder;

use super::packed::{ContentVisitor, Listing, PackedContents, damage};
use super::{HEAD_SIZE, Unpacker, is_disc_or_pak, narrow, seems};

const STEP_BYTES: u64 = 4 << 20;

/// The stated size wraps at 4 GiB and can lie, so the file is unpacked once just to measure it.
pub(super) fn open(place: &Span, unpacker: &mut Unpacker<'_>) -> Result<Listing> {
    let mut stream = Members::of(place);
    let mut head = Vec::new();
    let mut size =
        (&mut stream).take(HEAD_SIZE as u64).read_to_end(&mut head).map_err(damage)? as u64;
    if let Some(what) = detect::closed_archive(&head) {
        return Err(seems(&format!("a gzip file that holds {what}")));
    }
    let is_disc = is_disc_or_pak(&head);
    let mut step = size;
    while step > 0 {
        unpacker.reserve(step, is_disc)?;
        if unpacker.is_cancelled() {
            return Err(Error::Unsupported("was cancelled".into()));
        }
        step = io::copy(&mut (&mut stream).take(STEP_BYTES), &mut io::sink()).map_err(damage)?;
        size += step;
        FILE_SIZE.check(if is_disc { 0 } else { narrow(size) })?;
    }
    let outer = place.file();
    let name = if outer.ending().eq_ignore_ascii_case("gz") { outer.stem() } else { outer.name() };
    Ok(Listing { files: vec![File::new(name, size)], contents: Box::new(Gzip(place.clone())) })
}

struct Gzip(Span);

impl PackedContents for Gzip {
    fn stream(&self, _file: usize, visit: ContentVisitor<'_>) -> Result<()> {
        visit(&mut Members::of(&self.0))
    }
}

/// Gzip files may be joined end to end. flate2's reader for those refuses padding after the last.
struct Members(Option<GzDecoder<BufReader<Stream>>>);

impl Members {
    fn of(place: &Span) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(1 << 16, place.stream()))))
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            match member.read(buffer)? {
                0 => {
                    let has_more = member.get_mut().fill_buf()?.starts_with(&[0x1F]);
                    let rest = self.0.take().filter(|_| has_more).map(GzDecoder::into_inner);
                    self.0 = rest.map(GzDecoder::new);
                }
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}
