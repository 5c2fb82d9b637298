//! Bundling, installing, the demo and the benchmark.

fn main() {}
