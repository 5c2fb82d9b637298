//! Finds a Rust that can build for a target: the one in use, or else Debian's.

use std::env::{self, consts};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::target::Target;
use crate::workspace;

/// Where Debian's Rust lies, beside rustup's. It builds any target's standard library from source.
const DEBIAN_PROGRAMS: &str = "/usr/bin";
const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src";
/// The `links` keys of the crates that compile C.
const C_LIBRARIES: [&str; 4] = ["bzip2", "lzma", "z", "zstd"];

/// What compiles C for a target, and links, on a machine of another kind.
struct CrossCompiler {
    triple: &'static str,
    program: &'static str,
    debian_packages: &'static str,
}

const CROSS_COMPILERS: [CrossCompiler; 2] = [
    CrossCompiler {
        triple: "x86_64-pc-windows-gnu",
        program: "x86_64-w64-mingw32-gcc",
        debian_packages: "gcc-mingw-w64-x86-64-win32",
    },
    CrossCompiler {
        triple: "aarch64-unknown-linux-gnu",
        program: "aarch64-linux-gnu-gcc",
        debian_packages: "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
    },
];

/// A task that is one of Cargo's own, for any target.
#[derive(clap::Args)]
pub(crate) struct CargoTask {
    #[command(flatten)]
    target: Target,
    /// For Cargo [default: --workspace]
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

impl CargoTask {
    pub(crate) fn run(&self, verb: &str) -> Result<()> {
        for slice in self.target.slices() {
            let mut command = cargo(verb, &slice)?;
            command.args(self.arguments.is_empty().then_some("--workspace")).args(&self.arguments);
            ensure!(command.status().context("cannot run cargo")?.success(), "cargo {verb} failed");
        }
        Ok(())
    }
}

/// `cargo VERB` in this checkout, for one of a target's slices.
pub(crate) fn cargo(verb: &str, slice: &Target) -> Result<Command> {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    if let Some(triple) = &slice.triple {
        let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
        if !has_standard_library(Path::new(&rustc), triple) {
            command = debian_cargo(Path::new(DEBIAN_PROGRAMS), triple)?;
        }
        match verb {
            "check" => leave_out_c(&mut command, triple),
            _ if slice.system() == consts::OS && slice.processor() == consts::ARCH => {}
            _ => choose_linker(&mut command, triple)?,
        }
    }
    command.arg(verb).arg("--manifest-path").arg(workspace::root().join("Cargo.toml"));
    command.args(slice.triple.iter().flat_map(|triple| ["--target", triple]));
    Ok(command)
}

fn folder_printed_by(rustc: &Path, question: &[&str]) -> Option<PathBuf> {
    let answer = Command::new(rustc).arg("--print").args(question).output().ok()?;
    let text = String::from_utf8(answer.stdout).ok()?;
    answer.status.success().then(|| text.trim_end().into())
}

fn has_standard_library(rustc: &Path, triple: &str) -> bool {
    folder_printed_by(rustc, &["target-libdir", "--target", triple]).is_some_and(|it| it.is_dir())
}

fn debian_cargo(programs: &Path, triple: &str) -> Result<Command> {
    let rustc = programs.join("rustc");
    let cargo = programs.join("cargo");
    let has_source = folder_printed_by(&rustc, &["sysroot"])
        .is_some_and(|root| root.join("lib/rustlib/src/rust/library").is_dir());
    if !has_source || !cargo.is_file() {
        bail!(
            "Rust cannot build for {triple} yet. Run `rustup target add {triple}`, \
             or on Debian 12 `apt install {DEBIAN_PACKAGES}`"
        );
    }
    let mut command = Command::new(&cargo);
    command.env("CARGO", cargo).env("RUSTC", rustc).env("RUSTDOC", programs.join("rustdoc"));
    // Building the standard library is not yet a stable feature.
    command.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std=std,panic_unwind");
    Ok(command)
}

/// A type check links nothing, so it can do without a C compiler and the system's headers.
fn leave_out_c(command: &mut Command, triple: &str) {
    for library in C_LIBRARIES {
        command.arg("--config").arg(format!("target.{triple}.{library}.rustc-link-lib=[]"));
    }
}

/// Debian's cross-compiler, unless the user has named a linker.
fn choose_linker(command: &mut Command, triple: &str) -> Result<()> {
    let setting = format!("CARGO_TARGET_{}_LINKER", triple.to_uppercase().replace('-', "_"));
    let known = CROSS_COMPILERS.iter().find(|compiler| compiler.triple == triple);
    let Some(compiler) = known.filter(|_| env::var_os(&setting).is_none()) else { return Ok(()) };
    let CrossCompiler { program, debian_packages, .. } = compiler;
    ensure!(
        Command::new(program).arg("--version").output().is_ok(),
        "building for {triple} needs {program}. On Debian, run `apt install {debian_packages}`"
    );
    // Rust finds MinGW by itself.
    if !triple.contains("windows") {
        command.env(setting, program);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn without_any_rust_for_a_target_the_error_says_what_to_install() {
        let empty = tempfile::tempdir().unwrap();
        let triple = "x86_64-pc-windows-gnu";
        assert!(!super::has_standard_library(&empty.path().join("rustc"), triple));
        let error = super::debian_cargo(empty.path(), triple).unwrap_err().to_string();
        assert!(error.contains("`rustup target add x86_64-pc-windows-gnu`"), "{error}");
        assert!(error.contains("`apt install rustc-web cargo-web rust-web-src`"), "{error}");
    }
}
