//! A GameCube image in any container, as the plain bytes of the disc.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use bankshot_formats::archive::{BlockTable, Compression, Container, LARGEST_BLOCK, Window};
use bankshot_formats::limits::DISC_READING;
use liblzma::stream::{Filters, Stream};
use nod::read::{DiscOptions, DiscReader, DiscStream};

use super::files::open_file;
use crate::{Error, Result};

/// nod unpacks at least this much at a time.
const SMALLEST_STRETCH: u64 = 2 << 20;
/// What a read costs even if it is shorter.
const SMALLEST_READ: u64 = 4 << 10;

pub(super) struct Disc {
    bytes: Box<dyn Bytes>,
    length: u64,
    /// How much is unpacked to reach one byte. Zero without a container.
    stretch_size: u64,
    last_stretch: Option<u64>,
    /// Files can overlap and lie in any order, so the disc's size is no bound on this.
    bytes_read: u64,
}

trait Bytes: Read + Seek {}

impl<S: Read + Seek> Bytes for S {}

impl Disc {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let (mut file, extent) = open_file(path)?;
        let container = checked_container(&mut file, extent.clone());
        let Some(container) = container.map_err(|cause| Error::in_file(path, cause))? else {
            return Ok(Self::new(file, extent.end, 0));
        };
        // Given a path, nod would take neighbours with similar names for further parts.
        let image = Box::new(Image { file: Arc::new(file), length: container.length });
        let open = || DiscReader::new_stream(image, &DiscOptions::default());
        let reader = contained(|| open().map_err(root_cause)).map_err(|error| {
            Error::in_file(path, format_args!("the disc image is damaged or cut short ({error})"))
        })?;
        let length = reader.disc_size();
        Ok(Self::new(reader, length, SMALLEST_STRETCH.max(container.block_size as u64)))
    }

    fn new(bytes: impl Bytes + 'static, length: u64, stretch_size: u64) -> Self {
        Self { bytes: Box::new(bytes), length, stretch_size, last_stretch: None, bytes_read: 0 }
    }

    pub(super) fn extent(&self) -> Range<u64> {
        0..self.length
    }

    /// Fails once more has been read than any real disc asks for.
    pub(super) fn check_effort(&self) -> bankshot_formats::Result<()> {
        DISC_READING.check(usize::try_from(self.bytes_read >> 20).unwrap_or(usize::MAX))
    }
}

impl Read for Disc {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.check_effort().map_err(io::Error::other)?;
        let stretch = self.bytes.stream_position()?.checked_div(self.stretch_size);
        let is_new_stretch = std::mem::replace(&mut self.last_stretch, stretch) != stretch;
        self.bytes_read += if is_new_stretch { self.stretch_size } else { SMALLEST_READ };
        let count =
            contained(|| self.bytes.read(buffer)).inspect_err(|_| self.last_stretch = None)?;
        self.bytes_read += count as u64;
        Ok(count)
    }
}

impl Seek for Disc {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(position)
    }
}

fn checked_container(
    file: &mut File,
    extent: Range<u64>,
) -> bankshot_formats::Result<Option<Container>> {
    let container = Container::of(&mut Window::new(file, extent))?;
    if let Some(table) = container.as_ref().and_then(|it| it.block_table.as_ref()) {
        table.check(decompress(table).ok().as_deref())?;
    }
    Ok(container)
}

fn decompress(table: &BlockTable) -> io::Result<Vec<u8>> {
    let stored = &table.stored[..];
    let lzma = |filters: &Filters| -> io::Result<Box<dyn Read>> {
        let stream = Stream::new_raw_decoder(filters)?;
        Ok(Box::new(liblzma::bufread::XzDecoder::new_stream(stored, stream)))
    };
    let mut decoder: Box<dyn Read> = match &table.compression {
        Compression::None => Box::new(stored),
        Compression::Bzip2 => Box::new(bzip2::bufread::BzDecoder::new(stored)),
        Compression::Lzma(properties) => lzma(Filters::new().lzma1_properties(properties)?)?,
        Compression::Lzma2(properties) => lzma(Filters::new().lzma2_properties(properties)?)?,
        Compression::Zstandard => Box::new(zstd::Decoder::with_buffer(stored)?),
    };
    let mut rows = vec![0; table.size];
    decoder.read_exact(&mut rows).map(|()| rows)
}

/// The image as nod reads it. Its clones share a cursor, so they must stay on one thread.
#[derive(Clone)]
struct Image {
    file: Arc<File>,
    length: u64,
}

impl DiscStream for Image {
    fn read_exact_at(&mut self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(buffer)?;
        // nod reads a block whole, then allocates whatever size its Zstandard frame states.
        match zstd::zstd_safe::get_frame_content_size(buffer) {
            Ok(Some(size)) if size > LARGEST_BLOCK as u64 => {
                Err(io::Error::other("a block states an impossible size"))
            }
            _ => Ok(()),
        }
    }

    fn stream_len(&mut self) -> io::Result<u64> {
        Ok(self.length)
    }
}

/// The text of nod's own error only says which step failed.
fn root_cause(error: nod::Error) -> io::Error {
    match error {
        nod::Error::Io(_, cause) => cause,
        other => io::Error::other(other),
    }
}

/// nod trusts some fields of a container, and its panic must not take a DAW down.
fn contained<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(io::Error::other("its container contradicts itself")))
}
