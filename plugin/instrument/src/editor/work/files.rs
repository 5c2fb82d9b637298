//! Listing what the user opens, and saving clips.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_library::catalogue::{Catalogue, SongEntry};
use bankshot_library::export::{self, AllOptions, Destination};
use bankshot_library::names::{path_text, printable, safe_stem};
use bankshot_library::output::{Folder, Output, Written};
use bankshot_library::selection::{Extras, Selector};
use bankshot_library::{Error, Result};

/// A path as people paste it: perhaps in quotes, or starting with `~` or `file://`.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    // A drive letter has no slash before it.
    let on_drive = text.strip_prefix("file:///").filter(|_| cfg!(windows));
    let path = Path::new(on_drive.or(text.strip_prefix("file://")).unwrap_or(text));
    match path.strip_prefix("~").ok().zip(dirs::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
    }
}

pub(crate) fn short_name(path: &Path) -> String {
    printable(&path_text(path.file_name().map_or(path, Path::new)))
}

/// Such as "game.iso", or "game.iso and 2 more".
pub(crate) fn name_of_all(paths: &[PathBuf]) -> String {
    match paths {
        [] => String::new(),
        [path] => short_name(path),
        [first, others @ ..] => format!("{} and {} more", short_name(first), others.len()),
    }
}

/// Fails unless something was found. `progress` is told a share from 0 to 1.
pub(crate) fn scan(
    paths: &[PathBuf],
    progress: impl Fn(f32),
    cancel: &AtomicBool,
) -> Result<Catalogue> {
    let failure = |cause| match paths {
        [path] => Error::in_file(path, cause),
        _ => Error::new(cause).within(name_of_all(paths)),
    };
    let scanned =
        Catalogue::scan_with(paths, |it| progress(it.done as f32 / it.total.max(1) as f32), cancel);
    let catalogue = scanned.ok_or_else(|| failure("was cancelled"))?;
    if catalogue.banks.is_empty() && catalogue.songs.is_empty() {
        catalogue.complete()?;
        return Err(failure("holds no banks or songs"));
    }
    Ok(catalogue)
}

pub(crate) fn clip_name(song: &SongEntry) -> String {
    format!("{}.mid", safe_stem(&song.name))
}

/// What to save, and how.
pub(crate) struct ClipRequest {
    pub(crate) catalogue: Arc<Catalogue>,
    pub(crate) songs: Vec<SongEntry>,
    pub(crate) options: AllOptions,
    pub(crate) extras: Extras,
}

pub(crate) enum Saved {
    Written(Written),
    AlreadyThere(PathBuf),
}

impl ClipRequest {
    /// The first song. `path` is a file, or a folder to put it in. `replaceable` is the one file
    /// that the user has agreed to replace.
    pub(crate) fn save_one(
        &self,
        mut path: PathBuf,
        replaceable: Option<PathBuf>,
    ) -> Result<Saved> {
        let song = self.songs.first().ok_or_else(|| Error::new("there is no song"))?;
        if path.is_dir() {
            path.push(clip_name(song));
        } else if path.extension().is_none() {
            path.set_extension("mid");
        }
        let output = Output::sparing(self.catalogue.files());
        output.check(&path)?;
        if path.exists() && replaceable.as_ref() != Some(&path) {
            return Ok(Saved::AlreadyThere(path));
        }
        let mut written =
            self.export(song, &mut self.selector(), Destination::File(&path, &output))?;
        written.warnings.extend(self.catalogue.warnings_carried_for(&[song]));
        Ok(Saved::Written(written))
    }

    /// As the command does, it goes on after a song that fails, and steps round a user's own files.
    pub(crate) fn save_all(
        &self,
        folder: &Path,
        progress: impl Fn(f32),
        cancel: &AtomicBool,
    ) -> Result<Saved> {
        let output = Output::sparing(self.catalogue.files());
        let mut folder = Folder::create(folder, &output)?;
        let mut selector = self.selector();
        let mut all = Written::default();
        let songs = self.songs.iter().take_while(|_| !cancel.load(Ordering::Relaxed));
        for (done, song) in songs.enumerate() {
            progress(done as f32 / self.songs.len() as f32);
            match self.export(song, &mut selector, Destination::Folder(&mut folder)) {
                Ok(Written { files, warnings }) => {
                    all.files.extend(files);
                    all.warnings.extend(warnings);
                }
                Err(error) => all.warnings.insert(0, format!("Not saved: {error}")),
            }
        }
        all.warnings.extend(self.catalogue.warnings_carried_for(&Vec::from_iter(&self.songs)));
        Ok(Saved::Written(all))
    }

    fn selector(&self) -> Selector {
        Selector::default().with_extras(self.extras)
    }

    fn export(
        &self,
        song: &SongEntry,
        selector: &mut Selector,
        destination: Destination<'_, '_>,
    ) -> Result<Written> {
        let sound = selector.select_for_export((song, &self.catalogue))?;
        let mut written = export::export_with(song, sound.as_ref(), &self.options, destination)?;
        written.warnings.extend(selector.take_warnings());
        Ok(written)
    }
}
