//! A tree whose files are all in memory.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{File, Tree};
use crate::{Error, Result};

pub struct MemoryTree {
    disk_path: PathBuf,
    files: Vec<File>,
    contents: Vec<Vec<u8>>,
}

impl MemoryTree {
    /// Each file comes with its path. `disk_path` is where they are said to be from.
    pub fn new(disk_path: &Path, files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        let sized = |(path, bytes): (String, Vec<u8>)| (File::new(path, bytes.len() as u64), bytes);
        let (files, contents) = files.into_iter().map(sized).unzip();
        Self { disk_path: disk_path.to_owned(), files, contents }
    }
}

impl Tree for MemoryTree {
    fn files(&self) -> &[File] {
        &self.files
    }

    fn read(&self, file: usize, range: Range<u64>) -> Result<Vec<u8>> {
        let bytes = self.contents[file].get(range.start as usize..range.end as usize);
        let cut_short = || Error::malformed("the file is cut short", range.start as usize);
        bytes.map(<[u8]>::to_vec).ok_or_else(cut_short)
    }

    fn label(&self, file: usize) -> String {
        format!("{}: {}", self.disk_path.display(), self.files[file].path)
    }

    fn disk_path(&self, _file: usize) -> &Path {
        &self.disk_path
    }
}
