//! Writes each fuzz target's seeds and kept findings to `fuzz/corpus`.

#![allow(clippy::unwrap_used, reason = "the builders shared with the tests are given constants")]

#[path = "../../../plugin/library/tests/files/images.rs"]
mod images;
mod seeds;
#[allow(dead_code, reason = "the tests of the formats use the rest")]
#[path = "../../../plugin/formats/tests/songs/synthetic.rs"]
mod synthetic;

use std::path::Path;
use std::{fs, io};

use seeds::Target;

fn main() -> io::Result<()> {
    for Target { name, run, seeds } in seeds::targets()? {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fuzz/corpus").join(name);
        fs::create_dir_all(&folder)?;
        let inputs = [seeds, seeds::findings(name)?].concat();
        for (number, input) in inputs.iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), input)?;
        }
        let accepted = inputs.iter().filter(|input| run(input)).count();
        println!("fuzz/corpus/{name}: {} inputs, {accepted} of them valid", inputs.len());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::seeds::{Target, findings, targets};

    #[test]
    fn every_seed_is_accepted_and_no_finding_is_a_fault_any_more() {
        for Target { name, run, seeds } in targets().unwrap() {
            assert!(!seeds.is_empty() && !run(&[]), "{name}");
            for (number, seed) in seeds.iter().enumerate() {
                assert!(run(seed), "{name} refuses seed {number}");
            }
            findings(name).unwrap().iter().for_each(|input| _ = run(input));
        }
    }
}
