//! An egui window inside a host's. It passes on the keys that it does not use, takes dropped
//! files, and lets files be dragged out. It knows nothing of plugins.
//!
//! A [`Window`] belongs to the host's main thread. Its [`View`] runs there too, except in X11,
//! where it has a thread of its own.

mod files;
mod fonts;
mod handler;
mod input;
mod keys;
mod layout;
mod painter;
mod system;
mod window;

pub use files::drag_out;
pub use keys::{claim_keys, is_claimed};
pub use layout::{Layout, ZOOMS};
pub use system::{Parent, screen_height};
pub use window::{Frame, Window};

/// What a window shows. It is dropped when the window closes.
pub trait View: Send {
    fn show(&mut self, ui: &mut egui::Ui);

    /// Whether something other than the user calls for a frame. It is asked many times a second.
    fn take_has_news(&mut self) -> bool;

    /// The size or the zoom has changed.
    fn laid_out(&mut self, layout: Layout);
}
