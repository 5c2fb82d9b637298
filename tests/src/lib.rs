//! What the crates' tests share: their data, and ways to measure audio.

pub mod console_audio;
pub mod data;
pub mod likeness;
pub mod measure;
