//! Released functions that the product no longer calls, as adapters to what it does call.

use std::path::Path;
use std::sync::Arc;

use bankshot_engine::{Settings, Sound};

use crate::Result;
use crate::output::Output;
use crate::performance::Performance;
use crate::render::write_wav;

/// [`write_wav`], which returns only the length in seconds.
#[deprecated(note = "use `write_wav`")]
pub fn render_to_wav(
    performance: Performance,
    (sound, settings): (Arc<Sound>, &Settings),
    (path, output): (&Path, &Output),
) -> Result<f64> {
    Ok(write_wav(performance, sound, settings, path, output)?.seconds)
}
