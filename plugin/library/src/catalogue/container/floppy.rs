//! A floppy image, which is small enough to be read whole.

use bankshot_formats::Result;
use bankshot_formats::archive::{FloppyFile, floppy_files};
use bankshot_formats::tree::{File, Span};

use super::Unpacker;
use super::packed::{ContentVisitor, Listing, PackedContents};

pub(super) fn open(place: &Span, unpacker: &mut Unpacker<'_>) -> Result<Listing> {
    let mut files = floppy_files(&place.read()?)?;
    files.sort_by(|one, other| one.path.cmp(&other.path));
    // A damaged file gets a byte, so that someone tries to read it and learns the cause.
    let size = |file: &FloppyFile| file.bytes.as_ref().map_or(1, |bytes| bytes.len() as u64);
    unpacker.reserve(files.iter().map(size).sum(), false)?;
    let listed = files.iter().map(|file| File::new(&file.path, size(file))).collect();
    Ok(Listing { files: listed, contents: Box::new(files) })
}

impl PackedContents for Vec<FloppyFile> {
    fn stream(&self, file: usize, visit: ContentVisitor<'_>) -> Result<()> {
        visit(&mut self[file].bytes.as_deref().map_err(Clone::clone)?)
    }
}
