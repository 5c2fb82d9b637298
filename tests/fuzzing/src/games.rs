//! Searching a tree of files for games, pairing their songs and loading their banks.
//!
//! An input is a row of files, each after a mark and its path, so that a mutation may change the
//! length of one without moving the others.

use std::path::Path;
use std::sync::Arc;

use bankshot_formats::bank::{Bank, Chunks, trimmed_agsc};
use bankshot_formats::game::{Findings, Role};
use bankshot_formats::tree::{MemoryTree, Tree};

const MARK: &[u8] = b"\n=FILE=";
const MOST_LOADED: usize = 8;

/// As the files of a disc.
pub fn game(bytes: &[u8]) -> bool {
    search(bytes, Role::OnDisc)
}

/// As a user's own files, which are told by their content and scanned.
pub fn folder(bytes: &[u8]) -> bool {
    search(bytes, Role::InFolder)
}

/// As files that were named one by one, such as an N64 ROM.
pub fn rom(bytes: &[u8]) -> bool {
    search(bytes, Role::Given)
}

/// The input that stands for these paths and contents.
pub fn as_input(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    files.iter().flat_map(|(path, bytes)| [MARK, path.as_bytes(), b"\n", bytes].concat()).collect()
}

fn files_in(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let starts =
        (0..bytes.len()).filter(|&at| bytes[at] == MARK[0] && bytes[at..].starts_with(MARK));
    let edges = Vec::from_iter(starts.chain([bytes.len()]));
    let file = |edges: &[usize]| {
        let piece = &bytes[edges[0] + MARK.len()..edges[1]];
        let (path, content) = piece.split_at(piece.iter().position(|&byte| byte == b'\n')?);
        Some((String::from_utf8_lossy(path).into_owned(), content[1..].to_vec()))
    };
    edges.windows(2).filter_map(file).collect()
}

/// Accepts files in which a song finds its sound.
fn search(bytes: &[u8], role: Role) -> bool {
    let tree: Arc<dyn Tree> = Arc::new(MemoryTree::new(Path::new("input"), files_in(bytes)));
    let mut findings = Findings::default();
    findings.search(&tree, &vec![role; tree.files().len()], &mut ());
    findings.pair(&());
    for (agsc, bank) in findings.banks.iter().take(MOST_LOADED).flat_map(|found| found.load()) {
        check_saving(&agsc, &bank);
    }
    let pairings = Vec::from_iter(findings.songs.iter().filter_map(|song| song.pairing.as_ref()));
    for candidate in pairings.iter().flat_map(|it| it.others.iter().chain([&it.chosen])) {
        let holder = &findings.banks[candidate.bank];
        let is_there = holder.setup(Some(candidate.group), candidate.setup).is_some();
        // A bank whose project cannot be read stays its song's, so that playing it says why.
        assert!(
            is_there || holder.load().is_err(),
            "a song is paired with a setup that its bank lacks"
        );
    }
    !pairings.is_empty()
}

/// A project holds the AGSC, whatever variant the game had, and a small preset a part of it.
fn check_saving(agsc: &[u8], bank: &Bank) {
    let again = Bank::from_agsc(agsc).expect("a bank that loaded does not load from a project");
    assert!(again.groups == bank.groups, "a project would hold other groups");
    let Some(group) = bank.groups.iter().find(|group| group.song().is_some()) else { return };
    let chunks = Chunks::from_agsc(agsc).expect("an AGSC that loaded has no chunks");
    if let Ok(small) = trimmed_agsc("small", &[chunks], group.clone()) {
        Bank::from_agsc(&small).expect("a small preset's bank does not load");
    }
}
