//! MSX and DOS floppy images (FAT12). Many MSX disks have no valid boot sector, which crates for
//! FAT insist on.

use std::mem::replace;

use crate::limits::NESTING;
use crate::tree::decode_name;
use crate::{Error, Result};

const SECTOR_SIZE: usize = 512;
const ENTRY_SIZE: usize = 32;
/// A 2.88 MB disk, with room for what copying tools add.
const LARGEST_FLOPPY: u64 = 3 << 20;
const FIRST_CLUSTER: usize = 2;
const DELETED: u8 = 0xE5;
const VOLUME_LABEL: u8 = 0x08;
const FOLDER: u8 = 0x10;

/// One file of a floppy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FloppyFile {
    /// Its folders and its name, with slashes between them.
    pub path: String,
    pub bytes: Result<Vec<u8>>,
}

/// In bytes.
#[derive(Clone, Copy)]
struct FloppyLayout {
    table: usize,
    root: usize,
    clusters: usize,
    cluster_size: usize,
}

impl FloppyLayout {
    fn of(head: &[u8], length: u64) -> Option<Self> {
        let layout = Self::from_boot_sector(head).or_else(|| Self::from_media_byte(head, length));
        layout.filter(|it| (it.clusters as u64..=LARGEST_FLOPPY).contains(&length))
    }

    fn from_boot_sector(head: &[u8]) -> Option<Self> {
        let &[
            0,
            2,
            per_cluster @ (1 | 2 | 4),
            reserved @ 1..=4,
            0,
            tables @ 1..=2,
            low,
            high,
            _,
            _,
            0xF0..=0xFF,
            per_table @ 1..=12,
            0,
        ] = head.get(11..24)?
        else {
            return None;
        };
        let table = usize::from(reserved) * SECTOR_SIZE;
        let root = table + usize::from(tables * per_table) * SECTOR_SIZE;
        let root_size = usize::from(u16::from_le_bytes([low, high])) * ENTRY_SIZE;
        let clusters = root + root_size.next_multiple_of(SECTOR_SIZE);
        Some(Self { table, root, clusters, cluster_size: usize::from(per_cluster) * SECTOR_SIZE })
    }

    /// MSX-DOS 1 goes by the first byte of the allocation table alone.
    fn from_media_byte(head: &[u8], length: u64) -> Option<Self> {
        let table = head.get(SECTOR_SIZE..2 * SECTOR_SIZE)?;
        let (per_table, size_kib) = match table[..3] {
            [0xF8 | 0xFD, 0xFF, 0xFF] => (2, 360),
            [0xF9, 0xFF, 0xFF] => (3, 720),
            [0xFA, 0xFF, 0xFF] => (1, 320),
            [0xFB, 0xFF, 0xFF] => (2, 640),
            _ => return None,
        };
        let root = (1 + 2 * per_table) * SECTOR_SIZE;
        let clusters = root + 112 * ENTRY_SIZE;
        let layout = Self { table: SECTOR_SIZE, root, clusters, cluster_size: 2 * SECTOR_SIZE };
        // Three bytes alone could be quiet audio.
        let has_copy = head.get((1 + per_table) * SECTOR_SIZE..)?.starts_with(table);
        (has_copy && length >= size_kib << 10).then_some(layout)
    }
}

/// Whether a file of `length` bytes is a floppy image. Its first five sectors tell.
pub fn is_floppy(head: &[u8], length: u64) -> bool {
    FloppyLayout::of(head, length).is_some()
}

/// Every file of an image. A damaged one does not cost the others.
pub fn floppy_files(image: &[u8]) -> Result<Vec<FloppyFile>> {
    let layout = FloppyLayout::of(image, image.len() as u64);
    let layout = layout.ok_or_else(|| Error::Unsupported("this is not a floppy image".into()))?;
    let mut floppy = Floppy { image, layout, is_used: vec![false; 1 << 12], files: Vec::new() };
    floppy.list(&image[layout.root..layout.clusters], "", 1)?;
    Ok(floppy.files)
}

struct Floppy<'a> {
    image: &'a [u8],
    layout: FloppyLayout,
    /// Each cluster is read once, so that no chain can circle or multiply the image.
    is_used: Vec<bool>,
    files: Vec<FloppyFile>,
}

impl Floppy<'_> {
    fn list(&mut self, folder: &[u8], prefix: &str, depth: usize) -> Result<()> {
        NESTING.check(depth)?;
        for entry in folder.as_chunks::<ENTRY_SIZE>().0.iter().take_while(|entry| entry[0] != 0) {
            // The parts of a long name count as volume labels.
            if matches!(entry[0], DELETED | b'.') || entry[11] & VOLUME_LABEL != 0 {
                continue;
            }
            let path = format!("{prefix}{}", name_of(entry));
            let &[.., low, high, a, b, c, d] = entry;
            let size =
                (entry[11] & FOLDER == 0).then_some(u32::from_le_bytes([a, b, c, d]) as usize);
            match self.chain(u16::from_le_bytes([low, high]).into(), size) {
                Ok(folder) if size.is_none() => self.list(&folder, &(path + "/"), depth + 1)?,
                bytes => self.files.push(FloppyFile { path, bytes }),
            }
        }
        Ok(())
    }

    /// A folder has no `size`, and ends with its chain.
    fn chain(&mut self, mut cluster: usize, size: Option<usize>) -> Result<Vec<u8>> {
        const LAST: usize = 0xFF8;
        let FloppyLayout { table, clusters, cluster_size, .. } = self.layout;
        let mut bytes = Vec::new();
        while size.map_or(cluster < LAST, |size| bytes.len() < size) {
            let link = table + cluster * 3 / 2;
            if !(FIRST_CLUSTER..LAST).contains(&cluster)
                || replace(&mut self.is_used[cluster], true)
            {
                return Err(Error::malformed("the floppy's allocation table is damaged", link));
            }
            let start = clusters + (cluster - FIRST_CLUSTER) * cluster_size;
            let wanted = size.map_or(cluster_size, |size| cluster_size.min(size - bytes.len()));
            let cut_short = || Error::malformed("the floppy image is cut short", self.image.len());
            bytes.extend(self.image.get(start..start + wanted).ok_or_else(cut_short)?);
            let Some(&[low, high]) = self.image.get(link..link + 2) else {
                return Err(cut_short());
            };
            cluster = usize::from(u16::from_le_bytes([low, high]) >> (4 * (cluster & 1)) & 0xFFF);
        }
        Ok(bytes)
    }
}

fn name_of(entry: &[u8; ENTRY_SIZE]) -> String {
    let mut name = entry[..8].trim_ascii_end().to_vec();
    // A name that really begins with the mark of a deleted file is stored so.
    if let Some(first @ 0x05) = name.first_mut() {
        *first = DELETED;
    }
    let ending = entry[8..11].trim_ascii_end();
    if !ending.is_empty() {
        name.push(b'.');
        name.extend(ending);
    }
    decode_name(&name).replace('/', "_")
}
