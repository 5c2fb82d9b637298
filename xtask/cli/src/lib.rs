//! The bankshot command.
