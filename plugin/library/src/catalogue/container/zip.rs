//! A zip archive.

use std::io::{BufReader, Read};
use std::sync::{Mutex, PoisonError};

use bankshot_formats::limits::{FILE_SIZE, UNPACKED_FILES};
use bankshot_formats::tree::{File, Span, Stream, decode_name};
use bankshot_formats::{Error, Result};
use zip::{CompressionMethod, ZipArchive};

use super::packed::{ContentVisitor, Listing, PackedContents, damage};
use super::{HEAD_SIZE, Unpacker, disc_roots, is_disc_or_pak, is_on_disc, narrow};

type Archive = ZipArchive<BufReader<Stream>>;

pub(super) fn open(place: &Span, unpacker: &mut Unpacker<'_>) -> Result<Listing> {
    let mut archive = ZipArchive::new(BufReader::new(place.stream())).map_err(|cause| {
        Error::Unsupported(format!("this zip archive is damaged or cut short ({cause})"))
    })?;
    UNPACKED_FILES.check(archive.len())?;
    // Files that share their packed bytes would make a small archive slow to read.
    let packed_bytes = (0..archive.len()).filter_map(|index| archive.by_index_data(index).ok());
    if packed_bytes.map(|it| u128::from(it.compressed_size())).sum::<u128>()
        > place.file().size.into()
    {
        return Err(damage("its files need more bytes than it has"));
    }
    let mut listed = Vec::new();
    for index in 0..archive.len() {
        listed.extend(visible_file(&archive, index)?.map(|file| (file, index)));
    }
    // As in a folder, the order is that of the names.
    listed.sort_by(|(one, _), (other, _)| one.path.split('/').cmp(other.path.split('/')));
    let (files, indices): (Vec<File>, Vec<usize>) = listed.into_iter().unzip();
    reserve_room(&mut archive, &files, &indices, unpacker)?;
    Ok(Listing { files, contents: Box::new(Zip { archive: Mutex::new(archive), indices }) })
}

/// `None` for folders, links and hidden files.
fn visible_file(archive: &Archive, index: usize) -> Result<Option<File>> {
    let entry = archive.by_index_data(index).map_err(damage)?;
    let name = decode_name(entry.name_raw());
    // What is not Shift-JIS either is in the code page that zip prescribes.
    let name = match entry.name() {
        Ok(prescribed) if name.contains('\u{FFFD}') => prescribed.into_owned(),
        _ => name,
    };
    let steps =
        Vec::from_iter(name.split(['/', '\\']).filter(|step| !matches!(*step, "" | "." | "..")));
    let is_hidden = steps.is_empty() || steps.iter().any(|step| step.starts_with('.'));
    if is_hidden || entry.is_symlink() || name.ends_with(['/', '\\']) {
        return Ok(None);
    }
    let obstacle = match entry.compression() {
        _ if entry.encrypted() => "needs a password",
        CompressionMethod::Stored | CompressionMethod::Deflated => {
            return Ok(Some(File::new(steps.join("/"), entry.size())));
        }
        _ => "is packed by another method than Deflate",
    };
    Err(Error::Unsupported(format!("this zip archive {obstacle}; unpack it first")))
}

fn reserve_room(
    archive: &mut Archive,
    files: &[File],
    indices: &[usize],
    unpacker: &mut Unpacker<'_>,
) -> Result<()> {
    let disc_roots = disc_roots(files);
    let mut disc_bytes = 0_u64;
    let mut other_bytes = 0_u64;
    for (file, &index) in files.iter().zip(indices) {
        let is_disc = is_on_disc(&file.path, &disc_roots)
            || FILE_SIZE.check(narrow(file.size)).is_err() && is_disc_or_pak(&head(archive, index));
        let total = if is_disc { &mut disc_bytes } else { &mut other_bytes };
        *total = total.saturating_add(file.size);
    }
    unpacker.reserve(other_bytes, false)?;
    unpacker.reserve(disc_bytes, true)
}

fn head(archive: &mut Archive, index: usize) -> Vec<u8> {
    let mut head = Vec::new();
    // A file that cannot be read is no disc, and says why when it is wanted.
    _ = archive.by_index(index).map(|file| file.take(HEAD_SIZE as u64).read_to_end(&mut head));
    head
}

struct Zip {
    archive: Mutex<Archive>,
    /// Each listed file's place in the archive.
    indices: Vec<usize>,
}

impl PackedContents for Zip {
    fn stream(&self, file: usize, visit: ContentVisitor<'_>) -> Result<()> {
        let mut archive = self.archive.lock().unwrap_or_else(PoisonError::into_inner);
        visit(&mut archive.by_index(self.indices[file]).map_err(damage)?)
    }
}
