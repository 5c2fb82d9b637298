//! Drawing egui's shapes with OpenGL.

#![expect(unsafe_code, reason = "OpenGL is called through the window system")]

use std::sync::Arc;

use baseview::HandlerError;
use baseview::gl::GlContext;
use egui::{Context, FullOutput};
use egui_glow::glow;

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// It never leaves the thread that made it.
pub(crate) struct Painter {
    gl: GlContext,
    painter: egui_glow::Painter,
}

/// Runs `work` with the context current, and leaves the thread without one, as a host expects.
fn within<T>(gl: &GlContext, work: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: the context is used on this thread alone, and its window is alive.
    unsafe { gl.make_current() }?;
    let result = work();
    // SAFETY: as above.
    unsafe { gl.make_not_current() }?;
    Ok(result)
}

impl Painter {
    pub(crate) fn new(gl: GlContext) -> Result<Self, HandlerError> {
        let painter = within(&gl, || {
            // SAFETY: the context is current, and the addresses are its own.
            let functions =
                unsafe { glow::Context::from_loader_function_cstr(|it| gl.get_proc_address(it)) };
            egui_glow::Painter::new(Arc::new(functions), "", None, true)
        })??;
        Ok(Self { gl, painter })
    }

    pub(crate) fn longest_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    /// Takes the shapes and the textures out of `output`.
    pub(crate) fn paint(
        &mut self,
        context: &Context,
        output: &mut FullOutput,
        pixels: [u32; 2],
    ) -> Result<(), baseview::Error> {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        within(&self.gl, || {
            self.painter.clear(pixels, BLACK);
            let textures = &mut output.textures_delta;
            self.painter.paint_and_update_textures(pixels, scale, &meshes, textures);
            self.gl.swap_buffers()
        })?
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        // If the window has gone, so has everything that this would free.
        _ = within(&self.gl, || self.painter.destroy());
    }
}
