//! N64 instrument banks, loose and in ROMs.
#![cfg(test)]

mod banks;
mod damage;
mod roms;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use bankshot_formats::game::{Findings, FoundN64Bank, Role};
use bankshot_formats::n64::Bank;
use bankshot_formats::tree::{MemoryTree, Tree};

fn data(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data/n64");
    std::fs::read(folder.join(name)).unwrap()
}

/// Each row of a CSV file, by column.
fn table(name: &str) -> Vec<HashMap<String, String>> {
    let text = String::from_utf8(data(name)).unwrap();
    let mut rows = text.lines().map(|line| line.split(',').map(str::to_owned));
    let columns = rows.next().unwrap();
    rows.map(|row| columns.clone().zip(row).collect()).collect()
}

/// The first file is named by the user, and the others lie beside it.
fn search(files: &[(&str, &[u8])]) -> Findings {
    let files = files.iter().map(|&(name, bytes)| (name.to_owned(), bytes.to_vec()));
    let tree: Arc<dyn Tree> = Arc::new(MemoryTree::new(Path::new("folder"), files));
    let mut findings = Findings::default();
    findings.search(&tree, &[Role::Given], &mut ());
    findings.pair(&());
    findings
}

fn loose(control: &[u8], samples: &[u8]) -> Findings {
    search(&[("main.ctl", control), ("main.tbl", samples)])
}

/// As a project saves it, and decoded.
fn load(found: &FoundN64Bank) -> (Vec<u8>, Bank) {
    let (saved, _) = found.load().unwrap();
    let bank = Bank::from_saved(&saved).unwrap();
    (saved, bank)
}

fn word(bytes: &[u8], offset: usize) -> usize {
    u32::from_be_bytes(bytes[offset..offset + 4].try_into().unwrap()) as usize
}

fn set_word(bytes: &mut [u8], offset: usize, value: usize) {
    bytes[offset..offset + 4].copy_from_slice(&(value as u32).to_be_bytes());
}

fn only_failure(findings: &Findings) -> String {
    let [failure] = &findings.failures[..] else { panic!("{:?}", findings.failures) };
    format!("{}: {}", failure.place, failure.cause)
}
