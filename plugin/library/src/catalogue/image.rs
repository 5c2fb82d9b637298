//! A GameCube image in any container, as the plain bytes of the disc.

use std::io::{self, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};

use bankshot_formats::archive::{
    BlockTable, Compression, Container, Gcz, LARGEST_BLOCK, Window, is_gcz,
};
use bankshot_formats::tree::{Span, Stream as FileStream};
use bankshot_formats::{Error, Result};
use liblzma::stream::{Filters, Stream};
use nod::read::{DiscOptions, DiscReader, DiscStream};

/// nod unpacks at least this much at a time.
const SMALLEST_STRETCH: u64 = 2 << 20;
/// nod keeps up to 128 MiB of what it has unpacked. A new reader every so often keeps less.
const MOST_KEPT_BYTES: u64 = 32 << 20;

pub(super) struct Image {
    bytes: Box<dyn ImageStream>,
    /// Set if `bytes` is nod's.
    packed: Option<PackedImage>,
    size: u64,
    position: u64,
    /// How much is unpacked to reach one byte. Zero without a container.
    stretch_size: u64,
    last_stretch: Option<u64>,
    kept_bytes: u64,
    unpacked_bytes: u64,
}

trait ImageStream: Read + Seek + Send {}

impl<S: Read + Seek + Send> ImageStream for S {}

impl Image {
    pub(super) fn open(place: &Span) -> Result<Self> {
        let mut file = place.stream();
        let file_size = file.size();
        let Some(container) = checked_container(&mut file)? else {
            return Ok(Self::new(file, file_size, 0));
        };
        let stretch_size = SMALLEST_STRETCH.max(container.block_size as u64);
        if is_gcz(&place.read_head(4)?) {
            let disc = Gcz::new(file, file_size)?;
            let size = disc.size();
            return Ok(Self::new(disc, size, stretch_size));
        }
        let packed = PackedImage { file, length: container.length };
        let reader = packed.open().map_err(|error| {
            Error::Unsupported(format!("the disc image is damaged or cut short ({error})"))
        })?;
        let size = reader.disc_size();
        Ok(Self { packed: Some(packed), ..Self::new(reader, size, stretch_size) })
    }

    fn new(bytes: impl ImageStream + 'static, size: u64, stretch_size: u64) -> Self {
        Self {
            bytes: Box::new(bytes),
            packed: None,
            size,
            position: 0,
            stretch_size,
            last_stretch: None,
            kept_bytes: 0,
            unpacked_bytes: 0,
        }
    }

    /// Of the disc.
    pub(super) fn size(&self) -> u64 {
        self.size
    }

    /// About how much has been unpacked since the last call.
    pub(super) fn take_unpacked_bytes(&mut self) -> u64 {
        std::mem::take(&mut self.unpacked_bytes)
    }

    fn enter_stretch(&mut self) -> io::Result<()> {
        self.unpacked_bytes += self.stretch_size;
        self.kept_bytes += self.stretch_size;
        if let Some(packed) = self.packed.as_ref().filter(|_| self.kept_bytes > MOST_KEPT_BYTES) {
            self.bytes = Box::new(packed.open()?);
            self.kept_bytes = 0;
        }
        Ok(())
    }
}

impl Read for Image {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let stretch = self.position.checked_div(self.stretch_size);
        if std::mem::replace(&mut self.last_stretch, stretch) != stretch {
            self.enter_stretch()?;
        }
        self.bytes.seek(SeekFrom::Start(self.position))?;
        let count =
            contained(|| self.bytes.read(buffer)).inspect_err(|_| self.last_stretch = None)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Image {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.position = self.bytes.seek(position)?;
        Ok(self.position)
    }
}

fn checked_container(file: &mut FileStream) -> Result<Option<Container>> {
    let extent = 0..file.size();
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

/// The image as nod reads it.
#[derive(Clone)]
struct PackedImage {
    file: FileStream,
    length: u64,
}

impl PackedImage {
    /// Given a path, nod would take neighbours with similar names for further parts.
    fn open(&self) -> io::Result<DiscReader> {
        let open = || DiscReader::new_stream(Box::new(self.clone()), &DiscOptions::default());
        contained(|| open().map_err(root_cause))
    }
}

impl DiscStream for PackedImage {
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
