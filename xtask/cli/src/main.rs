//! The `bankshot` command.

fn main() {}
