//! The checkout that the tasks work in, and its files.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::target::Target;

pub(crate) const PLUGIN_PACKAGE: &str = "bankshot";
pub(crate) const COMMAND_PACKAGE: &str = "bankshot-cli";

/// Cargo's word at run time comes first, since checkouts may share one target folder.
pub(crate) fn root() -> PathBuf {
    let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().unwrap_or(Path::new(".")).to_owned()
}

/// Where everything that the tasks make goes.
pub(crate) fn bundles_folder() -> Result<PathBuf> {
    let folder = root().join("bundles");
    create_folder(&folder)?;
    Ok(folder)
}

/// Another system's plugins get a folder of their own, since they have the same names.
pub(crate) fn bundles_folder_for(target: &Target) -> Result<PathBuf> {
    let mut folder = bundles_folder()?;
    folder.extend(&target.triple);
    create_folder(&folder)?;
    Ok(folder)
}

pub(crate) fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

/// The files at or under `path`, in order, each with its name from `path`'s parent on.
pub(crate) fn files_under(path: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(path).sort_by_file_name() {
        let file = entry?.into_path();
        if file.is_file() {
            let name = file.strip_prefix(path.parent().unwrap_or(path))?.to_owned();
            files.push((file, name));
        }
    }
    Ok(files)
}
