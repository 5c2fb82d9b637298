//! The editor.
//!
//! `views` draw the `model` with `widgets`, and the model hands anything slow to `work`.
//! `window` puts it all in the host's window, and is the only part that needs a display.

mod layout;
mod model;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;
mod work;

pub(crate) use window::Editor;
