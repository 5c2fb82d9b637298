//! A bank and two songs to follow the guide with, in a game's formats but of our own making.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use bankshot_cli::CommandLine;
use clap::Parser;

use crate::{tunes, workspace};

const BUILT_IN_BANK: &str = "plugin/library/assets/builtin.agsc";

/// Makes the folder `practice` in `parent`, and returns it.
pub(crate) fn write_in(parent: &Path) -> Result<PathBuf> {
    let folder = parent.join("practice");
    workspace::create_folder(&folder)?;
    let bank = folder.join("Practice.agsc");
    workspace::write(&bank, workspace::read(&workspace::root().join(BUILT_IN_BANK))?)?;
    let scratch = tempfile::tempdir()?;
    for (name, score) in [("Chase", tunes::chase()), ("Harbour", tunes::harbour())] {
        let midi = scratch.path().join(name).with_extension("mid");
        workspace::write(&midi, score.to_midi_file()?)?;
        import(&midi, &bank, &folder.join(name).with_extension("csng"))?;
    }
    Ok(folder)
}

fn import(midi: &Path, bank: &Path, song: &Path) -> Result<()> {
    let words = ["bankshot", "import"].map(OsStr::new);
    let files = [midi.as_ref(), "--bank".as_ref(), bank.as_ref(), "-o".as_ref(), song.as_ref()];
    let command =
        CommandLine::try_parse_from(words.into_iter().chain::<[&OsStr; 5]>(files))?.command;
    ensure!(bankshot_cli::run_any(command) == ExitCode::SUCCESS, "cannot make {}", song.display());
    Ok(())
}
