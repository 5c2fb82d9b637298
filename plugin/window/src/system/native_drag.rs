//! Dragging a file with the system's own service, on Windows and macOS.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use baseview::WindowContext;
use drag::{DragItem, Image, Options};

/// What hangs on the pointer. macOS refuses a drag without a picture.
const PICTURE: &[u8] = include_bytes!("../../assets/clip.png");

/// A drag that does not start needs no message: the user sees that nothing follows the pointer.
pub(super) fn start(window: &WindowContext, path: PathBuf) {
    let picture = Image::Raw(PICTURE.to_vec());
    let file = DragItem::Files(vec![path]);
    let start = || drag::start_drag(window, file, picture, |_, _| (), Options::default());
    // It panics on a path that the shell refuses, which would end the host.
    _ = catch_unwind(AssertUnwindSafe(start));
}
