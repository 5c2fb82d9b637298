//! The checkout that the tasks work in, and building its packages.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};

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

/// The optimised plugin library.
pub(crate) fn build_plugin() -> Result<PathBuf> {
    build(PLUGIN_PACKAGE, |artifact| {
        let mut files = artifact.filenames.into_iter().filter(|_| artifact.target.is_cdylib());
        files.find(|file| file.extension() == Some(env::consts::DLL_EXTENSION)).map(PathBuf::from)
    })
}

/// The optimised `bankshot` command.
pub(crate) fn build_command() -> Result<PathBuf> {
    build(COMMAND_PACKAGE, |artifact| artifact.executable.map(PathBuf::from))
}

/// Cargo says where it put the result, so any setting of its target folder holds.
fn build(package: &str, pick: impl Fn(Artifact) -> Option<PathBuf>) -> Result<PathBuf> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--message-format=json-render-diagnostics"])
        .args(["--package", package, "--manifest-path"])
        .arg(root().join("Cargo.toml"))
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo")?;
    ensure!(output.status.success(), "cannot build {package}");
    let messages = Message::parse_stream(BufReader::new(output.stdout.as_slice()));
    let files = messages.filter_map(|message| match message {
        Ok(Message::CompilerArtifact(artifact)) => pick(artifact),
        _ => None,
    });
    files.last().with_context(|| format!("cargo did not say where it put {package}"))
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
