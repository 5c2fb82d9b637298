//! The song readers and sequencers, against logs of the original players and synthetic files.

#![cfg(test)]

mod data;
mod korg_synthetic;
mod musixx;
mod musyx;
mod n64;
mod n64_synthetic;
mod recognition;
mod synthetic;
