//! A window's size and zoom.

use std::sync::{Arc, Mutex, PoisonError};

use egui::Vec2;

/// What the user can choose from, in rising order.
pub const ZOOMS: [f32; 6] = [0.75, 0.85, 1.0, 1.25, 1.5, 2.0];
/// In points. More than any screen, and less than a window system can count.
const LONGEST_SIDE: f32 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    /// In points, which the zoom and the screen's scale turn into pixels.
    pub size: Vec2,
    pub zoom: f32,
}

impl Layout {
    /// The nearest layout that a window can have.
    pub fn limited(self, smallest: Vec2) -> Self {
        Self {
            size: self.size.max(smallest).min(Vec2::splat(LONGEST_SIDE)),
            zoom: self.zoom.clamp(ZOOMS[0], ZOOMS[ZOOMS.len() - 1]),
        }
    }

    pub(crate) fn pixels(self, scale: f64) -> [u32; 2] {
        let size = (self.size * self.zoom * scale as f32).round();
        [size.x as u32, size.y as u32]
    }

    pub(crate) fn with_pixels(self, [width, height]: [u32; 2], scale: f64) -> Self {
        Self { size: Vec2::new(width as f32, height as f32) / (self.zoom * scale as f32), ..self }
    }
}

/// Both threads change the layout: the host's by resizing, and the view's by zooming.
#[derive(Clone)]
pub(crate) struct SharedLayout {
    layout: Arc<Mutex<Layout>>,
    pub(crate) smallest: Vec2,
}

impl SharedLayout {
    pub(crate) fn new(layout: Layout, smallest: Vec2) -> Self {
        Self { layout: Arc::new(Mutex::new(layout.limited(smallest))), smallest }
    }

    pub(crate) fn get(&self) -> Layout {
        *self.layout.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A size that differs only by rounding is no change.
    pub(crate) fn follow(&self, pixels: [u32; 2], scale: f64) {
        if self.get().pixels(scale) != pixels {
            self.set(self.get().with_pixels(pixels, scale));
        }
    }

    pub(crate) fn set(&self, layout: Layout) {
        *self.layout.lock().unwrap_or_else(PoisonError::into_inner) = layout.limited(self.smallest);
    }
}
