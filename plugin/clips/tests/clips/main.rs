//! Exported clips, read back with midly's parser.

#![cfg(test)]

mod bad_input;
#[path = "../../../formats/tests/songs/data.rs"]
mod data;
mod exported;
mod import;
mod midi_input;
mod midi_repairs;
mod musixx;
mod musyx;
mod musyx_builder;
mod n64;
mod split;
#[path = "../../../formats/tests/songs/synthetic.rs"]
mod synthetic;
mod user_reports;
