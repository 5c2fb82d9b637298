//! The system and the processor that a task builds for.

use std::env::consts::{ARCH, OS};

/// Both kinds of Mac in one file. Rust has no such target, so each half is built alone.
const UNIVERSAL: &str = "universal-apple-darwin";
const UNIVERSAL_HALVES: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];
const TRIPLES: [&str; 6] = [
    "x86_64-pc-windows-gnu",
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    UNIVERSAL_HALVES[0],
    UNIVERSAL_HALVES[1],
    UNIVERSAL,
];

/// This machine, unless another is named.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Target {
    /// Another system than this machine's
    #[arg(long = "target", value_name = "TRIPLE", value_parser = TRIPLES)]
    pub(crate) triple: Option<String>,
}

impl Target {
    /// `windows`, `macos` or `linux`.
    pub(crate) fn system(&self) -> &'static str {
        match &self.triple {
            Some(triple) if triple.contains("windows") => "windows",
            Some(triple) if triple.contains("darwin") => "macos",
            Some(_) => "linux",
            None => OS,
        }
    }

    pub(crate) fn processor(&self) -> &str {
        self.triple.as_deref().and_then(|triple| triple.split('-').next()).unwrap_or(ARCH)
    }

    pub(crate) fn is_universal(&self) -> bool {
        self.triple.as_deref() == Some(UNIVERSAL)
    }

    /// What the compiler is run for.
    pub(crate) fn slices(&self) -> Vec<Self> {
        match self.is_universal() {
            true => UNIVERSAL_HALVES.map(|half| Self { triple: Some(half.to_owned()) }).into(),
            false => vec![self.clone()],
        }
    }

    /// The file name of the shared library called `name`.
    pub(crate) fn library_name(&self, name: &str) -> String {
        match self.system() {
            "windows" => format!("{name}.dll"),
            "macos" => format!("lib{name}.dylib"),
            _ => format!("lib{name}.so"),
        }
    }

    /// It has no version, so that a new archive replaces the last.
    pub(crate) fn archive_name(&self) -> String {
        format!("Bankshot-{}-{}.zip", self.system(), self.processor())
    }
}

#[cfg(test)]
mod tests {
    use super::Target;

    #[test]
    fn files_are_named_for_the_target_whatever_the_machine() {
        for (triple, archive, library, slices) in [
            ("x86_64-pc-windows-gnu", "Bankshot-windows-x86_64.zip", "a.dll", 1),
            ("aarch64-unknown-linux-gnu", "Bankshot-linux-aarch64.zip", "liba.so", 1),
            ("universal-apple-darwin", "Bankshot-macos-universal.zip", "liba.dylib", 2),
        ] {
            let target = Target { triple: Some(triple.to_owned()) };
            assert_eq!(target.archive_name(), archive);
            assert_eq!(target.library_name("a"), library);
            assert_eq!(target.slices().len(), slices);
        }
    }
}
