//! Reading, writing and listing MusyX banks.

#![cfg(test)]

mod damage;
mod listing;
mod reading;
mod writing;
