//! Finding test files.

use std::path::{Path, PathBuf};

pub(crate) fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data").join(path)
}

pub(crate) fn public(path: &str) -> PathBuf {
    let folder = std::env::var_os("BANKSHOT_PUBLIC_DATA").expect("BANKSHOT_PUBLIC_DATA is unset");
    Path::new(&folder).join(path)
}

pub(crate) fn bytes(path: impl AsRef<Path>) -> Vec<u8> {
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// A text file, or the gzipped file of the same name.
pub(crate) fn text(path: impl AsRef<Path>) -> String {
    let plain = std::fs::read(&path).unwrap_or_else(|_| {
        let packed = bytes(path.as_ref().with_added_extension("gz"));
        let has_name = packed[3] & 8 != 0;
        let name =
            if has_name { packed[10..].iter().position(|&byte| byte == 0).unwrap() + 1 } else { 0 };
        miniz_oxide::inflate::decompress_to_vec(&packed[10 + name..]).unwrap()
    });
    String::from_utf8(plain).unwrap()
}

/// The files in a folder whose names end in `ending`, sorted.
pub(crate) fn files(folder: PathBuf, ending: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.is_file() && path.to_string_lossy().ends_with(ending)).collect();
    paths.sort();
    paths
}
