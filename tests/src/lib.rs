//! Tests across crates, and their shared helpers.
