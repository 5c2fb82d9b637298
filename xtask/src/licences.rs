//! The licences of the crates that the plugin and the command are built from.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result};
use cargo_metadata::{DependencyKind, Metadata, MetadataCommand, NodeDep, Package, PackageId};

use crate::target::Target;
use crate::workspace::{self, COMMAND_PACKAGE, PLUGIN_PACKAGE};

const LICENCE_NAMES: [&str; 5] = ["licen", "unlicen", "copying", "copyright", "notice"];

/// A list of the crates, and then each distinct text with the crates that carry it.
pub(crate) fn gather(target: &Target) -> Result<String> {
    let platforms = target.slices().into_iter().map(|slice| {
        format!("--filter-platform={}", slice.triple.as_deref().unwrap_or("host-tuple"))
    });
    let metadata = MetadataCommand::new()
        .manifest_path(workspace::root().join("Cargo.toml"))
        .other_options(Vec::from_iter(platforms))
        .exec()
        .context("cannot list the dependencies")?;
    let mut document = String::from("Bankshot is built from these crates.\n\n");
    let mut carriers: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for package in shipped_crates(&metadata)? {
        document += &summary(package);
        for text in licence_texts(package)? {
            carriers.entry(text).or_default().insert(&package.name);
        }
    }
    for (text, names) in carriers {
        let rule = "=".repeat(80);
        let names = Vec::from_iter(names).join(", ");
        document += &format!("\n{rule}\n{names}\n{rule}\n\n{text}\n");
    }
    Ok(document)
}

/// Some crates come with no text, so every crate's terms, authors and source are named here.
fn summary(package: &Package) -> String {
    let Package { name, version, license, authors, repository, .. } = package;
    let terms = license.as_deref().unwrap_or("see its text below");
    let details = authors.iter().chain(repository).map(|detail| format!("    {detail}\n"));
    format!("{name} {version}: {terms}\n{}", details.collect::<String>())
}

fn shipped_crates(metadata: &Metadata) -> Result<Vec<&Package>> {
    let graph = metadata.resolve.as_ref().context("cargo gave no dependency graph")?;
    let is_product =
        |package: &&Package| [PLUGIN_PACKAGE, COMMAND_PACKAGE].contains(&&**package.name);
    let products = metadata.workspace_packages().into_iter().filter(is_product);
    let mut waiting: Vec<&PackageId> = products.map(|package| &package.id).collect();
    let mut reached = BTreeSet::new();
    let is_linked =
        |edge: &&NodeDep| edge.dep_kinds.iter().any(|usage| usage.kind == DependencyKind::Normal);
    while let Some(id) = waiting.pop() {
        if reached.insert(id) {
            waiting.extend(graph[id].deps.iter().filter(is_linked).map(|edge| &edge.pkg));
        }
    }
    let third_party = reached.into_iter().filter(|id| !metadata.workspace_members.contains(id));
    Ok(third_party.map(|id| &metadata[id]).collect())
}

/// The whole crate is searched, since C libraries and fonts inside it have licences of their own.
fn licence_texts(package: &Package) -> Result<Vec<String>> {
    let folder = package.manifest_path.parent().unwrap_or(&package.manifest_path);
    let files = workspace::files_under(folder.as_std_path())?;
    let licences = files.iter().filter(|(_, name)| is_licence(name));
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim_end().replace('\r', "");
    licences.map(|(file, _)| workspace::read(file).map(text)).collect()
}

fn is_licence(path: &Path) -> bool {
    let parts: Vec<String> =
        path.iter().map(|part| part.to_string_lossy().to_lowercase()).collect();
    let [.., folder, name] = parts.as_slice() else { return false };
    let is_named = LICENCE_NAMES.iter().any(|start| name.starts_with(start));
    let lies_with_licences = ["fonts", "licenses"].contains(&&**folder) && name.ends_with(".txt");
    (is_named && !name.ends_with(".rs")) || lies_with_licences
}

#[cfg(test)]
mod tests {
    #[test]
    fn licences_are_found_by_name_or_beside_fonts() {
        let is_licence = |path: &str| super::is_licence(path.as_ref());
        assert!(["a/LICENSE-MIT", "a/zstd/COPYING", "a/fonts/OFL.txt"].into_iter().all(is_licence));
        assert!(
            !["a/src/license.rs", "a/fonts/Hack.ttf", "a/notes.txt"].into_iter().any(is_licence)
        );
    }
}
