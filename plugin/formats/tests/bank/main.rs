//! Reading, writing and listing MusyX banks.

#![cfg(test)]

mod listing;
mod writing;
