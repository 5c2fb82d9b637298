//! Finding and saving presets.

use std::path::{Path, PathBuf};

use bankshot_library::Result;
use bankshot_library::names::{path_text, sort_key};
use bankshot_library::output::{Folder, Output, Written};
use bankshot_library::preset::vstpreset_with;

use super::files::Saved;
use crate::shared::Shared;

pub(crate) const ENDING: &str = "vstpreset";

/// In the order of their names.
pub(crate) fn in_folder(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut presets = Vec::from_iter(paths.filter(|path| has_ending(path) && path.is_file()));
    presets.sort_by_cached_key(|path| sort_key(&path_text(path)));
    presets
}

pub(crate) fn has_ending(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(ENDING))
}

/// The whole of the present sound, to be saved on another thread.
pub(crate) fn saver(
    shared: &Shared,
    path: PathBuf,
    may_replace: bool,
) -> impl FnOnce() -> Result<Saved> + Send + use<> {
    let patch = shared.patch();
    let settings = shared.params.settings();
    let controls = shared.params.controls();
    let outputs = shared.outputs;
    move || {
        if path.exists() && !may_replace {
            return Ok(Saved::AlreadyThere(path));
        }
        let output = Output::default();
        let _folder = path.parent().map(|folder| Folder::create(folder, &output)).transpose()?;
        output.write_users_preset(&path, &vstpreset_with(&patch, &settings, &controls, outputs))?;
        Ok(Saved::Written(Written { files: vec![path], warnings: Vec::new() }))
    }
}
