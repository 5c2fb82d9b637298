//! Optimised builds of the plugin and the command.

use std::io::BufReader;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};

use crate::target::Target;
use crate::toolchain;
use crate::workspace::{self, COMMAND_PACKAGE, PLUGIN_PACKAGE};

/// The library for one of a target's slices.
pub(crate) fn plugin(slice: &Target) -> Result<PathBuf> {
    let name = slice.library_name(PLUGIN_PACKAGE);
    build(PLUGIN_PACKAGE, slice, |artifact| {
        let mut files = artifact.filenames.into_iter();
        files.find(|file| file.file_name() == Some(&name)).map(PathBuf::from)
    })
}

pub(crate) fn command(target: &Target) -> Result<PathBuf> {
    let pick = |artifact: Artifact| artifact.executable.map(PathBuf::from);
    let slices = target.slices().into_iter().map(|slice| build(COMMAND_PACKAGE, &slice, pick));
    let slices = slices.collect::<Result<Vec<_>>>()?;
    if let [only] = &slices[..] {
        return Ok(only.clone());
    }
    let joined = workspace::bundles_folder_for(target)?.join("bankshot");
    let lipo = Command::new("lipo").args(slices).args(["-create", "-output"]).arg(&joined).status();
    ensure!(lipo.context("cannot run lipo")?.success(), "cannot make {}", joined.display());
    Ok(joined)
}

/// Cargo says where it put the result, so any setting of its target folder holds.
fn build(
    package: &str,
    slice: &Target,
    pick: impl Fn(Artifact) -> Option<PathBuf>,
) -> Result<PathBuf> {
    // Built apart, the two would ask for different features, and much would be compiled twice.
    let packages = match slice.triple {
        Some(_) => &[PLUGIN_PACKAGE, COMMAND_PACKAGE][..],
        None => &[package],
    };
    let output = toolchain::cargo("build", slice)?
        .args(["--release", "--message-format=json-render-diagnostics"])
        .args(packages.iter().flat_map(|package| ["--package", package]))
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
