//! macOS, where baseview itself passes on the keys that a window ignores.

use std::path::PathBuf;
use std::ptr::{NonNull, with_exposed_provenance_mut};

use baseview::{HandlerError, WindowContext};
use keyboard_types::KeyboardEvent;
use raw_window_handle::{AppKitWindowHandle, RawWindowHandle};

use crate::Parent;

pub(crate) fn raw_handle(parent: Parent) -> Option<RawWindowHandle> {
    Some(AppKitWindowHandle::new(NonNull::new(with_exposed_provenance_mut(parent.0))?).into())
}

pub(super) fn screen_height() -> Option<u32> {
    None
}

pub(crate) struct Neighbours;

impl Neighbours {
    pub(crate) fn new(_window: &WindowContext, _parent: Parent) -> Result<Self, HandlerError> {
        Ok(Self)
    }

    pub(crate) fn settle_key(&self, _event: &KeyboardEvent, _is_kept: bool) {}

    pub(crate) fn keep_up(&self) {}

    pub(crate) fn drag_out(&self, window: &WindowContext, path: PathBuf) {
        super::native_drag::start(window, path);
    }
}
