//! Listing what the user opens, and saving clips.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use bankshot_library::catalogue::{Catalogue, SongEntry};
use bankshot_library::export::{self, AllOptions, Destination};
use bankshot_library::names::{path_text, printable, safe_stem};
use bankshot_library::output::{Output, Written};
use bankshot_library::selection::{Extras, Selector};
use bankshot_library::{Error, Result};

/// A path as people paste it: perhaps in quotes, or starting with `~` or `file://`.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let path = Path::new(text.strip_prefix("file://").unwrap_or(text));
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

pub(crate) struct ClipRequest {
    pub(crate) song: SongEntry,
    pub(crate) options: export::Options,
    pub(crate) is_preset_small: bool,
    pub(crate) is_one_track: bool,
    /// A file, or a folder to put it in.
    pub(crate) path: PathBuf,
    /// The one file that the user has agreed to replace.
    pub(crate) replaceable: Option<PathBuf>,
}

pub(crate) enum Saved {
    Written(Written),
    AlreadyThere(PathBuf),
}

pub(crate) fn save_clip(request: ClipRequest, catalogue: &Catalogue) -> Result<Saved> {
    let ClipRequest { song, options, is_preset_small, is_one_track, mut path, replaceable } =
        request;
    if path.is_dir() {
        path.push(clip_name(&song));
    } else if path.extension().is_none() {
        path.set_extension("mid");
    }
    let output = Output::sparing(catalogue.files());
    output.check(&path)?;
    if path.exists() && replaceable.as_ref() != Some(&path) {
        return Ok(Saved::AlreadyThere(path));
    }
    let mut extras = Extras::default();
    extras.is_small = is_preset_small;
    let mut selector = Selector::default().with_extras(extras);
    let sound = selector.select_for_export((&song, catalogue))?;
    let mut options = AllOptions::from(options);
    options.one_track = is_one_track;
    let mut written =
        export::export_with(&song, sound.as_ref(), &options, Destination::File(&path, &output))?;
    written.warnings.extend(catalogue.warnings_carried_for(&[&song]));
    written.warnings.extend(selector.take_warnings());
    Ok(Saved::Written(written))
}
