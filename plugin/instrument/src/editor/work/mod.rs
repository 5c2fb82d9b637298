//! Everything that happens off the interface thread.

pub(super) mod dialog;
pub(super) mod dragged;
pub(super) mod files;
pub(super) mod marks;
pub(super) mod presets;
pub(super) mod recent;
pub(super) mod source;
pub(super) mod watcher;
pub(super) mod worker;

use std::path::PathBuf;
use std::sync::Arc;

/// Asks for a repaint, from any thread.
pub(super) type Wake = Arc<dyn Fn() + Send + Sync>;

/// What the editor needs of the world outside the plugin.
pub(super) struct Desktop {
    pub(super) wake: Wake,
    /// Where recent files, names, presets and dragged clips are kept.
    pub(super) config_folder: Option<PathBuf>,
    pub(super) ask: dialog::Ask,
}
