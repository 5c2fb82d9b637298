//! Writing files whole or not at all, and never over an input or a user's own work.

use std::collections::HashSet;
use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crate::file_type::FileType;
use crate::names::{UniqueNames, safe_stem};
use crate::{Error, Result, seal};

/// Writes files, sparing those that the work was read from.
#[derive(Clone, Debug, Default)]
pub struct Output {
    inputs: HashSet<FileIdentity>,
}

impl Output {
    pub fn sparing(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let inputs = inputs.into_iter().filter_map(|path| FileIdentity::of(path.as_ref()));
        Self { inputs: inputs.collect() }
    }

    /// Refuses a path that leads to an input. Ask before long work whose result goes there.
    pub fn check(&self, path: &Path) -> Result<()> {
        if path.is_dir() {
            Err(Error::in_file(path, "is a folder, where a file is to be written"))
        } else if self.is_input(path) {
            Err(Error::in_file(path, "is also an input, and is never written over"))
        } else {
            Ok(())
        }
    }

    /// As [`Self::check`], for a path that the user has named. Whatever is there may be replaced,
    /// but only by its like.
    pub(crate) fn check_for(&self, path: &Path, file_type: FileType) -> Result<()> {
        self.check(path)?;
        file_type.check(path)
    }

    /// As [`Self::write`], unless `path` holds something other than a preset. The file is marked
    /// as one that a later export may replace.
    pub fn write_preset(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.check_for(path, FileType::Preset)?;
        self.write(path, &seal::preset(bytes.to_vec()))
    }

    /// As [`Self::write_preset`], for one that is the user's own work. No export replaces it.
    pub fn write_users_preset(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.check_for(path, FileType::Preset)?;
        self.write(path, bytes)
    }

    /// After a failure, whatever was at `path` is still there.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.write_with(path, |file| file.write_all(bytes))
    }

    /// As [`Self::write`], for contents that are too long to be held in memory.
    pub(crate) fn write_with(
        &self,
        path: &Path,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<()> {
        self.check(path)?;
        let written = match fs::metadata(path) {
            // A device or a pipe is there to be written to, not to be replaced.
            Ok(old) if !old.is_file() => pour(path, fill),
            Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
            Ok(old) if !path.is_symlink() => replace(path, fill, Some(&old)),
            Ok(old) => fs::canonicalize(path).and_then(|real| replace(&real, fill, Some(&old))),
            Err(_) => replace(path, fill, None),
        };
        written.map_err(|error| Error::in_file(path, format_args!("cannot be written: {error}")))
    }

    fn is_input(&self, path: &Path) -> bool {
        FileIdentity::of(path).is_some_and(|file| self.inputs.contains(&file))
    }
}

/// What one piece of work has left on the disk.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Written {
    pub files: Vec<PathBuf>,
    /// Each names the input that it is about.
    pub warnings: Vec<String>,
}

impl Written {
    pub(crate) fn write(&mut self, output: &Output, path: PathBuf, bytes: &[u8]) -> Result<()> {
        output.write(&path, bytes)?;
        self.files.push(path);
        Ok(())
    }

    pub(crate) fn write_into(
        &mut self,
        folder: &mut Folder<'_>,
        name: &str,
        ending: &str,
        bytes: &[u8],
    ) -> Result<()> {
        let path = folder.claim_for(name, ending, bytes);
        self.warnings.extend(folder.take_warnings());
        self.write(folder.output(), path, bytes)
    }
}

/// Goes by way of a temporary file, since a WAV's header is finished last and a pipe cannot seek.
fn pour(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let mut pipe = File::options().write(true).open(path)?;
    let mut file = tempfile::tempfile()?;
    fill(&mut file)?;
    file.rewind()?;
    io::copy(&mut file, &mut pipe).map(drop)
}

/// Fills a temporary file beside `path`, and renames it.
fn replace(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
    old: Option<&Metadata>,
) -> io::Result<()> {
    // Opened as any new file is, since a temporary file would be private to its owner.
    let mut file = tempfile::Builder::new()
        .prefix(".bankshot-")
        .make_in(folder_of(path), |temporary| File::create_new(temporary))?;
    fill(file.as_file_mut())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    // On Windows, tempfile's own renaming fails for paths of over 260 letters.
    fs::rename(file.path(), path).map_err(with_likely_cause)?;
    file.disable_cleanup(true);
    Ok(())
}

/// Of a file that is in use, Windows says only that access is denied.
fn with_likely_cause(error: io::Error) -> io::Error {
    match cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied {
        true => io::Error::other("it is protected, or open in another program"),
        false => error,
    }
}

/// The folder that holds `path`, even if that is a bare file name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A folder that a batch fills, under names that collide with neither each other, nor an input,
/// nor a user's own file.
#[derive(Debug)]
pub struct Folder<'a> {
    path: PathBuf,
    output: &'a Output,
    names: UniqueNames,
    /// A folder that was made for a batch goes again if nothing came of it.
    is_new: bool,
    warnings: Vec<String>,
}

/// One of the files that are to share a name.
#[derive(Clone, Copy)]
pub(crate) struct PlannedFile<'a> {
    /// With its dot.
    pub(crate) ending: &'a str,
    /// If they are known. Nothing is lost by replacing a file with the same ones.
    pub(crate) bytes: Option<&'a [u8]>,
}

impl PlannedFile<'_> {
    /// Whether `path` holds what is not Bankshot's to replace.
    pub(crate) fn would_destroy(self, path: &Path) -> bool {
        let Some(old) = fs::metadata(path).ok().filter(Metadata::is_file) else {
            // A link that leads nowhere is still someone's.
            return path.is_symlink() && !path.exists();
        };
        let is_same = |bytes: &[u8]| {
            old.len() == bytes.len() as u64 && fs::read(path).is_ok_and(|old| old == bytes)
        };
        !self.bytes.is_some_and(is_same) && !seal::is_unbroken(path)
    }
}

impl Drop for Folder<'_> {
    fn drop(&mut self) {
        if self.is_new {
            // This fails, as it should, unless the folder is empty.
            _ = fs::remove_dir(&self.path);
        }
    }
}

impl<'a> Folder<'a> {
    pub fn create(path: &Path, output: &'a Output) -> Result<Self> {
        let mut folder = Self::existing(path, output);
        folder.is_new = !path.exists();
        fs::create_dir_all(path).map_err(|error| {
            Error::in_file(path, format_args!("cannot be made a folder: {error}"))
        })?;
        Ok(folder)
    }

    pub(crate) fn existing(path: &Path, output: &'a Output) -> Self {
        Self {
            path: path.to_owned(),
            output,
            names: UniqueNames::default(),
            is_new: false,
            warnings: Vec::new(),
        }
    }

    pub fn output(&self) -> &'a Output {
        self.output
    }

    /// A path for a file called `name`, which may come from inside a file. `ending` has its dot.
    pub fn claim(&mut self, name: &str, ending: &str) -> PathBuf {
        self.claim_together(name, &[PlannedFile { ending, bytes: None }]).swap_remove(0)
    }

    /// As [`Self::claim`], for contents that are known.
    pub(crate) fn claim_for(&mut self, name: &str, ending: &str, bytes: &[u8]) -> PathBuf {
        self.claim_together(name, &[PlannedFile { ending, bytes: Some(bytes) }]).swap_remove(0)
    }

    /// A path for each of `files`. If one needs a number, all get it.
    pub(crate) fn claim_together(&mut self, name: &str, files: &[PlannedFile<'_>]) -> Vec<PathBuf> {
        let stem = safe_stem(name);
        let mut kept = None;
        loop {
            let stem = self.names.claim(&stem);
            let paths =
                Vec::from_iter(files.iter().map(|it| self.path.join(stem.clone() + it.ending)));
            if paths.iter().any(|path| self.output.is_input(path)) {
                continue;
            }
            match (0..files.len()).find(|&index| files[index].would_destroy(&paths[index])) {
                Some(index) => _ = kept.get_or_insert((index, paths[index].clone())),
                None => {
                    self.warnings
                        .extend(kept.map(|(index, old)| kept_warning(&old, &paths[index])));
                    return paths;
                }
            }
        }
    }

    /// One for each file that was stepped round since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }
}

fn kept_warning(old: &Path, new: &Path) -> String {
    let new = new.file_name().unwrap_or_default().display();
    let cause = format!("is not as Bankshot wrote it, so it was kept, and the new file is {new}");
    Error::in_file(old, cause).to_string()
}

/// The same for every link to a file or folder, and for every spelling of its path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileIdentity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileIdentity {
    #[cfg(unix)]
    pub(crate) fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|file| Self((file.dev(), file.ino())))
    }

    #[cfg(not(unix))]
    pub(crate) fn of(path: &Path) -> Option<Self> {
        // Some drives cannot tell a file's real path.
        let real = fs::canonicalize(path).or_else(|_| std::path::absolute(path));
        real.ok().filter(|_| path.exists()).map(Self)
    }
}
