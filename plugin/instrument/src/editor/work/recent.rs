//! The files and folders that were opened last. All instances share the list, and no project
//! holds it.

use std::path::{Path, PathBuf};

use bankshot_library::catalogue::read_file;
use bankshot_library::output::Output;

const FILE_NAME: &str = "recent.json";
const MOST: usize = 8;

/// The latest first. A missing or damaged list is an empty one.
pub(crate) fn read(config_folder: &Path) -> Vec<PathBuf> {
    let bytes = read_file(&config_folder.join(FILE_NAME)).unwrap_or_default();
    let mut paths: Vec<PathBuf> = serde_json::from_slice(&bytes).unwrap_or_default();
    paths.truncate(MOST);
    paths
}

/// The list is a convenience, so failing to keep it is not worth a message.
pub(crate) fn add(config_folder: &Path, path: &Path) {
    let older = read(config_folder).into_iter().filter(|other| other != path);
    let paths: Vec<PathBuf> = [path.to_owned()].into_iter().chain(older).take(MOST).collect();
    if let Ok(json) = serde_json::to_vec_pretty(&paths) {
        _ = std::fs::create_dir_all(config_folder);
        _ = Output::default().write(&config_folder.join(FILE_NAME), &json);
    }
}
