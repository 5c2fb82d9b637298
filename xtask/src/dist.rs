//! One zip with everything that a musician needs.

use std::env::consts::{ARCH, OS};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::Bundles;
use crate::{licences, workspace};

/// What the guide is followed with. It holds only test tones.
const PRACTICE_DISC: &str = "tests/data/games/star-fox.iso";

pub(crate) fn write_zip() -> Result<PathBuf> {
    let Bundles { vst3, clap } = Bundles::build()?;
    let programs = [vst3, clap, workspace::build_command()?];
    let texts = ["README.md", "CONTRIBUTING.md", "LICENSE", "docs", PRACTICE_DISC]
        .map(|name| workspace::root().join(name));
    let mut archive = Archive::new();
    programs.iter().try_for_each(|path| archive.add_all(path, 0o755))?;
    texts.iter().try_for_each(|path| archive.add_all(path, 0o644))?;
    archive.add("THIRD-PARTY-LICENSES.txt", licences::gather()?.as_bytes(), 0o644)?;
    // The name has no version, so that a new zip replaces the last.
    let path = workspace::bundles_folder()?.join(format!("Bankshot-{OS}-{ARCH}.zip"));
    workspace::write(&path, archive.0.finish()?.into_inner())?;
    Ok(path)
}

struct Archive(ZipWriter<Cursor<Vec<u8>>>);

impl Archive {
    fn new() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    /// Adds a file, or a folder with all that it holds.
    fn add_all(&mut self, path: &Path, permissions: u32) -> Result<()> {
        for (file, name) in workspace::files_under(path)? {
            self.add(name, &workspace::read(&file)?, permissions)?;
        }
        Ok(())
    }

    fn add(&mut self, name: impl AsRef<Path>, contents: &[u8], permissions: u32) -> Result<()> {
        let options = SimpleFileOptions::default().unix_permissions(permissions);
        self.0.start_file_from_path(name, options)?;
        Ok(self.0.write_all(contents)?)
    }
}
