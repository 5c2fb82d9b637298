//! The song readers and sequencers, against logs of the original players.

#![cfg(test)]

mod data;
mod musixx;
mod musyx;
mod n64;
