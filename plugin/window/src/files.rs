//! Files that are dropped on a window, or dragged out of it.

use std::path::{Path, PathBuf};

use egui::{Context, DroppedFile, Id};

#[derive(Debug)]
pub(crate) struct DroppedPath(pub(crate) PathBuf);

impl DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|cause| format!("{}: {cause}", self.0.display()))
    }
}

fn id() -> Id {
    Id::unique("file to drag")
}

/// Hangs a file on the pointer after this frame. Its button has to be down, and the path absolute.
pub fn drag_out(context: &Context, path: PathBuf) {
    context.data_mut(|data| data.insert_temp(id(), path));
}

pub(crate) fn take_dragged(context: &Context) -> Option<PathBuf> {
    context.data_mut(|data| data.remove_temp(id()))
}
