//! Dragging a file with the system's own service, on Windows and macOS.

use std::path::PathBuf;

use baseview::WindowContext;
use drag::{DragItem, Image, Options};

/// What hangs on the pointer. macOS refuses a drag without a picture.
const PICTURE: &[u8] = include_bytes!("../../assets/clip.png");

/// A drag that does not start needs no message: the user sees that nothing follows the pointer.
pub(super) fn start(window: &WindowContext, path: PathBuf) {
    let picture = Image::Raw(PICTURE.to_vec());
    _ = drag::start_drag(
        window,
        DragItem::Files(vec![path]),
        picture,
        |_, _| (),
        Options::default(),
    );
}
