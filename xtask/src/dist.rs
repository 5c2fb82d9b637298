//! One zip with everything that a musician needs.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::Bundles;
use crate::target::Target;
use crate::{compile, licences, practice, workspace};

pub(crate) fn write_zip(target: &Target) -> Result<PathBuf> {
    let Bundles { vst3, clap } = Bundles::build_for(target)?;
    let programs = [vst3, clap, compile::command(target)?];
    let texts = ["README.md", "CONTRIBUTING.md", "LICENSE", "docs"]
        .map(|name| workspace::root().join(name));
    let mut archive = Archive::new();
    programs.iter().try_for_each(|path| archive.add_all(path, 0o755))?;
    texts.iter().try_for_each(|path| archive.add_all(path, 0o644))?;
    let scratch = tempfile::tempdir()?;
    archive.add_all(&practice::write_in(scratch.path())?, 0o644)?;
    let guide = workspace::root().join(format!("docs/install/{}.md", target.system()));
    // A double click opens a text file on every system.
    archive.add("INSTALL.txt", &workspace::read(&guide)?, 0o644)?;
    archive.add("THIRD-PARTY-LICENSES.txt", licences::gather(target)?.as_bytes(), 0o644)?;
    let path = workspace::bundles_folder()?.join(target.archive_name());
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
