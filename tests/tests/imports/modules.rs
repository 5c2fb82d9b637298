//! Reads which modules of a crate import which, from source that rustfmt has laid out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// For each module or crate, those that it uses.
pub(crate) type Imports = BTreeMap<String, BTreeSet<String>>;
/// From the crate's root.
type ItemPath = Vec<String>;
/// The paths that each module names.
type Modules = BTreeMap<ItemPath, Vec<ItemPath>>;

/// By the name of their parent. An import counts for the two siblings that its ends lie in.
pub(crate) fn imports_between_siblings(crate_folder: &Path) -> BTreeMap<String, Imports> {
    let modules = modules_in(&crate_folder.join("src"));
    let mut families = BTreeMap::<String, Imports>::new();
    for (module, paths) in &modules {
        for (depth, own) in module.iter().enumerate() {
            let parent = &module[..depth];
            let homes = paths.iter().map(|path| home_of(path, &modules));
            let siblings = homes.filter_map(|home| home.strip_prefix(parent)?.first());
            let family = families.entry(parent.join("::")).or_default();
            family
                .entry(own.clone())
                .or_default()
                .extend(siblings.filter(|it| *it != own).cloned());
        }
    }
    families
}

/// Tests may use anything, and `released` is re-exported at its items' old paths.
fn modules_in(source: &Path) -> Modules {
    let files = walkdir::WalkDir::new(source).into_iter().map(|entry| entry.unwrap().into_path());
    let read = |file: &Path| {
        let name = file.strip_prefix(source).unwrap().with_extension("");
        let names = name.iter().map(|name| name.to_str().unwrap().to_owned());
        let module = Vec::from_iter(names.filter(|it| !["mod", "lib", "main"].contains(&&**it)));
        let paths = paths_in(&fs::read_to_string(file).unwrap(), &module);
        (module, paths)
    };
    let modules = files.filter(|file| file.extension() == Some("rs".as_ref())).map(|it| read(&it));
    modules.filter(|(path, _)| !path.iter().any(|it| it == "tests" || it == "released")).collect()
}

fn paths_in(text: &str, module: &[String]) -> Vec<ItemPath> {
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = product.lines().map(|line| line.split("//").next().unwrap());
    let code = Vec::from_iter(lines).join("\n");
    let uses = code.split("use ").skip(1).flat_map(|rest| spread(rest.split(';').next().unwrap()));
    let words = code.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
    let inline = words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
    uses.chain(inline.map(str::to_owned)).map(|path| from_root(&path, module)).collect()
}

/// `a::{b, c::{d}}` is `a::b` and `a::c::d`.
fn spread(tree: &str) -> Vec<String> {
    let mut paths = Vec::new();
    let mut stems = Vec::new();
    for piece in tree.split_inclusive(['{', ',', '}']) {
        let name = piece.trim_end_matches(['{', ',', '}']).split_whitespace().next().unwrap_or("");
        if piece.ends_with('{') {
            stems.push(name);
        } else if !name.is_empty() {
            paths.push(stems.concat() + name);
        }
        if piece.ends_with('}') {
            stems.pop();
        }
    }
    paths
}

fn from_root(path: &str, module: &[String]) -> ItemPath {
    let mut whole = module.to_vec();
    for name in path.split("::") {
        match name {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(name.to_owned()),
        }
    }
    whole
}

/// The module that defines an item, which its parent may re-export.
fn home_of<'a>(path: &'a [String], modules: &'a Modules) -> &'a [String] {
    let depth = (0..=path.len()).rfind(|&depth| modules.contains_key(&path[..depth])).unwrap();
    let (module, item) = path.split_at(depth);
    let re_export = modules[module].iter().find(|it| {
        let is_of_child = it.len() > depth + 1 && modules.contains_key(&it[..=depth]);
        is_of_child && it.starts_with(module) && it.last() == item.first()
    });
    re_export.map_or(module, |inner| home_of(inner, modules))
}
