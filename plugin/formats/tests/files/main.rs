//! Archives, and telling files apart.
#![cfg(test)]

mod archive;
mod detect;
mod games;

use std::path::Path;

use proptest::test_runner::{Config, RngSeed};

fn data(name: &str) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data").join(name);
    std::fs::read(path).unwrap()
}

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}
