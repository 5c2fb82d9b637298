//! The file behind a clip that is dragged out of the window.
//!
//! Some DAWs go on reading a dropped file where it lies, so it is kept, and never replaced.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use bankshot_library::catalogue::{Catalogue, SongEntry};
use bankshot_library::names::safe_stem;
use bankshot_library::output::Output;
use bankshot_library::selection::Selector;
use bankshot_library::{Error, Result, export};

pub(crate) struct DragRequest {
    pub(crate) song: SongEntry,
    /// From 0. `None` is the whole song.
    pub(crate) channel: Option<u8>,
    pub(crate) options: export::Options,
}

pub(crate) struct DraggedClip {
    pub(crate) path: PathBuf,
    pub(crate) opening_bpm: f64,
    pub(crate) has_tempo_changes: bool,
    pub(crate) warnings: Vec<String>,
}

/// Always of one track, since it is dropped on one.
pub(crate) fn write(
    request: DragRequest,
    catalogue: &Catalogue,
    folder: &Path,
) -> Result<DraggedClip> {
    let DragRequest { song, channel, options } = request;
    let sound = Selector::default().select_for_export((&song, catalogue))?;
    let mut clip = export::clip(&song, sound.as_ref(), &options)?;
    clip.name.clone_from(&song.name);
    if let Some(channel) = channel {
        clip.tracks.retain(|track| track.channel == channel);
        clip.name = format!("{} - Channel {}", song.name, channel + 1);
    }
    clip.warnings.extend(catalogue.warnings_carried_for(&[&song]));
    let bytes = clip.to_one_track_midi().map_err(|cause| song.error(cause))?;
    let speed = |index: usize| clip.tempos[index].microseconds_per_beat;
    Ok(DraggedClip {
        path: keep(&bytes, &clip.name, folder)?,
        opening_bpm: clip.opening_bpm(),
        has_tempo_changes: (1..clip.tempos.len()).any(|index| speed(index) != speed(0)),
        warnings: clip.warnings,
    })
}

/// Each content has a folder of its own, so that the file can bear the song's name alone.
fn keep(bytes: &[u8], name: &str, folder: &Path) -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let folder = folder.join(format!("{:016x}", hasher.finish()));
    let name = safe_stem(name);
    let output = Output::default();
    std::fs::create_dir_all(&folder)
        .map_err(|cause| Error::in_file(&folder, format_args!("cannot be made: {cause}")))?;
    // A DAW may have saved its own edits into an earlier one.
    let paths = (1..1000).map(|count| match count {
        1 => folder.join(format!("{name}.mid")),
        _ => folder.join(format!("{name} ({count}).mid")),
    });
    for path in paths {
        if !path.exists() {
            output.write(&path, bytes)?;
        }
        if std::fs::read(&path).is_ok_and(|held| held == bytes) {
            return Ok(path);
        }
    }
    Err(Error::in_file(&folder, "has no room for another clip of that name"))
}
