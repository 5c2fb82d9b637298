//! The window's size and zoom. They belong to the user's screen, so no project holds them.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bankshot_library::catalogue::read_file;
use bankshot_window::{Layout, ZOOMS};
use egui::vec2;
use serde::{Deserialize, Serialize};

use super::views::{DEFAULT_SIZE, SMALLEST_SIZE};

const FILE_NAME: &str = "window.json";
/// In pixels: a host's frame around the window, and a transport bar above and below it, since
/// hosts open it in the middle of the screen.
const HOST_S_SHARE: f32 = 240.0;
/// A drag at the corner passes through many sizes.
const SETTLING_TIME: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
struct Saved {
    width: f32,
    height: f32,
    zoom: f32,
}

/// For a user who has not chosen one: the largest up to 100% that leaves the host in view.
pub(super) fn first(screen_height: Option<u32>) -> Layout {
    let room = screen_height.map_or(f32::INFINITY, |height| height as f32 - HOST_S_SHARE);
    let fits = |zoom: &f32| *zoom <= 1.0 && zoom * SMALLEST_SIZE.y <= room;
    let zoom = ZOOMS.into_iter().rfind(fits).unwrap_or(ZOOMS[0]);
    let height = (room / zoom).floor().clamp(SMALLEST_SIZE.y, DEFAULT_SIZE.y);
    Layout { size: vec2(DEFAULT_SIZE.x, height), zoom }
}

/// A missing or damaged file is no choice.
pub(super) fn read(config_folder: &Path) -> Option<Layout> {
    let bytes = read_file(&config_folder.join(FILE_NAME)).ok()?;
    let Saved { width, height, zoom } = serde_json::from_slice(&bytes).ok()?;
    Some(Layout { size: vec2(width, height), zoom })
}

/// Writes the latest layout, at the latest when it is dropped.
pub(super) struct Keeper {
    config_folder: Option<PathBuf>,
    unwritten: Option<(Layout, Instant)>,
}

impl Keeper {
    pub(super) fn new(config_folder: Option<PathBuf>) -> Self {
        Self { config_folder, unwritten: None }
    }

    pub(super) fn note(&mut self, layout: Layout) {
        self.unwritten = Some((layout, Instant::now()));
    }

    pub(super) fn write_once_settled(&mut self) {
        if self.unwritten.is_some_and(|(_, since)| since.elapsed() > SETTLING_TIME) {
            self.write();
        }
    }

    /// This is a convenience, so failing to keep it is not worth a message.
    fn write(&mut self) {
        if let Some((Layout { size, zoom }, _)) = self.unwritten.take()
            && let Some(folder) = &self.config_folder
            && let Ok(json) = serde_json::to_vec(&Saved { width: size.x, height: size.y, zoom })
        {
            _ = std::fs::create_dir_all(folder);
            _ = std::fs::write(folder.join(FILE_NAME), json);
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.write();
    }
}
