//! The user's own files as a tree.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use bankshot_formats::tree::{File, Tree, decode_name};
use bankshot_formats::{Error, Result};

use crate::names::path_text;

/// No file stays open between reads, so a catalogue holds none of the host's descriptors.
#[derive(Default)]
pub(super) struct FolderTree {
    files: Vec<File>,
    paths: Vec<PathBuf>,
}

impl FolderTree {
    /// `path` is as the user would spell it, and `inner_path` counts from the tree's root.
    pub(super) fn add(&mut self, path: PathBuf, inner_path: &Path) {
        let steps: Vec<_> =
            inner_path.iter().map(|step| decode_name(step.as_encoded_bytes())).collect();
        let size = path.metadata().map_or(0, |metadata| metadata.len());
        self.files.push(File::new(steps.join("/"), size));
        self.paths.push(path);
    }
}

impl Tree for FolderTree {
    fn files(&self) -> &[File] {
        &self.files
    }

    fn read(&self, file: usize, range: Range<u64>) -> Result<Vec<u8>> {
        let read = || {
            // Opening what has since become a pipe could wait for ever.
            if !self.paths[file].metadata()?.is_file() {
                return Err(std::io::Error::other("it is no longer an ordinary file"));
            }
            let mut bytes = vec![0; (range.end - range.start) as usize];
            let mut file = std::fs::File::open(&self.paths[file])?;
            file.seek(SeekFrom::Start(range.start))?;
            file.read_exact(&mut bytes).map(|()| bytes)
        };
        read().map_err(|error| Error::Unsupported(format!("cannot be read: {error}")))
    }

    fn label(&self, file: usize) -> String {
        path_text(&self.paths[file])
    }

    fn disk_path(&self, file: usize) -> &Path {
        &self.paths[file]
    }
}
