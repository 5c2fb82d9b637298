//! Builds the VST3 and CLAP bundles.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::target::Target;
use crate::{compile, workspace};

const NAME: &str = "Bankshot";

pub(crate) struct Bundles {
    pub(crate) vst3: PathBuf,
    pub(crate) clap: PathBuf,
}

impl Bundles {
    fn in_folder(folder: &Path) -> Self {
        let [vst3, clap] = ["vst3", "clap"].map(|format| folder.join(NAME).with_extension(format));
        Self { vst3, clap }
    }

    /// For this machine.
    pub(crate) fn build() -> Result<Self> {
        Self::build_for(&Target::default())
    }

    pub(crate) fn build_for(target: &Target) -> Result<Self> {
        // The bundler names a bundle after the library, and would also pack the command of the
        // same name. So it gets a target folder of its own, with the library alone in it.
        let staging = tempfile::TempDir::with_prefix("bankshot-staging-")?;
        for slice in target.slices() {
            let mut profile = staging.path().to_owned();
            profile.extend(slice.triple.as_deref().into_iter().chain(["release"]));
            workspace::create_folder(&profile)?;
            fs::copy(compile::plugin(&slice)?, profile.join(slice.library_name(NAME)))?;
        }
        let mut arguments = vec!["--release".to_owned()];
        arguments.extend(target.triple.iter().map(|triple| format!("--target={triple}")));
        nice_plug_xtask::bundle(staging.path(), NAME, &arguments, target.is_universal())?;
        let folder = workspace::bundles_folder_for(target)?;
        Self::in_folder(&staging.path().join("bundled")).copy_to(&folder, &folder)
    }

    pub(crate) fn announce(&self) {
        println!("VST3 plugin: {}\nCLAP plugin: {}", self.vst3.display(), self.clap.display());
    }

    pub(crate) fn copy_to(&self, vst3_folder: &Path, clap_folder: &Path) -> Result<Self> {
        let copy = |bundle: &Path, folder: &Path| {
            let failure = || format!("cannot copy {} to {}", bundle.display(), folder.display());
            replace_in(folder, bundle).with_context(failure)
        };
        Ok(Self { vst3: copy(&self.vst3, vst3_folder)?, clap: copy(&self.clap, clap_folder)? })
    }
}

/// Swaps in a finished copy, since writing over a library would crash a host that has it loaded.
fn replace_in(folder: &Path, bundle: &Path) -> Result<PathBuf> {
    workspace::create_folder(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    for (file, name) in workspace::files_under(bundle)? {
        let copy = staging.path().join(name);
        workspace::create_folder(copy.parent().unwrap_or(folder))?;
        fs::copy(file, copy)?;
    }
    let name = bundle.file_name().unwrap_or_default();
    let destination = folder.join(name);
    if destination.symlink_metadata().is_ok() {
        fs::rename(&destination, staging.path().join("replaced"))?;
    }
    fs::rename(staging.path().join(name), &destination)?;
    Ok(destination)
}

#[cfg(test)]
mod tests {
    use super::{Bundles, fs, workspace};

    #[test]
    fn a_copy_replaces_the_old_bundles_and_nothing_else() {
        let built = tempfile::tempdir().unwrap();
        let home = tempfile::tempdir().unwrap();
        let bundles = Bundles::in_folder(built.path());
        let home = home.path();
        for (folder, file) in [
            (bundles.vst3.join("Contents"), "new.so"),
            (home.join("vst3/Bankshot.vst3"), "stale.so"),
            (home.join("vst3"), "Other.vst3"),
            (built.path().to_owned(), "Bankshot.clap"),
        ] {
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join(file), file).unwrap();
        }
        let copies = bundles.copy_to(&home.join("vst3"), &home.join("clap")).unwrap();
        let files = workspace::files_under(home).unwrap().into_iter().map(|(file, _)| file);
        let kept = [copies.clap, copies.vst3.join("Contents/new.so"), home.join("vst3/Other.vst3")];
        assert_eq!(files.collect::<Vec<_>>(), kept);
    }
}
