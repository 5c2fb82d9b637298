//! Holds the arrows in the map of the code to the imports.
#![cfg(test)]

mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use modules::{Imports, imports_between_siblings};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The map's rows of arrows, each under its title: for every name, how many arrows stand before it.
fn drawn_layers() -> BTreeMap<String, BTreeMap<String, usize>> {
    let map = fs::read_to_string(root().join("docs/developers/code.md")).unwrap();
    let blocks = map.split("```").skip(1).step_by(2).filter(|block| block.contains('←'));
    let layers = |block: &str| {
        let (title, arrows) = block.split_once(':').unwrap();
        let names = arrows.split('←').enumerate().flat_map(|(layer, names)| {
            names.split(',').map(move |name| (name.trim().to_owned(), layer))
        });
        (title.trim().to_owned(), names.collect())
    };
    blocks.map(layers).collect()
}

fn crate_folders() -> Vec<PathBuf> {
    let plugin = root().join("plugin").read_dir().unwrap().map(|entry| entry.unwrap().path());
    plugin.chain(["xtask", "xtask/cli", "xtask/host"].map(|folder| root().join(folder))).collect()
}

fn imports_between_crates() -> Imports {
    let of_crate = |folder: PathBuf| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let lines = manifest.lines().take_while(|line| !line.contains("dev-dependencies"));
        let used = lines.filter_map(|line| line.strip_prefix("bankshot-")?.split('.').next());
        let name = folder.file_name().unwrap().to_str().unwrap();
        (name.to_owned(), used.map(str::to_owned).collect())
    };
    crate_folders().into_iter().map(of_crate).collect()
}

#[test]
fn imports_follow_the_arrows_of_the_map() {
    let inside = |folder: &str, module: &str| {
        imports_between_siblings(&root().join(folder)).remove(module).unwrap()
    };
    let drawn = drawn_layers();
    for (title, imports) in [
        ("crates", imports_between_crates()),
        ("engine", inside("plugin/engine", "")),
        ("instrument", inside("plugin/instrument", "")),
        ("editor", inside("plugin/instrument", "editor")),
    ] {
        let layers = &drawn[title];
        assert_eq!(Vec::from_iter(layers.keys()), Vec::from_iter(imports.keys()), "{title}");
        for (user, used) in &imports {
            for used in used {
                assert!(layers[used] < layers[user], "{title}: {user} imports {used}");
            }
        }
    }
}

/// Takes away whatever imports nothing that is left. Only circles and their users remain.
fn without_straight_imports(mut imports: Imports) -> Imports {
    loop {
        let left = BTreeSet::from_iter(imports.keys().cloned());
        imports.retain(|_, used| !used.is_disjoint(&left));
        if imports.len() == left.len() {
            return imports;
        }
    }
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    for folder in crate_folders() {
        for (parent, imports) in imports_between_siblings(&folder) {
            let circles = without_straight_imports(imports);
            assert!(circles.is_empty(), "{} {parent}: {circles:#?}", folder.display());
        }
    }
}

#[test]
fn a_circle_is_found_through_braces_and_a_re_export() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("src/rack")).unwrap();
    for (file, text) in [
        ("lib.rs", "pub use rack::Rack;"),
        ("rack/mod.rs", ""),
        ("rack/setup.rs", "use crate::{clock::{Clock, Step}, voice::Voice};"),
        ("voice.rs", "fn play(rack: &crate::Rack) {}"),
        ("clock.rs", "// Not crate::voice.\n#[cfg(test)]\nmod tests { use crate::voice; }"),
    ] {
        fs::write(folder.path().join("src").join(file), text).unwrap();
    }
    let imports = imports_between_siblings(folder.path()).remove("").unwrap();
    assert_eq!(Vec::from_iter(without_straight_imports(imports).keys()), ["rack", "voice"]);
}
